#include "host/output/byte_sink.h"

#include <algorithm>

namespace burin {

ByteSink::ByteSink(WriteBytes write, bool compress, int level) : write_(std::move(write)), compress_(compress) {
  constexpr int gzip_window = 15 + 16;
  if (deflateInit2(&stream_, level, Z_DEFLATED, gzip_window, 8, Z_DEFAULT_STRATEGY) != Z_OK) throw std::bad_alloc();
}

void ByteSink::add(std::span<const std::byte> bytes) {
  if (!compress_) return write_({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  while (!bytes.empty()) {
    stream_.next_in = reinterpret_cast<Bytef*>(const_cast<std::byte*>(bytes.data()));
    stream_.avail_in = std::min(bytes.size(), std::size_t{1} << 30U);
    bytes = bytes.subspan(stream_.avail_in);
    drain(Z_NO_FLUSH);
  }
}

void ByteSink::finish() {
  if (compress_) drain(Z_FINISH);
}

void ByteSink::drain(int flush) {
  std::string chunk(std::size_t{1} << 18U, 0);
  for (stream_.avail_out = 0; stream_.avail_out == 0;) {
    stream_.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream_.avail_out = chunk.size();
    deflate(&stream_, flush);
    write_({chunk.data(), chunk.size() - stream_.avail_out});
  }
}

}  // namespace burin
