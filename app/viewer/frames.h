#pragma once

#include "app/viewer/presenter.h"
#include "app/viewer/worker.h"
#include "host/diagnostics/profile.h"

namespace burin::viewer {

/// Without what changes no surface: labels, measures and other lettering.
[[nodiscard]] Scene without_annotations(Scene scene);

/// Without the names that parts, tags and surfaces ask for themselves.
[[nodiscard]] Scene without_names(Scene scene);

/// Places are in fractions of the picture.
struct MovableText {
  TextKey key;
  Float2 middle;
  PixelBox box;
  std::string text;
  std::string broken;  ///< With its line breaks, if it has a leader and several lines.
};

/// What the renderer found while it drew a frame.
struct Findings {
  std::vector<MovableText> texts;
  std::vector<LabelTrouble> troubles;  ///< Of the last frame that was no draft.
  std::vector<WarpReport> warps;       ///< For each volume, like the next.
  std::vector<std::vector<std::string>> cutaway_problems;
};

/// Keeps the picture in step with the scene, with one frame under way at a time.
class Frames {
 public:
  Frames(Worker& worker, Presenter& presenter) : worker_(&worker), presenter_(&presenter) {}

  /// Starts a frame if the scene has changed. While `hurried`, it is a draft, coarse enough to hold about 30
  /// frames a second. Where whole frames are slow, any change gets a draft first. `shown` is the picture's size on the
  /// screen.
  void update(const Scene& scene, const std::array<int, 2>& shown, bool hurried);

  bool times_kernels = false;  ///< Timers slow a GPU, so only the Profiler asks for them.

  /// For another file.
  void forget() {
    error.clear();
    found = {};
    whole_frame_ms_ = 0;
  }

  /// The picture is the scene's, in full quality; or else `error` says why it cannot be.
  [[nodiscard]] bool complete() const { return !under_way_ && asked_ && !asked_->draft; }
  /// The back end and the last frame's time.
  [[nodiscard]] std::string status() const;
  /// The device, and how its frames reach the screen.
  [[nodiscard]] std::string route() const;

  std::string error;
  std::deque<float> recent_ms;
  std::vector<KernelTime> kernels;  ///< Of the last frame, like the next.
  Findings found;

 private:
  struct Request {
    Scene scene;
    std::array<int, 2> shown;
    double fineness;  ///< The fraction of the scene's size at which rays are cast.
    bool draft;       ///< Its strokes follow those of the frame before.
  };
  struct Result {
    std::optional<Picture> picture;  ///< None if it is in the shared buffer.
    double ms = 0;
    bool cast_rays = false;
    std::vector<LaunchTime> launches;
    std::string device;
    Findings found;
  };

  void finish(const Result& result);

  Worker* worker_;
  Presenter* presenter_;
  std::optional<Request> asked_;
  bool under_way_ = false, has_just_arrived_ = false, explained_ = false;
  double draft_fineness_ = 0.5, last_fineness_ = 1, whole_frame_ms_ = 0;
  std::string device_;
};

}  // namespace burin::viewer
