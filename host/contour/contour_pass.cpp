#include "host/contour/contour_pass.h"

#include "cuda/contour/halo.h"
#include "cuda/runtime/launch.h"
#include "host/scene/print.h"

namespace burin {
namespace {

FindHalos halo_finder(const Frame& frame, const SurfacePass& surface, const EdgeImages& edges) {
  const Contour& contour = frame.scene.contour;
  // The outline and the round ends of lines reach into the gap.
  const float halo = contour.halo > 0 ? setting(contour.halo) + 0.75F * setting(contour.width) + frame.unit : 0;
  const float rim = 6.5F * frame.unit;
  FindHalos kernel{frame.camera,
                   surface.images().depth,
                   surface.visibility(),
                   {},
                   {},
                   max(4 * halo, 16 * frame.unit),
                   2 * surface.voxel_mm(),
                   edges,
                   to_int(max(2 * halo, rim)) + 2};
  for (int i = 0; i < FindHalos::directions; ++i) {
    const auto tap = [&](float radius, float twist) {
      const float angle = 2 * pi * (to_float(i) + twist) / FindHalos::directions;
      return Int2{to_int(std::round(radius * std::cos(angle))), to_int(std::round(radius * std::sin(angle)))};
    };
    kernel.halo_taps[0][i] = tap(0.65F * halo, 0);
    kernel.halo_taps[1][i] = tap(halo, 0.5F);
    kernel.rim_taps[0][i] = tap(0.55F * rim, 0);
    kernel.rim_taps[1][i] = tap(rim, 0.5F);
  }
  return kernel;
}

}  // namespace

DepthCue depth_cue(const Frame& frame) {
  const Float2 depths = frame.depth_range(frame.volume.corners());
  const float reach = 0.28F * static_cast<float>(frame.volume.diagonal());
  return {0.5F * (depths.x + depths.y) - 0.15F * reach, 1 / reach, setting(frame.scene.contour.depth_cue)};
}

void ContourPass::measure(const Frame& frame, const SurfacePass& surface) {
  const Contour& contour = frame.scene.contour;
  const float voxel_mm = surface.voxel_mm();
  edges_.resize(frame.size, EdgeImages::planes);
  launch(frame.device, over(frame.size),
         MeasureEdges{frame.camera, surface.images(), voxel_mm, frame.unit, setting(contour.creases),
                      setting(contour.suggestive),
                      setting(contour.width) + 0.5F * min(voxel_mm / frame.pixel_mm, 12 * frame.unit), edges()});
  launch(frame.device, over(frame.size), halo_finder(frame, surface, edges()));
}

void ContourPass::trace(const Frame& frame, const SurfacePass& surface, int layer, const Strokes& strokes) {
  const Contour& contour = frame.scene.contour;
  const int expected = frame.size.x * frame.size.y / 16 + 64;
  const ListView<EdgeNode> nodes = nodes_.prepare(expected);
  const ListView<ChainPoint> chains = chains_.prepare(expected);
  const ImageView<int> node_at = node_at_.resize(frame.size);
  const float voxel = min(surface.voxel_mm() / frame.pixel_mm, 12 * frame.unit);
  launch(frame.device, over(frame.size),
         FindEdgeNodes{edges(), surface.images().depth, 2 * voxel + 4 * frame.unit, nodes, node_at});
  launch(frame.device, nodes.each(), ChooseNeighbours{nodes, node_at});
  links_.resize(nodes.capacity);
  launch(frame.device, nodes.each(), LinkLeaders{nodes, links_.data()});
  launch(frame.device, nodes.each(),
         RankLeaders{nodes, links_.data(), frame.unit, max(1.3F * frame.unit, 0.4F * voxel), layer, chains, strokes});
  launch(frame.device, nodes.each(),
         CopyChains{nodes, links_.data(), surface.images(), Float2{-frame.light.x, -frame.light.y}, depth_cue(frame),
                    setting(contour.width), frame.unit, chains});
  launch(frame.device, chains.each(),
         SmoothChains{chains, to_int(max(9 * sqrt(frame.unit), 2.6F * voxel)), 0.8F + 0.25F * voxel,
                      min_line_width(frame.scene), setting(frame.scene.pen.opacity), strokes});
}

}  // namespace burin
