#include "app/viewer/ui/texture.h"

#include <epoxy/gl.h>

#include <bit>

namespace burin::viewer {

Texture::Texture() {
  glGenTextures(1, &name_);
  glBindTexture(GL_TEXTURE_2D, name_);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
}

Texture::~Texture() { glDeleteTextures(1, &name_); }

void Texture::fill(const std::array<int, 2>& size, const void* pixels) {
  glBindTexture(GL_TEXTURE_2D, name_);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size[0], size[1], 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
  size_ = size;
  has_mipmaps_ = false;
}

void Texture::copy_from(unsigned buffer, const std::array<int, 2>& size) {
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
  fill(size, nullptr);
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
}

void Texture::bind(float width) {
  glBindTexture(GL_TEXTURE_2D, name_);
  if (!has_mipmaps_ && 1.1F * width < static_cast<float>(size_[0])) {
    glGenerateMipmap(GL_TEXTURE_2D);
    has_mipmaps_ = true;
  }
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, has_mipmaps_ ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR);
}

ImTextureID Texture::id(float width) {
  bind(width);
  return std::bit_cast<ImTextureID>(std::uintptr_t{name_});
}

}  // namespace burin::viewer
