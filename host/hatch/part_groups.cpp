#include "host/hatch/part_groups.h"

#include <algorithm>
#include <cstring>

#include "host/output/rings.h"
#include "host/output/tint.h"

namespace burin {
namespace {

/// One layer's images on the host, and what they show of each part.
class LayerParts {
 public:
  struct Group {
    int part = 0;
    Int2 low{1 << 30, 1 << 30}, high{-1, -1};
    double depth_sum = 0, pixels = 0;
  };

  LayerParts(Device& device, const SurfacePass& surface) : layer_(surface.layer()), size_(surface.images().depth.size) {
    const std::vector<float> depth = download(device, surface.images().depth);
    ranks_ = surface.ids().data != nullptr ? download(device, surface.ids()) : std::vector<int>(depth.size());
    std::vector<Group> all(max<std::size_t>(layer_.parts.size(), 1));
    for (int i = 0; i < std::ssize(depth); ++i) {
      ranks_[i] = is_surface(depth[i]) ? ranks_[i] & PartId::part_mask : -1;
      if (ranks_[i] < 0) continue;
      Group& group = all[ranks_[i]];
      const Int2 pixel{i % size_.x, i / size_.x};
      group = {ranks_[i],
               {min(group.low.x, pixel.x), min(group.low.y, pixel.y)},
               {max(group.high.x, pixel.x), pixel.y},
               group.depth_sum + depth[i],
               group.pixels + 1};
    }
    std::ranges::copy_if(all, std::back_inserter(groups), [](const Group& group) { return group.pixels > 0; });
    std::ranges::stable_sort(groups, std::greater(), [](const Group& group) { return group.depth_sum / group.pixels; });
    std::vector<int> rank_of(all.size());
    for (int rank = 0; rank < std::ssize(groups); ++rank) rank_of[groups[rank].part] = rank;
    for (int& rank : ranks_) rank = rank < 0 ? -1 : rank_of[rank];
  }

  [[nodiscard]] int rank_at(int x, int y) const {
    return ranks_[clamp(y, 0, size_.y - 1) * size_.x + clamp(x, 0, size_.x - 1)];
  }

  /// The last of the groups near a point. A line that lies in it is covered by no neighbour's fill.
  [[nodiscard]] int last_near(const Float2& at, int radius) const {
    int last = -1;
    for (int i = 0; i < 9; ++i)
      last = max(last, rank_at(to_int(at.x) + (i % 3 - 1) * radius, to_int(at.y) + (i / 3 - 1) * radius));
    return last >= 0 || radius > 32 ? last : last_near(at, 2 * radius + 1);
  }

  /// A value for each of a group's pixels by its index, and 0 around them.
  template <class Value>
  [[nodiscard]] PixelPatch patch(int rank, const Value& value) const {
    const auto& [part, low, high, depth_sum, pixels] = groups[rank];
    PixelPatch own(low - Int2{2, 2}, high - low + Int2{5, 5});
    for (int y = low.y; y <= high.y; ++y) {
      for (int x = low.x; x <= high.x; ++x) own.at(x, y) = rank_at(x, y) == rank ? value(y * size_.x + x) : 0;
    }
    return own;
  }

  [[nodiscard]] const PlannedPart& part(int rank) const { return layer_.parts[groups[rank].part]; }
  [[nodiscard]] int width() const { return size_.x; }

  std::vector<Group> groups;  ///< The parts that are seen, the farthest first.

