#include "host/warp/displacement_file.h"

#include <algorithm>

#include "host/input/byte_stream.h"
#include "host/input/readers.h"
#include "host/input/text_header.h"
#include "host/volume/phantoms.h"

namespace burin {
namespace {

/// FSL counts millimetres along a grid's own axes from its first voxel, with x mirrored if those are right-handed.
AffineMap voxel_to_fsl(const Int3& size, const AffineMap& to_world) {
  const glm::dvec3 spacing = column_lengths(to_world.linear);
  const bool is_mirrored = determinant(to_world.linear) > 0;
  return {diagonal_matrix(spacing * glm::dvec3{is_mirrored ? -1 : 1, 1, 1}),
          {is_mirrored ? spacing.x * (size.x - 1) : 0, 0, 0}};
}

template <class Change>
void change_vectors(DisplacementField& field, const Change& change) {
  for (std::size_t i = 0; i < field.vectors.size(); ++i) {
    const glm::dvec3 voxel(i % field.size.x, i / field.size.x % field.size.y, i / field.size.x / field.size.y);
    field.vectors[i] = vec_cast<float>(change(voxel, to_glm(field.vectors[i])));
  }
}

/// Its vectors lead from the field's grid into the source's. No file says whether they are relative or absolute; as in
/// FSL, the reading under which they vary less is taken.
void convert_from_fsl(DisplacementField& field, const WarpedGrid& source) {
  const AffineMap own = voxel_to_fsl(field.size, field.to_world);
  const AffineMap to_source_voxel = inverse(voxel_to_fsl(source.size, source.to_world));
  const glm::dvec3 middle = own((to_glm(field.size) - 1.0) / 2.0);
  double along = 0;
  double spread = 0;
  change_vectors(field, [&](const glm::dvec3& voxel, const glm::dvec3& vector) {
    along += dot(vector, own(voxel) - middle);
    spread += dot(own(voxel) - middle, own(voxel) - middle);
    return vector;
  });
  const bool is_absolute = along > 0.5 * spread;
  if (is_absolute) field.guess = "FSL's field does not say so, but its vectors look absolute, and are taken as such";
  change_vectors(field, [&](const glm::dvec3& voxel, const glm::dvec3& vector) {
    return source.to_world(to_source_voxel(vector + (is_absolute ? glm::dvec3{} : own(voxel)))) - field.to_world(voxel);
  });
}

/// FLIRT and NiftyReg both write four rows of numbers, which mean different things.
void refuse_bare_matrix(std::string start) {
  std::ranges::replace_if(start, [](char letter) { return letter == '\n' || letter == '\r'; }, ' ');
  if (numbers_in(start).size() == 16)
    throw Error(
        "it is a bare matrix, as FLIRT and NiftyReg write; convert it to ITK's format with c3d_affine_tool, or to a "
        "field with convertwarp or reg_transform");
}

}  // namespace

DisplacementField load_displacements(const std::filesystem::path& path, std::optional<Space> space,
                                     const WarpedGrid& source) {
  using Kind = VectorComponent::Kind;
  if (is_phantom(path)) throw Error(path.string() + ": a phantom is not a displacement field");
  DisplacementField field;
  about(path.string(), [&] {
    if (std::error_code missing; !fs::is_regular_file(path, missing)) return;
    const std::string start = start_of(path, 512);
    refuse_bare_matrix(start);
    if (is_itk_transform(start)) field.transform = parse_itk_transform(read_file(path));
  });
  if (field.transform) return field;

  Kind kind = Kind::displacement;
  for (int axis = 0; axis < 3; ++axis) {
    VectorComponent component{axis};
    const Volume volume = read_volume(path, {.component = &component});
    const VolumeData& data = VolumeData::of(volume);
    const double sign = !space ? component.sign_to_ras : (space == Space::lps && axis < 2 ? -1 : 1);
    kind = space ? (space == Space::fsl ? Kind::fsl : Kind::displacement) : component.kind;
    field.size = data.voxels.size;
    field.to_world = data.to_world;
    field.vectors.resize(data.voxels.count());
    data.visit([&](auto stored) {
      for (std::size_t i = 0; i < stored.size(); ++i)
        field.vectors[i][axis] =
            static_cast<float>(sign * (static_cast<double>(stored[i]) * data.voxels.scale + data.voxels.offset));
    });
  }
  if (kind == Kind::fsl) convert_from_fsl(field, source);
  if (kind == Kind::position)
    change_vectors(field,
                   [&](const glm::dvec3& voxel, const glm::dvec3& place) { return place - field.to_world(voxel); });
  if (kind == Kind::unmarked)
    field.guess =
        "its header does not say what its vectors are, so they are taken as LPS, as ITK writes them; the key space "
        "sets that, such as to fsl";
  return field;
}

}  // namespace burin
