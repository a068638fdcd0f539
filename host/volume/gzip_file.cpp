#include "host/volume/gzip_file.h"

#include <burin/error.h>

#include <array>

#include "host/base/files.h"

namespace burin {

GzipFile::GzipFile(const fs::path& path) : file_(nullptr, gzclose) {
  check_readable(path);
  file_.reset(gzopen(path.c_str(), "rbe"));
  if (!file_) throw Error("cannot open the file");
  gzbuffer(file_.get(), 1U << 18U);
}

std::size_t GzipFile::read(std::span<std::byte> to) {
  const std::size_t count = gzfread(to.data(), 1, to.size(), file_.get());
  int status = Z_OK;
  gzerror(file_.get(), &status);
  if (status == Z_DATA_ERROR) throw Error("its compressed data is damaged");
  if (status != Z_OK && status != Z_BUF_ERROR) throw Error("cannot read the file");  // Z_BUF_ERROR: it ends early.
  return count;
}

void GzipFile::seek(std::int64_t offset) {
  if (gzseek(file_.get(), offset, SEEK_SET) != offset) throw Error("cannot reach its voxels");
}

void GzipFile::finish() {
  std::array<std::byte, 1> next{};
  if (read(next) > 0) return;
  int status = Z_OK;
  gzerror(file_.get(), &status);
  if (status == Z_BUF_ERROR) throw Error("the file is cut short: its checksum is missing");
}

}  // namespace burin
