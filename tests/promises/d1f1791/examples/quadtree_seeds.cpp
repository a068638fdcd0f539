// The seeder of section 3.4.3 in Gerl's "Volume Hatching for Illustrative Visualization". A square splits for as
// long as it is dark enough to need more than one stroke, and each leaf gets a seed. As the author found, the
// seeds follow the tone, but the lines from them are not evenly spaced.
//   quadtree_seeds [VOLUME]
#include <burin/burin.h>

#include <algorithm>
#include <random>

using Seeds = std::vector<std::array<float, 2>>;

void split(const burin::FloatImage& darkness, int left, int top, int side, double ink_for_a_seed, Seeds& seeds) {
  const auto [width, height] = darkness.size;
  double ink = 0;
  for (int y = top; y < std::min(top + side, height); ++y)
    for (int x = left; x < std::min(left + side, width); ++x) ink += std::max(darkness.values[y * width + x], 0.0F);

  if (ink > ink_for_a_seed && side > 1) {
    for (int i = 0; i < 4; ++i)
      split(darkness, left + i % 2 * side / 2, top + i / 2 * side / 2, side / 2, ink_for_a_seed, seeds);
  } else if (ink > 0) {
    std::mt19937 random(top * width + left);  // By place, so that seeds stay from frame to frame.
    std::uniform_real_distribution<float> within(0, static_cast<float>(side));
    seeds.push_back({static_cast<float>(left) + within(random), static_cast<float>(top) + within(random)});
  }
}

int main(int argc, char** argv) {
  burin::Renderer renderer;
  renderer.replace_stages({.seeds = [](const burin::FloatImage& darkness, const burin::StrokeLayer& layer) {
    Seeds seeds;
    split(darkness, 0, 0, 8192, 3 * layer.spacing * layer.spacing, seeds);
    return seeds;
  }});
  renderer.save(burin::open_scene(argc > 1 ? argv[1] : "phantom:showpiece"), {"quadtree.png"});
}
