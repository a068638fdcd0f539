// The images between a scan and its strokes, and the stages that a program can replace.
#pragma once

#include <burin/drawing.h>

#include <functional>

namespace burin {

/// View space has x to the right, y down and z away from the eye.
enum class Intermediate : std::uint8_t {
  depth,       ///< In millimetres along the view's axis.
  normal,      ///< Three channels, in view space.
  curvature,   ///< k1 and k2, in 1/mm, of the blurred copy that hatching follows.
  directions,  ///< The strokes' x and y in the picture. The sign means nothing.
  tone         ///< From 0 for black to 1 for bare paper.
};

/// Row by row from the top, with a pixel's channels together. All are zero where no surface is seen.
struct FloatImage {
  std::array<int, 2> size{};
  int channels = 1;
  std::vector<float> values;
};

/// As .nrrd.
void save_image(const FloatImage& image, const std::filesystem::path& path);

/// A surface's images, in the back end's memory: on a GPU the host must not read them. Channel c of pixel (x, y)
/// is at [c * plane + y * stride + x]. for_each_pixel() in <burin/kernel.h> runs a kernel over them.
struct FlowImages {
  int width = 0, height = 0, stride = 0;
  std::int64_t plane = 0;
  const float* depth = nullptr;
  const float* normal = nullptr;  ///< Three channels.
  float* direction = nullptr;     ///< Two channels, of any length.
  float* darkness = nullptr;      ///< From 0 to 1. It is negative where no line may pass.
  Backend backend = Backend::cpu;
  void* stream = nullptr;  ///< With CUDA, the cudaStream_t that all work goes to.
};

/// What is left empty stays Burin's own. Each is called for each surface of a drawing.
struct Stages {
  /// Changes the directions and the darkness that lines follow. It gets Burin's.
  std::function<void(const FlowImages& images)> flow;
  /// Gives the pixels that a layer's lines grow from; earlier ones take precedence. Lines still stop short of
  /// one another. `darkness` is as in FlowImages, and `layer` has no strokes yet. Dots have no seeds.
  std::function<std::vector<std::array<float, 2>>(const FloatImage& darkness, const StrokeLayer& layer)> seeds;
};

/// Calls `job` with each row, on the CPU's threads.
void for_each_row(int rows, const std::function<void(int row)>& job);

}  // namespace burin
