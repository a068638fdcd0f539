// Panels and tools. Each is one file in panels/ or tools/, which registers itself:
//
//   const Register<Panel, MyPanel> my_panel({50, "Mine", "What it is for."});
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <string_view>
#include <vector>

namespace burin::viewer {

class App;
class Canvas;

/// A page of the side bar.
class Panel {
 public:
  Panel() = default;
  Panel(const Panel&) = delete;
  Panel& operator=(const Panel&) = delete;
  virtual ~Panel() = default;

  virtual void draw(App& app) = 0;
};

/// What the left mouse button does on the picture.
class Tool {
 public:
  Tool() = default;
  Tool(const Tool&) = delete;
  Tool& operator=(const Tool&) = delete;
  virtual ~Tool() = default;

  /// Handles the mouse and draws overlays, in every frame in which the tool is chosen.
  virtual void use(App& app, const Canvas& canvas) = 0;
};

struct EntryInfo {
  int order;
  const char* name;
  const char* help;
  char key = 0;                 ///< The capital letter that chooses a tool.
  const char* panel = nullptr;  ///< The one that opens with a tool.
};

/// All the panels, or all the tools, and the one that is chosen.
template <class Kind>
class Registry {
 public:
  struct Entry {
    EntryInfo info;
    std::function<std::unique_ptr<Kind>()> make;
  };

  static std::vector<Entry>& all() {
    static std::vector<Entry> entries;
    return entries;
  }

  Registry() {
    std::ranges::sort(all(), {}, [](const Entry& entry) { return entry.info.order; });
    for (const Entry& entry : all()) made_.push_back(entry.make());
  }

  [[nodiscard]] Kind& current() { return *made_.at(chosen); }

  void choose(std::string_view name) {
    chosen = std::ranges::find(all(), name, [](const Entry& entry) { return entry.info.name; }) - all().begin();
  }

  std::size_t chosen = 0;

 private:
  std::vector<std::unique_ptr<Kind>> made_;
};

template <class Kind, class Part>
struct Register {
  explicit Register(const EntryInfo& info) { Registry<Kind>::all().push_back({info, std::make_unique<Part>}); }
};

}  // namespace burin::viewer
