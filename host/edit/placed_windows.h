#pragma once

#include <deque>

#include "cuda/runtime/buffer.h"
#include "host/base/memo.h"
#include "host/surface/window_maps.h"

namespace burin {

/// A volume's cutaway windows, placed on its surface. The scan and its parts share them.
class PlacedWindows {
 public:
  explicit PlacedWindows(Device& device) : device_(&device) {}

  /// `surface_of` gives the surface of a window, and `surface_key` changes with what it would give. A window that
  /// cannot be placed is left out, and `reject` is told why.
  void update(const std::vector<Cutaway>& cutaways, const std::vector<std::uint64_t>& surface_key,
              const std::function<Isosurface(const Cutaway&)>& surface_of, const Notify& reject);

  [[nodiscard]] const std::vector<CutawayPrism>& prisms() const { return prisms_; }
  /// 0 while there are none.
  [[nodiscard]] std::uint64_t revision() const { return prisms_.empty() ? 0 : placings_; }
  /// For each cutaway, why it was rejected, or nothing.
  [[nodiscard]] const std::vector<std::string>& problems() const { return problems_; }

 private:
  Device* device_;
  Memo<std::pair<std::vector<Cutaway>, std::vector<std::uint64_t>>> input_;
  std::deque<Buffer<float>> maps_;
  std::vector<CutawayPrism> prisms_;
  std::uint64_t placings_ = 0;
  std::vector<std::string> problems_;
};

}  // namespace burin
