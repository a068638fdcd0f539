#include "app/viewer/window.h"

#include <epoxy/gl.h>
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <backends/imgui_impl_glfw.h>
#include <backends/imgui_impl_opengl3.h>
#include <burin/error.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "app/viewer/ui/fonts.h"
#include "app/viewer/ui/theme.h"

namespace burin::viewer {
namespace {

[[noreturn]] void no_window(const std::string& what) {
  const char* cause = nullptr;
  glfwGetError(&cause);
  const std::string message = what + (cause != nullptr ? std::string(" (") + cause + ")" : "");
  glfwTerminate();
  throw Error(message + ". To draw to a file, use: burin render INPUT -o picture.png");
}

Window& owner(GLFWwindow* window) { return *static_cast<Window*>(glfwGetWindowUserPointer(window)); }

// Dear ImGui 1.86 takes input as a state. Later versions take events, of which the last in a frame counts.
#if IMGUI_VERSION_NUM >= 18900
void give_key(GLFWwindow* window, int key, int action, int modifiers) {
  ImGuiIO& io = ImGui::GetIO();
  const bool down = action != GLFW_RELEASE;
  if (key >= GLFW_KEY_A && key <= GLFW_KEY_Z) {  // The back end would apply the keyboard's layout a second time.
    io.AddKeyEvent(static_cast<ImGuiKey>(ImGuiKey_A + key - GLFW_KEY_A), down);
  } else {
    ImGui_ImplGlfw_KeyCallback(window, key, 0, action, modifiers);
  }
  // The back end reads the modifiers as they are now, which is too late for a key that has waited in the queue.
  const auto give_modifier = [&](ImGuiKey modifier, int bit, int left, int right) {
    io.AddKeyEvent(modifier, key == left || key == right ? down : (modifiers & bit) != 0);
  };
  give_modifier(ImGuiMod_Ctrl, GLFW_MOD_CONTROL, GLFW_KEY_LEFT_CONTROL, GLFW_KEY_RIGHT_CONTROL);
  give_modifier(ImGuiMod_Shift, GLFW_MOD_SHIFT, GLFW_KEY_LEFT_SHIFT, GLFW_KEY_RIGHT_SHIFT);
  give_modifier(ImGuiMod_Alt, GLFW_MOD_ALT, GLFW_KEY_LEFT_ALT, GLFW_KEY_RIGHT_ALT);
}

void give_mouse(const std::array<float, 2>& place, const std::array<bool, 3>& buttons) {
  ImGuiIO& io = ImGui::GetIO();
  io.ConfigInputTrickleEventQueue = false;  // feed_events() spreads the events over frames.
  io.AddMousePosEvent(place[0], place[1]);
  for (int button = 0; button < std::ssize(buttons); ++button) io.AddMouseButtonEvent(button, buttons.at(button));
}
#else
void give_key(GLFWwindow* window, int key, int action, int modifiers) {
  ImGui_ImplGlfw_KeyCallback(window, key, 0, action, modifiers);
}

void give_mouse(const std::array<float, 2>& place, const std::array<bool, 3>& buttons) {
  ImGui::GetIO().MousePos = {place[0], place[1]};
  std::ranges::copy(buttons, ImGui::GetIO().MouseDown);
}
#endif

}  // namespace

Window::Window(double scale, const std::array<int, 2>& size) : forced_scale_(scale) {
  if (glfwInit() == GLFW_FALSE) no_window("the viewer needs a display, and found none");
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  float screen_scale = 1;
  std::array<int, 2> room{1 << 14, 1 << 14};
  if (GLFWmonitor* monitor = glfwGetPrimaryMonitor()) {
    glfwGetMonitorContentScale(monitor, &screen_scale, nullptr);
    glfwGetMonitorWorkarea(monitor, nullptr, nullptr, room.data(), &room[1]);
  }
  const double factor = scale > 0 ? scale : std::max(screen_scale, 1.0F);
  window_ = glfwCreateWindow(std::min(size[0] > 0 ? size[0] : static_cast<int>(1280 * factor), room[0]),
                             std::min(size[1] > 0 ? size[1] : static_cast<int>(880 * factor), room[1]), "Burin",
                             nullptr, nullptr);
  if (window_ == nullptr) no_window("the viewer needs OpenGL 3.3, and cannot open a window");
  glfwMakeContextCurrent(window_);
  glfwSwapInterval(1);

  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  ImGui::GetIO().MouseDoubleClickTime = 0.45F;
  ImGui_ImplGlfw_InitForOpenGL(window_, false);
  ImGui_ImplOpenGL3_Init("#version 330 core");
  listen();
}

Window::~Window() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
  glfwTerminate();
}

