#include "host/parts/anatomy_colors.h"

#include <algorithm>
#include <map>
#include <ranges>

#include "host/base/words.h"

namespace burin {
namespace {

struct TissueKind {
  /// Words of a name, with spaces between. One that ends in * is the start of a word.
  std::string_view words;
  std::optional<Color> color;  ///< None for tissue whose neighbours must be told apart, such as gyri.
  bool has_grain = false;
};

/// The first that fits counts: a renal artery is an artery, and the frontal gyrus is no bone.
const std::array tissues{
    TissueKind{"tumor* tumour* lesion* metasta* nodule* cyst cysts", Color{0.55, 0.8, 0.3}},
    TissueKind{"vein* vena venae venous cava jugular portal", Color{0.36, 0.55, 0.86}},
    TissueKind{"arter* aort* carotid brachiocephalic coronary celiac coeliac vessel*", Color{0.88, 0.24, 0.2}},
    TissueKind{"nerve* nervus cord plexus chiasm* ganglion", Color{0.98, 0.86, 0.3}},
    TissueKind{"gyr* sulc* cortex nucleus nuclei lobule", std::nullopt},
    TissueKind{"cartilag* disc discs disk disks menisc* trachea bronch* airway* larynx sinus*",
               Color{0.74, 0.86, 0.88}},
    TissueKind{"tendon* ligament* aponeuros* fascia", Color{0.9, 0.9, 0.86}, true},
    TissueKind{"muscle* muscul* glute* iliopsoas psoas autochthon erector rectus oblique trapezius deltoid pectoralis "
               "latissimus diaphragm masseter temporalis pterygoid quadriceps sartorius biceps triceps tongue",
               Color{0.8, 0.46, 0.4}, true},
    TissueKind{"bone* skelet* skull cranium jaw mandib* maxilla vertebra* spine sacrum coccyx rib ribs sternum clavic* "
               "scapula "
               "humerus radius ulna carpal* metacarp* phalan* hip pelvis ilium femur patella tibia fibula tarsal* "
               "metatars* hyoid dentin*",
               Color{0.95, 0.89, 0.72}, true},
    TissueKind{"pulp", Color{0.9, 0.36, 0.36}},
    TissueKind{"tooth teeth enamel molar* incisor* canine*", Color{0.98, 0.97, 0.92}},
    TissueKind{"gallbladder gall bile biliary", Color{0.42, 0.66, 0.38}},
    TissueKind{"adrenal* suprarenal*", Color{0.93, 0.7, 0.3}},
    TissueKind{"liver hepatic", Color{0.64, 0.36, 0.24}},
    TissueKind{"spleen", Color{0.62, 0.44, 0.62}},
    TissueKind{"kidney* renal", Color{0.76, 0.38, 0.38}},
    TissueKind{"pancrea*", Color{0.96, 0.8, 0.5}},
    TissueKind{"stomach esophag* oesophag*", Color{0.95, 0.64, 0.54}},
    TissueKind{"colon rectum cecum caecum appendix", Color{0.9, 0.68, 0.46}},
    TissueKind{"bowel intestin* duoden* jejun* ileum", Color{0.97, 0.72, 0.7}},
    TissueKind{"lung* pleura*", Color{0.93, 0.68, 0.7}},
    TissueKind{"heart myocard* atri* cardiac", Color{0.8, 0.34, 0.32}},
    TissueKind{"bladder ureter* urethra", Color{0.95, 0.84, 0.52}},
    TissueKind{"prostat* uterus ovar* thyroid thymus gland*", Color{0.84, 0.58, 0.54}},
    TissueKind{"csf aqueduct", Color{0.55, 0.76, 0.92}},
    TissueKind{"lymph*", Color{0.6, 0.8, 0.55}},
    TissueKind{"fat adipose", Color{0.98, 0.9, 0.55}},
    TissueKind{"brain", Color{0.92, 0.78, 0.74}},
    TissueKind{"skin scalp body", Color{0.94, 0.78, 0.66}}};

constexpr std::array<Color, 12> pale_colors{{{0.95, 0.66, 0.6},
                                             {0.58, 0.76, 0.9},
                                             {0.97, 0.87, 0.5},
                                             {0.64, 0.82, 0.6},
                                             {0.78, 0.68, 0.88},
                                             {0.97, 0.75, 0.5},
                                             {0.56, 0.83, 0.8},
                                             {0.93, 0.68, 0.8},
                                             {0.8, 0.85, 0.52},
                                             {0.82, 0.72, 0.6},
                                             {0.66, 0.7, 0.9},
                                             {0.86, 0.56, 0.56}}};

/// Its runs of letters and of digits, in lower case. A capital after a small letter starts a word too.
std::vector<std::string> words_of(const std::string& name) {
  std::vector<std::string> words;
  unsigned char before = ' ';
  for (const unsigned char letter : name) {
    const bool goes_on = std::isalnum(before) != 0 && (std::isdigit(before) != 0) == (std::isdigit(letter) != 0) &&
                         (std::islower(before) == 0 || std::isupper(letter) == 0);
    if (std::isalnum(letter) != 0)
      (goes_on ? words.back() : words.emplace_back()) += static_cast<char>(std::tolower(letter));
    before = letter;
  }
  return words;
}

TissueKind tissue_of(const std::vector<std::string>& words) {
  const auto has = [&](std::string_view key) {
    return std::ranges::any_of(words, [&](const std::string& word) {
      return key.ends_with('*') ? word.starts_with(key.substr(0, key.size() - 1)) : word == key;
    });
  };
  // The brain's ventricles hold fluid. The heart's are found below.
  if (has("ventric*") && (has("lateral") || has("third") || has("fourth") || has("rd") || has("th")))
    return {"", Color{0.55, 0.76, 0.92}};
  // In an atlas of the cortex, these are gyri and not muscles.
  if (has("rectus") && words.size() <= 2 && (has("l") || has("r"))) return {};
  for (const TissueKind& tissue : tissues) {
    for (const auto key : std::views::split(tissue.words, ' ')) {
      if (has({key.begin(), key.end()})) return tissue;
    }
  }
  return {};
}

}  // namespace

bool has_grain(const std::string& name) { return tissue_of(words_of(name)).has_grain; }

Color pale_color(int index) { return pale_colors.at(index % pale_colors.size()); }

std::vector<Color> choose_colors(const LabelMap& map, const std::vector<std::vector<int>>& touching) {
  std::vector<std::optional<Color>> chosen;
  std::map<std::vector<std::string>, std::vector<int>> pairs;  // Left and right get one colour.
  std::vector<const std::vector<int>*> pair_of;
  for (const LabelSegment& segment : map.segments) {
    std::vector<std::string> words = words_of(segment.name);
    chosen.push_back(segment.color ? segment.color : tissue_of(words).color);
    std::erase_if(words, [](const std::string& w) {
      return w == "left" || w == "right" || w == "l" || w == "r" || w == "lh" || w == "rh";
    });
    if (words.empty()) words.push_back(segment.name);
    pairs[words].push_back(static_cast<int>(pair_of.size()));
    pair_of.push_back(&pairs[words]);
  }
  std::array<int, pale_colors.size()> uses{};
  std::vector<Color> colors;
  for (std::size_t part = 0; part < chosen.size(); ++part) {
    if (!chosen[part]) {
      // Greedy colouring: the least used of the colours that are far from all neighbours'.
      std::array<double, pale_colors.size()> costs{};
      for (std::size_t k = 0; k < costs.size(); ++k) {
        costs.at(k) = uses.at(k);
        for (const int member : *pair_of[part]) {
          for (const int other : touching[member]) {
            const double apart = chosen[other] ? length(to_glm(*chosen[other]) - to_glm(pale_colors.at(k))) : 1;
            costs.at(k) += 1e4 * square(saturate(1 - apart / 0.25));
          }
        }
      }
      const std::size_t best = std::ranges::min_element(costs) - costs.begin();
      ++uses.at(best);
      for (const int member : *pair_of[part]) chosen[member] = chosen[member].value_or(pale_colors.at(best));
    }
    colors.push_back(chosen[part].value());
  }
  return colors;
}

}  // namespace burin
