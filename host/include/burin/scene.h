// A drawing as a plain value. docs/scenes.md explains each key. What is left unset is chosen by the
// renderer, and Renderer::resolve() tells what it chose.
#pragma once

#include <burin/edit.h>
#include <burin/part.h>
#include <burin/plate.h>
#include <burin/surface.h>
#include <burin/warp.h>

#include <optional>
#include <vector>

namespace burin {

/// A surface whose isovalue is found from the scan.
enum class Tissue : std::uint8_t { skin, bone };

/// One of several see-through surfaces of a drawing.
struct Surface {
  double iso = 0;
  std::optional<Color> color;     ///< Of its strokes and its wash.
  std::optional<double> opacity;  ///< A fainter surface gets sparser, fainter strokes, and at last only contours.
  std::optional<Style> style;     ///< If set, that style's preset is used in place of the scene's keys.
  std::string name;
  std::optional<bool> cut;  ///< False spares it from all cuts and windows.
  std::optional<PartLabel> label;
  std::optional<Tissue> tissue;  ///< If set, it gives `iso`.

  bool operator==(const Surface&) const = default;
};

struct SceneVolume {
  std::filesystem::path path;
  std::optional<Volume> voxels;  ///< If set, `path` is not read.
  std::optional<double> iso;     ///< The value on the surface.
  Transfer transfer;
  std::vector<Surface> surfaces;    ///< A drawing shows these, in place of the one at `iso`.
  bool peaks = false;               ///< Or else a surface for each peak of the transfer function's opacity.
  int slabs = 1;                    ///< More than 1 draws the surface at `iso` in each of so many slabs of depth.
  std::vector<Warp> deform;         ///< Each acts on the result of those before it.
  bool prefilter = false;           ///< Shades by the gradient of a blurred copy.
  std::optional<double> threshold;  ///< Nothing shows in front of where a ray first reaches this value.
  std::vector<Edit> edits;          ///< Replayed in order, onto working copies.
  std::vector<Tag> tags;
  std::vector<Selection> selections;
  std::vector<Label> labels;
  std::vector<Cutaway> cutaways;
  std::vector<Measure> measures;
  std::string fingerprint;  ///< Of the scan that the above were made on. save_scene() sets it.
  Reading read;
  std::optional<bool> smooth;  ///< It is drawn without terraces. By default if it is a mask, or has thick slices.
  std::optional<Segmentation> segmentation;  ///< By default a label map that has no `iso` is its own.
  std::vector<Part> parts;
  std::optional<PartData> data;
  std::optional<bool> clean;     ///< Leaves out specks and the scanner's table. By default if there is no `iso`.
  std::optional<Tissue> tissue;  ///< Without an `iso`, the surface is this one's.
  std::string name;              ///< For the user's own use.
  bool visible = true;           ///< False hides it, with its parts and its lettering.

  bool operator==(const SceneVolume&) const = default;
};

struct Camera {
  Vector eye{0, 500, 0};
  Vector target{0, 0, 0};
  Vector up{0, 0, 1};
  double fov = 30;               ///< Vertical, in degrees.
  std::optional<double> height;  ///< In millimetres. If set, the view is orthographic.

  bool operator==(const Camera&) const = default;
};

// Unset keys of the next three come from the style's preset.

struct Hatch {
  std::optional<double> spacing;  ///< Between the first layer's lines, in pixels.
  std::optional<int> cross_layers;
  std::optional<double> cross_angle;                ///< In degrees.
  std::optional<double> smoothing;                  ///< Of the directions: 0 for none, 1 for the usual.
  std::optional<double> min_length;                 ///< Of a stroke, in spacings.
  std::optional<double> darkness;                   ///< The amount of ink: 1 for the usual.
  std::optional<int> layers;                        ///< The number of tone layers, which follow the direction field.
  std::optional<double> threshold, dark_threshold;  ///< The darkness at which the first and the last layer set in.
  std::optional<double> cross_threshold;            ///< The same for the first cross layer.
  std::optional<double> dark_spacing;               ///< The last tone layer's spacing, over the first's.
  std::optional<double> swell;                      ///< At 1 the strokes' width makes the tone, at 0 their opacity.
  std::optional<double> length;                     ///< Of a stroke, in spacings; 0 for unbroken lines.
  std::optional<double> jitter;                     ///< How far such strokes stray, in spacings.
  std::optional<bool> dots;                         ///< Stippling, in place of lines.
  std::optional<double> relief;   ///< How much local shape shows in the tone: 0 for the plain light, 1 for the usual.
  std::optional<double> shadows;  ///< The strength of cast shadows, from 0 to 1.
  std::optional<HatchDirection> direction;

