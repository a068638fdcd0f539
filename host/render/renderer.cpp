// The calls of a Renderer that draw. queries.cpp has those that measure, and export.cpp writes volumes.
#include <fmt/format.h>

#include "host/hatch/intermediates.h"
#include "host/output/formats.h"
#include "host/output/save.h"
#include "host/render/framing.h"
#include "host/render/resolve.h"
#include "host/render/sheet.h"
#include "host/scene/print.h"

namespace burin {
namespace {

void require_strokes(Style style) {
  if (!has_strokes(style))
    throw Error(fmt::format("the style {} has no strokes; draw it to .png, or use the style ink", name_of(style)));
}

void draw_picture(RenderState& state, Pipeline& pipeline, const Scene& scene, Shot shot, Picture& picture) {
  const std::array<int, 2> pixels = checked_pixels(scene);
  download(pipeline.device(), pipeline.draw(scene, pixels, shot), picture.rgba);
  picture.size = pixels;
  state.tell(pipeline.labels().arrangement().troubles, shot);
}

Drawing draw_strokes(RenderState& state, Pipeline& pipeline, const Scene& scene, Shot shot) {
  Drawing drawing = pipeline.strokes(scene, shot);
  state.tell(pipeline.labels().arrangement().troubles, shot);
  return drawing;
}

void write_files(const Scene& scene, const std::vector<fs::path>& files, const std::function<Picture()>& picture,
                 const std::function<Drawing()>& strokes) {
  save_figure(files, print_width_mm(scene), scene.print.plotter, picture, strokes);
}

bool is_sheet(const Scene& scene) { return !scene.sheet.views.empty(); }

}  // namespace

Renderer::Renderer(const BackendOptions& options, Notify notify)
    : state_(std::make_unique<RenderState>(options, std::move(notify))) {}
Renderer::Renderer(Renderer&& other) noexcept = default;
Renderer& Renderer::operator=(Renderer&& other) noexcept = default;
Renderer::~Renderer() = default;

Backend Renderer::backend() const { return state_->device().backend(); }

void Renderer::replace_stages(Stages stages) { state_->replace_stages(std::move(stages)); }

void Renderer::set_progress(Progress progress) { state_->progress = std::move(progress); }

Scene Renderer::resolve(const Scene& scene) {
  return state_->run_sheet(scene, [](Pipeline& /*pipeline*/, const Scene& resolved) { return resolved; });
}

void draw_into(Renderer& renderer, const Scene& scene, Picture& picture, Shot shot) {
  RenderState& state = RenderState::of(renderer);
  if (is_sheet(scene)) {
    picture = draw_sheet(state, renderer.resolve(scene));
    return;
  }
  state.run(scene,
            [&](Pipeline& pipeline, const Scene& resolved) { draw_picture(state, pipeline, resolved, shot, picture); });
}

Picture Renderer::draw(const Scene& scene, Shot shot) {
  Picture picture;
  draw_into(*this, scene, picture, shot);
  return picture;
}

Drawing Renderer::strokes(const Scene& scene, Shot shot) {
  if (name_of(scene.style) != nullptr) require_strokes(scene.style);
  if (is_sheet(scene)) return sheet_strokes(*state_, resolve(scene));
  return state_->run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    return draw_strokes(*state_, pipeline, resolved, shot);
  });
}

FloatImage Renderer::intermediate(const Scene& scene, Intermediate which) {
  return state_->run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    require_strokes(resolved.style);
    pipeline.illustration().update(resolved);
    return read_intermediate(pipeline.illustration(), which);
  });
}

void Renderer::save(const Scene& scene, const std::vector<fs::path>& files, Shot shot) {
  check_figure_files(files);
  for (const fs::path& file : files) {
    about(file.string(), [&] {
      if (format_of(file) != Format::png && name_of(scene.style) != nullptr) require_strokes(scene.style);
    });
  }
  if (is_sheet(scene)) {
    const Scene sheet = resolve(scene);
    return write_files(
        sheet, files, [&] { return draw_sheet(*state_, sheet); }, [&] { return sheet_strokes(*state_, sheet); });
  }
  state_->run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    const auto picture = [&] {
      Picture drawn;
      draw_picture(*state_, pipeline, resolved, shot, drawn);
      return drawn;
    };
    write_files(resolved, files, picture, [&] { return draw_strokes(*state_, pipeline, resolved, shot); });
    if (!files.empty()) state_->tell_if_blank(resolved);
  });
}

std::vector<Camera> Renderer::turntable(const Scene& scene, int frames) {
  if (frames < 1 || frames > 100000) throw Error("a turntable has from 1 to 100000 frames");
  const Camera first = state_->run(scene, [&](Pipeline& pipeline, const Scene& resolved) {
    return scene.camera ? *scene.camera : fit_to_turn(resolved, pipeline);
  });
  std::vector<Camera> cameras(frames);
  for (int i = 0; i < frames; ++i) cameras[i] = orbit(first, to_glm(first.up), 360.0 * i / frames);
  return cameras;
}

}  // namespace burin
