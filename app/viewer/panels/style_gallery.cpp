#include "app/viewer/panels/style_gallery.h"

#include "app/viewer/terms.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/fonts.h"
#include "app/viewer/ui/theme.h"
#include "app/viewer/ui/widgets.h"
#include "host/render/resolve.h"

namespace burin::viewer {
namespace {

constexpr int thumbnail_pixels = 176;

/// What the thumbnails show of a scene.
Scene subject_of(const Scene& scene) {
  const Scene bare = without_annotations(scene);
  return {.volumes = bare.volumes,
          .camera = bare.camera,
          .light = bare.light,
          .time = bare.time,
          .slice = bare.slice,
          .explode = bare.explode,
          .cuts = bare.cuts,
          .focus = bare.focus};
}

/// It is drawn from the content that the picture has, whatever its own style would have prepared.
Picture draw_thumbnail(Renderer& renderer, const Scene& scene, Style style) {
  return RenderState::of(renderer).run(without_names(scene), [&](Pipeline& pipeline, const Scene& resolved) {
    Scene small = subject_of(resolved);
    small.style = style;
    small.size = {thumbnail_pixels, thumbnail_pixels};
    small.pen.min_width = 0;
    Picture picture{small.size, {}};
    Pipeline& aside = pipeline.aside();
    download(pipeline.device(), aside.draw(resolve_scene(small, aside), small.size), picture.rgba);
    return picture;
  });
}

}  // namespace

void StyleGallery::refresh(App& app, const std::vector<Style>& styles) {
  constexpr double patience = 0.25;  // In seconds. More work is likely to follow a change.
  if (Scene now = subject_of(app.scene()); subject_ != now) {
    const bool is_another_scan = !subject_ || subject_->volumes[0].voxels != now.volumes[0].voxels;
    subject_ = std::move(now);
    for (Thumbnail& own : thumbnails_) own.is_current = false;
    if (is_another_scan) std::ranges::for_each(thumbnails_, [](Thumbnail& own) { own.texture.upload({}); });
  }
  const auto next = std::ranges::find(thumbnails_, false, &Thumbnail::is_current);
  if (app.in_gesture() || !app.frames.complete() || !app.frames.error.empty()) changed_at_ = ImGui::GetTime();
  if (next == thumbnails_.end() || app.worker.busy() || !app.frames.complete() || !app.frames.error.empty()) return;
  if (!app.is_unattended() && ImGui::GetTime() < changed_at_ + patience) return app.window.wake_in(patience);
  next->is_current = true;
  const auto job = [texture = &next->texture, scene = app.scene(),
                    style = styles.at(next - thumbnails_.begin())](Renderer& renderer) {
    return [texture, picture = draw_thumbnail(renderer, scene, style)] { texture->upload(picture); };
  };
  app.worker.post(job, [texture = &next->texture](const std::string& /*error*/) { texture->upload({}); });
}

void StyleGallery::draw(App& app) {
  constexpr int columns = 5;
  static const std::vector styles{Style::ink,     Style::pencil, Style::engraving, Style::stipple,  Style::contour,
                                  Style::surface, Style::volume, Style::mip,       Style::curvature};
  refresh(app, styles);
  const float gap = std::round(em(0.2F));
  const float side = max(std::floor((ImGui::GetContentRegionAvail().x - (columns - 1) * gap) / columns), 1.0F);
  for (std::size_t i = 0; i < styles.size(); ++i) {
    const Term term = term_of(styles[i]);
    if (i % columns != 0) ImGui::SameLine(0, gap);
    if (ImGui::InvisibleButton(term.word, {side, side + em(1)})) app.scene().style = styles[i];
    log_control(term.word, small_font()->CalcTextSizeA(small_font()->FontSize, FLT_MAX, 0, term.word).x - gap);
    tooltip(term.help);
    const ImVec2 low = ImGui::GetItemRectMin();
    const ImVec2 high{low.x + side, low.y + side};
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRectFilled(low, high, ImGui::GetColorU32(ImGuiCol_FrameBg));
    if (Texture& texture = thumbnails_.at(i).texture; texture.size()[0] > 0) list.AddImage(texture.id(side), low, high);
    const bool is_chosen = app.scene().style == styles[i];
    if (is_chosen || ImGui::IsItemHovered())
      list.AddRect(low, high, ImGui::GetColorU32(accent_color), 0, 0, em(is_chosen ? 0.22F : 0.1F));
    centred_text({low.x + side / 2, high.y + em(0.55F)},
                 ImGui::GetColorU32(is_chosen ? ImGuiCol_CheckMark : ImGuiCol_Text), term.word, small_font());
  }
}

}  // namespace burin::viewer
