// The form for a file of voxels with no header.
#include <fmt/core.h>

#include "app/viewer/files/files.h"
#include "app/viewer/ui/control_log.h"
#include "app/viewer/ui/widgets.h"

namespace burin::viewer {
namespace {

class RawForm {
 public:
  using Then = std::function<void(const std::optional<Reading>&)>;

  RawForm(const fs::path& path, Then then) : name_(path.filename()), then_(std::move(then)) {
    std::error_code unknown;
    bytes_ = static_cast<double>(fs::file_size(path, unknown));
    is_packed_ = extension_of(path) == ".gz" || extension_of(path) == ".bz2";
    for (const VoxelType type : {VoxelType::uint8, VoxelType::uint16, VoxelType::float32}) {
      const int side = static_cast<int>(std::round(std::cbrt(bytes_ / bytes_of(type))));
      if (std::pow(side, 3) * bytes_of(type) == bytes_)
        std::tie(size_, type_) = std::pair(Volume::Size{side, side, side}, type);
    }
  }

  /// Returns false when it is done.
  bool operator()() {
    note(name_ + " is in no format that Burin knows. If it holds raw voxels, say how they are laid out.");
    label("Voxels");
    if (std::exchange(wants_focus_, false)) ImGui::SetKeyboardFocusHere();
    ImGui::InputInt3("##size", size_.data());
    log_control("Voxels");
    tooltip("Along the fastest axis first. Tab goes to the next number.");
    for (int& side : size_) side = clamp(side, 0, 65535);
    choice("Type", type_, "Of one voxel.");
    vector("Spacing", spacing_, "%.4g", "In millimetres. Double-click a number to type it.");
    label("Header");
    ImGui::InputInt("##header", &reading_.header_bytes, 0);
    tooltip("Bytes to skip at the start.");
    reading_.header_bytes = max(reading_.header_bytes, 0);
    checkbox("Big-endian", reading_.big_endian, "A voxel's most significant byte comes first.");

    const double needed = 1.0 * size_[0] * size_[1] * size_[2] * bytes_of(type_) + reading_.header_bytes;
    const bool fits = std::ranges::min(size_) > 1 && std::ranges::min(spacing_) > 0 && (is_packed_ || needed == bytes_);
    if (!is_packed_)
      fact("File", fmt::format("{:.0f} bytes{}", bytes_,
                               needed == bytes_ ? ", which fits" : fmt::format("; this needs {:.0f}", needed)));
    ImGui::BeginDisabled(!fits);
    const bool accepted = toggle("Open", fits, "", em(7)) || (fits && enter_pressed());
    ImGui::EndDisabled();
    ImGui::SameLine();
    const bool cancelled = button("Cancel", "", em(7)) || escape_pressed();
    reading_.size = size_;
    reading_.type = name_of(type_);
    reading_.spacing = spacing_;
    if (accepted || cancelled) then_(accepted ? std::optional(reading_) : std::nullopt);
    return !accepted && !cancelled;
  }

 private:
  std::string name_;
  Then then_;
  double bytes_ = 0;
  bool is_packed_ = false, wants_focus_ = true;
  Volume::Size size_{256, 256, 256};
  VoxelType type_ = VoxelType::uint8;
  Vector spacing_{1, 1, 1};
  Reading reading_;
};

}  // namespace

void ask_for_raw_layout(App& app, const fs::path& path,
                        const std::function<void(const std::optional<Reading>&)>& then) {
  app.dialogs.show("Raw voxels", RawForm(path, then), 28);
}

}  // namespace burin::viewer
