#include "host/parts/part_finder.h"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

#include "host/scene/patterns.h"

namespace burin {
namespace {

std::vector<PartRegion> regions_of(const Recipe& recipe) {
  std::vector<PartRegion> regions = recipe.within;
  regions.insert(regions.end(), recipe.without.begin(), recipe.without.end());
  return regions;
}

bool uses_tags(const Part& part) {
  return std::ranges::any_of(regions_of(part.recipe), [](const PartRegion& region) { return region.tag.has_value(); });
}

/// An equal one that is known already keeps its address, and so all that was made from it.
SharedVoxels known_or(const SharedVoxels& fresh, const SharedVoxels& known) {
  const bool same = fresh && known && known->range == fresh->range && known->runs == fresh->runs &&
                    known->grid.coincides(fresh->grid);
  return same ? known : fresh;
}

}  // namespace

PartFinder::PartFinder(Device& device, const Field& scan, const VoxelGrid& grid, Diagnostics diagnostics)
    : device_(&device), scan_(scan), grid_(grid), diagnostics_(std::move(diagnostics)) {}

RecipeContext PartFinder::context_for(const Pass& pass, const std::string& subject) const {
  const auto with_prefix = [prefix = pass.file + (subject.empty() ? "" : subject + ": ")](const Notify& notify) {
    return [&notify, prefix](const std::string& line) { notify(prefix + line); };
  };
  return {device_,
          scan_,
          grid_,
          pass.edited->edits().scan_grid().view().tags,
          with_prefix(diagnostics_.notice),
          with_prefix(diagnostics_.reject),
          {diagnostics_.progress, subject.empty() ? "the random walker" : subject}};
}

std::vector<SharedVoxels> PartFinder::named_by(Pass& pass, const std::string& pattern, const Part& asking) {
  std::vector<SharedVoxels> found;
  std::vector<std::string> names;
  bool known = false;
  const auto consider = [&](const PartCatalog::Entry& entry, bool fits) {
    names.push_back(entry.name);
    known |= fits;
    if (fits && entry.voxels) found.push_back(entry.voxels);
  };
  for (std::size_t i = 0; pass.segmentation != nullptr && i < pass.segmentation->entries.size(); ++i)
    consider(pass.segmentation->entries[i], pass.segmentation->entries[i].is_named_by(pattern));
  for (const Part& other : pass.recipes) {
    if (&other == &asking && pattern.find('*') != std::string::npos) continue;
    const bool whole = matches(pattern, other.name);
    if (whole || (other.recipe.split == true && matches(other.name + " *", pattern))) {
      for (const PartCatalog::Entry& entry : entries_from(pass, other))
        consider(entry, whole || matches(pattern, entry.name));
    } else {
      names.push_back(other.name);
    }
  }
  if (!known) throw Error(fmt::format(R"({}part "{}": {})", pass.file, asking.name, no_part_matches(pattern, names)));
  return found;
}

const std::vector<SharedVoxels>& PartFinder::before_seeds(Pass& pass, const Part& part) {
  if (pass.done.contains(part.name)) return pass.done[part.name];
  if (const auto first = std::ranges::find(pass.waiting, part.name); first != pass.waiting.end()) {
    throw Error(fmt::format(R"({}parts refer to each other in a circle: "{}" needs "{}"{})", pass.file,
                            fmt::join(first, pass.waiting.end(), R"(" needs ")"), part.name,
                            part.recipe.seeds.empty() ? "" : "; all parts that have seeds are found together"));
  }
  pass.waiting.push_back(part.name);
  NamedParts named;
  for (const PartRegion& region : regions_of(part.recipe)) {
    named.emplace_back();
    for (const std::string& pattern : region.part)
      std::ranges::copy(named_by(pass, pattern, part), std::back_inserter(named.back()));
  }
  pass.waiting.pop_back();

  Recipe steps = part.recipe;
  steps.seeds.clear();
  steps.contrast.reset();
  Made& made = made_[part.name];
  made.input.update({steps, named, uses_tags(part) ? pass.edited->edit_count() : 0}, [&] {
    std::vector<SharedVoxels> parts =
        run_recipe(steps, named, context_for(pass, fmt::format(R"(part "{}")", part.name)));
    for (std::size_t i = 0; i < min(parts.size(), made.parts.size()); ++i) parts[i] = known_or(parts[i], made.parts[i]);
    made.parts = std::move(parts);
  });
  return pass.done[part.name] = made.parts;
}

std::vector<PartCatalog::Entry> PartFinder::entries_from(Pass& pass, const Part& part) {
  std::vector<PartCatalog::Entry> entries;
  for (const SharedVoxels& voxels : before_seeds(pass, part)) {
    const std::string name =
        part.recipe.split == true ? fmt::format("{} {}", part.name, entries.size() + 1) : part.name;
    entries.push_back({name, 0, {}, voxels, part.name});
  }
  if (entries.empty()) return {{part.name, 0, {}, nullptr, part.name}};
  if (part.recipe.seeds.empty()) return entries;
  // One that keeps to chosen pieces is complete without another to share with.
  const auto has_seeds = [](const Part& other) { return !other.recipe.seeds.empty(); };
  if (part.recipe.keep && std::ranges::count_if(pass.recipes, has_seeds) == 1) return entries;

  std::vector<SeededPart> seeded;
  for (const Part& other : pass.recipes) {
    if (other.recipe.seeds.empty() || before_seeds(pass, other).empty()) continue;
    seeded.push_back({other.name, pass.done[other.name][0], other.recipe.seeds, other.recipe.contrast});
  }
  seeded_.update(seeded, [&] {
    if (!walker_) walker_.emplace(*device_, scan_, grid_.spacing());
    shares_ = share_out(seeded, *walker_, context_for(pass, ""));
  });
  entries[0].voxels = shares_[std::ranges::find(seeded, part.name, &SeededPart::name) - seeded.begin()];
  return entries;
}

void PartFinder::settle_overlaps(std::vector<PartCatalog::Entry>& entries, const Pass& pass) const {
  HostMask taken(VoxelBox::of(grid_.size));
  std::map<std::string, SharedVoxels> known;
  for (std::size_t i = 0; catalog_ && i < catalog_->entries.size(); ++i)
    known[catalog_->entries[i].name] = catalog_->entries[i].voxels;
  bool any_taken = false;
  for (PartCatalog::Entry& entry : std::views::reverse(entries)) {
    const SharedVoxels whole = entry.voxels;
    if (!whole) continue;
    if (any_taken) {
      Runs left = whole->runs_outside(taken, grid_);
      if (left.empty()) {
        entry.voxels.reset();
      } else if (count_voxels(left) < whole->count) {
        entry.voxels = std::make_shared<PartVoxels>(whole->grid, std::move(left), whole->range);
      }
    }
    entry.voxels = known_or(entry.voxels, known[entry.name]);
    if (!entry.voxels && (!catalog_ || known[entry.name]))
      diagnostics_.notice(
          fmt::format(R"({}part "{}" is left out, since later parts have all of its voxels)", pass.file, entry.name));
    // The segmentation's own parts may overlap.
    if (!entry.recipe.empty()) taken.add(whole->runs);
    any_taken |= !entry.recipe.empty();
  }
}

std::shared_ptr<const PartCatalog> PartFinder::update(const SceneVolume& volume, const DeviceVolume& edited,
                                                      const std::shared_ptr<const PartCatalog>& segmentation) {
  Pass pass{{}, segmentation.get(), &edited, volume.path.empty() ? "" : volume.path.string() + ": "};
  for (const Part& part : volume.parts) {
    if (!part.name.empty()) pass.recipes.push_back({.name = part.name, .recipe = part.recipe});
  }
  const std::uint64_t tags = std::ranges::any_of(pass.recipes, uses_tags) ? edited.edit_count() : 0;
  input_.update({pass.recipes, segmentation, tags}, [&] {
    if (cell_count(grid_.size) >= std::size_t{1} << 31U)
      throw Error(pass.file + "parts can be found in up to 2³¹ voxels; read it with --downsample");
    std::vector<PartCatalog::Entry> entries;
    std::int64_t value = 0;
    for (std::size_t i = 0; segmentation && i < segmentation->entries.size(); ++i)
      value = max(value, entries.emplace_back(segmentation->entries[i]).value);
    for (const Part& part : pass.recipes) {
      for (PartCatalog::Entry& entry : entries_from(pass, part)) entries.emplace_back(std::move(entry)).value = ++value;
    }
    if (entries.size() > max_parts)
      throw Error(fmt::format("{}it has {} parts, and may have {}", pass.file, entries.size(), max_parts));
    settle_overlaps(entries, pass);
    catalog_ = std::make_shared<PartCatalog>(grid_, std::move(entries));
    std::erase_if(made_, [&](const auto& made) { return !pass.done.contains(made.first); });
  });
  return catalog_;
}

}  // namespace burin
