#pragma once

#include <zlib.h>

#include <filesystem>
#include <memory>
#include <span>

namespace burin {

/// A file to read from start to end, whether it is gzipped or not.
class GzipFile {
 public:
  explicit GzipFile(const std::filesystem::path& path);

  /// Returns how many bytes there were. Throws if compressed data is damaged.
  [[nodiscard]] std::size_t read(std::span<std::byte> to);
  void seek(std::int64_t offset);
  /// Throws if the data that was read fails the checksum that follows it.
  void finish();

 private:
  std::unique_ptr<gzFile_s, int (*)(gzFile)> file_;
};

}  // namespace burin
