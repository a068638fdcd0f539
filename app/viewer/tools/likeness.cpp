#include "app/viewer/tools/likeness.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include "host/parts/recipe.h"
#include "host/segment/morphology.h"
#include "host/segment/pieces.h"
#include "host/segment/selection.h"

namespace burin::viewer {
namespace {

/// The scan's values in a ball around a point, from `least` up, in order.
std::vector<float> values_around(const Field& field, const Float3& point, float radius, double least) {
  constexpr int side = 13;
  std::vector<float> values;
  for (int i = 0; i < side * side * side; ++i) {
    const Float3 way = vec_cast<float>(cell_at({side, side, side}, i)) * (2.0F / (side - 1)) - Float3{1, 1, 1};
    if (const float value = field.value(point + way * radius); length(way) <= 1 && value >= least)
      values.push_back(value);
  }
  std::ranges::sort(values);
  return values;
}

/// Material gives its like: the values around the point that look much the same on the slices. A few rounds move from
/// the point's own value to the middle of those, so that it matters little where an organ is clicked.
std::array<double, 2> range_of_material(App& app, const Field& field, const Snap& snap) {
  const double span = app.contrast()[1] - app.contrast()[0];
  const auto radius = static_cast<float>(0.08 * length(app.extent().sides()));
  std::vector<float> values = values_around(field, float3_of(snap.source), radius, app.statistics().skin);
  values.insert(std::ranges::upper_bound(values, snap.value), static_cast<float>(snap.value));
  double middle = static_cast<float>(snap.value);
  std::span<const float> alike;
  for (int round = 0; round < 3; ++round) {
    alike = {std::ranges::lower_bound(values, middle - 0.17 * span),
             std::ranges::upper_bound(values, middle + 0.17 * span)};
    middle = alike[alike.size() / 2];
  }
  const double low = alike[alike.size() * 7 / 100];
  const double high = alike[alike.size() * 93 / 100];
  const double margin = 0.12 * (high - low) + 0.005 * span;
  return {tidy_value(min(low, snap.value) - margin, app.statistics()),
          tidy_value(max(high, snap.value) + margin + 0.025 * span, app.statistics())};
}

/// The median distance from a point to where the values leave a range, up to `limit`.
float usual_reach(const Field& field, const Float3& point, const std::array<double, 2>& range, float limit) {
  std::vector<float> reaches;
  for (int i = 0; i < 27; ++i) {
    const Float3 way = normalize(vec_cast<float>(cell_at({3, 3, 3}, i) - Int3{1, 1, 1}));
    float reach = 0;
    const auto is_within = [&](float value) { return value >= range[0] && value <= range[1]; };
    while (reach < limit && is_within(field.value(point + way * reach))) reach += field.voxel_mm;
    reaches.push_back(reach);
  }
  std::ranges::sort(reaches);
  return reaches[reaches.size() / 2];
}

/// Half of how far the material reaches. The point may lie at its border, so those beside it count too.
double first_radius(const Field& field, const Float3& point, const ValueRange& range) {
  float reach = 0;
  for (int i = 0; i < 27; ++i) {
    const Float3 aside = vec_cast<float>(cell_at({3, 3, 3}, i) - Int3{1, 1, 1}) * (2 * field.voxel_mm);
    reach = max(reach, usual_reach(field, point + aside, range, 7 * field.voxel_mm));
  }
  return reach / 2;
}

/// Compares the pieces that ranges and radii give at one point.
class StructureSearch {
 public:
  StructureSearch(Device& device, const Field& placed, const VolumeData& scan, const Vector& point)
      : device_(&device), placed_(placed), scan_(&scan), grid_{scan.voxels.size, scan.to_world}, point_(point) {}

  /// None if the material is nowhere near as thick as the radius.
  [[nodiscard]] std::optional<Recipe> run(const ValueRange& guess, double radius) const {
    const std::optional<Core> first = core_of(guess, radius);
    if (!first) return std::nullopt;
    const ValueRange range = whole_peak(guess, *first);
    std::optional<Recipe> best;
    double least_loss = 1;
    // Bridges are thin, and partial volume makes them faint. So each step takes a larger ball and a higher low end.
    for (int step = 0; step < 6; ++step) {
      const double low = mix(range[0], range[1], min(step, 4) / 12.0);
      const ValueRange own{tidy_value(low, scan_->statistics()), range[1]};
      const std::optional<Core> core = core_of(own, radius + 0.5 * step * scan_->voxel_mm());
      if (!core) break;
      if (!best) best = recipe_of(own, *core);
      // A piece that leaks loses whole regions when the ball grows by a voxel. One that does not only gets rounder.
      const std::optional<Core> stricter = core_of(own, core->radius + scan_->voxel_mm());
      if (!stricter) break;
      const double loss = share_beyond(*core, *stricter);
      if (loss < least_loss) best = recipe_of(own, *core);
      least_loss = min(least_loss, loss);
      if (loss < 0.03) break;
    }
    return best;
  }

 private:
  /// The connected places where a ball fits into the range.
  struct Core {
    VoxelMask mask;
    double radius;
    Vector at;  ///< One of them.
  };

  static Recipe recipe_of(const ValueRange& range, const Core& core) {
    return {.range = range, .shrink = core.radius, .keep = Keep{.at = {core.at}}, .grow = core.radius};
  }

