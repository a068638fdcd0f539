#pragma once

#include "host/label/arrangement.h"

namespace burin {

/// A text that waits for its leader.
struct PendingText {
  TextKey key;
  std::string name;  ///< For messages.
  Callout callout;
  std::function<Lettering(const LeaderPlace&, float fineness)> set;
  const PartMap* map = nullptr;  ///< For a part's name: the one that its anchors are from.
  std::optional<PartArea> area;
};

/// One picture's lettering, while it is arranged.
class Draft {
 public:
  /// `page` is the part of the picture that is free of title, caption and legend.
  Draft(const Frame& own_frame, const SurfaceLayers& layers, const PartMap& whole_map, const PixelBox& page,
        LetteringTools& own_tools, const Arrangement* last_frame);

  [[nodiscard]] Float2 pixel_of(const Float3& world) const { return SeenDepths{frame.camera}.pixel_of(world); }
  [[nodiscard]] std::optional<Float2> pixel_of(const std::optional<PagePlace>& place) const;
  /// Null if it was not in a film's last frame.
  [[nodiscard]] const Arrangement::Memory* memory_of(const TextKey& key) const;
  /// The map of one see-through layer alone.
  [[nodiscard]] const PartMap& layer_map(int layer);

  void trouble(LabelTrouble::Kind kind, const std::string& what, const std::string& name);
  /// In the scene's font. Null, with a trouble for `name`, if no font has one of its letters.
  [[nodiscard]] SharedText shape(const std::string& text, const std::string& name);

  /// Adds a text that has its place. Later ones keep clear of it.
  void settle(ArrangedText text);
  /// The same for one that was put there by hand, with a trouble if it meets another.
  void settle_by_hand(ArrangedText text, const std::string& name);
  /// Adds a text in the scene's font, which is to get a leader. It may take any of its shapes, the earlier the better.
  PendingText& request_leader(const TextKey& key, const std::string& name, const std::vector<SharedText>& shapes,
                              const std::string& part, const std::optional<PagePlace>& place);

  const Frame& frame;
  const Scene& scene;
  const SurfaceLayers& drawn;
  const PartMap& map;
  LetteringTools& tools;
  const Arrangement* last;
  const Arrangement* revised = nullptr;  ///< An earlier draft of this picture, whose names on parts may stay.
  float em;                              ///< The size of the scene's lettering, in pixels.
  FreeSpace space;
  std::vector<PendingText> pending;
  Arrangement done;

 private:
  std::map<int, PartMap> layer_maps_;
};

/// How far inside a part the map must be exact, in ems.
inline constexpr float map_reach = 3;

}  // namespace burin
