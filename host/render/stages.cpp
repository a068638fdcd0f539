#include "host/render/stages.h"
#include "cuda/raycast/shade.h"

namespace burin {

StageImage read_surface_stage(Device& device, const SurfacePass& surface, Stage stage) {
  const SurfaceImages images = surface.images();
  const std::vector<float> depth = download(device, images.depth);
  const std::vector<float> openness = download(device, surface.openness());
  const std::vector<float> facing = download(device, images.normal.plane(2));
  const Planes source = stage == Stage::depth ? images.depth : stage == Stage::normals ? images.normal : images.tone;
  StageImage image{source.size, stage == Stage::normals ? 3 : 1, {}};
  image.values.resize(depth.size() * image.channels);
  for (int channel = 0; channel < image.channels; ++channel) {
    const std::vector<float> plane = download(device, source.plane(channel));
    for (std::size_t i = 0; i < plane.size(); ++i) {
      if (!is_surface(depth[i])) continue;
      image.values[i * image.channels + channel] =
          stage == Stage::tone ? drawn_tone(plane[i], openness[i], facing[i]) : plane[i];
    }
  }
  return image;
}

StageImage read_curvature(const Frame& frame, const SurfacePass& surface) {
  Image<float> planes(frame.device);
  launch(frame.device, over(frame.size),
         ColorByCurvature{frame.volume.warped(), frame.volume.coarse(), frame.camera, surface.images().depth,
                          planes.resize(frame.size, 3), true});
  const std::vector<float> k1 = download(frame.device, planes.view());
  const std::vector<float> k2 = download(frame.device, planes.view().plane(1));
  StageImage image{frame.size, 2, {}};
  for (std::size_t i = 0; i < k1.size(); ++i) image.values.insert(image.values.end(), {k1[i], k2[i]});
  return image;
}

StageImage read_directions(Device& device, const Flow& flow) {
  StageImage image{flow.pixels.size, 2, {}};
  for (const int word : download(device, flow.pixels)) {
    const FlowSample sample = Flow::unpack(word);
    const Float2 d = sample.darkness < 0 ? Float2{} : sample.direction;
    image.values.insert(image.values.end(), {d.x * d.x - d.y * d.y, 2 * d.x * d.y});
  }
  return image;
}

}  // namespace burin
