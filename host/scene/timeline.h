// Warps in time.
#pragma once

#include <burin/scene.h>

namespace burin {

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
