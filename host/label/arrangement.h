// Arranges all the lettering of one picture. fill_draft() lists the steps.
#pragma once

#include "host/label/annotations.h"
#include "host/label/inscription.h"
#include "host/label/leaders.h"

namespace burin {

/// Which of a scene's texts. One of `label` and `measure` is an index in the part's volume, or else it names the part.
struct TextKey {
  PartSource part;
  int label = -1, measure = -1;
  auto operator<=>(const TextKey&) const = default;
};

/// A label that is left out, or is not as it should be.
struct LabelTrouble {
  /// `unseen` is for a part that was only one of all to be named, and `hidden` for any other label that is not in view.
  enum class Kind : std::uint8_t { unseen, hidden, no_room, other, invalid };
  Kind kind;
  std::string what;  ///< Such as "left out, since it is hidden". Troubles that share it are told in one line.
  std::string name;
  auto operator<=>(const LabelTrouble&) const = default;
};

struct ArrangedText {
  Lettering lettering;
  std::optional<TextKey> key;  ///< If it can be moved by hand.
  bool covers = true;          ///< Its letters may lie on the drawing.
  /// For an image: the same with so many pixels for each of the scene's.
  std::function<Lettering(float fineness)> refine;
};

struct Arrangement {
  /// Where a text was, for the next frame of a film.
  struct Memory {
    Float3 point, ahead;  ///< In the world: its anchor; or its middle, and a point along its line.
    std::optional<LeaderPlace> leader;
    TextArc arc;
    int shape = 0;  ///< In how many more lines than one it lay on its part.
  };

  std::vector<ArrangedText> texts;
  std::vector<LabelTrouble> troubles;
  std::vector<std::string> names_in_view;  ///< Of the parts that are to be named.
  float detour = 0;                        ///< See LeaderLayout.
  Int2 size;
  PixelBox bounds;  ///< Of the drawing, its labels and its sides.
  std::map<TextKey, Memory> memory;
};

/// What arranging keeps from one picture to the next.
struct LetteringTools {
  Typesetter typesetter;
  Annotations annotations;
  PartMapper mapper;
};

/// Whether a scene has any lettering that needs room beside the drawing.
[[nodiscard]] bool has_leaders(const Scene& scene, const DeviceScene& content);

/// `picture` is as in FindOwners. `last` is a film's last frame, or null. A `rehearsal` only finds out what fits, and
/// sets no text that has a leader.
[[nodiscard]] Arrangement arrange_lettering(const Frame& frame, const SurfaceLayers& drawn, const ColorView& picture,
                                            LetteringTools& tools, const Arrangement* last, bool rehearsal);

}  // namespace burin
