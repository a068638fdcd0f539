#include "host/label/page.h"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/words.h"
#include "host/scene/camera.h"
#include "host/scene/names.h"
#include "host/scene/print.h"

namespace burin {
namespace {

constexpr Float2 side_margin{2, 1.4F};  ///< In ems.

std::string tick_text(double value) {
  std::string text = fmt::format("{:.6g}", value + 0.0);
  return text.starts_with('-') ? "\u2212" + text.substr(1) : text;
}

/// The patient's side that lies this way: one letter, or two for an oblique view.
std::string side_toward(glm::dvec3 way) {
  std::string letters;
  for (const double least : {0.0, 0.38}) {
    const glm::dvec3 size = glm::abs(way);
    const int axis = size.x >= max(size.y, size.z) ? 0 : (size.y >= size.z ? 1 : 2);
    if (size[axis] > least) letters += "RLAPSI"[2 * axis + (way[axis] < 0 ? 1 : 0)];
    way[axis] = 0;
  }
  return letters;
}

/// Each item takes a band from the top or the bottom of the free space.
class PageSetter {
 public:
  PageSetter(const Scene& scene, Typesetter& typesetter)
      : page{{}, {{}, {to_float(scene.size[0]), to_float(scene.size[1])}}},
        scene_(scene),
        typesetter_(typesetter),
        em_(lettering_em(scene)),
        upright_(upright_font(scene)) {}

  void title() {
    const float em = 1.45F * em_;
    const SharedText text = typesetter_.wrap(scene_.lettering.title, upright_, width() / em);
    add(set_level(*text, {middle_x(), page.free.low.y + 0.6F * em_ + text->size.y * em / 2}, em));
    page.free.low.y += 0.9F * em_ + text->size.y * em;
  }

  void caption() {
    const SharedText text = typesetter_.wrap(scene_.lettering.caption, upright_, width() / em_);
    add(set_level(*text, {middle_x(), take_bottom(text->size.y * em_)}, em_, text->lines.size() > 2 ? 0 : 0.5F));
  }

  /// In as many columns as fit, each read downward.
  void legend(const LegendText& text_of) {
    const std::vector<std::string>& names = scene_.lettering.legend;
    const float em = 0.9F * em_;
    const float number_width = typesetter_.shape(std::to_string(names.size()), upright_)->size.x * em;
    const float indent = number_width + 0.5F * em;
    std::vector<SharedText> texts;
    std::vector<float> widths;
    widths.reserve(names.size());
    for (const std::string& name : names)
      widths.push_back(typesetter_.shape(text_of(name), scene_.lettering.font)->size.x * em);
    std::ranges::sort(widths);
    // The longest few are broken, so that they do not widen every column.
    const float wanted = max(widths[widths.size() * 9 / 10], min(widths.back(), 12 * em)) + indent + em;
    const int columns = clamp(to_int(width() / wanted), 1, static_cast<int>(names.size() + 1) / 2);
    const float pitch = min(width() / to_float(columns), widths.back() + indent + 2.5F * em);
    int lines = 0;
    for (const std::string& name : names) {
      texts.push_back(typesetter_.wrap(text_of(name), scene_.lettering.font, (pitch - indent) / em - 0.2F));
      lines += static_cast<int>(texts.back()->lines.size());
    }
    std::vector<Int2> places;
    int rows = 0;
    for (Int2 next; const SharedText& text : texts) {
      if (next.y >= divide_up(lines, columns)) next = {next.x + 1, 0};
      places.push_back(next);
      next.y += static_cast<int>(text->lines.size());
      rows = max(rows, next.y);
    }
    const float line = TextShape::line_height * em;
    const Float2 corner{middle_x() - pitch * to_float(places.back().x + 1) / 2,
                        take_bottom(to_float(rows) * line) - to_float(rows) * line / 2};
    for (std::size_t i = 0; i < texts.size(); ++i) {
      const Float2 at = corner + Float2{to_float(places[i].x) * pitch, to_float(places[i].y) * line};
      const SharedText number = typesetter_.shape(std::to_string(i + 1), upright_);
      add(set_level(*number, at + Float2{number_width - number->size.x * em / 2, line / 2}, em, 1));
      add(set_level(*texts[i], at + Float2{indent, 0} + texts[i]->size * (em / 2), em, 0));
    }
  }

