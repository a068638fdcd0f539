// The host's half of the CUDA back end: what it asks of the runtime, and what it does when that fails.
#include <thread>

#include "cuda/runtime/cuda_device.h"
#include "host/render/render_state.h"
#include "host/scene/keys.h"
#include "tests/standin/gpu.h"
#include "tests/standin/planted.h"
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
      for (int frame = 0; frame < 4; ++frame) {
        before = counts();
        turning.camera = orbit(turning.camera.value(), {0, 0, 1}, 1);
        EXPECT_GT(covered(renderer.draw(turning)), 0.05);
        EXPECT_EQ(device_of(renderer).take_launch_times().empty(), !profiling);
      }
      for (const char* name :
           {"cudaMalloc", "cudaMalloc3DArray", "cudaFree", "cudaEventCreate", "cudaMallocHost", "cudaGraphInstantiate"})
        EXPECT_EQ(counts().calls[name], before.calls[name]) << name;
      if (!profiling) {
        EXPECT_EQ(counts().calls["cudaEventRecord"], before.calls["cudaEventRecord"]);
        EXPECT_LT(counts().calls["cudaLaunchKernel"] - before.calls["cudaLaunchKernel"], 4) << "the rest is a graph";
      }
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

TEST_F(CudaBackend, AGraphDrawsWhatSingleLaunchesDo) {
  Renderer replaying({Backend::cuda});
  scene = replaying.resolve(scene);
  const int before = counts().calls["cudaGraphLaunch"];
  Picture last;
  for (int frame = 0; frame < 4; ++frame) {
    scene.camera = orbit(scene.camera.value(), {0, 0, 1}, 15);
    last = replaying.draw(scene);
  }
  EXPECT_GT(counts().calls["cudaGraphLaunch"], before);
  EXPECT_TRUE(last == Renderer({Backend::cuda}).draw(scene));
}

TEST_F(CudaBackend, AutoGoesOnAfterAnyFailure) {
  const Drawing on_cpu = Renderer({Backend::cpu}).strokes(scene);
  for (const std::string cause : {"watchdog", "thrust", "cudaMallocHost", "cudaLaunchKernel"}) {
    std::string notice;
    Renderer automatic({}, [&](const std::string& line) { notice += line; });
    Renderer only_gpu({Backend::cuda});
    settings() = {.failing = cause, .watchdog = cause == "watchdog" ? 20 : -1};
    EXPECT_TRUE(automatic.strokes(scene) == on_cpu) << cause;
    EXPECT_TRUE(contains(notice, cause == "watchdog" ? cause : "using the CPU"));
    EXPECT_THROW(static_cast<void>(only_gpu.strokes(scene)), Error) << cause;
    standin::reset();
  }
}

TEST_F(CudaBackend, ARendererMovesToAnotherThread) {
  Renderer renderer({Backend::cuda});
  std::thread([&] { EXPECT_GT(covered(renderer.draw(scene)), 0.05); }).join();
}

TEST_F(CudaBackend, ACompileAtTheStartIsAnnounced) {
  for (const int architecture : {compiled_architectures().at(0) / 10, 990}) {
    settings() = {.architecture = architecture, .compile_ms = 1500};
    std::string notice;
    const Renderer renderer({}, [&](const std::string& line) { notice += line; });
    EXPECT_EQ(renderer.backend(), Backend::cuda);
    EXPECT_EQ(contains(notice, "compiling the kernels for sm_990"), architecture == 990);
  }
}

TEST_F(CudaBackend, ANarrowRangeOf16BitsIsRightWhetherOrNotFilteringRounds) {
  std::vector<std::int16_t> mask(std::size_t{12} * 12 * 12);
  for (int i = 0; i < std::ssize(mask); ++i)
    mask[i] = length(glm::dvec3(i % 12, i / 12 % 12, i / 144) - 5.5) < 4 ? 1 : 0;
  scene = scene_of(Volume({12, 12, 12}, mask), Style::volume);
  scene.volumes[0].transfer.opacity = {{0, 0}, {1, 0.3}};
  scene.volumes[0].smooth = false;
  for (const bool rounds : {false, true}) {
    settings().rounds_filtered = rounds;
    EXPECT_GT(psnr(Renderer({Backend::cuda}).draw(scene), Renderer({Backend::cpu}).draw(scene)), 42) << rounds;
  }
}

