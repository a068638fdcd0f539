#include "host/contour/contour_pass.h"

namespace burin {

void ContourPass::measure(const Frame& frame, const SurfacePass& surface) {
  const Contour& contour = frame.scene.contour;
  const float voxel_mm = surface.voxel_mm();
  edges_.resize(frame.size, EdgeImages::planes);
  launch(frame.device, over(frame.size),
         MeasureEdges{frame.camera, surface.images(), voxel_mm, frame.unit, setting(contour.creases),
                      setting(contour.suggestive),
                      setting(contour.width) + 0.5F * min(voxel_mm / frame.pixel_mm, 12 * frame.unit), edges()});
}

void ContourPass::trace(const Frame& frame, const SurfacePass& surface, int layer, const Strokes& strokes) {
  const Contour& contour = frame.scene.contour;
  const int expected = frame.size.x * frame.size.y / 16 + 64;
  const ListView<EdgeNode> nodes = nodes_.prepare(expected);
  const ListView<ChainPoint> chains = chains_.prepare(expected);
  const ImageView<int> node_at = node_at_.resize(frame.size);
  launch(frame.device, over(frame.size), FindEdgeNodes{edges(), nodes, node_at});
  launch(frame.device, nodes.each(), ChooseNeighbours{nodes, node_at});
  launch(frame.device, nodes.each(),
         FollowChains{nodes, surface.images().tone, setting(contour.width), frame.unit, layer, chains, strokes});
  launch(frame.device, chains.each(),
         SmoothChains{chains, to_int(7 * sqrt(frame.unit)), setting(frame.scene.pen.opacity), strokes});
}

}  // namespace burin
