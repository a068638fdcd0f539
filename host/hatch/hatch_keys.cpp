#include "host/hatch/hatch_keys.h"

#include "host/hatch/line_placer.h"
#include "host/raycast/frame.h"

namespace burin {

Layers make_layers(const Hatch& hatch) {
  Layers layers;
  const int tones = hatch.layers.value();
  const int crosses = tones == 0 ? 0 : hatch.cross_layers.value();
  const auto add = [&](float spacing, float threshold, float degrees) {
    layers.items[layers.count++] = make_layer(max(setting(hatch.spacing) * spacing, 1.5F), max(threshold, 0.004F),
                                              degrees, setting(hatch.min_length));
  };
  if (hatch.dots.value() && tones > 0) {
    add(1, setting(hatch.threshold), 0);
    layers.items[0].dots = true;
    return layers;
  }
  // 0, 1, -1, 2, …
  const auto to_and_fro = [](int i) { return to_float(i % 2 == 1 ? (i + 1) / 2 : -i / 2); };
  for (int i = 0; i < tones; ++i) {
    // Layers that ran exactly alike would beat against each other.
    const float dark = to_float(i) / to_float(max(tones - 1, 1));
    add(mix(1.0F, setting(hatch.dark_spacing), dark),
        mix(setting(hatch.threshold), setting(hatch.dark_threshold), dark), 2.5F * to_and_fro(i));
  }
  for (int i = 0; i < crosses; ++i) {
    add(1, mix(setting(hatch.cross_threshold), 0.97F, to_float(i) / to_float(crosses)),
        setting(hatch.cross_angle) * (i % 2 == 0 ? 1.0F : -1.0F) * (i < 2 ? 1 : 0.5F));
  }
  return layers;
}

Jitter hatch_jitter(const Scene& scene) {
  const float spacing = setting(scene.hatch.spacing);
  const float jitter = setting(scene.hatch.jitter) * spacing;
  const float interval = scene.hatch.length > 0 ? max(setting(scene.hatch.length), 2.0F) * spacing / 1.3F : 0;
  return {interval,      0.3F,
          jitter,        0.3F * jitter,
          jitter,        jitter / max(interval, 1.0F),
          0.5F * jitter, static_cast<std::uint32_t>(scene.seed)};
}

Jitter contour_jitter(const Scene& scene) {
  const Contour& contour = scene.contour;
  return {contour.interval > 0 ? max(setting(contour.interval), 4.0F) : 0,
          setting(contour.overlap),
          setting(contour.deviation),
          setting(contour.perturbation),
          setting(contour.overshoot),
          static_cast<float>(radians(contour.rotation.value())),
          setting(contour.translation),
          static_cast<std::uint32_t>(scene.seed),
          true};
}

std::vector<StrokeLayer> stroke_layers_of(const Scene& scene) {
  const Layers placed = make_layers(scene.hatch);
  std::vector<StrokeLayer> layers(placed.count + 1, {.kind = LayerKind::contour, .color = scene.pen.color.value()});
  for (int i = 0; i < placed.count; ++i) {
    layers[i].kind =
        placed[i].dots ? LayerKind::stipple : (i < scene.hatch.layers ? LayerKind::hatch : LayerKind::cross);
    layers[i].spacing = std::round(1e4 * placed[i].d_sep) / 1e4;
  }
  return layers;
}

}  // namespace burin
