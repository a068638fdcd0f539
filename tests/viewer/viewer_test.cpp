#include "host/scene/camera.h"
#include "tests/viewer/session.h"

namespace burin::test {
namespace {

using Viewer = ViewerTest;
constexpr std::array size{400, 301};

glm::dvec3 toward_eye(const Scene& scene) { return -view_axes(scene.camera.value())[2]; }

TEST_F(Viewer, AScreenshotHoldsTheRenderedPicture) {
  write_scene();
  const Outcome outcome =
      run(on_display({program(), "view", "s.json", "--backend", "cpu", "--screenshot", "w.png"}), folder.path());
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_TRUE(picture_in(read_png(folder / "w.png"), size) == rendered());
  EXPECT_EQ(run(on_display({program(), "view", "gone.nii", "--screenshot", "x.png"}), folder.path()).status, 1);
  EXPECT_FALSE(fs::exists(folder / "x.png"));
}

TEST_F(Viewer, WithNoDisplayPointsToRender) {
  const Outcome outcome = run({"env", "-u", "DISPLAY", "-u", "WAYLAND_DISPLAY", program(), "view"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(contains(outcome.err, "burin render"));
}

TEST_F(Viewer, ADragOrbitsAndRefines) {
  write_scene();
  start();
  drag(middle_x, middle_y, middle_x + 50, middle_y);
  EXPECT_FALSE(contains(title(), "*")) << "the view is no work";
  const Scene turned = save();
  EXPECT_NEAR(std::atan2(toward_eye(turned).x, toward_eye(turned).y), radians(50 * 240.0 / 301), 1e-4);
  EXPECT_TRUE(picture_in(screen(), size) == rendered());
  click("picture/top");
  EXPECT_GT(toward_eye(save()).z, 0.9999);
  click("picture/top");
  EXPECT_LT(toward_eye(save()).z, -0.9999) << "a second click on the marker looks from the opposite side";
}

TEST_F(Viewer, ZoomsTowardTheCursorPansAndCentres) {
  write_scene(R"(, "style": "surface")");
  start();
  const auto ball_in_picture = [](const Scene& scene) {
    const Projection camera = project(scene.camera.value(), size);
    return camera.pixel_of(camera.to_view * (Float3{36, 0, 0} - camera.eye)) - camera.middle;
  };
  const Float2 ball = ball_in_picture(saved_scene());
  input("mousemove " + std::to_string(middle_x + to_int(ball.x)) + " " + std::to_string(middle_y) +
        " click --repeat 3 4");
  const Scene zoomed = save();
  EXPECT_LT(zoomed.camera.value().eye[1], 110);
  EXPECT_LT(length(ball_in_picture(zoomed) - ball), 1);

  drag(middle_x, middle_y, middle_x + to_int(ball.x), middle_y + 30, 3);
  EXPECT_NEAR(ball_in_picture(save()).y, 30, 0.1);
  input("mousemove " + std::to_string(middle_x + 2 * to_int(ball.x)) + " " + std::to_string(middle_y + 30) +
        " click --repeat 2 --delay 60 1");
  EXPECT_NEAR(length(to_glm(save().camera.value().target) - glm::dvec3{36, 0, 0}), 7, 0.2);
  input("key 3");
  EXPECT_LT(toward_eye(save()).x, -0.9999);
}

TEST_F(Viewer, ControlsChangeTheSceneAndTheCopiedCommandDrawsIt) {
  write_scene();
  start({"s.json", "--panel", "hatching"});
  input("key l");
  drag(middle_x, middle_y, middle_x + 100, middle_y);
  input("key o");
  click("properties/Spacing", 0.65);
  const Scene scene = save();
  EXPECT_NEAR(scene.light[0], 100 / (0.9 * 150.5), 0.01);
  EXPECT_GT(scene.hatch.spacing.value_or(0), 8);

  input("key ctrl+shift+c");
  const std::string command = run(on_display({"xclip", "-o", "-selection", "clipboard"})).out;
  ASSERT_TRUE(command.starts_with("burin render")) << command;
  ASSERT_EQ(run({"sh", "-c", "\"$0\"" + command.substr(5) + " --backend cpu", program()}, folder.path()).status, 0);
  EXPECT_TRUE(read_png(folder / "s.png") == picture_in(screen(), size));
  input("key ctrl+e");
  type("exported.svg");
  EXPECT_TRUE(contains(read_file(folder / "exported.svg"), "<path"));
}

TEST_F(Viewer, AddsASeeThroughSurface) {
  write_scene(R"(, "style": "pencil")");
  start({"s.json", "--panel", "surfaces"});
  click("properties/Add a surface");
  EXPECT_EQ(save().volumes[0].surfaces.size(), 2);
  EXPECT_TRUE(picture_in(screen(), size) == rendered());
}

TEST_F(Viewer, PinsAndDragsLandmarksWhileThePictureFollows) {
  write_scene(R"(, "style": "surface")");
  start({"s.json", "--panel", "deform"});
  const Picture before = rendered();
  input("key k");
  click("options/Everything");
  click(middle_x + 37, middle_y);  // The origin, and then the ball.
  click(middle_x - 97, middle_y);
  drag(middle_x - 97, middle_y, middle_x - 97, middle_y - 40);
  input("key o");
  const std::vector<Landmark> pairs = save().volumes[0].deform.at(0).pairs;
  ASSERT_EQ(pairs.size(), 2);
  EXPECT_NEAR(length(to_glm(pairs[1].source) - glm::dvec3{36, 0, 0}), 7, 0.2);
  EXPECT_NEAR(pairs[1].target[2], 10.2, 0.4);
  EXPECT_FALSE(rendered() == before);
  EXPECT_FALSE(picture_in(screen(), size) == rendered()) << "the pins show under another tool";
  EXPECT_TRUE(shows_saved_scene());
}

TEST_F(Viewer, TheTransferEditorAddsAPoint) {
  write_scene(R"(, "style": "volume")");
  start({"s.json", "--panel", "transfer"});
  const Picture before = picture_in(screen(), size);
  click("properties/Histogram", 0.15, 0.4);
  const Transfer transfer = save().volumes[0].transfer;
  ASSERT_EQ(transfer.opacity.size(), 4);
  EXPECT_GT(transfer.opacity[0][1], 0.1);
  EXPECT_FALSE(picture_in(screen(), size) == before);
  EXPECT_TRUE(picture_in(screen(), size) == rendered());
}

TEST_F(Viewer, ThePipelineDrawerShowsAStageAndReplaysRounds) {
  write_scene();
  start({"s.json", "--panel", "pipeline"});
  click("drawer/1 Depth");
  EXPECT_GT(covered(picture_in(screen(), size)), 0.03);
  EXPECT_FALSE(picture_in(screen(), size) == rendered());
  click("drawers/Round", 0.25);
  const double early = covered(picture_in(screen(), size));
  click("drawers/Round", 0.97);
  EXPECT_GT(early, 0);
  EXPECT_GT(covered(picture_in(screen(), size)), 1.1 * early);
}

TEST_F(Viewer, ABadFileLeavesTheSceneAndAGoodOneOpens) {
  write_scene();
  folder.write("bad.nii", "not a scan");
  folder.write("next.json", R"({"version": 1, "volumes": [{"path": "phantom:torus"}], "size": [50, 50]})");
  start();
  input("key ctrl+o");
  type("bad.nii");
  EXPECT_TRUE(contains(viewer->output().err, "bad.nii: "));
  EXPECT_FALSE(picture_in(screen(), size) == rendered());  // The message covers it.
  input("key Return");
  EXPECT_TRUE(picture_in(screen(), size) == rendered());
  input("key ctrl+o");
  type("next.json");
  EXPECT_TRUE(contains(title(), "next.json"));
}

TEST_F(Viewer, QuittingWithUnsavedWorkAsksFirst) {
  start({"--style", "surface"}, "Sample knot");
  input("key 5");
  click("properties/MIP");
  input("key ctrl+q");
  input("key Escape");
  ASSERT_TRUE(viewer->running());
  input("key ctrl+q");
  input("key Return");
  type("s");
  ASSERT_FALSE(viewer->running());
  EXPECT_EQ(viewer->wait().status, 0);
  EXPECT_GT(toward_eye(saved_scene()).z, 0.9999);
  EXPECT_EQ(saved_scene().size, (std::array{canvas_width, canvas_height}));
}

TEST_F(Viewer, SurvivesResizingAndHidingAndSleepsWhenIdle) {
  write_scene();
  start();
  for (const char* change :
       {"windowsize 1 1", "windowsize 300 40", "windowunmap", "windowmap", "windowsize 1280 880"}) {
    input(std::string("search --name Burin$ ") + change);
  }
  EXPECT_TRUE(picture_in(screen(), size) == rendered());
  EXPECT_TRUE(falls_idle());
  EXPECT_TRUE(viewer->running());
}

}  // namespace
}  // namespace burin::test
