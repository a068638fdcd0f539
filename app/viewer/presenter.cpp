#include "app/viewer/presenter.h"

#include <burin/error.h>
#include <epoxy/gl.h>

#include <cmath>

namespace burin {

std::string_view shader_source(std::string_view name);

namespace viewer {
namespace {

unsigned link_program(const std::string& name) {
  const unsigned program = glCreateProgram();
  for (const auto& [kind, ending] :
       {std::pair<GLenum, const char*>(GL_VERTEX_SHADER, ".vert"), {GL_FRAGMENT_SHADER, ".frag"}}) {
    const std::string source(shader_source(name + ending));
    const char* text = source.c_str();
    const unsigned shader = glCreateShader(kind);
    glShaderSource(shader, 1, &text, nullptr);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
  }
  glLinkProgram(program);
  int linked = 0;
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (linked != 0) return program;
  std::array<char, 1024> log{};
  glGetProgramInfoLog(program, log.size(), nullptr, log.data());
  throw Error("OpenGL refuses the shader " + name + ": " + log.data());
}

}  // namespace

Presenter::Presenter(Backend backend, bool no_interop) : program_(link_program("present")) {
  glGenVertexArrays(1, &vertices_);
  if (backend == Backend::cpu || no_interop) {
    give_up_interop("it is turned off");
    return;
  }
  try {
    gpu_ = gpu_of_opengl();
    use_gpu(*gpu_);
  } catch (const Error& error) {
    give_up_interop(error.what());
  }
}

Presenter::~Presenter() {
  glDeleteVertexArrays(1, &vertices_);
  glDeleteProgram(program_);
}

void Presenter::give_up_interop(const std::string& why) {
  shared_.reset();
  obstacle_ = why;
}

int* Presenter::begin_frame(const std::array<int, 2>& size) {
  if (!obstacle_.empty()) return nullptr;
  try {
    if (!shared_ || shared_->size() != size) shared_.emplace(size);
    return shared_->map();
  } catch (const Error& error) {
    give_up_interop(error.what());
    return nullptr;
  }
}

bool Presenter::take_shared() {
  try {
    shared_.value().unmap();
  } catch (const Error& error) {
    give_up_interop(error.what());
    return false;
  }
  frame_.copy_from(shared_->name(), shared_->size());
  return used_interop_ = true;
}

void Presenter::take(const Picture& picture) {
  if (shared_) give_up_interop("the CPU draws");
  frame_.upload(picture);
  used_interop_ = false;
}

void Presenter::draw(const ImVec2& corner, const ImVec2& size, Texture* other) {
  Texture& texture = other != nullptr ? *other : frame_;
  if (texture.size()[0] == 0) return;
  const ImGuiIO& io = ImGui::GetIO();
  const auto pixels = [&](float points) {
    return static_cast<int>(std::lround(points * io.DisplayFramebufferScale.x));
  };
  glViewport(pixels(corner.x), pixels(io.DisplaySize.y - corner.y - size.y), pixels(size.x), pixels(size.y));
  glUseProgram(program_);
  glBindVertexArray(vertices_);
  texture.bind(size.x * io.DisplayFramebufferScale.x);
  glDrawArrays(GL_TRIANGLES, 0, 3);
}

}  // namespace viewer
}  // namespace burin
