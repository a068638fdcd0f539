// The host's half of the CUDA back end: what it asks of the runtime, and what it does when that fails.
#include "host/base/json.h"
#include "host/render/render_state.h"
#include "host/scene/keys.h"
#include "tests/standin/gpu.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

using standin::counts;
using standin::settings;

class CudaBackend : public testing::Test {
 protected:
  ~CudaBackend() override { standin::reset(); }

  Scene scene = scene_of(load_volume("phantom:marker"), Style::ink);
};

TEST_F(CudaBackend, ASteadyFrameAllocatesNothingAndWaitsAtMostTwice) {
  for (const Style style :
       {Style::ink, Style::pencil, Style::stipple, Style::surface, Style::curvature, Style::volume, Style::mip}) {
    for (const bool profiling : {false, true}) {
      Renderer renderer({Backend::cuda});
      device_of(renderer).set_profiling(profiling);
      scene.style = style;
      Scene turning = renderer.resolve(scene);
      standin::Counts before;
      for (int frame = 0; frame < 2; ++frame) {
        before = counts();
        turning.camera = orbit(turning.camera.value(), {0, 0, 1}, 1);
        EXPECT_GT(covered(renderer.draw(turning)), 0.05);
        EXPECT_EQ(device_of(renderer).take_launch_times().empty(), !profiling);
      }
      for (const char* name : {"cudaMalloc", "cudaMalloc3DArray", "cudaFree", "cudaEventCreate"})
        EXPECT_EQ(counts().calls[name], before.calls[name]) << name;
      EXPECT_EQ(counts().waits - before.waits, has_strokes(style) ? 2 : 1);
      EXPECT_LT(counts().bytes_to_host - before.bytes_to_host, 4 * 181 * 139 + 1024);
    }
  }
}

TEST_F(CudaBackend, AnyFailingCallIsAnErrorOrHarmlessAndLeaksNothing) {
  scene.size = {12, 10};
  scene.volumes[0].voxels = volume_of(ball({}, 2), 3, Grid::upright);
  const int live_before = counts().live_objects;
  const auto draw = [&] { return Renderer({Backend::cuda}).strokes(scene); };
  const Drawing expected = draw();
  int errors = 0;
  for (long call = 0;; call += call < 100 ? 1 : 3) {
    settings().fail_after = call;
    try {
      EXPECT_TRUE(draw() == expected) << "the failure of call " << call << " went unnoticed";
    } catch (const Error&) {
      ++errors;
    }
    ASSERT_EQ(counts().live_objects, live_before) << "after the failure of call " << call;
    ASSERT_EQ(standin::first_fault(), "") << "after the failure of call " << call;
    if (settings().fail_after >= 0) break;
  }
  EXPECT_GT(errors, 150);
}

TEST_F(CudaBackend, AVolumeThatDoesNotFitIsExplainedAndAutoGoesOn) {
  const Picture on_cpu = Renderer({Backend::cpu}).draw(scene);
  const auto expect = [&](const std::string& message) {
    EXPECT_TRUE(refuses([&] { static_cast<void>(Renderer({Backend::cuda}).draw(scene)); }, message));
    std::string notice;
    Renderer automatic({}, [&](const std::string& line) { notice += line; });
    EXPECT_TRUE(automatic.draw(scene) == on_cpu);
    EXPECT_EQ(automatic.backend(), Backend::cpu);
    EXPECT_TRUE(contains(notice, message));
  };
  settings().texture_side = 50;
  expect("the volume is 61×49×39 voxels, and the GPU's textures end at 50×50×50");
  settings() = {.memory = 300000};
  expect("the volume needs 0.7 MiB, and the GPU has 0.3 MiB free");
  settings() = {.memory = 1000000};  // The volume fits, and its pictures do not.
  expect("out of memory");
}

TEST_F(CudaBackend, TheProgramChecksAndTimesIt) {
  const std::string burin = program().parent_path() / "standin/burin";
  const Outcome check = run({burin, "devices", "--check"});
  EXPECT_EQ(check.status, 0) << check.out << check.err;
  EXPECT_TRUE(contains(check.out, "trace_seeds"));
  const Json report =
      Json::parse(run({burin, "bench", "phantom:marker", "--size", "40x30", "--frames", "2", "--json"}).out);
  EXPECT_EQ(report["backend"], "cuda");
  EXPECT_GT(report["kernels"][0]["ms"].get<double>(), 0);
}

}  // namespace
}  // namespace burin::test
