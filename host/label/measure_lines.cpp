#include "host/label/measure_lines.h"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/vectors.h"

namespace burin {

MeasureLines trace_measure(const Measurement& measured, const SeenDepths& seen, float slack, float em) {
  std::vector<Float2> pixels;
  std::vector<bool> shown;
  for (std::size_t i = 1; i < measured.points.size(); ++i) {
    const Float3 from = float3_of(measured.points[i - 1]);
    const Float3 to = float3_of(measured.points[i]);
    const int steps = 1 + to_int(min(length(seen.pixel_of(to) - seen.pixel_of(from)), 2e4F));
    for (int k = i == 1 ? 0 : 1; k <= steps; ++k) {
      const Float3 at = mix(from, to, to_float(k) / to_float(steps));
      pixels.push_back(seen.pixel_of(at));
      shown.push_back(seen.shows(at, slack));
    }
  }
  MeasureLines drawn;
  if (pixels.empty()) return drawn;
  std::vector<Float2> run;
  float along = 0;
  for (std::size_t i = 0; i <= pixels.size(); ++i) {
    if (i > 0 && i < pixels.size()) along += length(pixels[i] - pixels[i - 1]);
    if (i < pixels.size() && (shown[i] || std::fmod(along / em, 0.6F) < 0.35F)) {
      run.push_back(pixels[i]);
      continue;
    }
    if (run.size() > 1) drawn.lines.push_back(ring_of(run));
    run.clear();
  }
  const int last = static_cast<int>(pixels.size()) - 1;
  for (const Vector& corner : measured.corners) {
    const Float2 at = seen.pixel_of(float3_of(corner));
    const int i = static_cast<int>(
        std::ranges::min_element(pixels, {}, [&](const Float2& p) { return length(p - at); }) - pixels.begin());
    const Float2 across = perpendicular(normalize(pixels[min(i + 6, last)] - pixels[max(i - 6, 0)])) * (0.35F * em);
    drawn.lines.push_back(ring_of({at - across, at + across}));
  }
  drawn.heading = normalize(pixels[min(last / 2 + 6, last)] - pixels[max(last / 2 - 6, 0)]);
  const PixelBox picture{{}, {to_float(seen.size.x), to_float(seen.size.y)}};
  for (const int twelfths : {6, 5, 7, 4, 8, 2, 10}) {
    if (const Float2 at = pixels[last * twelfths / 12]; picture.holds(at)) drawn.anchors.push_back(at);
  }
  return drawn;
}

std::string measure_text(const std::string& name, double mm) {
  return fmt::format("{}{}{:.{}f} mm", name, name.empty() ? "" : ": ", mm, mm < 1 ? 3 : (mm < 10 ? 2 : 1));
}

}  // namespace burin
