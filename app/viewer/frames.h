#pragma once

#include "app/viewer/presenter.h"
#include "app/viewer/worker.h"
#include "host/diagnostics/profile.h"

namespace burin::viewer {

/// Places are in fractions of the picture.
struct MovableText {
  TextKey key;
  Float2 middle;
  PixelBox box;
};

/// Keeps the picture in step with the scene, with one frame under way at a time.
class Frames {
 public:
  Frames(Worker& worker, Presenter& presenter) : worker_(&worker), presenter_(&presenter) {}

  /// Starts a frame if the scene has changed. While `hurried`, it is a draft, coarse enough to hold
  /// about 30 frames a second. `shown` is the picture's size on the screen.
  void update(const Scene& scene, const std::array<int, 2>& shown, bool hurried);

  /// The picture is the scene's, in full quality; or else `error` says why it cannot be.
  [[nodiscard]] bool complete() const { return !under_way_ && asked_ && !asked_->draft; }
  [[nodiscard]] std::string status() const;

  std::string error;
  std::deque<float> recent_ms;
  std::vector<KernelTotal> kernels;  ///< Of the last frame, like the next.
  std::vector<MovableText> texts;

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
    std::vector<LaunchTime> launches;
    std::string device;
    std::vector<MovableText> texts;
  };

  void finish(const Result& result);

  Worker* worker_;
  Presenter* presenter_;
  std::optional<Request> asked_;
  bool under_way_ = false, explained_ = false;
  double draft_fineness_ = 0.5, last_fineness_ = 1;
  std::string device_;
};

}  // namespace burin::viewer
