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

FloatImage read_tone(const Frame& frame, const SurfacePass& surface, const EdgeImages& edges) {
  const std::vector<float> depth = download(frame.device, surface.images().depth);
  TonePass pass(frame.device);
  FloatImage image{frame.scene.size, 1, download(frame.device, pass.run(frame, surface, edges))};
  for (std::size_t i = 0; i < depth.size(); ++i) image.values[i] = is_surface(depth[i]) ? 1 - image.values[i] : 0;
  return image;
}

/// The drawing's own field is masked around labels and parts, and a style with no hatching has none. So this makes one.
FloatImage read_directions(const Illustration& drawn) {
  const Frame frame = drawn.frame(0);
  DirectionPass pass(frame.device);
  pass.run(frame, drawn.surface(0), drawn.line_work(0).edges(), Shot::still);
  ReplacedStages replaced(frame.device, drawn.replaced_stages());
  replaced.change_directions(drawn.surface(0).images(), pass.directions());
  FloatImage image{frame.scene.size, 2, {}};
  for (const int word : download(frame.device, pass.directions().pixels)) {
    const auto [direction, darkness] = DirectionField::unpack(word);
    const Float2 rightward = darkness < 0 ? Float2{} : (direction.x < 0 ? -direction : direction);
    image.values.insert(image.values.end(), {rightward.x, rightward.y});
  }
  return image;
}

}  // namespace

FloatImage read_intermediate(const Illustration& drawn, Intermediate which) {
  const Frame frame = drawn.frame(0);
  const SurfacePass& surface = drawn.surface(0);
  switch (which) {
    case Intermediate::depth: return read_planes(frame, surface, surface.images().depth, 1);
    case Intermediate::normal: return read_planes(frame, surface, surface.images().normal, 3);
    case Intermediate::curvature: return read_planes(frame, surface, surface.curvature(frame, true), 2);
    case Intermediate::directions: return read_directions(drawn);
    case Intermediate::tone: return read_tone(frame, surface, drawn.line_work(0).edges());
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