  bool operator==(const Hatch&) const = default;
};

struct Contour {
  std::optional<double> width;       ///< In pixels; 0 for no contours.
  std::optional<double> creases;     ///< How readily creases are drawn: 0 for none, 1 for the usual.
  std::optional<double> suggestive;  ///< The same for suggestive contours.
  std::optional<bool> raw;           ///< The contour image, in place of strokes.
  /// From one stroke's start to the next, in pixels. At 0 each chain is one exact stroke, and the keys below do
  /// nothing.
  std::optional<double> interval;
  std::optional<double> overlap;                                          ///< As a fraction of the interval.
  std::optional<double> deviation, perturbation, overshoot, translation;  ///< In pixels.
  std::optional<double> rotation;                                         ///< In degrees.
  std::optional<double> halo;       ///< The gap that lines leave beside what passes before them, in pixels.
  std::optional<double> depth_cue;  ///< How much lines thin with distance, from 0 to 1.

  bool operator==(const Contour&) const = default;
};

struct Pen {
  std::optional<Color> color;
  std::optional<std::filesystem::path> brush;  ///< "round", "pencil", "charcoal", "bristle", or a PNG file.
  std::optional<double> opacity;
  std::optional<double> grain;  ///< Of the paper, from 0 to 1.
  std::optional<double> wash;   ///< The strength of a colour wash under the strokes, from 0 to 1.
  std::optional<Color> wash_color;
  std::optional<double> fill;       ///< The strength of the flat colours of parts, tags and paint, from 0 to 1.
  std::optional<double> min_width;  ///< Of a line, in points on paper. Lighter tones get broken lines.

  bool operator==(const Pen&) const = default;
};

/// The size on paper. A finer print is the same drawing, sharper.
struct Print {
  std::optional<double> width;    ///< In millimetres. By default a pixel is a 96th of an inch.
  std::optional<double> dpi;      ///< Of a picture. By default it has the scene's size.
  std::optional<double> plotter;  ///< A pen's width in millimetres. If set, vector files are made for a plotter.

  bool operator==(const Print&) const = default;
};

/// How the style `volume` joins the samples of several volumes.
enum class Combine : std::uint8_t { mix, sum, difference };

/// A plane. In a scene it removes what lies on the side of its normal.
struct Slice {
  Vector point{0, 0, 0};
  Vector normal{0, 0, 1};
  bool show = true;  ///< The values on it, in grey. Drawings follow the scene's `section` instead.

  bool operator==(const Slice&) const = default;
};

/// What takes the colours of parts, tags and paint in a drawing.
enum class Coloring : std::uint8_t {
  fill,  ///< Flat areas under the lines.
  lines  ///< The lines themselves.
};

struct SheetView {
  std::string view;  ///< As in a Scene.
  std::string title;
  std::optional<Camera> camera;  ///< By default orthographic, at the scale of the other views.
  bool operator==(const SheetView&) const = default;
};

/// Several views in one picture. It takes the place of the scene's own view in all that is drawn.
struct Sheet {
  std::vector<SheetView> views;
  std::optional<int> columns;  ///< By default as many as give the largest scale.
  bool operator==(const Sheet&) const = default;
};

struct Scene {  // NOLINT(clang-analyzer-optin.performance.Padding): programs rely on the order of the members
  std::vector<SceneVolume> volumes;
  std::optional<Camera> camera;
  std::string view;  ///< Without a camera: a side such as "left", or "AZIMUTH,ELEVATION" in degrees.
  std::array<int, 2> size{1024, 1024};
  Style style = Style::ink;
  double step = 0.5;  ///< Between a ray's samples, in voxels.
  bool shading = true;
  bool skip = true;  ///< Skips over empty space. It changes no pixel.
  std::optional<Color> background;
  Vector light{-0.5, 0.6, 0.62};  ///< Toward the light, as seen: right, up, and toward the eye.
  Hatch hatch;
  Contour contour;
  Print print;
  Pen pen;
  bool transparent = false;  ///< No background.
  int seed = 0;              ///< Of all that is random in a drawing.
  double time = 0;           ///< In seconds, for the warps' keyframes.
  Combine combine = Combine::mix;
  std::optional<Slice> slice;
  Coloring coloring = Coloring::fill;
  double explode = 0;  ///< Moves each part away from the parts' common centre, by this fraction of its distance.
  std::vector<std::array<double, 2>>
      explode_keyframes;  ///< A time in seconds, and how much of `explode` there is then.
  std::vector<Cut> cuts;
  Section section;
  Typography lettering;
  Focus focus;
  Sheet sheet;
  bool adaptive = true;  ///< Where voxels span several pixels, the smooth parts of a picture get fewer rays.

  bool operator==(const Scene&) const = default;
};

/// Reads a scene file (.json), or makes the default scene of any other path.
[[nodiscard]] Scene open_scene(const std::filesystem::path& path);

/// Sets the keys of hatch, contour, pen and background that are unset, from a preset file.
[[nodiscard]] Scene apply_preset(Scene scene, const std::filesystem::path& preset);

/// Writes a scene file, whole or not at all. Its volumes' paths become relative to it.
void save_scene(const Scene& scene, const std::filesystem::path& path);

}  // namespace burin
