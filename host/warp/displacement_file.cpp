#include "host/warp/displacement_file.h"

#include "host/input/readers.h"
#include "host/volume/phantoms.h"

namespace burin {

DisplacementField load_displacements(const std::filesystem::path& path, std::optional<Space> space) {
  if (is_phantom(path)) throw Error(path.string() + ": a phantom is not a displacement field");
  DisplacementField field;
  for (int axis = 0; axis < 3; ++axis) {
    VectorComponent component{axis};
    const Volume volume = read_volume(path, {.component = &component});
    const VolumeData& data = VolumeData::of(volume);
    const double sign = !space ? component.sign_to_ras : (space == Space::lps && axis < 2 ? -1 : 1);
    field.size = data.voxels.size;
    field.to_world = data.to_world;
    field.vectors.resize(data.voxels.count());
    data.visit([&](auto stored) {
      for (std::size_t i = 0; i < stored.size(); ++i) {
        field.vectors[i][axis] =
            static_cast<float>(sign * (static_cast<double>(stored[i]) * data.voxels.scale + data.voxels.offset));
      }
    });
  }
  return field;
}

}  // namespace burin
