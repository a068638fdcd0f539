#include "host/hatch/intermediates.h"

namespace burin {
namespace {

/// Interleaves planes, and zeroes the pixels that show no surface.
FloatImage read_planes(const Frame& frame, const SurfacePass& surface, const PlanarImage& planes, int channels) {
  const std::vector<float> depth = download(frame.device, surface.images().depth);
  FloatImage image{frame.scene.size, channels, std::vector<float>(depth.size() * channels)};
  for (int channel = 0; channel < channels; ++channel) {
    const std::vector<float> plane = download(frame.device, planes.plane(channel));
    for (std::size_t i = 0; i < plane.size(); ++i)
      image.values[i * channels + channel] = is_surface(depth[i]) ? plane[i] : 0;
  }
  return image;
}

FloatImage read_parts(const Frame& frame, const ImageView<int>& parts) {
  const std::vector<int> numbers = download(frame.device, parts);
  return {frame.scene.size, 1, {numbers.begin(), numbers.end()}};
}

/// The drawing's own tone and field are masked around labels and parts, and a style with no hatching has neither. So
/// this makes them.
FloatImage read_hatching(const Illustration& drawn, Intermediate which) {
  const Frame frame = drawn.frame(0);
  const SurfacePass& surface = drawn.surface(0);
  const EdgeImages edges = drawn.line_work(0).edges();
  ReplacedStages replaced(frame.device, drawn.replaced_stages());
  replaced.begin(frame, surface, edges, 0);
  TonePass tone(frame.device);
  const PlanarImage darkness = tone.run(frame, surface, edges);
  replaced.change_tone(darkness);
  if (which == Intermediate::tone) {
    const std::vector<float> depth = download(frame.device, surface.images().depth);
    FloatImage image{frame.scene.size, 1, download(frame.device, darkness)};
    for (std::size_t i = 0; i < depth.size(); ++i)
      image.values[i] = is_surface(depth[i]) ? 1 - saturate(image.values[i]) : 0;
    return image;
  }
  DirectionPass pass(frame.device);
  pass.run(frame, surface, edges, darkness, Shot::still);
  replaced.change_directions(pass.directions());
  FloatImage image{frame.scene.size, 2, {}};
  for (const int word : download(frame.device, pass.directions().pixels)) {
    const auto [direction, dark] = DirectionField::unpack(word);
    const Float2 rightward = dark < 0 ? Float2{} : (direction.x < 0 ? -direction : direction);
    image.values.insert(image.values.end(), {rightward.x, rightward.y});
  }
  return image;
}

}  // namespace

FloatImage read_intermediate(const Illustration& drawn, Intermediate which) {
  const Frame frame = drawn.frame(0);
  const SurfacePass& surface = drawn.surface(0);
  GeometryPass geometry(frame.device);
  switch (which) {
    case Intermediate::depth: return read_planes(frame, surface, surface.images().depth, 1);
    case Intermediate::normal: return read_planes(frame, surface, surface.images().normal, 3);
    case Intermediate::curvature: return read_planes(frame, surface, geometry.run(frame, surface).curvature, 2);
    case Intermediate::directions:
    case Intermediate::tone: return read_hatching(drawn, which);
    case Intermediate::position: return read_planes(frame, surface, geometry.run(frame, surface).position, 3);
    case Intermediate::principal: return read_planes(frame, surface, geometry.run(frame, surface).principal, 6);
    case Intermediate::part: return read_parts(frame, geometry.run(frame, surface).part);
  }
  throw Error("there is no such intermediate image");
}

std::vector<PlacedLine> read_streamlines(const Illustration& drawn) {
  if (drawn.plan().passes.at(0).scene.hatch.layers == 0) return {};
  const LinePlacer& placer = drawn.line_work(0).placer();
  const std::vector<LinePoint> points = placer.points().download();
  std::vector<PlacedLine> lines;
  for (const Line& line : placer.lines().download()) {
    lines.push_back({line.layer, line.round, {}});
    for (const LinePoint& point : std::span(points).subspan(line.first, line.count))
      lines.back().points.push_back(point.at);
  }
  return lines;
}

}  // namespace burin
