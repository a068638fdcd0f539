#include "host/render/contour_pass.h"

namespace burin {

void ContourPass::measure(const Frame& frame, const SurfacePass& surface) {
  edges_.resize(frame.size, EdgeImages::planes);
  launch(frame.device, over(frame.size),
         MeasureEdges{frame.camera, surface.images(), frame.volume.field().voxel_mm, frame.unit, edges()});
}

void ContourPass::trace(const Frame& frame, const SurfacePass& surface, int layer, const Strokes& strokes) {
  const Contour& contour = frame.scene.contour;
  const float least_bend = 0.2F / max(setting(contour.creases), 1e-6F);
  const int expected = frame.size.x * frame.size.y / 16 + 64;
  const ListView<EdgeNode> nodes = nodes_.prepare(expected);
  const ListView<ChainPoint> chains = chains_.prepare(expected);
  const ImageView<int> node_at = node_at_.resize(frame.size);
  launch(frame.device, over(frame.size), FindEdgeNodes{edges(), 1.2F * least_bend, least_bend, nodes, node_at});
  launch(frame.device, nodes.each(), ChooseNeighbours{nodes, node_at});
  launch(frame.device, nodes.each(),
         FollowChains{nodes, surface.images().tone, setting(contour.width), frame.unit, layer, chains, strokes});
  launch(frame.device, chains.each(), SmoothChains{chains, to_int(7 * sqrt(frame.unit)), strokes});
}

}  // namespace burin
