#include "host/scene/timeline.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "host/base/vectors.h"
#include "host/scene/keys.h"
#include "host/scene/transfer.h"

namespace burin {
namespace {

/// The keys of a warp that a track can move.
struct Movable {
  Words names;
  std::vector<std::span<double>> values;
  std::vector<Range> ranges;

  /// An unset centre that a track names is set.
  explicit Movable(Warp& warp) {
    if (std::ranges::count(warp.tracks, "center", &Track::key) > 0 && !warp.center) warp.center = Vector{};
    keys(*this, warp);
  }

  template <class T>
  void operator()(std::string_view name, T& value, Range range = {}) {
    std::span<double> numbers;
    if constexpr (std::is_same_v<T, double>) {
      numbers = {&value, 1};
    } else if constexpr (std::is_same_v<T, Vector>) {
      numbers = value;
    } else if constexpr (std::is_same_v<T, std::optional<Vector>>) {
      if (value) numbers = *value;
    } else {
      return;
    }
    names.push_back(name);
    values.push_back(numbers);
    ranges.push_back(range);
  }
  template <class T>
  void required(std::string_view /*name*/, T& /*value*/) {}
};

double time_of(const std::vector<double>& keyframe) { return keyframe[0]; }

void check_track(const Track& track, const Movable& movable) {
  if (movable.names.empty()) throw Error("this type of warp has no keys that a track can move; use keyframes");
  const std::size_t key = choose("key", track.key, movable.names);
  const Range range = movable.ranges[key];
  const auto fits = [&](const std::vector<double>& keyframe) {
    return keyframe.size() == movable.values[key].size() + 1 &&
           std::all_of(keyframe.begin() + 1, keyframe.end(),
                       [&](double x) { return x >= range.low && x <= range.high; });
  };
  if (track.keyframes.empty() || !std::ranges::all_of(track.keyframes, fits)) {
    throw Error(fmt::format("it needs keyframes, each a time and {} from {} to {}",
                            movable.values[key].size() == 1 ? "a number" : "3 numbers", range.low, range.high));
  }
  if (!std::ranges::is_sorted(track.keyframes, {}, time_of)) throw Error("the keyframes' times must not fall");
}

}  // namespace

double amount_at(const Warp& warp, double time) {
  if (!warp.visible) return 0;
  const double keyed = warp.keyframes.empty() ? 1 : curve_at(warp.keyframes, time)[1];
  return warp.type == WarpType::fisheye && warp.period > 0 ? keyed * square(std::cos(radians(180 * time / warp.period)))
                                                           : keyed;
}

double explosion_of(const Scene& scene) {
  return scene.explode * (scene.explode_keyframes.empty() ? 1 : curve_at(scene.explode_keyframes, scene.time)[1]);
}

Warp posed(Warp warp, double time) {
  const Warp rest = warp;
  const Movable movable(warp);
  for (const Track& track : warp.tracks) {
    const std::span<double> value = movable.values[choose("key", track.key, movable.names)];
    for (std::size_t i = 0; i < value.size(); ++i) {
      std::vector<std::array<double, 2>> curve(track.keyframes.size());
      for (std::size_t k = 0; k < curve.size(); ++k) curve[k] = {track.keyframes[k][0], track.keyframes[k][i + 1]};
      value[i] = curve_at(curve, time)[1];
    }
  }
  // A direction that turns right round passes through zero.
  if (warp.axis == Vector{}) warp.axis = rest.axis;
  if (warp.direction == Vector{}) warp.direction = rest.direction;
  return warp;
}

void set_keyframe(Warp& warp, Warp pose, double time) {
  const Movable movable(pose);
  for (std::size_t key = 0; key < movable.names.size(); ++key) {
    if (movable.values[key].empty()) continue;
    auto track = std::ranges::find(warp.tracks, movable.names[key], &Track::key);
    if (track == warp.tracks.end()) track = warp.tracks.insert(track, {std::string(movable.names[key]), {}});
    std::erase_if(track->keyframes, [&](const auto& keyframe) { return abs(time_of(keyframe) - time) < 0.05; });
    std::vector<double>& added = track->keyframes.emplace_back(1, time);
    added.insert(added.end(), movable.values[key].begin(), movable.values[key].end());
    std::ranges::sort(track->keyframes);
  }
}

double duration_of(const Scene& scene) {
  double duration = scene.explode_keyframes.empty() ? 0 : max(scene.explode_keyframes.back()[0], 0.0);
  for (const SceneVolume& volume : scene.volumes) {
    for_each_warp(volume, [&](const Warp& warp) {
      if (!warp.keyframes.empty()) duration = max(duration, warp.keyframes.back()[0]);
      if (warp.type == WarpType::fisheye) duration = max(duration, warp.period);
      for (const Track& track : warp.tracks) duration = max(duration, time_of(track.keyframes.back()));
    });
  }
  return duration;
}

void check_tracks(Warp warp) {
  const Movable movable(warp);
  for (std::size_t i = 0; i < warp.tracks.size(); ++i) {
    about(fmt::format("tracks[{}]", i), [&] { check_track(warp.tracks[i], movable); });
  }
}

}  // namespace burin
