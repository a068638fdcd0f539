#include "host/edit/placed_windows.h"

#include <fmt/core.h>

namespace burin {

void PlacedWindows::update(const std::vector<Cutaway>& cutaways, const std::vector<std::uint64_t>& surface_key,
                           const std::function<Isosurface(const Cutaway&)>& surface_of, const Notify& reject) {
  input_.update({cutaways, surface_key}, [&] {
    prisms_.clear();
    maps_.clear();
    ++placings_;
    problems_.assign(cutaways.size(), "");
    for (std::size_t i = 0; i < cutaways.size(); ++i) {
      if (!cutaways[i].visible) continue;
      try {
        const WindowMaps made = map_window(*device_, surface_of(cutaways[i]), cutaways[i]);
        maps_.emplace_back(*device_).upload(made.maps);
        prisms_.emplace_back(made.cut).maps = maps_.back().data();
      } catch (const DeviceFailure&) {
        throw;
      } catch (const Error& error) {
        problems_[i] = error.what();
        reject(fmt::format("cutaways[{}]: {}", i, error.what()));
      }
    }
  });
}

}  // namespace burin
