// Volumes with known answers, from signed distances in millimetres. docs/volumes.md gives their measures.
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>

#include "host/volume/phantoms.h"
#include "host/volume/volume_data.h"

namespace burin {
namespace {

float ball(const Float3& p, const Float3& centre, float radius) { return length(p - centre) - radius; }

float rod(const Float3& p, const Float3& from, const Float3& to, float radius) {
  const Float3 along = to - from;
  return ball(p, from + along * saturate(dot(p - from, along) / dot(along, along)), radius);
}

/// The union of two shapes, with a fillet of about this size.
float blend(float a, float b, float fillet) {
  return min(a, b) - 0.25F * fillet * square(saturate(1 - abs(a - b) / fillet));
}

/// 0 outside and 1 inside. It is a half on the surface, and smooth enough for second derivatives.
float fill(float distance, float edge_mm) { return 0.5F * std::erfc(distance / edge_mm); }

float sphere(const Float3& p) { return 200 * fill(ball(p, {}, 20), 3); }
float torus(const Float3& p) { return 200 * fill(length(Float2{length(Float2{p.x, p.y}) - 24, p.z}) - 10, 3); }

/// Arms of three lengths along +x, +y and +z, and a ball on the first, so that no mirror image is alike.
float marker(const Float3& p) {
  const float arms = min(rod(p, {}, {36, 0, 0}, 4), min(rod(p, {}, {0, 26, 0}, 4), rod(p, {}, {0, 0, 16}, 4)));
  return 200 * fill(min(arms, ball(p, {36, 0, 0}, 7)), 1.5F);
}

/// A trefoil knot of bone, with a knuckle at each of its twelve joints, in a sleeve of soft tissue.
float showpiece(const Float3& p) {
  constexpr int pieces = 96;
  static const std::array<Float3, pieces + 1> curve = [] {
    std::array<Float3, pieces + 1> points;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const float t = 2 * pi * static_cast<float>(i) / pieces;
      const Float2 level{std::sin(t) + 2 * std::sin(2 * t), 1.15F * std::sin(3 * t)};
      const Float2 turned = level * 0.9F + perpendicular(level) * 0.436F;  // Toward the default view.
      points[i] = Float3{turned.x, turned.y, std::cos(t) - 2 * std::cos(2 * t)} * 20.0F;
    }
    return points;
  }();
  float axis = 1e9F;
  float knuckle = 1e9F;
  for (std::size_t i = 0; i < pieces; i += 8) {
    const float apart = length(p - curve[i + 4]);
    knuckle = min(knuckle, apart);
    for (std::size_t j = i; j < i + 8 && apart < 48; ++j) axis = min(axis, rod(p, curve[j], curve[j + 1], 0));
  }
  const float bone = blend(axis - 7.5F, knuckle - 11.0F, 5);
  return 70 * fill(blend(axis - 14.0F, knuckle - 14.0F, 4), 1.3F) + 150 * fill(bone, 1.3F);
}

struct Phantom {
  std::string_view name;
  float (*value)(const Float3& world);
  Int3 size;
  Float3 first;  ///< The first voxel's centre. Voxels are 1 mm apart.
};

constexpr std::array phantoms{
    Phantom{"sphere", sphere, {65, 65, 65}, {-32, -32, -32}},
    Phantom{"torus", torus, {91, 91, 43}, {-45, -45, -21}},
    Phantom{"marker", marker, {61, 49, 39}, {-11, -13, -13}},
    Phantom{"showpiece", showpiece, {145, 115, 141}, {-72, -57, -79}},
};

}  // namespace

Words phantom_names() {
  Words names(phantoms.size());
  std::ranges::transform(phantoms, names.begin(), &Phantom::name);
  return names;
}

Volume make_phantom(std::string_view name) {
  const Phantom& phantom = phantoms.at(choose("phantom", name, phantom_names()));
  const Int3 size = phantom.size;
  std::vector<float> voxels(static_cast<std::size_t>(size.x) * size.y * size.z);
  tbb::parallel_for(0, size.z, [&](int z) {
    for (int y = 0; y < size.y; ++y) {
      for (int x = 0; x < size.x; ++x) {
        voxels[cell_index(size, {x, y, z})] = phantom.value(phantom.first + vec_cast<float>(Int3{x, y, z}));
      }
    }
  });
  VolumeHeader header{vec_cast<std::int64_t>(size), VoxelType::float32};
  header.to_world.offset = to_glm(phantom.first);
  return VolumeData::make(header, voxels.data());
}

}  // namespace burin
