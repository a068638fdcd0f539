#include "host/input/byte_stream.h"

#include <burin/error.h>
#include <bzlib.h>
#include <isa-l/igzip_lib.h>

#include <algorithm>
#include <array>
#include <cstring>

namespace burin {

/// Several compressed streams may follow one another. Other bytes after the last are ignored.
struct ByteStream::Decoder {
  explicit Decoder(Coding its_coding) : coding(its_coding) { start(); }
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder() { stop(); }

  void start() {
    if (coding == Coding::bzip2 && BZ2_bzDecompressInit(&bzip, 0, 0) != BZ_OK) throw std::bad_alloc();
    if (coding != Coding::bzip2) isal_inflate_init(&zip);
    ended = false;
  }

  void stop() {
    if (coding == Coding::bzip2) BZ2_bzDecompressEnd(&bzip);
  }

  /// Returns how many bytes it wrote.
  std::size_t decode(std::span<std::byte> to) {
    const auto run = [&](auto& stream, const auto& is_sound) {
      stream.next_in = reinterpret_cast<decltype(stream.next_out)>(waiting.data());
      stream.avail_in = static_cast<unsigned>(waiting.size());
      stream.next_out = reinterpret_cast<decltype(stream.next_out)>(to.data());
      stream.avail_out = static_cast<unsigned>(to.size());
      if (!is_sound()) throw Error("its compressed data is damaged");
      waiting = waiting.last(stream.avail_in);
      return to.size() - stream.avail_out;
    };
    if (coding == Coding::bzip2) {
      return run(bzip, [&] {
        const int status = BZ2_bzDecompress(&bzip);
        ended = status == BZ_STREAM_END;
        return ended || status == BZ_OK;
      });
    }
    if (zip.crc_flag == ISAL_DEFLATE && !waiting.empty())
      zip.crc_flag = waiting[0] == std::byte{0x1F} ? ISAL_GZIP : ISAL_ZLIB;
    return run(zip, [&] {
      const int status = isal_inflate(&zip);
      ended = zip.block_state == ISAL_BLOCK_FINISH;
      return status == ISAL_DECOMP_OK;
    });
  }

  Coding coding;
  inflate_state zip{};
  bz_stream bzip{};
  std::vector<std::byte> buffer = std::vector<std::byte>(std::size_t{1} << 16U);
  std::span<std::byte> waiting;
  bool ended = false;
};

ByteStream::ByteStream(const fs::path& path, Coding coding, std::uint64_t start) : coding_(coding) {
  check_readable(path);
  std::error_code unknown;
  const std::uint64_t size = fs::file_size(path, unknown);
  if (unknown) throw Error("it is not a regular file");
  unread_ = size - std::min(start, size);
  file_.open(path, std::ios::binary);
  if (!file_.seekg(static_cast<std::streamoff>(size - unread_))) throw Error("cannot read the file");
  if (coding != Coding::raw) decoder_ = std::make_unique<Decoder>(coding);
}

ByteStream::~ByteStream() = default;

std::size_t ByteStream::read_stored(std::span<std::byte> to) {
  const std::size_t count = std::min<std::uint64_t>(to.size(), unread_);
  if (!file_.read(reinterpret_cast<char*>(to.data()), static_cast<std::streamsize>(count)))
    throw Error("cannot read the file");
  unread_ -= count;
  return count;
}

std::size_t ByteStream::read(std::span<std::byte> to) {
  if (!decoder_) return read_stored(to);
  Decoder& own = *decoder_;
  std::size_t done = 0;
  while (done < to.size()) {
    if (own.waiting.empty()) own.waiting = std::span(own.buffer).first(read_stored(own.buffer));
    const bool starved = own.waiting.empty();
    if (own.ended) {
      if (starved || own.waiting[0] != (coding_ == Coding::bzip2 ? std::byte{'B'} : std::byte{0x1F})) break;
      // ISA-L needs a header in one piece.
      const std::size_t kept = own.waiting.size();
      if (kept < own.buffer.size() / 4) {
        std::memmove(own.buffer.data(), own.waiting.data(), kept);
        own.waiting = std::span(own.buffer).first(kept + read_stored(std::span(own.buffer).subspan(kept)));
      }
      own.stop();
      own.start();
    }
    const std::size_t count = own.decode(to.subspan(done, std::min<std::size_t>(to.size() - done, 1U << 30U)));
    done += count;
    if (count == 0 && starved) break;
  }
  return done;
}

std::uint64_t ByteStream::skip(std::uint64_t count) {
  if (!decoder_) {
    count = std::min(count, unread_);
    file_.seekg(static_cast<std::streamoff>(count), std::ios::cur);
    unread_ -= count;
    return count;
  }
  std::vector<std::byte> scrap(std::min<std::uint64_t>(count, 1U << 18U));
  std::uint64_t done = 0;
  for (std::size_t last = 1; done < count && last > 0; done += last)
    last = read(std::span(scrap).first(std::min<std::uint64_t>(count - done, scrap.size())));
  return done;
}

std::uint64_t ByteStream::at_most() const {
  if (!decoder_) return unread_;
  // The formats' max ratios. A decoder may hold a block's worth that it has not written yet.
  const std::uint64_t stored = unread_ + decoder_->waiting.size();
  return coding_ == Coding::deflate ? 1032 * (stored + 64) + sizeof decoder_->zip
                                    : (std::min<std::uint64_t>(stored, 1U << 30U) / 30 + 2) * 46'000'000;
}

bool ByteStream::has_more() {
  if (skip(1) > 0) return true;
  if (decoder_ && !decoder_->ended) throw Error("the file is cut short: its checksum is missing");
  return false;
}

std::string start_of(const fs::path& path, std::size_t count, Coding coding) {
  ByteStream stream(path, coding);
  std::string start(std::min<std::uint64_t>(count, stream.at_most()), '\0');
  start.resize(stream.read(std::as_writable_bytes(std::span(start))));
  return start;
}

Coding coding_of(const fs::path& path) { return start_of(path, 3) == "\x1F\x8B\x08" ? Coding::deflate : Coding::raw; }

}  // namespace burin
