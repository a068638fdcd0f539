// Threads append strokes in any order. With Thrust's compaction, sort and scan between them, these kernels put a
// drawing into an order that depends on its content alone.
#pragma once

#include "cuda/stroke/strokes.h"

namespace burin {

/// Flags the strokes that have a visible width.
struct FlagStrokes {
  static constexpr const char* name = "flag_strokes";
  Strokes strokes;
  int* visible;

  BURIN_FN void operator()(int index) const {
    const StrokeRun& run = strokes.runs[index];
    float widest = 0;
    for (int i = 0; i < run.count; ++i)
      widest = max(widest, strokes.points[run.first + i].width * strokes.points[run.first + i].opacity);
    visible[index] = widest >= 0.01F ? 1 : 0;
  }
};

struct KeyStrokes {
  static constexpr const char* name = "key_strokes";
  Strokes strokes;
  const int* chosen;
  std::uint64_t* keys;

  BURIN_FN void operator()(int index) const {
    const StrokeRun& run = strokes.runs[chosen[index]];
    keys[index] = static_cast<std::uint64_t>(run.layer) << 56U | run.key;
  }
};

struct CountPoints {
  static constexpr const char* name = "count_points";
  Strokes strokes;
  const int* chosen;
  int* counts;

  BURIN_FN void operator()(int index) const { counts[index] = strokes.runs[chosen[index]].count; }
};

struct PackStrokes {
  static constexpr const char* name = "pack_strokes";
  Strokes strokes;
  const int* chosen;
  const int* starts;
  StrokeRun* runs;
  StrokePoint* points;

  BURIN_FN void operator()(int index) const {
    const StrokeRun& run = strokes.runs[chosen[index]];
    runs[index] = {run.key, starts[index], run.count, run.layer, run.start};
    for (int i = 0; i < run.count; ++i) points[starts[index] + i] = strokes.points[run.first + i];
  }
};

}  // namespace burin
