// Warps in time.
#pragma once

#include <burin/scene.h>

namespace burin {

/// Calls `visit` with a volume's warps, and those of its parts.
template <class Entry, class Visit>
void for_each_warp(Entry& volume, const Visit& visit) {
  for (auto& warp : volume.deform) visit(warp);
  for (auto& part : volume.parts) {
    for (auto& warp : part.deform) visit(warp);
  }
}

/// How far a scene's parts are drawn apart at its time.
[[nodiscard]] double explosion_of(const Scene& scene);
/// How much of a warp there is at a time, by its keyframes and its pulse.
[[nodiscard]] double amount_at(const Warp& warp, double time);
/// The warp with each tracked key at its value of that time.
[[nodiscard]] Warp posed(Warp warp, double time);
/// Gives each number and vector of `warp` a keyframe, with the value that it has in `pose`.
void set_keyframe(Warp& warp, Warp pose, double time);
/// The time after which nothing new happens: the last keyframe's, or the longest pulse's.
[[nodiscard]] double duration_of(const Scene& scene);
/// Throws unless each track names a key of its warp, and keeps that in its range.
void check_tracks(Warp warp);

}  // namespace burin