  void color_bar(const ColorScale& scale) {
    constexpr int steps = 96;
    const auto [low, high] = scale.range;
    const SharedText title = typesetter_.wrap(scale.title, upright_, width() / em_);
    const float height = (2.1F + title->size.y) * em_;
    const float top = take_bottom(height) - height / 2;
    if (!scale.title.empty()) add(set_level(*title, {middle_x(), top + title->size.y * em_ / 2}, em_));
    const PixelBox bar =
        PixelBox::about({middle_x(), top + (title->size.y + 0.5F) * em_}, {min(22 * em_, 0.8F * width()), 0.8F * em_});
    const auto x_of = [&](double fraction) { return mix(bar.low.x, bar.high.x, static_cast<float>(fraction)); };
    Lettering shape{.height = em_, .lines = {bar.ring()}};
    shape.lines[0].push_back(shape.lines[0][0]);
    // Each step lies under the next, so no paper shows between them.
    for (int i = 0; i < steps; ++i) {
      shape.swatches.push_back(
          {map_color(scale.colors, (i + 0.5) / steps),
           PixelBox{{x_of(1.0 * i / steps), bar.low.y}, {x_of(min(i + 2.0, 1.0 * steps) / steps), bar.high.y}}.ring()});
    }
    for (const int end : {0, 1}) {
      if (!(end == 0 ? scale.under : scale.over)) continue;
      const Ring arrow{
          {x_of(end), bar.low.y}, {x_of(end) + to_float(2 * end - 1) * em_, bar.middle().y}, {x_of(end), bar.high.y}};
      shape.swatches.push_back({map_color(scale.colors, end), arrow});
      shape.lines.push_back(arrow);
    }
    const auto widest = [&](double step) {
      return static_cast<float>(
          max(tick_text(std::ceil(low / step) * step).size(), tick_text(std::floor(high / step) * step).size()));
    };
    double step = round_step((high - low) / 4);
    while (step < high - low && bar.size().x * step / (high - low) < (0.5F * widest(step) + 1) * em_)
      step = round_step(2.6 * step);
    const double first = std::ceil(low / step - 1e-6);
    for (int i = 0; i < 20 && (first + i) * step <= high + 1e-6 * step; ++i) {
      const float x = x_of(((first + i) * step - low) / (high - low));
      shape.lines.push_back({{x, bar.high.y}, {x, bar.high.y + 0.25F * em_}});
      add(set_level(*typesetter_.shape(tick_text((first + i) * step), upright_), {x, bar.high.y + 0.8F * em_},
                    0.9F * em_));
    }
    add(std::move(shape));
  }

  void scale_bar(double pixel_mm) {
    const float y = take_bottom(em_);
    if (pixel_mm <= 0) return;
    const double mm = round_step(0.22 * width() * pixel_mm);
    const float right = page.free.high.x - 1.5F * em_;
    const float left = right - static_cast<float>(mm / pixel_mm);
    const SharedText text = typesetter_.shape(mm < 0.999e-3 ? fmt::format("{:g} nm", 1e6 * mm)
                                              : mm < 1      ? fmt::format("{:g} µm", 1000 * mm)
                                                            : fmt::format("{:g} mm", mm),
                                              upright_);
    Lettering bar = set_level(*text, {left - (0.5F + text->size.x / 2) * em_, y}, em_, 1);
    bar.swatches = {{lettering_color(scene_), PixelBox{{left, y - 0.02F * em_}, {right, y + 0.2F * em_}}.ring()}};
    add(std::move(bar));
  }

  Page page;

