// The images between a scan and its strokes, and the stages that a program can replace.
#pragma once

#include <burin/drawing.h>

#include <functional>

namespace burin {

class StageContext;

/// View space has x to the right, y down and z away from the eye.
enum class Intermediate : std::uint8_t {
  depth,       ///< In millimetres along the view's axis.
  normal,      ///< Three channels, in view space.
  curvature,   ///< k1 and k2, in 1/mm, of the blurred copy that hatching follows.
  directions,  ///< The strokes' x and y in the picture. The sign means nothing.
  tone,        ///< From 0 for black to 1 for bare paper.
  position,    ///< Three channels, in world space.
  principal,   ///< Six channels: the unit directions of k1 and of k2, in view space. Their signs mean nothing.
  part         ///< As in FlowImages.
};

/// Row by row from the top, with a pixel's channels together. All are zero where no surface is seen.
struct FloatImage {
  std::array<int, 2> size{};
  int channels = 1;
  std::vector<float> values;
};

/// As .nrrd.
void save_image(const FloatImage& image, const std::filesystem::path& path);

/// A point or a direction that a kernel can use.
struct Xyz {
  float x = 0, y = 0, z = 0;
};

/// A camera that a kernel can use. <burin/kernel.h> has its functions.
struct StageCamera {
  Xyz eye;
  Xyz right, down, forward;                     ///< The axes of view space, in world space.
  float middle_x = 0, middle_y = 0;             ///< The pixel position of the view's axis.
  float pixel_at_eye = 0, pixel_per_depth = 0;  ///< The side of a pixel, in millimetres. One of the two is zero.
};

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

  const float* curvature = nullptr;  ///< Two channels. This and the next two are as in Intermediate.
  const float* principal = nullptr;  ///< Six channels.
  const float* position = nullptr;   ///< Three channels.
  const int* part = nullptr;         ///< The PartInfo::value of the part that shows, or a tag's id. Elsewhere 0.
  float* silhouette = nullptr;       ///< Up to 1 on the near side of a jump in depth, and 0 elsewhere.
  float* crease = nullptr;           ///< A line follows its peaks above 1, as ridges, and below -1, as valleys.
  float* across = nullptr;           ///< Two channels: the direction across either, of any length.
  float* ink = nullptr;              ///< How much of each pixel the pen covers, from 0 to 1.
  StageCamera camera;
  int surface = 0;                  ///< Counts the drawing's surfaces, each of which has strokes of one style.
  StageContext* context = nullptr;  ///< For the functions of <burin/kernel.h>.
};

/// The depth of a pixel that shows no surface is at least this.
inline constexpr float no_surface_depth = 5e17F;

/// What is left empty stays Burin's own. Each is called for each surface of a drawing, in this order: contours, tone,
/// flow, seeds, ink, strokes. An image that no earlier stage has made is null.
struct Stages {
  /// Changes the directions and the darkness that lines follow. It gets Burin's.
  std::function<void(const FlowImages& images)> flow;
  /// Gives the pixels that a layer's lines grow from; earlier ones take precedence. Lines still stop short of
  /// one another. `darkness` is as in FlowImages, and `layer` has no strokes yet. Dots have no seeds.
  std::function<std::vector<std::array<float, 2>>(const FloatImage& darkness, const StrokeLayer& layer)> seeds;
  /// Changes `silhouette`, `crease` and `across`, which are then linked into lines.
  std::function<void(const FlowImages& images)> contours;
  /// Changes the darkness alone.
  std::function<void(const FlowImages& images)> tone;
  /// Fills `ink`, which starts at 0, for a method that makes pixels. Vector files hold it as an image.
  std::function<void(const FlowImages& images)> ink;
  /// Changes, adds or removes a surface's layers and strokes, on the host, before they are drawn or grouped by part.
  std::function<void(const FlowImages& images, std::vector<StrokeLayer>& layers)> strokes;
};

/// Calls `job` with each row, on the CPU's threads.
void for_each_row(int rows, const std::function<void(int row)>& job);

}  // namespace burin
