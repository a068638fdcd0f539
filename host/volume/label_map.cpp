// Tells label maps from scans. In a label map a voxel's neighbours have its own value or the background's, however thin
// the structure is. In a scan they have other values, by noise or by partial volume.
#include "host/volume/label_map.h"

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "host/volume/flat_regions.h"
#include "host/volume/label_runs.h"

namespace burin {
namespace {

/// The faces of one value's voxels, by what lies across them.
struct ValueContacts {
  double voxels = 0;
  double same = 0, background = 0, other = 0;
  double near = 0;  ///< Those among `other` across which the stored value changes by a small step.
};

struct ContactSample {
  std::unordered_map<float, ValueContacts> values;  ///< By stored value, without the background.
  double labelled = 0, background = 0;              ///< Voxels.
  bool whole = true;
};

/// Looks at one row in `stride`.
template <class T>
ContactSample sample_contacts(std::span<const T> voxels, const VoxelView& view, std::size_t stride) {
  constexpr double most_labelled = 1e6;
  const LabelCoding coding{view.scale, view.offset, std::is_integral_v<T>};
  const auto zero = static_cast<float>(coding.stored_background());
  const auto row_length = static_cast<std::size_t>(view.size.x);
  const std::array steps{std::size_t{1}, row_length, row_length * view.size.y};
  ContactSample sample;
  for (std::size_t first = 0; first < voxels.size() / row_length; first += stride) {
    // The jitter keeps the rows from falling into a few planes.
    const std::size_t row = min(first + (first * 2654435761U >> 16U) % stride, voxels.size() / row_length - 1);
    const std::span<const T> line = voxels.subspan(row * row_length, row_length);
    for (Int3 at{0, static_cast<int>(row % view.size.y), static_cast<int>(row / view.size.y)}; at.x < view.size.x;
         ++at.x) {
      const auto own = static_cast<float>(line[at.x]);
      if (own == zero) {
        ++sample.background;
        continue;
      }
      ValueContacts& contacts = sample.values[own];
      if (contacts.voxels++ == 0 && !coding.label_of(own)) return {.whole = false};
      ++sample.labelled;
      const std::size_t index = row * row_length + at.x;
      const auto count = [&](float across) {
        ++(across == own ? contacts.same : (across == zero ? contacts.background : contacts.other));
        if (across != own && across != zero && abs((across - own) * view.scale) < 2.5F) ++contacts.near;
      };
      for (int axis = 0; axis < 3; ++axis) {
        if (at[axis] > 0) count(voxels[index - steps.at(axis)]);
        if (at[axis] + 1 < view.size[axis]) count(voxels[index + steps.at(axis)]);
      }
    }
    if (sample.labelled > most_labelled) break;
  }
  return sample;
}

bool has_label_contacts(const ContactSample& sample) {
  ValueContacts all;
  std::size_t solid = 0;
  for (const auto& [value, contacts] : sample.values) {
    all.same += contacts.same;
    all.background += contacts.background;
    all.other += contacts.other;
    all.near += contacts.near;
    solid += contacts.same >= contacts.other ? 1 : 0;
  }
  const std::size_t count = sample.values.size();
  const bool noisy = all.same < 1.5 * all.other;
  // Most values of a blurred edge fill no region.
  const bool blurred = count > 4 && 2 * solid < count;
  // A gentle slope, once rounded, is a stack of many bands that touch little but the next.
  const bool terraced = count > 12 && all.near > 0.8 * (all.other + all.background);
  return !noisy && !blurred && !terraced;
}

/// None if a value is not whole, or if it is a synthetic CT scan.
std::optional<ContactSample> contacts_of(const VolumeData& data) {
  constexpr std::size_t sampled_voxels = 500'000;
  constexpr double enough_labelled = 3000;
  ContactSample sample;
  // Sparse labels need more rows.
  for (std::size_t stride = 1 + data.voxels.count() / sampled_voxels;; stride = (stride + 7) / 8) {
    sample = data.visit([&](auto voxels) { return sample_contacts(voxels, data.voxels, stride); });
    if (!sample.whole) return std::nullopt;
    if (sample.labelled >= enough_labelled || stride == 1) break;
  }
  // A negative value that outnumbers the background is air.
  const auto is_air = [&](const auto& entry) {
    return entry.first * data.voxels.scale + data.voxels.offset < -100 && entry.second.voxels > sample.background;
  };
  if (std::ranges::any_of(sample.values, is_air)) return std::nullopt;
  return sample;
}

}  // namespace

bool is_label_map(const Volume& volume) {
  const VolumeData& data = VolumeData::of(volume);
  if (data.segmented) return true;
  if (data.low == data.high || data.low > 1.25 || data.high < -0.25) return false;
  const std::optional<ContactSample> sample = contacts_of(data);
  return sample && has_label_contacts(*sample);
}

bool has_flat_regions(const Volume& volume) {
  const VolumeData& data = VolumeData::of(volume);
  const std::optional<ContactSample> sample = data.low < data.high ? contacts_of(data) : std::nullopt;
  if (!sample) return false;
  ValueContacts all;
  std::size_t solid = 0;
  for (const auto& [value, contacts] : sample->values) {
    all.other += contacts.other;
    all.near += contacts.near;
    // A cube of two voxels a side has as many faces within as without.
    solid += 2 * contacts.same >= contacts.other ? 1 : 0;
  }
  const std::size_t count = sample->values.size();
  return 5 * solid >= 4 * count && (count <= 12 || all.near < 0.6 * all.other);
}

}  // namespace burin
