#include "host/label/label_pass.h"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>

#include "cuda/image/composite.h"
#include "cuda/runtime/launch.h"

namespace burin {

void LabelPass::update(const Scene& scene, DeviceScene& content, const SurfaceLayers& drawn, Shot shot,
                       const ColorView& picture) {
  const bool follows = shot == Shot::next && input_.input() && arranged_.size.y > 0;
  input_.update({scene, content.revision(), shot}, [&] {
    arranged_ = arrange_lettering({content, scene}, drawn, picture, tools_, follows ? &arranged_ : nullptr, false);
    std::set<LabelTrouble> invalid;
    for (const LabelTrouble& trouble : arranged_.troubles) {
      if (trouble.kind != LabelTrouble::Kind::invalid) continue;
      if (!forgiven_.contains(trouble)) content.diagnostics().reject(trouble.name + ": " + trouble.what);
      invalid.insert(trouble);
    }
    forgiven_ = std::move(invalid);
  });
}

Arrangement LabelPass::rehearse(const Scene& scene, DeviceScene& content, const SurfaceLayers& drawn) {
  return arrange_lettering({content, scene}, drawn, {}, tools_, nullptr, true);
}

PixelBox LabelPass::bounds(const Scene& scene, DeviceScene& content, const SurfaceLayers& drawn) {
  if (arranged_.size.y == 0) return tools_.mapper.map({content, scene}, drawn, -1, 0).bounds();
  const float scale = to_float(scene.size[1]) / to_float(arranged_.size.y);
  return {arranged_.bounds.low * scale, arranged_.bounds.high * scale};
}

std::vector<Lettering> LabelPass::lettering(float fineness) const {
  std::vector<Lettering> all;
  all.reserve(arranged_.texts.size());
  for (const ArrangedText& text : arranged_.texts) all.push_back(text.refine ? text.refine(fineness) : text.lettering);
  return all;
}

ImageView<int> LabelPass::margins() {
  std::vector<const Lettering*> over_drawing;
  for (const ArrangedText& text : arranged_.texts) {
    if (text.covers) over_drawing.push_back(&text.lettering);
  }
  if (over_drawing.empty()) return {};
  std::vector<LetteringPatch> patches(over_drawing.size());
  patch_.device().execute([&] {
    tbb::parallel_for(std::size_t{0}, patches.size(),
                      [&](std::size_t i) { patches[i] = paint_margin(*over_drawing[i], arranged_.size); });
  });
  std::vector<int> all(static_cast<std::size_t>(arranged_.size.x) * arranged_.size.y);
  for (const auto& [corner, size, pixels] : patches) {
    for (int y = 0; y < size.y; ++y) {
      for (int x = 0; x < size.x; ++x) all[(corner.y + y) * arranged_.size.x + corner.x + x] |= pixels[y * size.x + x];
    }
  }
  margins_.upload(all);
  return {margins_.data(), arranged_.size, arranged_.size.x, 0};
}

void LabelPass::composite(const ColorView& color) {
  if (arranged_.texts.empty()) return;
  const float scale = to_float(color.size.y) / to_float(arranged_.size.y);
  const std::vector<Lettering> texts = lettering(scale);
  std::vector<LetteringPatch> patches(texts.size());
  patch_.device().execute([&] {
    tbb::parallel_for(std::size_t{0}, texts.size(),
                      [&](std::size_t i) { patches[i] = paint_patch(texts[i], color.size, scale); });
  });
  for (const LetteringPatch& patch : patches) {
    if (patch.pixels.empty()) continue;
    patch_.upload(patch.pixels);
    launch(patch_.device(), over(patch.size), CompositeLabel{patch_.data(), patch.corner, patch.size, color});
  }
}

std::vector<std::string> describe(const std::vector<LabelTrouble>& troubles) {
  constexpr std::size_t most_unseen = 30;  // An atlas may have hundreds.
  std::map<std::pair<LabelTrouble::Kind, std::string>, std::vector<std::string>> groups;
  for (const auto& [kind, what, name] : troubles) {
    if (kind != LabelTrouble::Kind::invalid) groups[{kind, what}].push_back(name);
  }
  std::vector<std::string> lines;
  for (auto& [group, names] : groups) {
    if (const std::size_t all = names.size(); group.first == LabelTrouble::Kind::unseen && all > most_unseen) {
      names.resize(most_unseen);
      names.back() += fmt::format(" and {} more", all - most_unseen);
    }
    lines.push_back(fmt::format("{}: {}", fmt::join(names, ", "), group.second));
  }
  return lines;
}

}  // namespace burin