 private:
  PlannedLayer layer_;
  Int2 size_;
  std::vector<int> ranks_;  ///< Each pixel's index among the groups, or -1.
};

/// What CompositeFill has drawn of a layer.
struct FillImages {
  std::vector<Paint<float>> paint;
  std::vector<float> highlights;
  float strength = 0;
  Float3 paper;
};

/// Steps of the paper's colour, whose opacities multiply up to the highlight's.
void trace_highlights(Fill& fill, PixelPatch highlights) {
  constexpr int steps = 28;  // A highlight takes eight, and faded context the rest.
  const double kept = std::pow(1 - max_highlight, 1.0 / 8);
  fill.highlight_opacity = 1 - kept;
  highlights.blur();
  for (int step = 0; step < steps; ++step) {
    std::vector<Ring> rings = trace_outlines(highlights, static_cast<float>(1 - std::pow(kept, step + 0.5)), 0.4F);
    if (rings.empty()) return;
    fill.highlights.push_back(std::move(rings));
  }
}

/// The pixels of a group that have other paint than its flat colour.
void copy_paint(Fill& fill, const LayerParts& parts, int rank, const FillImages& images) {
  const std::optional<Color>& flat = parts.part(rank).color;
  const Paint<float> usual = Paint<float>::unpack(flat ? pack_color(float3_of(*flat)) : 0);
  const PixelPatch painted = parts.patch(rank, [&](int pixel) {
    return length(images.paint[pixel].color - usual.color) + abs(images.paint[pixel].alpha - usual.alpha) > 0.004F
               ? 1.0F
               : 0.0F;
  });
  if (std::ranges::count(painted.values, 1.0F) == 0) return;
  Picture picture{{painted.size.x, painted.size.y}, std::vector<std::uint8_t>(4 * painted.values.size())};
  for (int i = 0; i < std::ssize(painted.values); ++i) {
    if (painted.values[i] == 0) continue;
    const int pixel = (painted.first.y + i / painted.size.x) * parts.width() + painted.first.x + i % painted.size.x;
    Paint<float> own;
    own.add(images.paint[pixel], fill_opacity(images.paint[pixel], images.strength) *
                                     (1 - (images.highlights.empty() ? 0 : images.highlights[pixel])));
    // On an opaque part it must cover the flat colour.
    const int word = Backdrop{images.paper, !flat || images.highlights.empty()}.behind(own.color, own.alpha);
    std::memcpy(&picture.rgba[std::size_t{4} * i], &word, 4);
  }
  fill.paint = std::move(picture);
  fill.paint_box = {to_float(painted.first.x), to_float(painted.first.y), to_float(painted.size.x),
                    to_float(painted.size.y)};
}

std::optional<Fill> fill_of(const LayerParts& parts, int rank, const FillImages& images) {
  if (images.strength == 0) return std::nullopt;
  Fill fill;
  if (const std::optional<Color>& color = parts.part(rank).color) {
    fill.color = *color;
    fill.opacity = fill_opacity(Paint<float>{float3_of(*color), 1}, images.strength);
    PixelPatch inside = parts.patch(rank, [](int /*pixel*/) { return 1.0F; });
    inside.blur();
    fill.rings = trace_outlines(inside, 0.45F, 0.25F);  // Under a half, so that a line of single pixels stays.
    if (!images.highlights.empty())
      trace_highlights(fill, parts.patch(rank, [&](int pixel) { return images.highlights[pixel]; }));
  }
  copy_paint(fill, parts, rank, images);
  return fill.rings.empty() && !fill.paint ? std::nullopt : std::optional(std::move(fill));
}

/// A scan's own surface is called after its file.
std::string group_name(const PlannedLayer& layer, int part, const Scene& scene) {
  if (!layer.parts[part].name.empty()) return layer.parts[part].name;
  const std::string file =
      scene.volumes[std::ranges::find(layer.bodies, part, &PlannedBody::part)->volume].path.filename();
  return file.empty() ? "scan" : file.substr(0, file.find('.', 1));
}

}  // namespace

Drawing read_drawing(Illustration& drawn, const Scene& scene) {
  Device& device = drawn.frame(0).device;
  const SurfaceLayers& layers = drawn.layers();
  Drawing drawing = drawn.strokes().read(drawn.has_wash());
  bool named = false;
  bool filled = false;
  for (int layer = 0; layer < layers.size(); ++layer) {
    for (const PlannedPart& part : layers[layer].layer().parts) named |= !part.name.empty() || part.color;
    filled |= drawn.fill_strength(layer) > 0;
  }
  if (!named && !filled) return drawing;

  const std::vector<StrokeLayer> whole = std::exchange(drawing.layers, {});
  for (int layer = 0, surface = 0; layer < layers.size(); ++layer) {
    const LayerParts parts(device, layers[layer]);
    FillImages images{.strength = drawn.has_wash() ? 0 : static_cast<float>(drawn.fill_strength(layer)),
                      .paper = float3_of(scene.background.value())};
    if (images.strength > 0) images.paint = read_paint(device, layers[layer].paint());
    if (images.strength > 0 && layer == 0) images.highlights = download(device, drawn.highlights());

    std::vector<std::vector<StrokeLayer>> pieces;
    for (const StrokeLayer& strokes : whole) {
      const PlannedPass& pass = drawn.plan().passes.at(strokes.surface);
      if (pass.layer != layer) continue;
      const int radius = strokes.kind == LayerKind::contour && images.strength > 0
                             ? 1 + to_int(0.5F * setting(pass.scene.contour.width))
                             : 0;
      pieces.push_back(
          split_layer(strokes, parts.groups.size(), [&](const Float2& at) { return parts.last_near(at, radius); }));
    }
    for (int rank = 0; rank < std::ssize(parts.groups); ++rank, ++surface) {
      const std::string name = named ? group_name(layers[layer].layer(), parts.groups[rank].part, scene) : "";
      if (std::optional<Fill> fill = fill_of(parts, rank, images)) {
        std::tie(fill->surface, fill->part) = std::pair(surface, name);
        drawing.fills.push_back(std::move(*fill));
      }
      for (std::vector<StrokeLayer>& piece : pieces) {
        if (named && piece[rank].strokes.empty()) continue;
        std::tie(piece[rank].surface, piece[rank].part) = std::pair(surface, name);
        drawing.layers.push_back(std::move(piece[rank]));
      }
    }
  }
  return drawing;
}

}  // namespace burin
