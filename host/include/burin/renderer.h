#pragma once

#include <burin/drawing.h>
#include <burin/stages.h>

namespace burin {

class RenderState;

/// The field at a point, and the shape of the isosurface through it.
struct Probe {
  Vector position{};
  double value = 0;
  Vector normal{};        ///< Toward lower values. Zero where the field is flat, and outside it.
  double k1 = 0, k2 = 0;  ///< In 1/mm; k1 ≥ k2, and positive on a bright ball.
  Vector dir1{}, dir2{};
  std::string part;  ///< Under a pixel: the name of the part or tag, if any.
};

/// Where along a pixel's ray a pick lands.
enum class PickRule : std::uint8_t {
  visible,   ///< On what the style shows.
  first,     ///< At the first value with any opacity.
  gradient,  ///< Where the value first changes by 5% of its range within a voxel.
  opacity    ///< Where the opacities add up to 1.
};

struct ExportOptions {
  int volume = 0;
  bool grow = false;             ///< The grid is grown to fit the deformed volume.
  bool displacement = false;     ///< The way from each voxel back to its source, in place of the values.
  bool tags = false;             ///< A label map, in place of the values.
  std::optional<int> selection;  ///< On the grid of this selection volume.
  bool parts = false;            ///< The visible parts as a label map.
};

/// The point under a cursor.
struct Snap {
  Vector position{};
  Vector source{};  ///< In the undeformed volume, where edits and labels are placed.
  double value = 0;
  std::string part;  ///< The name of the part or tag, if any.
};

/// The first thing that each pixel shows, row by row.
struct DepthImage {
  std::array<int, 2> size{};
  Camera camera;
  std::vector<float> depths;  ///< In millimetres along the view's axis; infinite where nothing shows.
  std::vector<float> values;
  std::vector<std::array<float, 3>> sources;
  std::vector<int> parts;  ///< An index into `part_names`, or -1.
  std::vector<std::string> part_names;

  /// It only reads, so a cursor may call it at every move.
  [[nodiscard]] std::optional<Snap> at(int x, int y) const;
};

/// The launches of one kernel, summed.
struct KernelTime {
  std::string name;
  int calls = 0;
  double ms = 0;
  std::int64_t items = 0;  ///< Such as pixels. 0 where only the GPU knows.
};

/// A `still` depends on its scene alone. In the `next` frame of a film, the strokes of the frame before
/// stay where they were on the surface.
enum class Shot : std::uint8_t { still, next };

/// Draws scenes on one back end. It keeps the volume and each stage's result, and redoes only what a
/// change to the scene outdates. One thread may use it at a time. Every call may throw an Error.
class Renderer {
 public:
  explicit Renderer(const BackendOptions& options = {}, Notify notify = {});
  Renderer(Renderer&& other) noexcept;
  Renderer& operator=(Renderer&& other) noexcept;
  ~Renderer();

  /// The same drawing, with its volume loaded and every automatic choice filled in.
  [[nodiscard]] Scene resolve(const Scene& scene);

  [[nodiscard]] Picture draw(const Scene& scene, Shot shot = Shot::still);
  /// Throws for a style that has no strokes.
  [[nodiscard]] Drawing strokes(const Scene& scene, Shot shot = Shot::still);
  /// Writes .png, .svg, .pdf, or .json for the strokes: all of the files, or none.
  void save(const Scene& scene, const std::vector<std::filesystem::path>& files, Shot shot = Shot::still);
  /// Writes a .png of the first volume's likely surfaces from several sides, each with the flags that draw it.
  void save_contact_sheet(const Scene& scene, const std::filesystem::path& path);

  /// The cameras of a full turn in so many frames, about the up of the scene's camera. A scene without
  /// one is framed so that all of the turn fits.
  [[nodiscard]] std::vector<Camera> turntable(const Scene& scene, int frames);

  [[nodiscard]] Probe probe(const Scene& scene, const Vector& world, int volume = 0);
  /// The surface under the centre of a pixel, if any.
  [[nodiscard]] std::optional<Probe> probe_pixel(const Scene& scene, double x, double y,
                                                 PickRule rule = PickRule::visible, int volume = 0);
  /// Evenly spaced values of the deformed volume, with both ends.
  [[nodiscard]] std::vector<float> probe_line(const Scene& scene, const Vector& from, const Vector& to, int count,
                                              int volume = 0);
  /// A square picture of the deformed volume's values on a plane.
  [[nodiscard]] Picture slice(const Scene& scene, const Slice& plane, int side, int volume = 0);
  [[nodiscard]] WarpReport warp_report(const Scene& scene, int volume = 0);
  /// After draw() with the same scene, it casts no rays.
  [[nodiscard]] DepthImage depth(const Scene& scene, int volume = 0);
  /// For a haptic device: if the value at a point is within `tolerance` of the surface's, the direction of the force.
  [[nodiscard]] std::optional<Vector> touch(const Scene& scene, const Vector& world, double tolerance, int volume = 0);
  /// Through points of the deformed volume.
  [[nodiscard]] Measurement measure(const Scene& scene, const std::vector<Vector>& points,
                                    PathKind path = PathKind::straight, int volume = 0);
  /// Moves particles over the outermost surface of the deformed volume.
  [[nodiscard]] std::vector<ParticleTrail> trace_particles(const Scene& scene, const std::vector<Particle>& particles,
                                                           const ParticleOptions& options = {});

  /// Each part that has a voxel. A volume with neither a segmentation nor a recipe has none.
  [[nodiscard]] std::vector<PartInfo> parts(const Scene& scene, int volume = 0);

  /// Writes the edited, deformed volume as .nrrd, .nii or .nii.gz.
  void export_volume(const Scene& scene, const std::filesystem::path& path, const ExportOptions& options = {});

  /// Of a drawing's innermost surface.
  [[nodiscard]] FloatImage intermediate(const Scene& scene, Intermediate which);
  /// For all later drawings.
  void replace_stages(Stages stages);

  /// For all later calls that find parts or build their shapes. It is called on the thread of that call.
  void set_progress(Progress progress);

  /// Starts or stops timing each kernel, a program's own too. On a GPU that slows the frames a little.
  void time_kernels(bool on = true);
  /// The kernels since the last call, the costliest first. Throws unless they are being timed.
  [[nodiscard]] std::vector<KernelTime> timings();

  /// Never `automatic`.
  [[nodiscard]] Backend backend() const;

 private:
  friend RenderState;
  std::unique_ptr<RenderState> state_;
};

}  // namespace burin
