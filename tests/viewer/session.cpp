#include "tests/viewer/session.h"

#include <fmt/core.h>

#include <fstream>
#include <iterator>
#include <nlohmann/json.hpp>
#include <sstream>
#include <thread>

namespace burin::test {
namespace {

using std::chrono::milliseconds;

/// The processor time of a process's threads, in clock ticks; -1 if one of them is not asleep.
long ticks_asleep(int process) {
  long ticks = 0;
  std::error_code ended;
  for (const auto& thread : fs::directory_iterator(fmt::format("/proc/{}/task", process), ended)) {
    std::string line;
    std::getline(std::ifstream(thread.path() / "stat"), line);
    std::istringstream after_name(line.substr(line.rfind(')') + 1));
    const std::vector<std::string> fields{std::istream_iterator<std::string>(after_name), {}};
    if (fields.size() < 13 || fields[0] != "S") return -1;
    ticks += std::stol(fields[11]) + std::stol(fields[12]);
  }
  return ticks;
}

}  // namespace

ViewerTest::ViewerTest(const std::string& screen_size)
    : server({"Xvfb", "-displayfd", "1", "-screen", "0", screen_size + "x24", "-nolisten", "tcp", "-noreset"}) {
  if (!eventually([&] { return server.output().out.ends_with('\n'); }))
    throw std::runtime_error("Xvfb: " + server.output().err);
  display = ":" + std::to_string(std::stoi(server.output().out));
}

void ViewerTest::TearDown() {
  if (!viewer) return;
  EXPECT_FALSE(contains(viewer->output().err, "Mesa: User error")) << viewer->output().err;
}

bool ViewerTest::eventually(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(120);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(milliseconds(30));
  }
  return true;
}

bool ViewerTest::falls_idle() {
  // Longer than any of the viewer's own timers.
  constexpr int quiet_looks = 12;
  long before = -1;
  int quiet = 0;
  return eventually([&] {
    const long now = ticks_asleep(viewer.value().id());
    quiet = now >= 0 && now == before && ticks_asleep(server.id()) >= 0 ? quiet + 1 : 0;
    before = now;
    return quiet == quiet_looks || !viewer->running();
  });
}

void ViewerTest::write_scene(const std::string& keys) {
  folder.write("s.json", R"({"version": 1, "volumes": [{"path": "phantom:marker", "iso": 100}], "size": [400, 301], )"
                         R"("camera": {"eye": [10, 150, 0], "target": [10, 0, 0]})" +
                             keys + "}");
}

std::vector<std::string> ViewerTest::on_display(std::vector<std::string> command) const {
  command.insert(command.begin(),
                 {"env", "-u", "WAYLAND_DISPLAY", "MESA_DEBUG=1", "DISPLAY=" + display,
                  "XDG_STATE_HOME=" + (folder / "state").string(), "XDG_CONFIG_HOME=" + (folder / "config").string(),
                  "BURIN_CONTROLS=" + (folder / "controls.json").string()});
  return command;
}

void ViewerTest::start(const std::vector<std::string>& arguments, const std::string& title_words) {
  std::vector<std::string> command = viewer_command;
  command.insert(command.end(), arguments.begin(), arguments.end());
  viewer.emplace(on_display(command), folder.path());
  ASSERT_TRUE(eventually([&] { return contains(title(), title_words) || !viewer->running(); }));
  ASSERT_TRUE(viewer->running()) << viewer->output().err;
  input("mousemove 700 5");
}

void ViewerTest::input(const std::string& words) {
  std::istringstream stream("xdotool " + words);
  const Outcome outcome = run(on_display({std::istream_iterator<std::string>(stream), {}}));
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  ASSERT_TRUE(falls_idle());
}

void ViewerTest::type(const std::string& text, bool open) {
  ASSERT_EQ(run(on_display({"xdotool", "type", "--", text})).status, 0);
  input(open ? "sleep 0" : "key Return");
}

void ViewerTest::click(int x, int y, int button) { input(fmt::format("mousemove {} {} click {}", x, y, button)); }

void ViewerTest::drag(int from_x, int from_y, int to_x, int to_y, int button) {
  input(fmt::format("mousemove {0} {1} mousedown {6} mousemove {2} {3} sleep 0.1 mousemove {4} {5} mouseup {6}", from_x,
                    from_y, (from_x + to_x) / 2, (from_y + to_y) / 2, to_x, to_y, button));
}

void ViewerTest::click(const std::string& control, double across, double down) {
  const auto [x, y] = place_of(control, across, down);
  click(x, y);
}

void ViewerTest::double_click(const std::string& control) {
  const auto [x, y] = place_of(control);
  input(fmt::format("mousemove {} {} click --repeat 2 --delay 60 1", x, y));
}

void ViewerTest::drag(const std::string& control, int right, int down, int button) {
  const auto [x, y] = place_of(control);
  drag(x, y, x + right, y + down, button);
}

std::vector<Control> ViewerTest::controls() const {
  std::vector<Control> all;
  for (const auto& own : nlohmann::json::parse(read_file(folder / "controls.json")))
    all.push_back({own["name"], own["box"], own["clipped"], own["scrolled_away"]});
  return all;
}

std::optional<std::string> ViewerTest::shown(const std::string& start) const {
  for (const Control& control : controls()) {
    if (control.name.starts_with(start)) return control.name.substr(start.size());
  }
  return std::nullopt;
}

std::array<int, 2> ViewerTest::place_of(const std::string& control, double across, double down) const {
  std::string others;
  for (const auto& [name, box, clipped, scrolled_away] : controls()) {
    if (name == control && !scrolled_away)
      return {static_cast<int>(std::lerp(box[0], box[2], across)), static_cast<int>(std::lerp(box[1], box[3], down))};
    if (name.starts_with(control.substr(0, control.find('/')))) others += "\n" + name;
  }
  throw std::runtime_error("the viewer does not show " + control + ", but:" + others);
}

Picture ViewerTest::bare_picture() {
  input("key o key g mousemove 700 5");
  Picture picture = picture_in(screen(), {400, 301});
  input("key g");
  return picture;
}

Scene ViewerTest::save() {
  input("key ctrl+s");
  return saved_scene();
}

std::string ViewerTest::title() const {
  return run(on_display({"xdotool", "search", "--name", "Burin$", "getwindowname"})).out;
}

Picture ViewerTest::screen() const {
  EXPECT_EQ(run(on_display({"import", "-silent", "-window", "root", "PNG24:screen.png"}), folder.path()).status, 0);
  return read_png(folder / "screen.png");
}

Picture ViewerTest::picture_in(const Picture& window, const std::array<int, 2>& size) const {
  const auto [left, top] = place_of("picture/Canvas", 0, 0);
  const auto [right, bottom] = place_of("picture/Canvas", 1, 1);
  Picture picture{size, {}};
  for (int y = 0; y < size[1]; ++y) {
    const auto row =
        window.rgba.begin() + 4 * (((top + bottom - size[1]) / 2 + y) * window.size[0] + (left + right - size[0]) / 2);
    picture.rgba.insert(picture.rgba.end(), row, row + 4 * size[0]);
  }
  return picture;
}

Picture ViewerTest::rendered() const {
  EXPECT_EQ(run({program(), "render", "s.json", "--backend", "cpu", "-o", "rendered.png"}, folder.path()).status, 0);
  return read_png(folder / "rendered.png");
}

}  // namespace burin::test
