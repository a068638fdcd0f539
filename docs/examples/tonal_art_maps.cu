// A hatching method of one's own: the tonal art maps of Praun, Hoppe, Webb and Finkelstein, "Real-Time Hatching".
// docs/research.md walks through it.
//   tonal_art_maps [VOLUME [PIXELS]]
#include <burin/burin.h>
#include <burin/kernel.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>
#include <tuple>

using burin::Xyz;

// The map has a square tile for each tone and each level. A level has twice the side of the one before.
constexpr int tones = 9, levels = 4, first_side = 32;
constexpr float darkest = 0.8F;  // The last tone's ink. The first has none.

BURIN_KERNEL_FN constexpr int side_of(int level) { return first_side << level; }
BURIN_KERNEL_FN constexpr int start_of(int tone, int level) {
  const auto before = [](int count) { return (side_of(count) * side_of(count) - first_side * first_side) / 3; };
  return tone * before(levels) + before(level);
}

/// In fractions of a tile, around which it wraps.
struct TileStroke {
  float along, across, length;
  bool crosses;

  /// Calls `visit(texel, cover)` for its texels. It is as wide in each level, so that it keeps its width on the paper.
  template <class Visit>
  void for_each_texel(int level, const Visit& visit) const {
    const int side = side_of(level);
    const int count = static_cast<int>(length * side);
    for (int i = 0; i < count; ++i) {
      const float taper = std::fmin(1.0F, 0.3F + 4.0F * std::fmin(i, count - 1 - i) / count);
      for (int row = static_cast<int>(across * side) - 1, last = row + 2; row <= last; ++row) {
        const int u = (static_cast<int>(along * side) + i) % side;
        const int v = (row + side) % side;
        const float cover = std::fmax(taper * (1.15F - std::fabs(row + 0.5F - across * side)), 0.0F);
        visit(crosses ? u * side + v : v * side + u, std::fmin(cover, 1.0F));
      }
    }
  }
};

/// Each tile has all the strokes of the lighter and of the coarser ones, so that blending them makes no stroke jump.
std::vector<float> make_map() {
  std::vector<float> map(start_of(tones, 0));
  std::mt19937 engine(1);
  const auto random = [&] { return static_cast<float>(engine() >> 8U) / (1 << 24); };
  float inks[levels] = {};
  for (int tone = 1; tone < tones; ++tone) {
    std::copy(&map[start_of(tone - 1, 0)], &map[start_of(tone, 0)], &map[start_of(tone, 0)]);
    const float wanted = darkest * tone / (tones - 1);
    for (int level = 0; level < levels; ++level) {
      while (inks[level] < wanted * side_of(level) * side_of(level)) {
        // Of several strokes, take the one that lies farthest from the ink so far.
        TileStroke best{};
        float least = 1e9F;
        for (int attempt = 0; attempt < 40; ++attempt) {
          const TileStroke stroke{random(), random(), 0.3F + 0.5F * random(), wanted > 0.42F};
          float near = 0;
          for (const float aside : {-1.5F, 0.0F, 1.5F}) {
            TileStroke beside = stroke;
            beside.across = std::fmod(stroke.across + 1 + aside / side_of(level), 1.0F);
            beside.for_each_texel(level,
                                  [&](int texel, float cover) { near += cover * map[start_of(tone, level) + texel]; });
          }
          if (near / stroke.length < least) std::tie(least, best) = std::pair(near / stroke.length, stroke);
        }
        for (int finer = level; finer < levels; ++finer) {
          best.for_each_texel(finer, [&](int texel, float cover) {
            float& ink = map[start_of(tone, finer) + texel];
            inks[finer] += cover * (1 - ink);
            ink += cover * (1 - ink);
          });
        }
      }
    }
  }
  return map;
}

struct LookUpMap {
  const float* map;
  float tile_mm;

  /// Of the 13 axes from a cube's centre to its faces, edges and corners, the nearest to a direction.
  BURIN_KERNEL_FN static Xyz nearest_axis(Xyz direction) {
    Xyz best;
    for (int i = 0; i < 13; ++i) {
      const Xyz axis =
          normalize(Xyz{i % 3 - 1.0F, i / 3 % 3 - 1.0F, i / 9 - 1.0F});  // NOLINT(bugprone-integer-division)
      if (std::fabs(dot(axis, direction)) > std::fabs(dot(best, direction))) best = axis;
    }
    return best;
  }