 private:
  [[nodiscard]] float width() const { return max(page.free.size().x - 3 * em_, 4 * em_); }
  [[nodiscard]] float middle_x() const { return page.free.middle().x; }

  /// Returns the band's middle.
  float take_bottom(float height) {
    page.free.high.y -= height + 0.7F * em_;
    return page.free.high.y + 0.1F * em_ + height / 2;
  }

  void add(Lettering lettering) { page.lettering.emplace_back(std::move(lettering)).color = lettering_color(scene_); }

  const Scene& scene_;
  Typesetter& typesetter_;
  float em_;
  std::filesystem::path upright_;
};

}  // namespace

float lettering_em(const Scene& scene) { return static_cast<float>(lettering_points(scene) * pixels_per_point(scene)); }

Color lettering_color(const Scene& scene) {
  if (scene.lettering.color) return *scene.lettering.color;
  if (has_strokes(scene.style)) return scene.pen.color.value();
  return dot(to_glm(scene.background.value()), glm::dvec3{0.3, 0.6, 0.1}) < 0.5 ? Color{1, 1, 1}
                                                                                : Color{0.05, 0.05, 0.1};
}

std::filesystem::path upright_font(const Scene& scene) {
  return scene.lettering.font == "serif-italic" ? "serif" : scene.lettering.font;
}

std::string display_name(std::string name) {
  std::ranges::replace(name, '_', ' ');
  if (!name.empty() && name[0] >= 'a' && name[0] <= 'z') name[0] += 'A' - 'a';
  return name;
}

Page lay_out_page(const Scene& scene, const std::vector<ColorScale>& scales, const LegendText& legend_text,
                  Typesetter& typesetter) {
  const Typography& keys = scene.lettering;
  PageSetter setter(scene, typesetter);
  if (!keys.title.empty()) about("lettering.title", [&] { setter.title(); });
  if (!keys.caption.empty()) about("lettering.caption", [&] { setter.caption(); });
  if (keys.numbers && keys.show_legend && !keys.legend.empty())
    about("lettering.legend", [&] { setter.legend(legend_text); });
  for (const ColorScale& scale : scales) about("data.title", [&] { setter.color_bar(scale); });
  if (keys.scale_bar) setter.scale_bar(scene.camera ? pixel_at_target(*scene.camera, scene.size) : 0);
  if (keys.sides) setter.page.free = setter.page.free.grown(side_margin * -lettering_em(scene));
  const Float2 left = setter.page.free.size();
  if (!setter.page.lettering.empty() &&
      (left.x < 0.15F * to_float(scene.size[0]) || left.y < 0.15F * to_float(scene.size[1]))) {
    throw Error(
        "lettering: the title, caption and legend leave no room for the drawing; make lettering.size smaller, or the "
        "picture taller");
  }
  return setter.page;
}

std::vector<Lettering> side_letters(const Scene& scene, const Page& page, const PixelBox& taken,
                                    Typesetter& typesetter) {
  const float em = lettering_em(scene);
  const PixelBox outermost = page.free.grown(side_margin * (0.45F * em));
  PixelBox around = taken.size().x > 0 ? taken.grown(side_margin * em) : outermost;
  around = {{max(around.low.x, outermost.low.x), max(around.low.y, outermost.low.y)},
            {min(around.high.x, outermost.high.x), min(around.high.y, outermost.high.y)}};
  const glm::dmat3 axes = view_axes(scene.camera.value());
  std::vector<Lettering> letters;
  for (const Float2& way : {Float2{-1, 0}, Float2{1, 0}, Float2{0, -1}, Float2{0, 1}}) {
    const Float2 at = around.middle() + Float2{way.x * around.size().x, way.y * around.size().y} * 0.5F;
    const SharedText text = typesetter.shape(side_toward(axes * glm::dvec3{way.x, way.y, 0}), upright_font(scene));
    letters.emplace_back(set_level(*text, at, em)).color = lettering_color(scene);
  }
  return letters;
}

}  // namespace burin
