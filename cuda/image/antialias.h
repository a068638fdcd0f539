// Morphological antialiasing, after Reshetov, "Morphological Antialiasing". An edge that crosses the pixels as a
// staircase is taken to be straight between the middles of its steps, and each pixel takes the share of its neighbour's
// colour that this line cuts off it.
#pragma once

#include "cuda/runtime/image_view.h"

namespace burin {

struct Antialias {
  static constexpr const char* name = "antialias";
  static constexpr int longest = 12;  ///< How far a step is followed each way.
  ColorView from, to;

  [[nodiscard]] BURIN_FN static bool differ(int a, int b) {
    constexpr int contrast = 20;
    const auto apart = [&](int shift) {
      return max((a >> shift & 255) - (b >> shift & 255), (b >> shift & 255) - (a >> shift & 255));
    };
    return a != b && max(max(apart(0), apart(8)), max(apart(16), apart(24))) > contrast;
  }

  [[nodiscard]] BURIN_FN int at(const Int2& pixel) const { return from.at(pixel.x, pixel.y); }

  /// The share of a pixel that belongs to its neighbour, across an edge between them.
  [[nodiscard]] BURIN_FN float share(const Int2& pixel, const Int2& across) const {
    float reach[2];
    bool turns_in[2];
    for (int end = 0; end < 2; ++end) {
      const Int2 along = perpendicular(across) * (2 * end - 1);
      Int2 last = pixel;
      int steps = 0;
      while (steps < longest && differ(at(last + along), at(last + along + across)) &&
             !differ(at(last), at(last + along))) {
        last = last + along;
        ++steps;
      }
      reach[end] = to_float(steps) + 0.5F;
      turns_in[end] = differ(at(last), at(last + along)) && !differ(at(last + across), at(last + along + across));
    }
    const float length = reach[0] + reach[1];
    if (length == 1) return turns_in[0] || turns_in[1] ? 0.125F : 0;
    const int nearer = reach[0] < reach[1] ? 0 : 1;
    return turns_in[nearer] ? 0.5F - reach[nearer] / length : 0;
  }

  BURIN_FN void operator()(Int3 cell) const {
    const Int2 pixel{cell.x, cell.y};
    const int own = at(pixel);
    Float3 color;  // Premultiplied.
    float alpha = 0;
    float taken = 0;
    for (int side = 0; side < 4; ++side) {
      const Int2 across = Int2{side % 2, 1 - side % 2} * (side < 2 ? 1 : -1);
      const int other = at(pixel + across);
      if (!differ(own, other)) continue;
      const float weight = min(share(pixel, across), 0.6F - taken);
      color = color + unpack_color<float>(other) * (weight * unpack_alpha<float>(other));
      alpha += weight * unpack_alpha<float>(other);
      taken += weight;
    }
    to(pixel.x, pixel.y) = own;
    if (taken == 0) return;
    const float kept = (1 - taken) * unpack_alpha<float>(own) + 1e-6F;
    to(pixel.x, pixel.y) = pack_color((color + unpack_color<float>(own) * kept) * (1 / (alpha + kept)), alpha + kept);
  }
};

}  // namespace burin