  /// Bilinear.
  [[nodiscard]] BURIN_KERNEL_FN float sample(int tone, int level, float u, float v) const {
    const int side = side_of(level);
    const float x = (u - std::floor(u) + 1) * side - 0.5F;
    const float y = (v - std::floor(v) + 1) * side - 0.5F;
    const auto at = [&](int dx, int dy) {
      const float weight = std::fabs(1 - dx - (x - std::floor(x))) * std::fabs(1 - dy - (y - std::floor(y)));
      return weight *
             map[start_of(tone, level) + (static_cast<int>(y) + dy) % side * side + (static_cast<int>(x) + dx) % side];
    };
    return at(0, 0) + at(1, 0) + at(0, 1) + at(1, 1);
  }

  BURIN_KERNEL_FN void operator()(const burin::FlowImages& images, int x, int y) const {
    const int pixel = y * images.stride + x;
    if (images.darkness[pixel] < 0) return;

    // A scan has no texture coordinates. So take them along two fixed axes, near the strokes' direction and across it.
    const Xyz normal = xyz_at(images, images.normal, x, y);
    const Xyz aside{-images.direction[images.plane + pixel], images.direction[pixel], 0};
    const Xyz along = normalize(cross(normal, aside));
    const Xyz position = xyz_at(images, images.position, x, y);
    const float u = dot(position, nearest_axis(world_from_view(images.camera, along))) / tile_mm;
    const float v = dot(position, nearest_axis(world_from_view(images.camera, cross(normal, along)))) / tile_mm;

    // Blend the two nearest tones, in the two levels whose texels are nearest to a pixel.
    const float tile_pixels = tile_mm / pixel_side_mm(images.camera, images.depth[pixel]);
    const float level = std::fmin(std::fmax(std::log2(tile_pixels / first_side), 0.0F), levels - 1.001F);
    const float dark = std::fmax(images.darkness[pixel] - 0.1F, 0.0F) / 0.9F;
    const float tone = std::fmin(dark * (0.55F + 0.45F * dark) * tones, tones - 1.001F);
    float ink = 0;
    for (int i = 0; i < 4; ++i) {
      const float weight = std::fabs(1 - i % 2 - (tone - std::floor(tone))) *
                           std::fabs(1 - i / 2 - (level - std::floor(level)));  // NOLINT(bugprone-integer-division)
      ink += weight * sample(static_cast<int>(tone) + i % 2, static_cast<int>(level) + i / 2, u, v);
    }
    images.ink[pixel] = ink;
  }
};

int main(int argc, char** argv) try {
#ifdef __CUDACC__
  burin::Renderer renderer;
#else
  burin::Renderer renderer({burin::Backend::cpu});
#endif
  burin::Scene scene = burin::open_scene(argc > 1 ? argv[1] : "phantom:showpiece");
  if (argc > 2) scene.size.fill(std::stoi(argv[2]));
  scene.hatch.layers = 0;  // Burin still draws the contours.
  scene = renderer.resolve(scene);

  const std::vector<float> map = make_map();
  const burin::Vector &eye = scene.camera->eye, &target = scene.camera->target;
  const auto distance = static_cast<float>(std::hypot(eye[0] - target[0], eye[1] - target[1], eye[2] - target[2]));
  renderer.replace_stages({.ink = [&](const burin::FlowImages& images) {
    const float tile_mm = side_of(2) * pixel_side_mm(images.camera, distance);
    for_each_pixel(images, "look_up_map", LookUpMap{copy_to_device(images, map), tile_mm});
  }});
  renderer.time_kernels();
  renderer.save(scene, {"tonal_art_maps.png", "tonal_art_maps.svg"});
  for (const burin::KernelTime& kernel : renderer.timings()) {
    if (kernel.name == "look_up_map")
      std::printf("look_up_map: %.2f ms on the %s\n", kernel.ms,
                  renderer.backend() == burin::Backend::cpu ? "CPU" : "GPU");
  }

  const burin::Picture first = renderer.draw(scene);
  const burin::DepthImage first_depth = renderer.depth(scene);
  const burin::ToneMetrics tone = measure_tone(first, renderer.intermediate(scene, burin::Intermediate::tone));
  scene.camera = renderer.turntable(scene, 360)[1];
  const burin::Picture second = renderer.draw(scene, burin::Shot::next);
  std::printf("residual error of tone: %.3f\nstability over 1 degree: %.2f\n", tone.residual,
              measure_stability(first, first_depth, second, renderer.depth(scene)));
} catch (const burin::Error& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
