// Hatches voxels that are already in memory: a ring, 1 mm to a voxel.
#include <burin/burin.h>

#include <cmath>

int main() {
  std::vector<float> voxels;
  for (int z = -24; z < 24; ++z)
    for (int y = -48; y < 48; ++y)
      for (int x = -48; x < 48; ++x) voxels.push_back(static_cast<float>(14 - std::hypot(std::hypot(x, y) - 30, z)));

  const burin::Scene scene{.volumes = {{.voxels = burin::Volume({96, 96, 48}, voxels), .iso = 0}}, .view = "0,40"};
  burin::Renderer().save(scene, {"ring.png", "ring.svg"});
}
