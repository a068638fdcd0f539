#include <epoxy/gl.h>
// The loader must come first.
#include <GLFW/glfw3.h>
#include <cuda_gl_interop.h>

#include "tests/standin/gpu.h"
#include "tests/viewer/session.h"

namespace burin::test {
namespace {

class Interop : public ViewerTest {
 protected:
  Interop() { write_scene(R"(, "style": "volume")"); }

  /// The viewer on the stand-in, which reports its calls as it ends.
  static std::vector<std::string> command(const std::string& failing = "") {
    return {"env", "BURIN_STANDIN_REPORT=1", "BURIN_STANDIN_FAIL=" + failing, program().parent_path() / "standin/burin",
            "view"};
  }

  static constexpr std::array size{400, 301};
};

TEST_F(Interop, FramesReachTheScreenAndNoPixelCrossesToTheHost) {
  viewer_command = command();
  start({"s.json", "--panel", "volume"});  // The Look's thumbnails do cross.
  drag(middle_x, middle_y, middle_x + 40, middle_y + 20);
  input("search --name Burin$ windowsize 600 300");
  input("search --name Burin$ windowsize 1280 880");
  save();
  EXPECT_GT(psnr(picture_in(screen(), size), rendered()), 45);
  input("key ctrl+q");
  const Outcome outcome = viewer->wait();
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(contains(outcome.err, "cudaGraphicsUnmapResources="));
  EXPECT_TRUE(contains(outcome.err, "bytes_to_host=0\nlive_objects=0\nfault=\n"));
}

TEST_F(Interop, WhereItFailsTheFrameIsUploadedWithOneNotice) {
  for (const std::string failing : {"", "cudaGLGetDevices", "cudaGraphicsGLRegisterBuffer", "cudaGraphicsMapResources",
                                    "cudaGraphicsResourceGetMappedPointer", "cudaGraphicsUnmapResources"}) {
    std::vector<std::string> arguments = command(failing);
    arguments.insert(arguments.end(), {"s.json", "--screenshot", "w.png"});
    if (failing.empty()) arguments.emplace_back("--no-interop");
    const Outcome outcome = run(on_display(arguments), folder.path());
    ASSERT_EQ(outcome.status, 0) << failing << outcome.err;
    EXPECT_GT(psnr(picture_in(read_png(folder / "w.png"), size), rendered()), 45) << failing;
    EXPECT_TRUE(contains(outcome.err, "without CUDA–GL interop")) << failing;
    EXPECT_EQ(outcome.err.find("burin: "), outcome.err.rfind("burin: "));
  }
}

TEST_F(Interop, AfterTheWatchdogTheViewerGoesOnWithItsWorkOnTheCpu) {
  viewer_command = command();
  viewer_command.insert(viewer_command.begin() + 1, "BURIN_STANDIN_WATCHDOG=40");
  start({"s.json", "--panel", "volume"});
  ASSERT_TRUE(contains(shown("status/frame: ").value(), "CUDA"));
  click("rail/Cut");
  click("options/Wedge");
  for (int turn = 0; turn < 20 && !contains(shown("status/frame: ").value(), "CPU"); ++turn)
    drag(middle_x + 150, middle_y + 120, middle_x + 160, middle_y + 120);
  EXPECT_TRUE(contains(shown("status/frame: ").value(), "CPU"));
  EXPECT_TRUE(contains(viewer->output().err, "watchdog"));
  EXPECT_EQ(save().cuts.size(), 1);
  EXPECT_TRUE(shows_saved_scene());
}

TEST_F(Interop, PlantedFaultsAreCaught) {
  setenv("DISPLAY", display.c_str(), 1);
  ASSERT_EQ(glfwInit(), GLFW_TRUE);
  glfwMakeContextCurrent(glfwCreateWindow(8, 8, "", nullptr, nullptr));
  GLuint buffer = 0;
  glGenBuffers(1, &buffer);
  cudaGraphicsResource* resource = nullptr;
  EXPECT_EQ(cudaGraphicsMapResources(1, &resource, nullptr), cudaErrorInvalidResourceHandle);
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
  glBufferData(GL_PIXEL_UNPACK_BUFFER, 64, nullptr, GL_STREAM_DRAW);
  ASSERT_EQ(cudaGraphicsGLRegisterBuffer(&resource, buffer, 0), cudaSuccess);
  void* pixels = nullptr;
  std::size_t bytes = 0;
  EXPECT_EQ(cudaGraphicsResourceGetMappedPointer(&pixels, &bytes, resource), cudaErrorNotMapped);

  const auto draw = [] {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
    return glGetError();
  };
  ASSERT_EQ(cudaGraphicsMapResources(1, &resource, nullptr), cudaSuccess);
  EXPECT_EQ(draw(), GL_INVALID_OPERATION);  // Left mapped.
  EXPECT_EQ(cudaGraphicsMapResources(1, &resource, nullptr), cudaErrorAlreadyMapped);
  ASSERT_EQ(cudaGraphicsUnmapResources(1, &resource, nullptr), cudaSuccess);
  EXPECT_EQ(draw(), GL_NO_ERROR);
  glBufferData(GL_PIXEL_UNPACK_BUFFER, 128, nullptr, GL_STREAM_DRAW);  // Resized while registered.
  EXPECT_NE(cudaGraphicsUnregisterResource(resource), cudaSuccess);
  standin::reset();
  glfwTerminate();
}

}  // namespace
}  // namespace burin::test
