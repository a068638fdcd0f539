#include "app/viewer/drawers/slice_sampler.h"

#include <numeric>

#include "cuda/field/probe.h"
#include "host/field/sampling.h"
#include "host/scene/surfaces.h"

namespace burin::viewer {

void SliceSampler::index(const PartCatalog& catalog) {
  if (std::ranges::equal(catalog.entries, indexed_, {}, &PartCatalog::Entry::voxels)) return;
  const LabelMap map = catalog.label_map();
  indexed_.clear();
  row_starts_.assign(static_cast<std::size_t>(map.size.y) * map.size.z + 2, 0);
  for (const LabelSegment& segment : map.segments) {
    for (const LabelRun& run : segment.runs) ++row_starts_[run.z * map.size.y + run.y + 2];
  }
  std::partial_sum(row_starts_.begin(), row_starts_.end(), row_starts_.begin());
  runs_.resize(row_starts_.back());
  for (int part = 0; part < std::ssize(map.segments); ++part) {
    for (const LabelRun& run : map.segments[part].runs)
      runs_[row_starts_[run.z * map.size.y + run.y + 1]++] = {run.x, run.x + run.length, part};
    indexed_.push_back(catalog.entries[part].voxels);
  }
}

void SliceSampler::find_parts(const PartCatalog& catalog, const std::vector<PartState>& states,
                              const AffineMap& to_world, SliceSamples& samples) {
  index(catalog);
  for (const PartState& state : states) samples.shown.push_back(state.info);
  const AffineMap to_voxel = inverse(catalog.grid.to_world);
  const glm::dvec3 along = to_voxel.linear * to_world.linear[0];
  const Int3 grid = catalog.grid.size;
  for (int y = 0; y < samples.size[1]; ++y) {
    glm::dvec3 at = to_voxel(to_world({0, y, 0})) + 0.5;
    for (int x = 0; x < samples.size[0]; ++x, at += along) {
      int& found = samples.parts.emplace_back(-1);
      if (at.x < 0 || at.y < 0 || at.z < 0 || at.x >= grid.x || at.y >= grid.y || at.z >= grid.z) continue;
      const Int3 voxel = vec_cast<int>(at);
      const int row = voxel.z * grid.y + voxel.y;
      for (int i = row_starts_[row]; i < row_starts_[row + 1]; ++i) {
        if (voxel.x >= runs_[i].first && voxel.x < runs_[i].end && states[runs_[i].part].info.visible)
          found = runs_[i].part;
      }
    }
  }
}

SliceSamples SliceSampler::sample(Renderer& renderer, const Scene& scene, int volume, const Camera& camera,
                                  const std::array<int, 2>& size) {
  return RenderState::of(renderer).run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    const glm::dmat3 axes = view_axes(camera) * pixel_at_target(camera, size);
    const AffineMap to_world{axes, to_glm(camera.target) - axes * glm::dvec3{size[0] - 1, size[1] - 1, 0} / 2.0};
    WarpedField field = pipeline.content().measured_volume(resolved, volume).warped();
    field.chain = {};
    const Int3 cells{size[0], size[1], 1};
    SliceSamples samples{size, sample_grid(pipeline.device(), field, to_world, cells), {}, {},
                         {},   is_own_segmentation(resolved.volumes[volume])};
    if (field.edits != nullptr)
      samples.paint = sample_grid(pipeline.device(), field, to_world, cells, SampleGrid::paint);
    if (const PartCatalog* catalog = pipeline.content().catalog(volume))
      find_parts(*catalog, pipeline.content().parts()[volume], to_world, samples);
    return samples;
  });
}

}  // namespace burin::viewer