  /// The largest of those that are about the nearest to the point.
  [[nodiscard]] std::optional<Core> core_of(const ValueRange& range, double radius) const {
    const Float2 ends{static_cast<float>(range[0]), static_cast<float>(range[1])};
    const Pieces pieces(eroded(select_range(*device_, placed_.voxels, ends), {radius, grid_.to_world.linear}));
    const auto place_of = [&](const LabelRun& run) {
      const auto x = clamp<double>(std::round(voxel_.x), run.x, run.x + run.length - 1);
      return grid_.to_world(glm::dvec3(x, run.y, run.z));
    };
    std::vector<double> distances(pieces.sizes.size(), 1e30);
    std::vector<glm::dvec3> places(pieces.sizes.size());
    for (std::size_t i = 0; i < pieces.runs.size(); ++i) {
      const glm::dvec3 place = place_of(pieces.runs[i]);
      const int piece = pieces.piece_of_run[i];
      if (const double apart = length(place - to_glm(point_)); apart < distances[piece]) {
        distances[piece] = apart;
        places[piece] = place;
      }
    }
    if (distances.empty() || std::ranges::min(distances) > 4 * radius) return std::nullopt;
    const double reach = std::ranges::min(distances) + 2 * radius;
    std::vector<std::size_t> sizes = pieces.sizes;
    for (std::size_t piece = 0; piece < sizes.size(); ++piece) {
      // A piece that has the point itself is the one that is meant.
      if (distances[piece] > (std::ranges::min(distances) < radius / 2 ? radius : reach)) sizes[piece] = 0;
    }
    const auto largest = std::ranges::max_element(sizes) - sizes.begin();
    std::vector<bool> chosen(sizes.size());
    chosen[largest] = true;
    return Core{
        {*device_, HostMask(VoxelBox::of(grid_.size), pieces.united(chosen))}, radius, to_vector(places[largest])};
  }

  [[nodiscard]] VoxelMask grown(const Core& core, double times) const {
    return dilated(core.mask, {times * core.radius, grid_.to_world.linear});
  }

  /// How much of one piece lies far from another.
  [[nodiscard]] double share_beyond(const Core& loose, const Core& strict) const {
    VoxelMask piece = grown(loose, 1);
    const auto whole = static_cast<double>(count_voxels(piece.download().runs()));
    piece.combine(SetOp::subtract, grown(strict, 2.5).view());
    return static_cast<double>(count_voxels(piece.download().runs())) / whole;
  }

  /// A range that ends amid the values of its piece leaves holes in that. Each such end moves out, to where the
  /// values in and beside the piece become rare or start another peak.
  [[nodiscard]] ValueRange whole_peak(const ValueRange& range, const Core& core) const {
    constexpr int within = 16;  // Bins, with half as many on each side.
    const double bin = (range[1] - range[0]) / within;
    const Field field = field_of(*scan_, scan_->voxels);
    const Runs runs = grown(core, 1.5).download().runs();
    std::vector<double> counts(std::size_t{2} * within);
    for (std::size_t i = 0; i < runs.size(); i += 1 + runs.size() / 5000) {
      for (int x = runs[i].x; x < runs[i].x + runs[i].length; ++x) {
        // Between voxels, so that whole numbers do not comb the bins.
        const glm::dvec3 voxel = glm::dvec3(x, runs[i].y, runs[i].z) + glm::dvec3(0.31, 0.23, 0.17);
        const double place = (field.value(vec_cast<float>(grid_.to_world(voxel))) - range[0]) / bin + 0.5 * within;
        if (place >= 0 && place < 2 * within) ++counts[static_cast<std::size_t>(place)];
      }
    }
    const double usual = std::reduce(counts.begin() + within / 2, counts.end() - within / 2) / within;
    const auto bins_beyond = [&](int first, int way) {
      int taken = 0;
      for (double least = 1e30; taken < within / 2; ++taken) {
        const double count = counts[first + way * taken];
        if (count < 0.2 * usual || (least < 0.6 * usual && count > 1.2 * least)) break;
        least = min(least, count);
      }
      return taken;
    };
    const Statistics& statistics = scan_->statistics();
    // Values that go on down to those of air have no foot to end at.
    const double foot = range[0] - bin * bins_beyond(within / 2 - 1, -1);
    return {foot > statistics.skin + bin ? foot : range[0],
            tidy_value(range[1] + 1.5 * bin * bins_beyond(within + within / 2, 1), statistics)};
  }

  Device* device_;
  Field placed_;  ///< The scan on the device.
  const VolumeData* scan_;
  VoxelGrid grid_;
  Vector point_;
  glm::dvec3 voxel_ = inverse(grid_.to_world)(to_glm(point_));
};

}  // namespace

double tidy_value(double value, const Statistics& statistics) {
  const double step = std::pow(10, std::floor(std::log10(max(statistics.high - statistics.low, 1e-20))) - 2);
  return std::round(value / step) / (1 / step);
}

void find_structure(App& app, const Snap& at, const std::function<void(const Recipe&)>& then) {
  const Field field = field_of(app.scan(), app.scan().voxels);
  const ValueRange range = range_of_material(app, field, at);
  const double radius = first_radius(field, float3_of(at.source), range);
  const Recipe plain{.range = range, .keep = Keep{.at = {at.source}}};
  if (radius < 1.5 * field.voxel_mm || range[1] <= range[0]) return then(plain);
  app.say("Looking for its borders…");
  app.post([&app, then, plain, range, radius, point = at.source, scene = app.scene(),
            index = app.active()](Renderer& renderer) {
    const Volume volume = scene.volumes[index].voxels.value();
    const auto search = [&](Pipeline& pipeline, const Scene& resolved) {
      const Field placed = pipeline.content().measured_volume(resolved, index).field();
      return StructureSearch(pipeline.device(), placed, VolumeData::of(volume), point).run(range, radius);
    };
    return [&app, then, volume, recipe = RenderState::of(renderer).run(scene, search).value_or(plain)] {
      if (app.volume().voxels == volume) then(recipe);
    };
  });
}

}  // namespace burin::viewer
