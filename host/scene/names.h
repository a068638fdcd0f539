// The names of the public enumerators in files and flags, and what each kind implies. Each function is a switch with
// no default, so the compiler points here when an enumerator is added.
#pragma once

#include <burin/renderer.h>

#include "host/base/words.h"

namespace burin {

constexpr const char* name_of(Style style) {
  switch (style) {
    case Style::volume: return "volume";
    case Style::surface: return "surface";
    case Style::mip: return "mip";
    case Style::curvature: return "curvature";
    case Style::ink: return "ink";
    case Style::pencil: return "pencil";
    case Style::engraving: return "engraving";
    case Style::stipple: return "stipple";
    case Style::contour: return "contour";
  }
  return nullptr;
}

[[nodiscard]] constexpr bool has_strokes(Style style) {
  switch (style) {
    case Style::ink:
    case Style::pencil:
    case Style::engraving:
    case Style::stipple:
    case Style::contour: return true;
    case Style::volume:
    case Style::surface:
    case Style::mip:
    case Style::curvature: break;
  }
  return false;
}

[[nodiscard]] constexpr bool has_surface(Style style) {
  return has_strokes(style) || style == Style::surface || style == Style::curvature;
}

constexpr const char* name_of(CutType type) {
  switch (type) {
    case CutType::plane: return "plane";
    case CutType::box: return "box";
    case CutType::wedge: return "wedge";
    case CutType::window: return "window";
  }
  return nullptr;
}

constexpr const char* name_of(CutFace face) {
  switch (face) {
    case CutFace::ruled: return "ruled";
    case CutFace::blank: return "blank";
    case CutFace::values: return "values";
    case CutFace::stipple: return "stipple";
  }
  return nullptr;
}

[[nodiscard]] constexpr bool shows_values(CutFace face) { return face == CutFace::values || face == CutFace::stipple; }

constexpr const char* name_of(ColorMap map) {
  switch (map) {
    case ColorMap::warm: return "warm";
    case ColorMap::cool: return "cool";
    case ColorMap::spectrum: return "spectrum";
    case ColorMap::diverging: return "diverging";
  }
  return nullptr;
}

constexpr const char* name_of(WarpType type) {
  switch (type) {
    case WarpType::shift: return "shift";
    case WarpType::sine: return "sine";
    case WarpType::twist: return "twist";
    case WarpType::bend: return "bend";
    case WarpType::fisheye: return "fisheye";
    case WarpType::split: return "split";
    case WarpType::leafer: return "leafer";
    case WarpType::peel: return "peel";
    case WarpType::tps: return "tps";
    case WarpType::bspline: return "bspline";
    case WarpType::field: return "field";
    case WarpType::pins: return "pins";
  }
  return nullptr;
}

/// A formula with a few parameters, as opposed to a warp that interpolates data.
[[nodiscard]] constexpr bool is_analytic(WarpType type) {
  switch (type) {
    case WarpType::shift:
    case WarpType::sine:
    case WarpType::twist:
    case WarpType::bend:
    case WarpType::fisheye:
    case WarpType::split:
    case WarpType::leafer:
    case WarpType::peel: return true;
    case WarpType::tps:
    case WarpType::bspline:
    case WarpType::field:
    case WarpType::pins: break;
  }
  return false;
}

[[nodiscard]] constexpr bool has_landmarks(WarpType type) {
  return type == WarpType::tps || type == WarpType::bspline || type == WarpType::pins;
}

constexpr const char* name_of(EditType type) {
  switch (type) {
    case EditType::paint: return "paint";
    case EditType::reset: return "reset";
    case EditType::erase: return "erase";
    case EditType::restore: return "restore";
    case EditType::add: return "add";
    case EditType::remove: return "remove";
    case EditType::smooth: return "smooth";
    case EditType::tag: return "tag";
    case EditType::crop: return "crop";
    case EditType::lasso: return "lasso";
  }
  return nullptr;
}

constexpr const char* name_of(LassoAction action) {
  switch (action) {
    case LassoAction::erase: return "erase";
    case LassoAction::keep: return "keep";
    case LassoAction::tag: return "tag";
  }
  return nullptr;
}

constexpr const char* name_of(PaintMode mode) {
  switch (mode) {
    case PaintMode::replace: return "replace";
    case PaintMode::add: return "add";
    case PaintMode::blend: return "blend";
  }
  return nullptr;
}

constexpr const char* name_of(CutawayShape shape) {
  switch (shape) {
    case CutawayShape::rectangle: return "rectangle";
    case CutawayShape::ellipse: return "ellipse";
  }
  return nullptr;
}

constexpr const char* name_of(PathKind kind) {
  switch (kind) {
    case PathKind::straight: return "straight";
    case PathKind::surface: return "surface";
  }
  return nullptr;
}

constexpr const char* name_of(Space space) {
  switch (space) {
    case Space::lps: return "lps";
    case Space::ras: return "ras";
    case Space::fsl: return "fsl";
  }
  return nullptr;
}

constexpr const char* name_of(Combine combine) {
  switch (combine) {
    case Combine::mix: return "mix";
    case Combine::sum: return "sum";
    case Combine::difference: return "difference";
  }
  return nullptr;
}

constexpr const char* name_of(SegmentationMode mode) {
  switch (mode) {
    case SegmentationMode::surfaces: return "surfaces";
    case SegmentationMode::regions: return "regions";
  }
  return nullptr;
}

constexpr const char* name_of(Tissue tissue) {
  switch (tissue) {
    case Tissue::skin: return "skin";
    case Tissue::bone: return "bone";
  }
  return nullptr;
}

constexpr const char* name_of(HatchDirection direction) {
  switch (direction) {
    case HatchDirection::automatic: return "auto";
    case HatchDirection::around: return "around";
    case HatchDirection::along: return "along";
  }
  return nullptr;
}

constexpr const char* name_of(Coloring coloring) {
  switch (coloring) {
    case Coloring::fill: return "fill";
    case Coloring::lines: return "lines";
  }
  return nullptr;
}

constexpr const char* name_of(LayerKind kind) {
  switch (kind) {
    case LayerKind::hatch: return "hatch";
    case LayerKind::cross: return "cross";
    case LayerKind::contour: return "contour";
    case LayerKind::stipple: return "stipple";
  }
  return nullptr;
}

constexpr const char* name_of(PickRule rule) {
  switch (rule) {
    case PickRule::visible: return "visible";
    case PickRule::first: return "first";
    case PickRule::gradient: return "gradient";
    case PickRule::opacity: return "opacity";
  }
  return nullptr;
}

constexpr const char* name_of(Intermediate image) {
  switch (image) {
    case Intermediate::depth: return "depth";
    case Intermediate::normal: return "normal";
    case Intermediate::curvature: return "curvature";
    case Intermediate::directions: return "directions";
    case Intermediate::tone: return "tone";
    case Intermediate::position: return "position";
    case Intermediate::principal: return "principal";
    case Intermediate::part: return "part";
  }
  return nullptr;
}

constexpr const char* name_of(Backend backend) {
  switch (backend) {
    case Backend::automatic: return "auto";
    case Backend::cuda: return "cuda";
    case Backend::cpu: return "cpu";
  }
  return nullptr;
}

constexpr const char* name_of(Simd simd) {
  switch (simd) {
    case Simd::automatic: return "auto";
    case Simd::scalar: return "scalar";
    case Simd::portable: return "portable";
    case Simd::avx2: return "avx2";
    case Simd::avx512: return "avx512";
  }
  return nullptr;
}

}  // namespace burin
