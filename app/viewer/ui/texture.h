#pragma once

#include <burin/drawing.h>
#include <imgui.h>

namespace burin::viewer {

/// A picture that OpenGL can draw.
class Texture {
 public:
  Texture();
  Texture(const Texture&) = delete;
  Texture& operator=(const Texture&) = delete;
  ~Texture();

  void upload(const Picture& picture) { fill(picture.size, picture.rgba.data()); }
  /// Copies from a pixel buffer, within OpenGL.
  void copy_from(unsigned buffer, const std::array<int, 2>& size);
  /// Binds it, to be drawn this many pixels wide.
  void bind(float width);
  /// For ImGui::Image(), this many pixels wide.
  [[nodiscard]] ImTextureID id(float width);
  [[nodiscard]] const std::array<int, 2>& size() const { return size_; }

 private:
  void fill(const std::array<int, 2>& size, const void* pixels);

  unsigned name_ = 0;
  std::array<int, 2> size_{};
  bool has_mipmaps_ = false;
};

}  // namespace burin::viewer
