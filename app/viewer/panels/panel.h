#pragma once

#include <burin/style.h>

#include <optional>

#include "app/viewer/registry.h"

namespace burin::viewer {

/// Something that can be selected: an item of the active volume or of the scene, or a whole panel.
struct Item {
  std::string_view panel = "Look";
  int index = -1;    ///< -1 for the panel itself.
  std::string part;  ///< A part is known by its name, since the list of parts lags behind the scene.

  bool operator==(const Item& other) const {
    return panel == other.panel && part == other.part && (!part.empty() || index == other.index);
  }
};

/// An item's line in the outliner.
struct ItemRow {
  Item item;
  std::string title;
  std::optional<bool> visible;  ///< None if it cannot be hidden.
  bool can_rename = true;
  std::optional<Color> swatch;
};

enum class Listing : std::uint8_t {
  pinned,  ///< It has no items, and a button above the outliner.
  flat,    ///< Its items have no heading.
  grouped
};

/// One kind of item: it lists them for the outliner, changes them, and shows the properties of the selected one.
class Panel {
 public:
  struct Info {
    int order;
    const char* name;
    Icon icon;
    const char* help;
    Listing listing = Listing::grouped;
  };

  Panel() = default;
  Panel(const Panel&) = delete;
  Panel& operator=(const Panel&) = delete;
  virtual ~Panel() = default;

  [[nodiscard]] virtual std::vector<ItemRow> rows(App& /*app*/) { return {}; }
  /// The properties that its items share, and ways to add one.
  virtual void draw_page(App& /*app*/) {}

  // These get an item that rows() has just given.
  virtual void draw_item(App& app, const Item& /*item*/) { draw_page(app); }
  [[nodiscard]] virtual std::string warning(App& /*app*/, const Item& /*item*/) { return ""; }
  /// It was clicked in the outliner.
  virtual void selected(App& /*app*/, const Item& /*item*/) {}
  virtual void show(App& app, const std::vector<Item>& items, bool visible);
  /// Shows it alone; or all again, if it was alone.
  virtual void solo(App& app, const Item& item);
  virtual void rename(App& /*app*/, const Item& /*item*/, const std::string& /*name*/) {}
  virtual void remove(App& /*app*/, const Item& /*item*/) {}

 protected:
  /// An item's key `visible`, if it has one.
  [[nodiscard]] virtual bool* visibility(App& /*app*/, int /*index*/) { return nullptr; }
};

/// For a list in the scene whose members have the keys `name` and `visible`, or some of those.
template <class Member>
class ListPanel : public Panel {
 protected:
  explicit ListPanel(std::string_view name) : name_(name) {}

  [[nodiscard]] virtual std::vector<Member>& list(App& app) = 0;
  /// Of a member with no name.
  [[nodiscard]] virtual std::string default_title(const Member& member, int number) = 0;

  std::vector<ItemRow> rows(App& app) override {
    std::vector<ItemRow> all;
    for (int index = 0; Member & member : list(app)) {
      const std::string* name = name_key(member);
      const bool* visible = visibility(app, index);
      all.push_back({{name_, index},
                     name != nullptr && !name->empty() ? *name : default_title(member, index + 1),
                     visible != nullptr ? std::optional(*visible) : std::nullopt,
                     name != nullptr});
      ++index;
    }
    return all;
  }

  void rename(App& app, const Item& item, const std::string& name) override {
    if (std::string* key = name_key(list(app).at(item.index))) *key = name;
  }
  void remove(App& app, const Item& item) override { list(app).erase(list(app).begin() + item.index); }

  bool* visibility([[maybe_unused]] App& app, [[maybe_unused]] int index) override {
    if constexpr (requires(Member member) { member.visible; }) return &list(app).at(index).visible;
    return nullptr;
  }

 private:
  static std::string* name_key([[maybe_unused]] Member& member) {
    if constexpr (requires { member.name; }) return &member.name;
    if constexpr (requires { member.text; }) return &member.text;
    return nullptr;
  }

  std::string_view name_;
};

}  // namespace burin::viewer
