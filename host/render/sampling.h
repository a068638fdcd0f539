// The sampling tools: probes, lines, slices, picks, and the deformed volume on a grid.
#pragma once

#include <burin/renderer.h>

#include "host/render/frame.h"

namespace burin {

[[nodiscard]] Probe probe_at(Device& device, const WarpedField& field, const Vector& world);

/// `component` is as in SampleGrid.
[[nodiscard]] std::vector<float> sample_grid(Device& device, const WarpedField& field, const Affine<double>& to_world,
                                             const Int3& size, int component = -1);

[[nodiscard]] std::vector<float> sample_line(Device& device, const WarpedField& field, const Double3& from,
                                             const Double3& to, int count);

/// In grey, seen from the side of the plane's normal, and wide enough for the whole volume.
[[nodiscard]] Picture slice_picture(Device& device, ResidentVolume& volume, const Slice& slice, int side);

/// The first hit on a level surface.
[[nodiscard]] std::optional<Vector> pick_surface(const Frame& frame, SkipMap& skip, double iso, const Float2& pixel);

/// By one of the rules that look along the ray through a transfer function, or at the gradient.
[[nodiscard]] std::optional<Vector> pick_by_rule(const Frame& frame, const Transfer& transfer, PickRule rule,
                                                 const Float2& pixel);

}  // namespace burin
