// Finds the pieces of an isosurface that are not the subject: specks, and the scanner's table or head holder.
#pragma once

#include "host/segment/pieces.h"
#include "host/volume/statistics.h"

namespace burin {

enum class PieceKind : std::uint8_t { subject, speck, table };

/// The voxels of a mask of a CT scan's skin that are a table or a holder, even where they touch the body.
[[nodiscard]] Runs touching_tables(const VoxelMask& mask, const VolumeData& scan, const VoxelView& placed,
                                   const CtScale& ct);

/// For each piece of what lies above `iso`. Lengths are judged against the subject's own size, so that the rules hold
/// for a mouse as for a patient.
[[nodiscard]] std::vector<PieceKind> classify_pieces(Device& device, const VolumeData& scan,
                                                     const Statistics& statistics, double iso, const Pieces& pieces);

}  // namespace burin
