#include <burin/error.h>
#include <burin/metrics.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "cuda/runtime/image_view.h"
#include "host/base/gaussian.h"
#include "host/diagnostics/profile.h"
#include "host/output/check_drawing.h"
#include "host/output/outline.h"
#include "host/scene/camera.h"

namespace burin {
namespace {

/// The sums from which the means, the variances and the covariance of pairs follow.
struct PairSums {
  double count = 0, a = 0, b = 0, aa = 0, bb = 0, ab = 0;

  void add(double first, double second) {
    *this = {count + 1, a + first, b + second, aa + first * first, bb + second * second, ab + first * second};
  }
  [[nodiscard]] double variance_a() const { return max(aa / count - square(a / count), 0.0); }
  [[nodiscard]] double variance_b() const { return max(bb / count - square(b / count), 0.0); }
  [[nodiscard]] double correlation() const {
    const double spread = sqrt(variance_a() * variance_b());
    return spread > 1e-12 ? clamp((ab / count - a * b / square(count)) / spread, -1.0, 1.0) : 0;
  }
};

/// A stroke's segment, or a dot.
struct StrokePiece {
  Float2 from, to;
  std::size_t stroke;

  [[nodiscard]] Float2 middle() const { return (from + to) * 0.5F; }
  [[nodiscard]] float distance(const Float2& at) const {
    const Float2 along = to - from;
    return length(at - from - along * saturate(dot(at - from, along) / (dot(along, along) + 1e-12F)));
  }
};

constexpr float max_piece_length = 2;

std::vector<StrokePiece> pieces_of(const StrokeLayer& layer) {
  std::vector<StrokePiece> pieces;
  for (std::size_t index = 0; index < layer.strokes.size(); ++index) {
    const Stroke& stroke = layer.strokes[index];
    if (stroke.size() == 1) pieces.push_back({place(stroke[0]), place(stroke[0]), index});
    for (std::size_t i = 1; i < stroke.size(); ++i) {
      const Float2 from = place(stroke[i - 1]);
      const Float2 to = place(stroke[i]);
      const int count = 1 + to_int(length(to - from) / max_piece_length);
      const auto at = [&](int k) { return mix(from, to, to_float(k) / to_float(count)); };
      for (int k = 0; k < count; ++k) pieces.push_back({at(k), at(k + 1), index});
    }
  }
  return pieces;
}

/// Sweeps both ways from a piece, among pieces that are sorted by x.
double distance_to_other_stroke(const std::vector<StrokePiece>& pieces, std::ptrdiff_t own) {
  const Float2 at = pieces[own].middle();
  float nearest = std::numeric_limits<float>::max();
  for (const std::ptrdiff_t way : {-1, 1}) {
    for (std::ptrdiff_t i = own + way; i >= 0 && i < std::ssize(pieces); i += way) {
      if (abs(pieces[i].middle().x - at.x) - max_piece_length > nearest) break;
      if (pieces[i].stroke != pieces[own].stroke) nearest = min(nearest, pieces[i].distance(at));
    }
  }
  return nearest;
}

void require_size(const char* what, std::size_t found, const std::array<int, 2>& own, const Picture& picture) {
  if (own != picture.size || found != picture.rgba.size() / 4)
    throw Error(fmt::format("the {} must have one value for each of the picture's {}x{} pixels", what, picture.size[0],
                            picture.size[1]));
}

/// Over white paper.
std::vector<float> lightness_of(const Picture& picture) {
  check_picture(picture);
  std::vector<float> lightness(picture.rgba.size() / 4);
  for (std::size_t i = 0; i < lightness.size(); ++i) {
    const std::uint8_t* pixel = &picture.rgba[4 * i];
    lightness[i] = mix(1.0F, to_float(pixel[0] + pixel[1] + pixel[2]) / 765, to_float(pixel[3]) / 255);
  }
  return lightness;
}

/// A Gaussian mean of the pixels that the mask has.
std::vector<float> blur_within(std::vector<float> values, const std::vector<float>& mask, int width, double sigma) {
  if (std::isnan(sigma) || sigma < 0.5 || sigma > 100) throw Error("sigma must be from 0.5 to 100 pixels");
  const int radius = static_cast<int>(std::ceil(2.5 * sigma));
  std::vector<float> taps(radius + 1);
  fill_gaussian(std::span(taps), static_cast<float>(sigma));
  const int height = static_cast<int>(values.size() / width);
  const auto blur = [&](std::vector<float> image) {
    for (const Int2 step : {Int2{1, 0}, Int2{0, 1}}) {
      std::vector<float> sums(image.size());
      for (int tap = -radius; tap <= radius; ++tap) {
        const Int2 offset = step * tap;
        for (int y = max(-offset.y, 0); y < min(height - offset.y, height); ++y) {
          for (int x = max(-offset.x, 0); x < min(width - offset.x, width); ++x)
            sums[y * width + x] += taps[std::abs(tap)] * image[(y + offset.y) * width + x + offset.x];
        }
      }
      image = std::move(sums);
    }
    return image;
  };
  std::ranges::transform(values, mask, values.begin(), [](float value, float has) { return has > 0 ? value : 0; });
  values = blur(values);
  std::ranges::transform(values, blur(mask), values.begin(),
                         [](float sum, float weight) { return sum / max(weight, 1e-20F); });
  return values;
}

/// The lightness less its local mean.
std::vector<float> detail_of(const Picture& picture, const DepthImage& depth, double sigma) {
  std::vector<float> detail = lightness_of(picture);
  require_size("depth", depth.depths.size(), depth.size, picture);
  std::vector<float> mask(detail.size());
  std::ranges::transform(depth.depths, mask.begin(), [](float z) { return std::isfinite(z) ? 1.0F : 0.0F; });
  std::ranges::transform(detail, blur_within(detail, mask, picture.size[0], sigma), detail.begin(), std::minus());
  return detail;
}

}  // namespace

SpacingMetrics measure_spacing(const StrokeLayer& layer) {
  check_layer(layer);
  if (layer.strokes.size() < 2) throw Error("spacing can be measured only in a layer of two strokes or more");
  std::vector<StrokePiece> pieces = pieces_of(layer);
  std::ranges::stable_sort(pieces, {}, [](const StrokePiece& piece) { return piece.middle().x; });
  constexpr std::ptrdiff_t max_samples = 20000;
  std::vector<double> distances;
  for (std::ptrdiff_t i = 0; i < std::ssize(pieces); i += 1 + std::ssize(pieces) / max_samples)
    distances.push_back(distance_to_other_stroke(pieces, i));
  const double middle = median(distances);
  PairSums sums;
  for (const double distance : distances) sums.add(min(distance, 4 * middle), 0);
  return {middle, sums.a > 0 ? sqrt(sums.variance_a()) / (sums.a / sums.count) : 0};
}

ToneMetrics measure_tone(const Picture& picture, const FloatImage& tone, double sigma) {
  const std::vector<float> lightness = lightness_of(picture);
  require_size("tone", tone.values.size(), tone.size, picture);
  std::vector<float> mask(lightness.size());
  std::ranges::transform(tone.values, mask.begin(), [](float value) { return value > 0 ? 1.0F : 0.0F; });
  const std::vector<float> drawn = blur_within(lightness, mask, picture.size[0], sigma);
  const std::vector<float> wanted = blur_within(tone.values, mask, picture.size[0], sigma);
  PairSums sums;
  for (std::size_t i = 0; i < mask.size(); ++i) {
    if (mask[i] > 0) sums.add(drawn[i], wanted[i]);
  }
  if (sums.count == 0) throw Error("the tone shows no surface");
  return {(sums.a - sums.b) / sums.count, sqrt(max(sums.aa + sums.bb - 2 * sums.ab, 0.0) / sums.count),
          sqrt(sums.variance_b() * (1 - square(sums.correlation())))};
}

double measure_stability(const Picture& before, const DepthImage& depth_before, const Picture& after,
                         const DepthImage& depth_after, double sigma) {
  const std::vector<float> first = detail_of(before, depth_before, sigma);
  std::vector<float> second = detail_of(after, depth_after, sigma);
  const PlanarImage later{second.data(), int2_of(after.size), after.size[0]};
  const Projection from = project(depth_before.camera, before.size);
  const Projection to = project(depth_after.camera, after.size);
  PairSums sums;
  for (int i = 0; i < std::ssize(first); ++i) {
    if (!std::isfinite(depth_before.depths[i])) continue;
    const Float2 centre{to_float(i % before.size[0]) + 0.5F, to_float(i / before.size[0]) + 0.5F};
    const Float3 seen = to.to_view * (from.world_point(centre, depth_before.depths[i]) - to.eye);
    const Float2 at = to.pixel_of(seen);
    const bool inside = at.x >= 0 && at.y >= 0 && at.x < to_float(later.size.x) && at.y < to_float(later.size.y);
    if (!inside) continue;
    const float shown = depth_after.depths[to_int(at.y) * later.size.x + to_int(at.x)];
    if (abs(shown - seen.z) < 2 * to.pixel_mm(seen.z)) sums.add(first[i], later.sample(at));
  }
  if (sums.count == 0) throw Error("the two views show no point of the surface in common");
  return sums.correlation();
}

}  // namespace burin
