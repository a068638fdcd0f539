// Turntables and animations, as numbered frames.
#include <fmt/core.h>
#include <unistd.h>

#include <cmath>

#include "app/cli/commands.h"
#include "host/base/files.h"
#include "host/base/words.h"
#include "host/scene/timeline.h"

namespace burin::cli {
namespace {

/// The number takes the place of a run of # in the name, or else goes before the ending.
fs::path numbered(const fs::path& pattern, int frame) {
  std::string name = pattern.stem();
  if (name.find('#') == std::string::npos) name += "_####";
  const std::size_t start = name.find('#');
  const std::size_t digits = std::min(name.find_first_not_of('#', start), name.size()) - start;
  return pattern.parent_path() /
         (name.replace(start, digits, fmt::format("{:0{}}", frame, digits)) + pattern.extension().string());
}

/// A bar on a terminal, and a line for each tenth in a log.
void show_progress(int done, int count) {
  constexpr int width = 30;
  const bool terminal = isatty(STDERR_FILENO) != 0;
  if (!terminal && 10 * done / count == 10 * (done - 1) / count) return;
  fmt::print(stderr, "{}[{:<{}}] {} of {} frames{}", terminal ? "\r" : "", std::string(width * done / count, '#'),
             width, done, count, terminal && done < count ? "" : "\n");
}

}  // namespace

std::pair<int, int> RenderFlags::frame_range() const {
  const int count = film_frames();
  if (animate > 0 && animate != count)
    throw UsageError("--turntable and --animate must have the same number of frames");
  if (frames.empty()) return {0, count};
  if (count == 0)
    throw UsageError("--frames needs --turntable N or --animate N, the number of frames in the whole film");
  const auto ends = parse_numbers(frames, ':', 2).value_or(std::vector{0.0, 0.0});
  if (ends[0] < 0 || ends[0] >= std::min<double>(ends[1], count) || ends[0] != std::round(ends[0]) ||
      ends[1] != std::round(ends[1])) {
    throw UsageError(
        fmt::format("--frames {}: expected A:B, the frames from A up to but not including B, with A from 0 to {}",
                    frames, count - 1));
  }
  return {static_cast<int>(ends[0]), static_cast<int>(std::min<double>(ends[1], count))};
}

void render_film(Renderer& renderer, Scene scene, const std::vector<Camera>& cameras, const RenderFlags& what) {
  const auto [first, end] = what.frame_range();
  for (int frame = first; frame < end; ++frame) {
    std::vector<fs::path> files(what.outputs.begin(), what.outputs.end());
    for (fs::path& file : files) file = numbered(file, frame);
    if (!cameras.empty()) scene.camera = cameras.at(frame);
    if (what.animate > 0) scene.time = duration_of(scene) * frame / std::max(what.animate - 1, 1);
    renderer.save(scene, files, frame == first || what.no_coherence ? Shot::still : Shot::next);
    show_progress(frame + 1 - first, end - first);
  }
}

}  // namespace burin::cli
