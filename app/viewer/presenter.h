#pragma once

#include <burin/backend.h>

#include "app/viewer/interop.h"
#include "app/viewer/ui/texture.h"

namespace burin::viewer {

/// Gets frames from the renderer to the screen: through a buffer shared with CUDA where that works, and
/// otherwise by an upload.
class Presenter {
 public:
  Presenter(Backend backend, bool no_interop);
  Presenter(const Presenter&) = delete;
  Presenter& operator=(const Presenter&) = delete;
  ~Presenter();

  /// The GPU that the renderer must use for interop to work, if any.
  [[nodiscard]] std::optional<int> gpu() const { return gpu_; }

  /// Where the GPU is to write the next frame, or null if it is to be uploaded.
  [[nodiscard]] int* begin_frame(const std::array<int, 2>& size);
  /// The frame is in the shared buffer. Returns false if it was lost there, and must be drawn again.
  [[nodiscard]] bool take_shared();
  void take(const Picture& picture);
  void abandon_frame() { shared_.reset(); }

  [[nodiscard]] bool used_interop() const { return used_interop_; }
  /// Why interop is off, if it is.
  [[nodiscard]] const std::string& obstacle() const { return obstacle_; }

  /// Draws the last frame, or another picture, into a rectangle of the window.
  void draw(const ImVec2& corner, const ImVec2& size, Texture* other = nullptr);

 private:
  void give_up_interop(const std::string& why);

  std::optional<int> gpu_;
  std::string obstacle_;
  std::optional<SharedBuffer> shared_;
  bool used_interop_ = false;
  Texture frame_;
  unsigned program_ = 0, vertices_ = 0;
};

}  // namespace burin::viewer
