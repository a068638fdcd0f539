// One's own direction field: lines of equal depth, as on a map.
//   own_directions [VOLUME]
#include <burin/burin.h>
#include <burin/kernel.h>

struct AlongLevels {
  BURIN_KERNEL_FN void operator()(const burin::FlowImages& images, int x, int y) const {
    const int pixel = y * images.stride + x;
    images.direction[pixel] = -images.normal[images.plane + pixel];
    images.direction[images.plane + pixel] = images.normal[pixel];
  }
};

int main(int argc, char** argv) {
#ifdef __CUDACC__
  burin::Renderer renderer;
#else
  burin::Renderer renderer({burin::Backend::cpu});
#endif
  renderer.replace_stages(
      {.flow = [](const burin::FlowImages& images) { burin::for_each_pixel(images, AlongLevels{}); }});
  burin::Scene scene = burin::open_scene(argc > 1 ? argv[1] : "phantom:showpiece");
  scene.hatch.cross_layers = 0;
  renderer.save(scene, {"levels.png"});
}
