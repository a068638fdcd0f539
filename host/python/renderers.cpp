// A Renderer whose calls release the GIL, gather their notices, and stop at Ctrl+C.
#include <chrono>
#include <mutex>
#include <thread>

#include "host/output/formats.h"
#include "host/output/save.h"
#include "host/python/bindings.h"
#include "host/render/render_state.h"
#include "host/scene/names.h"
#include "host/scene/print.h"
#include "host/scene/surfaces.h"

namespace burin::python {
namespace {

/// burin.Renderer sees to it that one thread uses it at a time.
class Session {
 public:
  Session(const std::string& backend, int threads) {
    const BackendOptions options{parse_enum<Backend>("back end", backend), threads};
    const py::gil_scoped_release released;
    renderer_.emplace(options, [this](const std::string& line) {
      const std::scoped_lock lock(notices_mutex_);
      notices_.push_back(line);
    });
    RenderState::of(*renderer_).set_checkpoint([this] { check_signals(); });
  }

  /// Returns `job(renderer)`, which runs without the GIL.
  template <class Job>
  auto call(const Job& job) {
    const py::module_ threading = py::module_::import("threading");
    const bool gets_signals = threading.attr("current_thread")().is(threading.attr("main_thread")());
    listener_ = gets_signals ? std::this_thread::get_id() : std::thread::id();
    next_check_ = Clock::now() + check_interval;
    try {
      const py::gil_scoped_release released;
      return job(*renderer_);
    } catch (...) {
      if (interrupt_) std::rethrow_exception(std::exchange(interrupt_, nullptr));
      throw;
    }
  }

  void replace_stages(py::object functions) {
    renderer_->replace_stages(functions.is_none() ? Stages{} : stages_of(functions));
    functions_ = std::move(functions);
  }

