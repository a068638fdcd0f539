#include "app/viewer/step_names.h"

#include <algorithm>

#include "app/viewer/terms.h"

namespace burin::viewer {
namespace {

/// Empty if the lists are equal.
template <class Item>
std::string list_change(const std::vector<Item>& before, const std::vector<Item>& after, const std::string& thing) {
  if (before.size() != after.size()) return (before.size() < after.size() ? "Add " : "Delete ") + thing;
  const auto [old, now] = std::ranges::mismatch(before, after);
  if (now == after.end()) return "";
  if constexpr (requires { now->visible; }) {
    if (old->visible != now->visible) return (now->visible ? "Show " : "Hide ") + thing;
  }
  if constexpr (requires { now->name; }) {
    if (old->name != now->name) return "Rename " + thing;
  }
  return "Change " + thing;
}

std::string edits_change(const std::vector<Edit>& before, const std::vector<Edit>& after) {
  if (before == after) return "";
  return after.size() < before.size() ? "Delete edits" : term_of(after.back().type).word;
}

std::string parts_change(const std::vector<Part>& before, const std::vector<Part>& after) {
  if (before == after) return "";
  const auto made = [](const std::vector<Part>& parts) {
    return std::ranges::count_if(parts, [](const Part& part) { return !part.name.empty(); });
  };
  if (made(before) != made(after)) return made(before) < made(after) ? "Add part" : "Delete part";
  const auto [old, now] = std::ranges::mismatch(before, after);
  if (now == after.end()) return "Show parts";
  const Part was = old != before.end() ? *old : Part{};
  const bool is_one = now->match.empty() || (now->match.size() == 1 && now->match[0].find('*') == std::string::npos);
  const std::string what = !is_one ? "parts" : (now->match.empty() ? now->name : now->match[0]);
  if (was.name != now->name) return "Rename part";
  if (was.visible != now->visible) return (now->visible.value_or(true) ? "Show " : "Hide ") + what;
  if (was.label == now->label) return "Change " + what;
  const bool moved = was.label.value_or(PartLabel{}).place != now->label.value_or(PartLabel{}).place;
  if (moved && after.size() > before.size() + 1) return "Move a name";
  return (moved ? "Move the name of " : "Change the name of ") + what;
}

std::string volume_change(const SceneVolume& before, const SceneVolume& after) {
  const bool has_new_surface =
      before.iso != after.iso || before.clean != after.clean || before.surfaces != after.surfaces;
  for (const std::string& name :
       {edits_change(before.edits, after.edits), list_change(before.selections, after.selections, "detail box"),
        parts_change(before.parts, after.parts), list_change(before.deform, after.deform, "warp"),
        list_change(before.labels, after.labels, "text"), list_change(before.cutaways, after.cutaways, "porthole"),
        list_change(before.measures, after.measures, "measure"), list_change(before.tags, after.tags, "tag"),
        std::string(before.segmentation != after.segmentation ? "Change segmentation" : ""),
        std::string(has_new_surface ? "Change surface" : ""),
        std::string(before.transfer != after.transfer ? "Change transfer function" : "")}) {
    if (!name.empty()) return name;
  }
  return "";
}

}  // namespace

std::string name_step(const Scene& before, const Scene& after) {
  if (before.lettering.name_parts != after.lettering.name_parts)
    return after.lettering.name_parts ? "Name the parts" : "Take the names off";
  for (std::size_t i = 0; before.volumes.size() == after.volumes.size() && i < after.volumes.size(); ++i) {
    if (std::string name = volume_change(before.volumes[i], after.volumes[i]); !name.empty()) return name;
  }
  for (const std::string& name :
       {list_change(before.volumes, after.volumes, "volume"), list_change(before.cuts, after.cuts, "cut")}) {
    if (!name.empty()) return name;
  }
  if (before.slice != after.slice || before.section != after.section) return "Change cut";
  if (before.style != after.style) return "Change style";
  if (before.light != after.light) return "Move light";
  if (before.explode != after.explode) return "Explode parts";
  if (before.lettering != after.lettering) return "Change lettering";
  if (before.print != after.print || before.size != after.size || before.sheet != after.sheet) return "Change paper";
  return "Change look";
}

}  // namespace burin::viewer
