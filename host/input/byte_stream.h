#pragma once

#include <fstream>
#include <memory>
#include <span>

#include "host/base/files.h"

namespace burin {

/// `deflate` is gzip or zlib.
enum class Coding : std::uint8_t { raw, deflate, bzip2 };

/// `deflate` if the file starts as a gzip file does, and else `raw`.
[[nodiscard]] Coding coding_of(const fs::path& path);

/// A file's decoded bytes, from some place in it to its end.
class ByteStream {
 public:
  ByteStream(const fs::path& path, Coding coding, std::uint64_t start = 0);
  ByteStream(const ByteStream&) = delete;
  ByteStream& operator=(const ByteStream&) = delete;
  ~ByteStream();

  /// Returns how many bytes there were. Throws if compressed data is damaged.
  [[nodiscard]] std::size_t read(std::span<std::byte> to);
  /// Returns how many bytes there were.
  std::uint64_t skip(std::uint64_t count);
  /// No more than this many are left. For `raw` it is exact.
  [[nodiscard]] std::uint64_t at_most() const;
  /// Whether any bytes are left. If not, it throws unless compressed data ended with its checksum.
  [[nodiscard]] bool has_more();

 private:
  struct Decoder;
  [[nodiscard]] std::size_t read_stored(std::span<std::byte> to);

  std::ifstream file_;
  Coding coding_;
  std::uint64_t unread_;
  std::unique_ptr<Decoder> decoder_;
};

/// Up to so many of a file's first bytes.
[[nodiscard]] std::string start_of(const fs::path& path, std::size_t count, Coding coding = Coding::raw);

}  // namespace burin
