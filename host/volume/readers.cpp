#include "host/volume/readers.h"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/files.h"

namespace burin {

const Words& volume_endings() {
  static const Words endings{".nii", ".nii.gz", ".hdr", ".hdr.gz", ".img", ".img.gz", ".nrrd", ".nhdr"};
  return endings;
}

Volume read_volume(const fs::path& path, const ReadOptions& options) {
  const std::string name = path.string();
  if (is_phantom(path)) return make_phantom(std::string_view(name).substr(phantom_prefix.size()));

  const ReadOptions named{[&](const std::string& line) { options.notify(name + ": " + line); }, options.progress,
                          options.component};
  return about(name, [&] {
    check_readable(path);
    const std::string lowered = lower_case(name);
    if (std::ranges::none_of(volume_endings(), [&](std::string_view ending) { return lowered.ends_with(ending); })) {
      throw Error(fmt::format("unknown kind of file; a volume's name ends in {}", list_of(volume_endings())));
    }
    return lowered.ends_with(".nrrd") || lowered.ends_with(".nhdr") ? read_nrrd(path, named) : read_nifti(path, named);
  });
}

Volume load_volume(const fs::path& path, const Notify& notify) { return load_volume_as(path, {}, notify); }

Volume load_volume_as(const fs::path& path, const Reading& reading, const Notify& notify) {
  ReadOptions options{.reading = reading};
  if (notify) options.notify = notify;
  return read_volume(path, options);
}

}  // namespace burin