  py::list take_notices() {
    py::list lines;
    for (const std::string& line : std::exchange(notices_, {})) lines.append(text_of(line));
    return lines;
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds check_interval{100};

  /// Python runs its signal handlers on the main thread alone. What one raises is kept, and thrown once the work has
  /// stopped.
  void check_signals() {
    if (std::this_thread::get_id() != listener_) return;
    if (!interrupt_ && Clock::now() >= next_check_) {
      const py::gil_scoped_acquire acquired;
      next_check_ = Clock::now() + check_interval;
      if (PyErr_CheckSignals() != 0) interrupt_ = std::make_exception_ptr(py::error_already_set());
    }
    if (interrupt_) throw Cancelled("interrupted");
  }

  py::object functions_;
  std::mutex notices_mutex_;
  std::vector<std::string> notices_;
  std::thread::id listener_;
  Clock::time_point next_check_;
  std::exception_ptr interrupt_;
  std::optional<Renderer> renderer_;
};

Shot shot_of(bool follows) { return follows ? Shot::next : Shot::still; }

py::array_t<std::uint8_t> draw(Session& session, const Scene& scene, bool follows) {
  return pixels_of(session.call([&](Renderer& renderer) {
    Picture picture = renderer.draw(scene, shot_of(follows));
    RenderState& state = RenderState::of(renderer);
    if (scene.sheet.views.empty())
      state.run(scene, [&](Pipeline& /*pipeline*/, const Scene& resolved) { state.tell_if_blank(resolved); });
    return picture;
  }));
}

/// A figure's own pixels, and its strokes if it holds them.
void save(Session& session, const Scene& scene, const std::vector<fs::path>& files, const Dense<std::uint8_t>& pixels,
          const Drawing* drawing) {
  const Picture picture = picture_of(pixels);
  session.call([&](Renderer& renderer) {
    check_figure_files(files);
    save_figure(
        files, print_width_mm(scene), scene.print.plotter, [&] { return Picture(picture); },
        [&] { return drawing != nullptr ? *drawing : renderer.strokes(scene); });
  });
}

/// The members of burin.Probes. A pixel that shows nothing has NaN.
py::dict columns_of(const std::vector<std::optional<Probe>>& probes) {
  const double none = std::numeric_limits<double>::quiet_NaN();
  py::dict columns;
  for (const auto& [name, member] : {std::pair("position", &Probe::position), std::pair("normal", &Probe::normal),
                                     std::pair("dir1", &Probe::dir1), std::pair("dir2", &Probe::dir2)}) {
    std::vector<Vector> column;
    column.reserve(probes.size());
    for (const std::optional<Probe>& probe : probes)
      column.push_back(probe ? *probe.*member : Vector{none, none, none});
    columns[name] = array_of(column);
  }
  for (const auto& [name, member] :
       {std::pair("value", &Probe::value), std::pair("k1", &Probe::k1), std::pair("k2", &Probe::k2)}) {
    std::vector<double> column;
    column.reserve(probes.size());
    for (const std::optional<Probe>& probe : probes) column.push_back(probe ? *probe.*member : none);
    columns[name] = array_of(std::move(column), {std::ssize(probes)});
  }
  py::list parts;
  for (const std::optional<Probe>& probe : probes) parts.append(text_of(probe ? probe->part : ""));
  columns["part"] = parts;
  return columns;
}

py::dict probe(Session& session, const Scene& scene, const Dense<double>& array, int volume) {
  const std::vector<Vector> points = points_of(array);
  return columns_of(session.call([&](Renderer& renderer) {
    std::vector<std::optional<Probe>> probes;
    probes.reserve(points.size());
    for (const Vector& point : points) probes.emplace_back(renderer.probe(scene, point, volume));
    return probes;
  }));
}

py::dict probe_pixels(Session& session, const Scene& scene, const std::vector<std::array<double, 2>>& pixels,
                      int volume) {
  return columns_of(session.call([&](Renderer& renderer) {
    std::vector<std::optional<Probe>> probes;
    probes.reserve(pixels.size());
    for (const auto& [x, y] : pixels) probes.push_back(renderer.probe_pixel(scene, x, y, PickRule::visible, volume));
    return probes;
  }));
}

py::list parts(Session& session, const Scene& scene, int volume) {
  py::list rows;
  for (const PartInfo& part : session.call([&](Renderer& renderer) { return renderer.parts(scene, volume); }))
    rows.append(py::make_tuple(text_of(part.name), part.value, part.color, part.visible, part.volume, part.center,
                               part.mean.value_or(std::numeric_limits<double>::quiet_NaN())));
  return rows;
}

py::tuple measure(Session& session, const Scene& scene, const Dense<double>& array, const std::string& path,
                  int volume) {
  const std::vector<Vector> points = points_of(array);
  Measurement found = session.call(
      [&](Renderer& renderer) { return renderer.measure(scene, points, parse_enum<PathKind>("path", path), volume); });
  return py::make_tuple(found.length, array_of(found.points), array_of(found.corners),
                        array_of(found.lengths, {std::ssize(found.lengths)}),
                        array_of(found.angles, {std::ssize(found.angles)}));
}

py::list timings(Session& session) {
  py::list rows;
  for (const KernelTime& kernel : session.call([](Renderer& renderer) { return renderer.timings(); }))
    rows.append(py::make_tuple(kernel.name, kernel.calls, kernel.ms));
  return rows;
}

}  // namespace

void bind_renderer(py::module_& module) {
  py::class_<Session>(module, "Renderer")
      .def(py::init<const std::string&, int>())
      .def("take_notices", &Session::take_notices)
      .def("replace_stages", &Session::replace_stages)
      .def("backend",
           [](Session& own) { return own.call([](Renderer& renderer) { return name_of(renderer.backend()); }); })
      .def("time_kernels",
           [](Session& own, bool on) { own.call([&](Renderer& renderer) { renderer.time_kernels(on); }); })
      .def("timings", &timings)
      .def("draw", &draw)
      .def("strokes",
           [](Session& own, const Scene& scene, bool follows) -> std::optional<Drawing> {
             if (!has_strokes(scene.style)) return std::nullopt;
             return own.call([&](Renderer& renderer) { return renderer.strokes(scene, shot_of(follows)); });
           })
      .def("save", &save)
      .def("resolve",
           [](Session& own, const Scene& scene) {
             return own.call([&](Renderer& renderer) { return renderer.resolve(scene); });
           })
      .def("depth",
           [](Session& own, const Scene& scene) {
             return own.call([&](Renderer& renderer) { return renderer.depth(scene); });
           })
      .def("image",
           [](Session& own, const Scene& scene, const std::string& name) {
             const auto which = parse_enum<Intermediate>("image", name);
             return array_of(own.call([&](Renderer& renderer) { return renderer.intermediate(scene, which); }));
           })
      .def(
          "turntable",
          [](Session& own, const Scene& scene, int frames) {
            std::vector<Scene> scenes;
            for (const Camera& camera : own.call([&](Renderer& renderer) { return renderer.turntable(scene, frames); }))
              scenes.emplace_back(scene).camera = camera;
            return scenes;
          })
      .def("probe", &probe)
      .def("probe_pixels", &probe_pixels)
      .def("parts", &parts)
      .def("measure", &measure)
      .def("export", [](Session& own, const Scene& scene, const fs::path& path, int volume, bool as_parts) {
        own.call(
            [&](Renderer& renderer) { renderer.export_volume(scene, path, {.volume = volume, .parts = as_parts}); });
      });
}

}  // namespace burin::python
