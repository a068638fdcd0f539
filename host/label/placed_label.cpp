#include "host/label/placed_label.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "host/base/vectors.h"
#include "host/output/formats.h"
#include "host/warp/forward_map.h"

namespace burin {
namespace {

/// The borders of the marked cells of a grid, as rings of its corners.
std::vector<std::vector<Int2>> borders_of(const std::vector<bool>& marked, const Int2& size) {
  const auto is_marked = [&](const Int2& cell) {
    return cell.x >= 0 && cell.y >= 0 && cell.x < size.x && cell.y < size.y && marked[cell.y * size.x + cell.x];
  };
  std::multimap<std::pair<int, int>, Int2> edges;
  for (int i = 0; i < size.x * size.y; ++i) {
    const Int2 cell{i % size.x, i / size.x};
    Int2 corner = cell;
    for (Int2 way{1, 0}; is_marked(cell); way = perpendicular(way)) {
      if (!is_marked(cell - perpendicular(way))) edges.emplace(std::pair(corner.x, corner.y), corner + way);
      corner = corner + way;
      if (corner == cell) break;
    }
  }
  std::vector<std::vector<Int2>> rings;
  while (!edges.empty()) {
    std::vector<Int2>& ring = rings.emplace_back();
    for (auto edge = edges.begin(); edge != edges.end(); edge = edges.find({ring.back().x, ring.back().y})) {
      ring.push_back(edge->second);
      edges.erase(edge);
    }
  }
  return rings;
}

/// Bilinear and premultiplied, at a fraction of the width and the height.
Paint<float> sample_image(const Picture& image, const Float2& part) {
  const Corners<float> corners({max(image.size[0], 2), max(image.size[1], 2), 2},
                               {part.x * to_float(image.size[0]) - 0.5F, part.y * to_float(image.size[1]) - 0.5F, 0});
  const Int2 first{between_voxels(part.x * to_float(image.size[0]) - 0.5F, max(image.size[0], 2)).first,
                   between_voxels(part.y * to_float(image.size[1]) - 0.5F, max(image.size[1], 2)).first};
  Paint<float> sum;
  for (int i = 0; i < 4; ++i) {
    const std::size_t pixel =
        min(first.y + i / 2, image.size[1] - 1) * image.size[0] + min(first.x + i % 2, image.size[0] - 1);
    const Paint<float> own =
        Paint<float>::unpack(gather_word(reinterpret_cast<const std::byte*>(image.rgba.data()), 4 * pixel));
    sum.add({own.color, 1}, corners.weight(i) * own.alpha);
  }
  return sum;
}

}  // namespace

Float2 SeenDepths::pixel_of(const Float3& world) const {
  Float3 seen = camera.to_view * (world - camera.eye);
  if (camera.pixel_per_depth > 0) seen.z = max(seen.z, 1e-4F * length(seen) + 1e-12F);
  return camera.pixel_of(seen);
}

bool SeenDepths::shows(const Float3& world, float slack) const {
  const float z = dot(camera.to_view.z, world - camera.eye);
  const Float2 pixel = pixel_of(world);
  if (z <= 0) return false;
  if (pixel.x < 0 || pixel.y < 0 || pixel.x >= to_float(size.x) || pixel.y >= to_float(size.y)) return true;
  return depth[to_int(pixel.y) * size.x + to_int(pixel.x)] > z - slack - 3 * camera.pixel_mm(z);
}

PlacedLabel::PlacedLabel(Device& device, const Isosurface& surface, const WarpedField& deformed, Label label,
                         Typesetter& typesetter)
    : label_(std::move(label)), voxel_mm_(surface.voxel_mm) {
  if (!label_.image.empty()) {
    image_ = about(label_.image.string(), [&] { return decode_png(read_file(label_.image)); });
    size_ = {to_float(image_->size[0]) / to_float(image_->size[1]), 1};
  } else {
    shape_ = typesetter.shape(label_.text, label_.font.empty() ? "sans" : label_.font);
    size_ = shape_->size;
  }
  const auto height = static_cast<float>(label_.height);
  const SurfaceParticle centre =
      particle_at(device, surface, label_.at, label_.toward, max(3 * height, 12 * voxel_mm_));
  grid_ = label_.leader ? ParticleGrid{{{0, 0}, {1, 1}}, {centre}}
                        : span_grid(device, surface, centre, layout_for(sides(), height / (image_ ? 10.0F : 2.5F)));

  std::vector<Float3> places;
  places.reserve(grid_.nodes.size());
  for (const SurfaceParticle& node : grid_.nodes) places.push_back(node.at);
  for (int u = 2 - grid_.layout.half.x; u <= grid_.layout.half.x - 2; ++u)
    overhangs_ |= grid_.nodes[grid_.layout.index(u, 0)].status != ParticleStatus::moving;
  const std::vector<MappedPosition> carried = forward_map(device, deformed, places);
  for (std::size_t i = 0; i < carried.size(); ++i) {
    grid_.nodes[i].at = carried[i].at;
    grid_.nodes[i].status = carried[i].shown ? ParticleStatus::moving : ParticleStatus::hole;
  }
}

void PlacedLabel::map_image(const Place& place, const Int2& picture, float fineness, Lettering& lettering) const {
  constexpr int cells = 48;
  constexpr int fine = 2;  // Samples along each side of a pixel.
  std::vector<MappedPoint> corners;
  Float2 low{to_float(picture.x), to_float(picture.y)};
  Float2 high;
  for (int i = 0; i < (cells + 1) * (cells + 1); ++i) {
    const Float2 part{to_float(i % (cells + 1)) / cells, to_float(i / (cells + 1)) / cells};
    const Float2 at = place({(part.x - 0.5F) * sides().x, (0.5F - part.y) * sides().y});
    corners.push_back({at, {part.x, part.y, 0}});
    low = {clamp(std::floor(at.x), 0.0F, low.x), clamp(std::floor(at.y), 0.0F, low.y)};
    high = {clamp(at.x + 1, high.x, to_float(picture.x)), clamp(at.y + 1, high.y, to_float(picture.y))};
  }
  fineness = min(fineness, 2048 / max(max(high.x - low.x, high.y - low.y), 1.0F));
  const Int2 size{max(to_int((high.x - low.x) * fineness), 1), max(to_int((high.y - low.y) * fineness), 1)};
  for (MappedPoint& corner : corners) corner.at = (corner.at - low) * (fineness * fine);
  std::vector<int> samples(static_cast<std::size_t>(size.x) * size.y * fine * fine);
  const auto visit = [&](int sample, const Float3& part) {
    samples[sample] = sample_image(*image_, {part.x, part.y}).pack();
  };
  for (int i = 0; i < cells * cells; ++i) {
    const MappedPoint* first = &corners[i + i / cells];
    rasterise({first[0], first[1], first[cells + 2]}, size * fine, visit);
    rasterise({first[0], first[cells + 2], first[cells + 1]}, size * fine, visit);
  }
  Picture& mapped =
      lettering.image.emplace(Picture{{size.x, size.y}, std::vector<std::uint8_t>(std::size_t{4} * size.x * size.y)});
  for (int i = 0; i < size.x * size.y; ++i) {
    Paint<float> mean;
    for (int k = 0; k < fine * fine; ++k) {
      mean.add(Paint<float>::unpack(samples[((i / size.x * fine + k / fine) * size.x + i % size.x) * fine + k % fine]),
               1.0F / (fine * fine));
    }
    const int pixel = Backdrop{{}, true}.behind(mean.color, mean.alpha);
    std::memcpy(&mapped.rgba[std::size_t{4} * i], &pixel, 4);
  }
  lettering.image_box = {low.x, low.y, to_float(size.x) / fineness, to_float(size.y) / fineness};
}

Lettering PlacedLabel::through(const Place& place, const Int2& picture, float fineness) const {
  const auto height = static_cast<float>(label_.height);
  const Float2 middle = place({});
  Lettering lettering =
      lettering_of(shape_ ? *shape_ : TextShape{}, middle,
                   2 * max(length(place({0, height / 2}) - middle), length(place({height / 2, 0}) - middle)));
  lettering.text = label_.text;
  for (std::vector<Float2>& ring : shape_ ? shape_->outlines(0.5F) : std::vector<std::vector<Float2>>{}) {
    for (Float2& point : ring) point = place(point * height);
    lettering.letters.push_back(ring_of(ring));
  }
  if (image_) map_image(place, picture, fineness, lettering);
  return lettering;
}

std::optional<Lettering> PlacedLabel::on_surface(const SeenDepths& seen, float fineness) const {
  const Place place = [&](const Float2& mm) { return seen.pixel_of(grid_.at(mm)); };
  const Float2 whole = sides() + grid_.layout.spacing;
  const float pixel_mm =
      seen.camera.pixel_mm(max(dot(seen.camera.to_view.z, grid_.centre().at - seen.camera.eye), voxel_mm_));
  const Int2 cells{to_int(clamp(whole.x / pixel_mm / 1.5F, 8.0F, 400.0F)),
                   to_int(clamp(whole.y / pixel_mm / 1.5F, 4.0F, 100.0F))};
  const auto corner = [&](int u, int v) {
    return Float2{(to_float(u) / to_float(cells.x) - 0.5F) * whole.x,
                  (to_float(v) / to_float(cells.y) - 0.5F) * whole.y};
  };
  std::vector<Float3> points(static_cast<std::size_t>(cells.x + 1) * (cells.y + 1));
  for (int i = 0; i < std::ssize(points); ++i) points[i] = grid_.at(corner(i % (cells.x + 1), i / (cells.x + 1)));

  // A cell shows if it faces the eye, is not torn by a cut, and has nothing in front of it.
  std::vector<bool> visible;
  for (int i = 0; i < cells.x * cells.y; ++i) {
    const Float3* first = &points[i + i / cells.x];
    const Float3 right = first[1] - first[0];
    const Float3 up = first[cells.x + 1] - first[0];
    const Float3 sight = transpose(seen.camera.to_view) * normalize(seen.camera.sight(seen.pixel_of(first[0])));
    const float facing = -dot(normalize(cross(right, up)), sight);
    const bool torn = length(right) > 4 * whole.x / to_float(cells.x) || length(up) > 4 * whole.y / to_float(cells.y);
    const float slack = (voxel_mm_ + 0.4F * grid_.layout.spacing.x) / max(facing, 0.25F);
    visible.push_back(facing > 0 && !torn &&
                      grid_.nearest(corner(i % cells.x, i / cells.x)).status == ParticleStatus::moving &&
                      seen.shows(first[0] + (right + up) * 0.5F, slack));
  }
  const auto count = std::count(visible.begin(), visible.end(), true);
  if (count == 0) return std::nullopt;
  Lettering lettering = through(place, seen.size, fineness);
  if (count == std::ssize(visible)) return lettering;
  for (const std::vector<Int2>& border : borders_of(visible, cells)) {
    std::vector<Float2> ring;
    ring.reserve(border.size());
    for (const Int2& node : border) ring.push_back(seen.pixel_of(points[node.y * (cells.x + 1) + node.x]));
    lettering.seen.push_back(ring_of(ring));
  }
  return lettering;
}

std::optional<Float2> PlacedLabel::anchor(const SeenDepths& seen) const {
  const Float2 anchor = seen.pixel_of(grid_.centre().at);
  const bool in_picture =
      anchor.x >= 0 && anchor.y >= 0 && anchor.x < to_float(seen.size.x) && anchor.y < to_float(seen.size.y);
  if (!in_picture || grid_.centre().status != ParticleStatus::moving || !seen.shows(grid_.centre().at, 2 * voxel_mm_))
    return std::nullopt;
  return anchor;
}

Lettering PlacedLabel::beside(const Float2& middle, float em, float align, const Int2& picture, float fineness) const {
  const float pixels_per_mm = em / static_cast<float>(label_.height);
  Lettering lettering = shape_ ? set_level(*shape_, middle, em, align)
                               : through([&](const Float2& mm) { return middle + Float2{mm.x, -mm.y} * pixels_per_mm; },
                                         picture, fineness);
  lettering.text = label_.text;
  return lettering;
}

}  // namespace burin
