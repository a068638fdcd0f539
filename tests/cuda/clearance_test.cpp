#include "cuda/label/clearance.h"

#include <random>

#include "cuda/runtime/image.h"
#include "cuda/runtime/launch.h"
#include "host/render/render_state.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

TEST(Clearance, IsTheEuclideanDistanceToAnotherOwner) {
  constexpr Int2 size{53, 37};
  constexpr int radius = 9;
  Renderer renderer(backend());
  Device& device = device_of(renderer);
  Image<float> image(device);
  const PlanarImage planes = image.resize(size, 3);
  std::mt19937 random(5);
  std::vector<float> owners(static_cast<std::size_t>(planes.plane_stride), 0);
  for (int blob = 0; blob < 9; ++blob) {
    const Int2 middle{static_cast<int>(random() % size.x), static_cast<int>(random() % size.y)};
    const int reach = 1 + static_cast<int>(random() % 12);
    for (int i = 0; i < size.x * size.y; ++i) {
      const Int2 off = Int2{i % size.x, i / size.x} - middle;
      if (dot(off, off) < reach * reach) owners[i / size.x * planes.stride + i % size.x] = to_float(blob % 4 - 1);
    }
  }
  device.upload(planes.data, owners.data(), owners.size() * sizeof(float));
  launch(device, over(size), MeasureClearance{planes, {}, radius, planes.plane(1)});
  launch(device, over(size), MeasureClearance{planes, planes.plane(1), radius, planes.plane(2)});
  const std::vector<float> found = download(device, planes.plane(2));

  for (int i = 0; i < size.x * size.y; ++i) {
    const Int2 at{i % size.x, i / size.x};
    const float own = owners[at.y * planes.stride + at.x];
    float least = own < 0 ? 0 : radius;
    for (int y = at.y - radius; y <= at.y + radius; ++y) {
      for (int x = at.x - radius; x <= at.x + radius; ++x) {
        if (!planes.contains(x, y) || owners[y * planes.stride + x] != own)
          least = min(least, std::hypot(to_float(x - at.x), to_float(y - at.y)));
      }
    }
    ASSERT_NEAR(found[i], least, 1e-3) << at.x << ", " << at.y;
  }
}

}  // namespace
}  // namespace burin::test
