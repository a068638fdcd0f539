#include "host/render/sheet.h"

#include <algorithm>
#include <cstring>

#include "cuda/image/composite.h"
#include "host/label/part_names.h"
#include "host/scene/print.h"

namespace burin {
namespace {

struct SheetPage {
  std::vector<Lettering> lettering;
  std::vector<PixelBox> panels;  ///< Of one size, in whole pixels.
};

SheetPage lay_out_sheet(const Scene& sheet, Pipeline& pipeline) {
  const std::vector<SheetView>& views = sheet.sheet.views;
  Typesetter& typesetter = pipeline.labels().typesetter();
  const int count = static_cast<int>(views.size());
  const int columns = min(sheet.sheet.columns.value(), count);
  const float em = lettering_em(sheet);
  Scene whole = sheet;
  whole.lettering.sides = false;
  whole.camera.reset();
  const PixelBox free = page_of(whole, pipeline.content(), typesetter).free;
  const float heading = std::ceil(1.9F * em);
  const Float2 cell{std::floor(free.size().x / to_float(columns)),
                    std::floor(free.size().y / to_float(divide_up(count, columns)))};
  const Float2 size{max(cell.x, 1.0F), max(cell.y - heading, 1.0F)};

  // The scale bar is the first view's.
  if (views[0].camera) {
    whole.camera = views[0].camera;
    whole.camera->height = pixel_at_target(*views[0].camera, {1, to_int(size.y)}) * sheet.size[1];
  }
  SheetPage page{page_of(whole, pipeline.content(), typesetter).lettering};
  for (int i = 0; i < count; ++i) {
    const Float2 corner{to_float(i % columns) * cell.x,
                        std::ceil(free.low.y) + to_float(i / columns) * cell.y + heading};
    page.panels.push_back({corner, corner + size});
  }
  return page;
}

/// Each panel's letter and title, over the left of what it holds. Those of a row are level. `taken` is in each
/// panel's own pixels.
void add_headings(SheetPage& page, const Scene& sheet, const std::vector<PixelBox>& taken, Typesetter& typesetter) {
  const float em = lettering_em(sheet);
  for (std::size_t i = 0; i < taken.size(); ++i) {
    const PixelBox& panel = page.panels[i];
    float top = 0.5F * panel.size().y;
    for (std::size_t k = 0; k < taken.size(); ++k) {
      if (page.panels[k].low.y == panel.low.y) top = min(top, taken[k].size().y > 0 ? taken[k].low.y : 0);
    }
    const SharedText letter = typesetter.shape(std::string(1, static_cast<char>('a' + i)), upright_font(sheet));
    const SharedText title = typesetter.shape(sheet.sheet.views[i].title, sheet.lettering.font);
    const float last_left = max(panel.size().x - (2.5F + title->size.x) * em, em);
    float left = panel.low.x + (taken[i].size().x > 0 ? clamp(taken[i].low.x, em, last_left) : em);
    for (const SharedText& text : {letter, title}) {
      if (text->lines.empty()) continue;
      const float size = text->size.x * em > panel.high.x - left ? max((panel.high.x - left) / text->size.x, 0.1F)
                                                                 : em / (text->size.y - 0.2F);
      const float height = text == letter ? 1.5F * em : size;
      const Float2 middle{left + text->size.x * height / 2, panel.low.y + top - 0.5F * em - 0.33F * height};
      page.lettering.emplace_back(set_level(*text, middle, height, 0)).color = lettering_color(sheet);
      left += text->size.x * height + 0.6F * em;
    }
  }
}

/// Draws each panel, and tells of the labels that are left out. One that is out of view counts only if it is in all.
template <class Draw>
SheetPage for_each_panel(RenderState& state, const Scene& sheet, const Draw& draw) {
  std::vector<SheetPanel> panels;
  SheetPage page = state.run_sheet(sheet, [&](Pipeline& pipeline, const Scene& resolved) {
    panels = panels_of(resolved, pipeline);
    return lay_out_sheet(resolved, pipeline);
  });
  std::vector<LabelTrouble> troubles;
  std::map<std::string, std::size_t> unseen;
  std::vector<PixelBox> taken;
  for (const SheetPanel& panel : panels) {
    state.run(panel.scene, [&](Pipeline& pipeline, const Scene& resolved) {
      draw(pipeline, resolved, panel.corner);
      for (LabelTrouble trouble : pipeline.labels().arrangement().troubles) {
        const bool is_unseen = trouble.kind == LabelTrouble::Kind::unseen || trouble.kind == LabelTrouble::Kind::hidden;
        if (!is_unseen)
          trouble.what = std::string("in view ") + static_cast<char>('a' + taken.size()) + ", " + trouble.what;
        if (!is_unseen || ++unseen[trouble.name] == panels.size()) troubles.push_back(trouble);
      }
      taken.push_back(pipeline.drawn_bounds(resolved));
      if (taken.size() == panels.size()) add_headings(page, sheet, taken, pipeline.labels().typesetter());
    });
  }
  state.tell(troubles, Shot::still);
  return page;
}

Picture blank_picture(const std::array<int, 2>& size, int pixel) {
  Picture picture{size, std::vector<std::uint8_t>(std::size_t{4} * size[0] * size[1])};
  for (std::size_t i = 0; i < picture.rgba.size(); i += 4) std::memcpy(&picture.rgba[i], &pixel, 4);
  return picture;
}

struct Shift {
  Float2 by;

