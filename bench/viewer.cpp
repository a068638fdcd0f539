// How soon the real viewer answers on the Colin 27 head: from a mouse event to a change of the picture on the screen.
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <fstream>
#include <nlohmann/json.hpp>
#include <thread>

#include "bench/subjects.h"
#include "host/diagnostics/profile.h"
#include "tests/support/system.h"

namespace burin::test {
namespace {

using namespace std::chrono_literals;

/// The viewer on an X server whose screen is a file.
class WatchedViewer {
 public:
  explicit WatchedViewer(const std::string& scene)
      : server_(
            {"Xvfb", "-displayfd", "1", "-screen", "0", "1280x880x24", "-nolisten", "tcp", "-fbdir", folder_.path()}) {
    for (int tries = 0; !server_.output().out.ends_with('\n') && tries < 200; ++tries)
      std::this_thread::sleep_for(50ms);
    folder_.write("s.json", scene);
    viewer_.emplace(on_display({program(), "view", "s.json"}), folder_.path());
    std::this_thread::sleep_for(6s);
  }

  void input(std::vector<std::string> words) const {
    words.insert(words.begin(), "xdotool");
    run(on_display(words));
  }

  [[nodiscard]] Int2 place_of(const std::string& control) const {
    for (const auto& own : nlohmann::json::parse(read_file(folder_ / "controls.json"))) {
      const std::array<float, 4> box = own["box"];
      if (own["name"] == control) return {to_int((box[0] + box[2]) / 2), to_int((box[1] + box[3]) / 2)};
    }
    throw Error("the viewer does not show " + control);
  }

  /// Once the viewer is idle with the mouse at `at`: the time from the button's press, or from its release, until the
  /// screen changes just right of `watched`. It includes the start of xdotool.
  [[nodiscard]] double response_ms(const Int2& at, bool from_release, const Int2& watched) const {
    input({"mousemove", std::to_string(at.x), std::to_string(at.y)});
    if (from_release) input({"sleep", "0.3", "mousedown", "1"});
    std::this_thread::sleep_for(1500ms);
    const std::string before = pixels_at(watched);
    return ms_of([&] {
      input({from_release ? "mouseup" : "mousedown", "1"});
      for (int looks = 0; pixels_at(watched) == before && looks < 5000; ++looks) std::this_thread::sleep_for(1ms);
    });
  }

 private:
  [[nodiscard]] std::vector<std::string> on_display(std::vector<std::string> command) const {
    command.insert(command.begin(),
                   {"env", fmt::format("DISPLAY=:{}", std::stoi(server_.output().out)),
                    "XDG_STATE_HOME=" + folder_.path().string(), "XDG_CONFIG_HOME=" + folder_.path().string(),
                    "BURIN_CONTROLS=" + (folder_ / "controls.json").string()});
    return command;
  }

  /// The file ends with the screen's rows.
  [[nodiscard]] std::string pixels_at(const Int2& at) const {
    std::string pixels(std::size_t{4} * 12, 0);
    std::ifstream screen(folder_ / "Xvfb_screen0", std::ios::binary);
    screen.seekg(4 * ((at.y - 880) * 1280 + at.x), std::ios::end).read(pixels.data(), std::ssize(pixels));
    return pixels;
  }

  TempDir folder_;
  Process server_;
  std::optional<Process> viewer_;
};

void viewer_response(benchmark::State& state, bool of_brush) {
  if (!fs::exists(ch2())) return state.SkipWithError("it needs mricron-data");
  const char* cuts = of_brush ? "" : R"({"type": "wedge"})";
  const WatchedViewer viewer(fmt::format(
      R"({{"version": 1, "size": [889, 746], "cuts": [{}], "volumes": [{{"path": "{}"}}]}})", cuts, ch2().string()));
  if (of_brush) viewer.input({"key", "b"});
  const Int2 middle = viewer.place_of("picture/Canvas");
  std::vector<double> ms;
  for (int round = 0; state.KeepRunning(); ++round) {
    const Int2 at = middle + Int2{round % 4 * 60 - 60, round / 4 * 60 - 120};
    ms.push_back(of_brush ? viewer.response_ms(at, false, at + Int2{-6, 6})
                          : viewer.response_ms(viewer.place_of("outliner/Eye Wedge 1"), true, middle + Int2{60, -60}));
    if (of_brush) viewer.input({"mouseup", "1"});
  }
  state.counters["median_ms"] = median(ms);
  state.counters["max_ms"] = std::ranges::max(ms);
}

BENCHMARK_CAPTURE(viewer_response, brush, true)->Iterations(12)->UseRealTime();
BENCHMARK_CAPTURE(viewer_response, outliner, false)->Iterations(12)->UseRealTime();

}  // namespace
}  // namespace burin::test
