#include <burin/burin.h>

int main() {
  burin::Scene scene = burin::open_scene("phantom:sphere");
  scene.size = {300, 200};
  burin::Renderer().save(scene, {"ball.png", "ball.svg"});
}