void Window::listen() {
  using Kind = Event::Kind;
  glfwSetWindowUserPointer(window_, this);
  glfwSetCursorPosCallback(window_,
                           [](GLFWwindow* w, double x, double y) { owner(w).events_.push_back({Kind::move, x, y}); });
  glfwSetScrollCallback(window_,
                        [](GLFWwindow* w, double x, double y) { owner(w).events_.push_back({Kind::wheel, x, y}); });
  glfwSetMouseButtonCallback(window_, [](GLFWwindow* w, int button, int action, int modifiers) {
    if (button < 3) owner(w).events_.push_back({Kind::button, 0, 0, button, action, modifiers});
  });
  glfwSetKeyCallback(window_, [](GLFWwindow* w, int key, int scan_code, int action, int modifiers) {
    // Shortcuts go by the letter on the key, not by its place on a US keyboard.
    const char* name = key >= GLFW_KEY_KP_0 ? nullptr : glfwGetKeyName(key, scan_code);
    if (name != nullptr && name[0] >= 'a' && name[0] <= 'z') key = GLFW_KEY_A + name[0] - 'a';
    if (key >= 0) owner(w).events_.push_back({Kind::key, 0, 0, key, action, modifiers});
  });
  glfwSetCharCallback(window_, [](GLFWwindow* w, unsigned letter) {
    owner(w).events_.push_back({Kind::letter, 0, 0, static_cast<int>(letter)});
  });
  glfwSetDropCallback(
      window_, [](GLFWwindow* w, int count, const char** paths) { owner(w).dropped = count > 0 ? paths[0] : ""; });
  glfwSetWindowCloseCallback(window_, [](GLFWwindow* w) { owner(w).close_asked = true; });
}

void Window::wake() {
  woken_ = true;
  glfwPostEmptyEvent();
}

void Window::wake_in(double seconds) {
  const double time = glfwGetTime() + seconds;
  alarm_ = alarm_ > 0 ? std::min(alarm_, time) : time;
}

void Window::wait(bool expects_wake) {
  if (!minimised() && (!events_.empty() || frames_to_settle_ > 0)) {
    frames_to_settle_ = std::max(frames_to_settle_ - 1, 0);
    // With OpenGL in software, a frame that only settles the layout would hold up the picture that is nearly done.
    const double end = glfwGetTime() + 0.06;
    while (expects_wake && events_.empty() && !woken_ && glfwGetTime() < end)
      glfwWaitEventsTimeout(std::max(end - glfwGetTime(), 1e-3));
    woken_ = false;
    return glfwPollEvents();
  }
  if (alarm_ > 0) {
    glfwWaitEventsTimeout(std::max(alarm_ - glfwGetTime(), 1e-3));
  } else {
    glfwWaitEvents();
  }
  woken_ = false;
  if (alarm_ <= glfwGetTime()) alarm_ = 0;
  frames_to_settle_ = 1;  // Dear ImGui lays some things out a frame late.
}