  template <std::size_t Count>
  void operator()(std::array<float, Count>& point) const {
    point[0] += by.x;
    point[1] += by.y;
  }
  template <class Item>
  void operator()(std::vector<Item>& items) const {
    for (Item& item : items) (*this)(item);
  }
  void operator()(TextRow& row) const { (*this)(row.at); }
  void operator()(Swatch& swatch) const { (*this)(swatch.outline); }
  void operator()(StrokeLayer& layer) const { (*this)(layer.strokes); }
  void operator()(Fill& fill) const { each(fill.rings, fill.highlights, fill.paint_box); }
  void operator()(Lettering& own) const {
    each(own.middle, own.letters, own.seen, own.leader, own.image_box, own.rows, own.swatches, own.lines);
  }
  template <class... Items>
  void each(Items&... items) const {
    ((*this)(items), ...);
  }
};

void append(Drawing panel, const Int2& corner, Drawing& sheet) {
  Shift{{to_float(corner.x), to_float(corner.y)}}.each(panel.layers, panel.fills, panel.labels);
  const int first = 1 + max(sheet.layers.empty() ? -1 : sheet.layers.back().surface,
                            sheet.fills.empty() ? -1 : sheet.fills.back().surface);
  for (StrokeLayer& layer : panel.layers) sheet.layers.emplace_back(std::move(layer)).surface += first;
  for (Fill& fill : panel.fills) sheet.fills.emplace_back(std::move(fill)).surface += first;
  std::ranges::move(panel.labels, std::back_inserter(sheet.labels));
  if (!panel.underlay) return;
  if (!sheet.underlay) sheet.underlay = blank_picture(sheet.size, 0);
  paste(*panel.underlay, corner, *sheet.underlay);
}

}  // namespace

std::vector<SheetPanel> panels_of(const Scene& sheet, Pipeline& pipeline) {
  Scene common = sheet;
  common.sheet = {};
  Typography& keys = common.lettering;
  keys.title = keys.caption = "";
  keys.show_legend = keys.scale_bar = false;
  for (SceneVolume& volume : common.volumes) {
    if (volume.data) volume.data->bar = false;
  }
  std::vector<SheetPanel> panels;
  for (const PixelBox& box : lay_out_sheet(sheet, pipeline).panels) {
    const SheetView& view = sheet.sheet.views[panels.size()];
    Scene& own = panels.emplace_back(SheetPanel{common, {to_int(box.low.x), to_int(box.low.y)}}).scene;
    own.size = {to_int(box.size().x), to_int(box.size().y)};
    own.print.width = max(print_width_mm(sheet) * own.size[0] / sheet.size[0], 1.0);
    if (own.pen.min_width) own.pen.min_width = min_line_width(sheet) / pixels_per_point(own);
    std::tie(own.view, own.camera) = std::pair(view.view, view.camera);
  }
  return panels;
}

Picture draw_sheet(RenderState& state, const Scene& sheet) {
  const std::array<int, 2> pixels = checked_pixels(sheet);
  const double scale = 1.0 * pixels[1] / sheet.size[1];
  const auto scaled = [&](int x) { return static_cast<int>(std::lround(x * scale)); };
  Picture picture = blank_picture(pixels, pack_color(float3_of(sheet.background.value()), sheet.transparent ? 0 : 1));
  const SheetPage page = for_each_panel(state, sheet, [&](Pipeline& pipeline, const Scene& view, const Int2& corner) {
    Picture own{{max(scaled(view.size[0]), 1), max(scaled(view.size[1]), 1)}, {}};
    download(pipeline.device(), pipeline.draw(view, own.size), own.rgba);
    paste(own, {scaled(corner.x), scaled(corner.y)}, picture);
  });
  const ColorView color{reinterpret_cast<int*>(picture.rgba.data()), int2_of(pixels), pixels[0]};
  for (const Lettering& lettering : page.lettering) {
    const LetteringPatch patch = paint_patch(lettering, color.size, static_cast<float>(scale));
    const CompositeLabel composite{patch.pixels.data(), patch.corner, patch.size, color};
    for (int i = 0; i < std::ssize(patch.pixels); ++i) composite({i % patch.size.x, i / patch.size.x, 0});
  }
  return picture;
}

Drawing sheet_strokes(RenderState& state, const Scene& sheet) {
  Drawing drawing{.size = sheet.size,
                  .paper = sheet.transparent ? std::nullopt : sheet.background,
                  .width_mm = print_width_mm(sheet)};
  SheetPage page = for_each_panel(state, sheet, [&](Pipeline& pipeline, const Scene& view, const Int2& corner) {
    append(pipeline.strokes(view, Shot::still), corner, drawing);
  });
  std::ranges::move(page.lettering, std::back_inserter(drawing.labels));
  return drawing;
}

void paste(const Picture& piece, const Int2& corner, Picture& onto) {
  const std::size_t bytes = std::size_t{4} * max(min(piece.size[0], onto.size[0] - corner.x), 0);
  for (int y = 0; y < min(piece.size[1], onto.size[1] - corner.y) && bytes > 0; ++y) {
    std::memcpy(&onto.rgba[std::size_t{4} * ((corner.y + y) * static_cast<std::size_t>(onto.size[0]) + corner.x)],
                &piece.rgba[std::size_t{4} * y * piece.size[0]], bytes);
  }
}

}  // namespace burin
