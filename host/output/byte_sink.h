#pragma once

#include <zlib.h>

#include <span>

#include "host/base/files.h"

namespace burin {

/// Passes bytes on, as they are or as one gzip stream.
class ByteSink {
 public:
  ByteSink(WriteBytes write, bool compress, int level);
  ByteSink(const ByteSink&) = delete;
  ByteSink& operator=(const ByteSink&) = delete;
  ~ByteSink() { deflateEnd(&stream_); }

  void add(std::span<const std::byte> bytes);
  void finish();

 private:
  void drain(int flush);

  WriteBytes write_;
  bool compress_;
  z_stream stream_{};
};

}  // namespace burin