bool Window::minimised() const {
  std::array<int, 2> size{};
  glfwGetFramebufferSize(window_, size.data(), &size[1]);
  return size[0] == 0 || size[1] == 0 || glfwGetWindowAttrib(window_, GLFW_ICONIFIED) != 0;
}

/// Dear ImGui sees one state for each frame. So a frame takes the events up to the first press or
/// release, and no click or keystroke is lost, however slow the frame.
void Window::feed_events() {
  using Kind = Event::Kind;
  ImGuiIO& io = ImGui::GetIO();
  pressed.clear();
  if (!events_.empty()) frames_to_settle_ = std::max(frames_to_settle_, 3);
  frames_without_keys_ = std::max(frames_without_keys_ - 1, 0);
  for (bool moved = false, full = false; !events_.empty() && !full; events_.pop_front()) {
    const Event& event = events_.front();
    if (event.kind == Kind::button && moved) break;
    if (frames_without_keys_ > 0 && (event.kind == Kind::key || event.kind == Kind::letter)) break;
    if (event.kind == Kind::move) mouse_ = {static_cast<float>(event.x), static_cast<float>(event.y)};
    if (event.kind == Kind::button) buttons_.at(event.code) = event.action == GLFW_PRESS;
    if (event.kind == Kind::wheel) io.MouseWheel += static_cast<float>(event.y);
    if (event.kind == Kind::letter) io.AddInputCharacter(event.code);
    if (event.kind == Kind::key) {
      give_key(window_, event.code, event.action, event.modifiers);
      if (event.action != GLFW_RELEASE)
        pressed.push_back({event.code, event.modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_SHIFT | GLFW_MOD_ALT)});
    }
    const bool is_typing =
        event.code <= GLFW_KEY_GRAVE_ACCENT && (event.modifiers & GLFW_MOD_CONTROL) == 0 && io.WantTextInput;
    moved = moved || event.kind == Kind::move;
    full = event.kind == Kind::button || (event.kind == Kind::key && !is_typing);
  }
  give_mouse(mouse_, buttons_);
}

void Window::set_scale(float scale) {
  if (scale == scale_ && !fonts_are_outdated()) return;
  apply_theme(scale);
  if (std::exchange(scale_, scale) == 0) return;  // The first frame makes the texture.
  ImGui_ImplOpenGL3_DestroyFontsTexture();
  ImGui_ImplOpenGL3_CreateFontsTexture();
}

void Window::begin_frame() {
  float screen_scale = 1;
  glfwGetWindowContentScale(window_, &screen_scale, nullptr);
  set_scale(forced_scale_ > 0 ? static_cast<float>(forced_scale_) : std::max(std::round(4 * screen_scale) / 4, 1.0F));
  ImGui_ImplOpenGL3_NewFrame();
  ImGui_ImplGlfw_NewFrame();
  feed_events();
  ImGui::NewFrame();
  glClearColor(desk_color.x, desk_color.y, desk_color.z, 1);
  glClear(GL_COLOR_BUFFER_BIT);
}

void Window::draw_interface() {
  ImGui::Render();
  is_drawn_ = events_.empty();
  if (is_drawn_) ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

Picture Window::screenshot() const {
  Picture picture;
  auto& [width, height] = picture.size;
  glfwGetFramebufferSize(window_, &width, &height);
  picture.rgba.resize(std::size_t{4} * width * height);
  for (int y = 0; y < height; ++y)
    glReadPixels(0, height - 1 - y, width, 1, GL_RGBA, GL_UNSIGNED_BYTE, &picture.rgba[std::size_t{4} * width * y]);
  for (std::size_t alpha = 3; alpha < picture.rgba.size(); alpha += 4) picture.rgba[alpha] = 255;
  return picture;
}

void Window::swap() const {
  if (is_drawn_) glfwSwapBuffers(window_);
}

void Window::set_title(const std::string& title) {
  if (title != title_) glfwSetWindowTitle(window_, (title_ = title).c_str());
}

}  // namespace burin::viewer
