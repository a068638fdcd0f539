#include "host/label/label_pass.h"

#include <fmt/core.h>

#include <algorithm>

#include "cuda/image/composite.h"
#include "cuda/runtime/device.h"
#include "cuda/runtime/launch.h"
#include "host/output/canvas.h"
#include "host/scene/surfaces.h"

namespace burin {
namespace {

Color label_color(const Scene& scene, const Label& label) {
  if (label.color) return *label.color;
  if (has_strokes(scene.style)) return scene.pen.color.value();
  if (scene.style == Style::mip) return {1, 0.75, 0.1};
  const bool on_dark = label.leader && dot(to_glm(scene.background.value()), glm::dvec3{0.3, 0.6, 0.1}) < 0.5;
  return on_dark ? Color{1, 1, 1} : Color{0.05, 0.05, 0.1};
}

/// Premultiplied pixels, as kernels read them, of a box of the picture at some scale.
template <class Paints>
std::vector<int> paint_patch(const Int2& corner, const Int2& size, double scale, const Paints& paints) {
  std::vector<int> pixels(static_cast<std::size_t>(size.x) * size.y);
  const CairoSurface patch(cairo_image_surface_create_for_data(reinterpret_cast<unsigned char*>(pixels.data()),
                                                               CAIRO_FORMAT_ARGB32, size.x, size.y, 4 * size.x),
                           cairo_surface_destroy);
  const CairoContext page(cairo_create(patch.get()), cairo_destroy);
  cairo_translate(page.get(), -corner.x, -corner.y);
  cairo_scale(page.get(), scale, scale);
  paints(page.get());
  cairo_surface_flush(patch.get());
  for (int& pixel : pixels) pixel = (pixel & ~0xFF00FF) | (pixel >> 16 & 255) | (pixel & 255) << 16;
  return pixels;
}

/// Where the surfaces begin and end, from left to right.
Float2 extent_of(const std::map<std::tuple<int, int, double>, SeenDepths>& depths) {
  Float2 extent{1e9F, 0};
  for (const auto& [surface, seen] : depths) {
    for (int y = 0; y < seen.size.y; y += 4) {
      for (int x = 0; x < seen.size.x; ++x) {
        if (is_surface(seen.depth[y * seen.size.x + x]))
          extent = {min(extent.x, to_float(x)), max(extent.y, to_float(x + 1))};
      }
    }
  }
  return {min(extent.x, extent.y), extent.y};
}

}  // namespace

void LabelPass::place(Entry& entry, const Label& label, const PlannedBody& body, DeviceScene& content,
                      const std::string& name) {
  const DeviceVolume& volume = content.volume_of(body);
  entry.input.update({label, body.iso, volume.revision()}, [&] {
    const bool overhung = entry.placed && entry.placed->overhangs();
    try {
      entry.placed.emplace(content.device(), content.isosurface({body}, FieldStage::cut), volume.warped(), label);
    } catch (const OutOfDeviceMemory&) {
      throw;
    } catch (const Error& error) {
      return content.diagnostics().reject(name + ": " + error.what());
    }
    if (entry.placed->overhangs() && !overhung)
      content.diagnostics().notice(name + ": it runs off the surface, or over a hole");
  });
}

const SeenDepths& LabelPass::depths_for(const Frame& frame, const PlannedBody& body, const SurfaceLayers& drawn) {
  const int layer = drawn.find(body);
  const auto [known, is_new] =
      depths_.try_emplace(layer < 0 ? std::tuple(layer, body.volume, body.iso) : std::tuple(layer, 0, 0.0));
  SeenDepths& seen = known->second;
  if (!is_new) return seen;
  if (layer < 0) surface_.update(frame, layer_of(body));
  seen = {frame.camera, size_, download(frame.device, (layer < 0 ? surface_ : drawn[layer]).images().depth)};
  if (layer > 0) {
    std::ranges::transform(seen.depth, download(frame.device, drawn[0].images().depth), seen.depth.begin(),
                           [](float own, float opaque) { return min(own, opaque); });
  }
  return seen;
}

void LabelPass::update(const Scene& scene, DeviceScene& content, const SurfaceLayers& drawn) {
  input_.update({scene, content.revision()}, [&] { place_all(scene, content, drawn); });
}

void LabelPass::place_all(const Scene& scene, DeviceScene& content, const SurfaceLayers& drawn) {
  size_ = int2_of(scene.size);
  pixel_mm_ = static_cast<float>(pixel_at_target(scene.camera.value(), scene.size));
  depths_.clear();
  std::size_t count = 0;
  for (int index = 0; index < std::ssize(scene.volumes); ++index) {
    const SceneVolume& volume = scene.volumes[index];
    for (std::size_t i = 0; i < volume.labels.size(); ++i) {
      const Label& label = volume.labels[i];
      Entry& entry = count++ < entries_.size() ? entries_[count - 1] : entries_.emplace_back();
      entry.seen = nullptr;
      const std::optional<PlannedBody> body =
          label.iso ? content.scan_body(scene, index, label.iso) : content.body_near(scene, index, label.at);
      if (!body) continue;  // It is hidden with its part.
      place(entry, label, *body, content,
            fmt::format("volumes[{}].labels[{}] ({})", index, i,
                        label.text.empty() ? label.image.filename().string() : label.text));
      entry.seen = &depths_for({content, scene, index}, *body, drawn);
      entry.color = label_color(scene, label);
    }
  }
  entries_.resize(count);
}

std::vector<Lettering> LabelPass::lettering(float fineness) const {
  std::vector<Lettering> all;
  std::vector<Callout> callouts;
  std::vector<const Entry*> called;
  for (const Entry& entry : entries_) {
    if (!entry.placed || entry.seen == nullptr) continue;
    if (!entry.placed->label().leader) {
      if (const auto lying = entry.placed->on_surface(*entry.seen, fineness))
        all.emplace_back(*lying).color = entry.color;
    } else if (const auto callout = entry.placed->callout(*entry.seen, pixel_mm_)) {
      callouts.push_back(*callout);
      called.push_back(&entry);
    }
  }
  if (!callouts.empty()) lay_out(callouts, size_, extent_of(depths_));
  for (std::size_t i = 0; i < callouts.size(); ++i)
    all.emplace_back(called[i]->placed->beside(callouts[i], size_, fineness)).color = called[i]->color;
  return all;
}

ImageView<int> LabelPass::margins() {
  if (entries_.empty()) return {};
  margins_.upload(paint_patch({}, size_, 1, [&](cairo_t* page) {
    for (const Lettering& label : lettering(1))
      paint_lettering(page, label, label.image ? 3 : 1.5 + 0.16 * label.height);
  }));
  return {margins_.data(), size_, size_.x, 0};
}

void LabelPass::composite(const ColorView& color) {
  if (entries_.empty()) return;
  const float scale = to_float(color.size.y) / to_float(size_.y);
  for (const Lettering& label : lettering(scale)) {
    Float2 low{1e9F, 1e9F};
    Float2 high;
    const auto& [left, top, width, height] = label.image_box;
    std::vector<Ring> rings = label.letters;
    rings.push_back(label.leader);
    if (label.image) rings.push_back({{left, top}, {left + width, top + height}});
    for (const Ring& ring : rings) {
      for (const auto& [x, y] : ring)
        std::tie(low, high) = std::pair(Float2{min(low.x, x), min(low.y, y)}, Float2{max(high.x, x), max(high.y, y)});
    }
    const float spare = 3 + 0.2F * label.height;
    const auto held = [&](float x, int side) { return to_int(clamp(x * scale, 0.0F, to_float(side))); };
    const Int2 corner{held(low.x - spare, color.size.x), held(low.y - spare, color.size.y)};
    const Int2 size = Int2{held(high.x + spare, color.size.x), held(high.y + spare, color.size.y)} - corner;
    if (size.x <= 0 || size.y <= 0) continue;
    patch_.upload(paint_patch(corner, size, scale, [&](cairo_t* page) { paint_lettering(page, label); }));
    launch(patch_.device(), over(size), CompositeLabel{patch_.data(), corner, size, color});
  }
}

}  // namespace burin
