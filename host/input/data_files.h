// Numbers that lie one after another, in one file or several.
#pragma once

#include "host/input/byte_stream.h"
#include "host/input/voxel_stream.h"

namespace burin {

enum class Spelling : std::uint8_t { binary, decimal, hex };

struct DataFiles {
  std::vector<fs::path> files;  ///< Each holds an equal part.
  bool detached = false;        ///< They are not the file that was asked for, so errors name them.
  std::uint64_t start = 0;      ///< The place in each file from which the following count.
  std::int64_t line_skip = 0;
  std::int64_t byte_skip = 0;  ///< After decoding. -1 means that the data ends where the file does.
  Coding coding = Coding::raw;
  Spelling spelling = Spelling::binary;
  bool swapped = false;
};

/// Gives `count` numbers. It first makes sure that the files are there, and are large enough.
[[nodiscard]] ReadVoxels read_data(const DataFiles& data, VoxelType type, double count);

/// The files that a header names: one, a pattern such as "slice%03d.raw 1 90 1", or "LIST" and the lines after it.
[[nodiscard]] std::vector<fs::path> files_named(const fs::path& header, const std::string& value,
                                                std::span<const std::string> later_lines);

}  // namespace burin