TEST_F(CudaBackend, AProgramsOwnKernelRunsOnTheGpu) {
  const auto directions = [&](Backend backend, bool replaced) {
    Renderer renderer({backend});
    if (replaced) renderer.replace_stages({.flow = standin::turn_along_levels});
    return renderer.intermediate(scene, Intermediate::directions).values;
  };
  const auto share_alike = [](const std::vector<float>& a, const std::vector<float>& b) {
    Float2 counted;
    for (std::size_t i = 0; i < a.size(); ++i) {
      if (a[i] != 0) counted = counted + Float2{abs(a[i] - b[i]) < 0.02F ? 1.0F : 0.0F, 1};
    }
    return counted.x / counted.y;
  };
  const std::vector<float> on_gpu = directions(Backend::cuda, true);
  EXPECT_GT(share_alike(on_gpu, directions(Backend::cpu, true)), 0.97);
  EXPECT_LT(share_alike(on_gpu, directions(Backend::cpu, false)), 0.3);
}

TEST_F(CudaBackend, TheTutorialDrawsTheSameFromItsPtx) {
  const auto drawn_by = [](const char* name, const char* backend) {
    const TempDir folder;
    const Outcome outcome = run({program().parent_path() / name, "phantom:torus", "200"}, folder.path());
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_TRUE(contains(outcome.out, std::string("ms on the ") + backend));
    return read_png(folder / "tonal_art_maps.png");
  };
  const Picture on_cpu = drawn_by("tonal_art_maps", "CPU");
  EXPECT_GT(covered(on_cpu), 0.15) << "the outlines alone cover far less";
  EXPECT_GT(psnr(drawn_by("tonal_art_maps_ptx", "GPU"), on_cpu), 30);
}

TEST_F(CudaBackend, AProgramsOwnKernelSamplesTheVolumeAndIsTimed) {
  Renderer renderer({Backend::cuda});
  scene.volumes[0].iso = 100;
  scene.volumes[0].deform = {{.type = WarpType::shift, .offset = {7, -3, 2}}};
  std::vector<float> values;
  renderer.replace_stages({.tone = [&](const FlowImages& images) { values = standin::sample_at_hits(images); }});
  renderer.time_kernels();
  static_cast<void>(renderer.draw(scene));
  std::erase(values, 0.0F);
  ASSERT_GT(values.size(), 1000);
  for (const float value : values) ASSERT_NEAR(value, 100, 3);
  EXPECT_EQ(std::ranges::count(renderer.timings(), "sample_at_hits", &KernelTime::name), 1);
}

TEST_F(CudaBackend, TheProgramRunsEveryKernelAndWritesAReport) {
  const TempDir folder;
  const Outcome check =
      run({"env", "BURIN_STANDIN_REPORT=1", program().parent_path() / "burin-ptx", "devices", "--report", "r.md"},
          folder.path());
  ASSERT_EQ(check.status, 0) << check.out << check.err;
  EXPECT_FALSE(contains(check.err, "not_run=")) << check.err;
  EXPECT_TRUE(contains(check.out, "trace_seeds"));
  const std::string report = read_file(folder / "r.md");
  for (const char* part : {"GPU: stand-in", "on a driver for", "| `cast_volume` | 2 |", "| narrow 16 bits |",
                           "| replayed frames |", "say nothing of a GPU"})
    EXPECT_TRUE(contains(report, part));
}

TEST_F(CudaBackend, AFailureIsReportedAndNeverTimedAsTheGpus) {
  const TempDir folder;
  const fs::path ptx = program().parent_path() / "burin-ptx";
  EXPECT_EQ(
      run({"env", "BURIN_STANDIN_FAIL=cudaMalloc3DArray", ptx, "devices", "--report", "r.md"}, folder.path()).status,
      1);
  EXPECT_TRUE(contains(read_file(folder / "r.md"), "It failed"));
  const Outcome bench = run({"env", "BURIN_STANDIN_FAIL=cudaEventCreate", ptx, "bench", "phantom:marker", "--size",
                             "60x60", "--frames", "1", "--json"});
  EXPECT_TRUE(contains(bench.out, R"("backend": "cpu")"));
}

}  // namespace
}  // namespace burin::test
