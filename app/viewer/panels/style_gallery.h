#pragma once

#include "app/viewer/app.h"

namespace burin::viewer {

/// A button for each style, with a small picture of the open scene in it.
class StyleGallery {
 public:
  void draw(App& app);

 private:
  struct Thumbnail {
    Texture texture;
    bool is_current = false;
  };

  /// One at a time, and only while the worker has nothing else to do.
  void refresh(App& app, const std::vector<Style>& styles);

  std::array<Thumbnail, 9> thumbnails_;
  std::optional<Scene> subject_;
  double changed_at_ = 0;
};

}  // namespace burin::viewer
