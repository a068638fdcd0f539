#include "app/viewer/panels/panel.h"

namespace burin::viewer {

void Panel::show(App& app, const std::vector<Item>& items, bool visible) {
  for (const Item& item : items) {
    if (bool* key = visibility(app, item.index)) *key = visible;
  }
}

void Panel::solo(App& app, const Item& item) {
  std::vector<Item> others;
  bool is_alone = true;
  for (const ItemRow& row : rows(app)) {
    is_alone = is_alone && row.visible == (row.item == item);
    if (row.item != item) others.push_back(row.item);
  }
  show(app, others, is_alone);
  show(app, {item}, true);
}

}  // namespace burin::viewer
