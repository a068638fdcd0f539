// Panels, tools and drawers. Each is one file in the folder of that name, which registers itself:
//
//   const Register<Drawer, MyDrawer> my_drawer({50, "Mine", Icon::sample, "What it is for"});
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "app/viewer/ui/icons.h"

namespace burin::viewer {

class App;

/// A page of the drawer under the picture.
class Drawer {
 public:
  struct Info {
    int order;
    const char* name;
    Icon icon;
    const char* help;
  };

  Drawer() = default;
  Drawer(const Drawer&) = delete;
  Drawer& operator=(const Drawer&) = delete;
  virtual ~Drawer() = default;

  /// Beside the drawers' tabs.
  virtual void options(App& /*app*/) {}
  virtual void draw(App& app) = 0;
};

/// All the panels, all the tools or all the drawers, in their order.
template <class Kind>
class Registry {
 public:
  struct Maker {
    Kind::Info info;
    std::function<std::unique_ptr<Kind>()> make;
  };
  struct Entry {
    Kind::Info info;
    std::unique_ptr<Kind> own;
  };

  static std::vector<Maker>& makers() {
    static std::vector<Maker> all;
    return all;
  }

  Registry() {
    std::ranges::sort(makers(), {}, [](const Maker& maker) { return maker.info.order; });
    for (const Maker& maker : makers()) entries_.push_back({maker.info, maker.make()});
  }

  [[nodiscard]] auto begin() const { return entries_.begin(); }
  [[nodiscard]] auto end() const { return entries_.end(); }
  [[nodiscard]] int size() const { return static_cast<int>(entries_.size()); }
  /// Null if none has that name.
  [[nodiscard]] const Entry* find(std::string_view name) const {
    const auto found = std::ranges::find(entries_, name, [](const Entry& entry) { return entry.info.name; });
    return found == entries_.end() ? nullptr : &*found;
  }

 private:
  std::vector<Entry> entries_;
};

template <class Kind, class Own>
struct Register {
  explicit Register(const Kind::Info& info) { Registry<Kind>::makers().push_back({info, std::make_unique<Own>}); }
};

}  // namespace burin::viewer
