#include "host/base/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <random>
#include <sstream>

#include "host/base/words.h"

namespace burin {
namespace {

std::string last_error() { return lower_case(std::generic_category().message(errno)); }

[[noreturn]] void cannot_write(const fs::path& path, const std::string& why) {
  throw Error(fmt::format("{}: cannot write: {}", path.string(), why));
}

/// Writing through a symbolic link replaces the file that it names, and keeps the link.
fs::path behind_links(const fs::path& path) {
  std::error_code error;
  const fs::path real = fs::weakly_canonical(fs::absolute(path), error);
  return error ? fs::absolute(path) : real;
}

bool write_all(int file, std::string_view contents) {
  while (!contents.empty()) {
    const ssize_t written = write(file, contents.data(), contents.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) contents.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

}  // namespace

std::string extension_of(const fs::path& path) { return lower_case(path.extension().string()); }

void check_readable(const fs::path& path) {
  if (access(path.c_str(), R_OK) != 0) throw Error(last_error());
  std::error_code error;
  if (fs::is_directory(path, error)) throw Error("it is a folder, not a file");
  if (fs::is_character_file(path, error) || fs::is_block_file(path, error)) throw Error("it is a device, not a file");
  if (fs::file_size(path, error) == 0) throw Error("the file is empty");
}

std::string read_file(const fs::path& path) {
  check_readable(path);
  std::ostringstream contents;
  if (!(contents << std::ifstream(path, std::ios::binary).rdbuf())) throw Error("cannot read the file");
  return std::move(contents).str();
}

Outputs::~Outputs() {
  for (const Pending& file : pending_) unlink(file.temporary.c_str());
}

void Outputs::check(const fs::path& path) {
  const fs::path target = behind_links(path);
  std::error_code error;
  if (fs::is_directory(target, error)) cannot_write(path, "it is a folder");
  if (!fs::is_directory(target.parent_path(), error)) cannot_write(path, "its folder does not exist");
  if (access(target.parent_path().c_str(), W_OK) != 0) cannot_write(path, last_error());
  if (!fs::exists(target, error)) return;
  if (!fs::is_regular_file(target, error)) cannot_write(path, "it is not a regular file");
  if (access(target.c_str(), W_OK) != 0) cannot_write(path, last_error());
}

void Outputs::add(const fs::path& path, std::string_view contents) {
  add_stream(path, [&](const WriteBytes& write) { write(contents); });
}

void Outputs::add_stream(const fs::path& path, const std::function<void(const WriteBytes&)>& contents) {
  check(path);
  const fs::path target = behind_links(path);
  const fs::path temporary = target.parent_path() / fmt::format(".burin-{}-{:08x}", getpid(), std::random_device()());
  const int file = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file < 0) cannot_write(path, last_error());
  pending_.push_back({temporary, target});
  try {
    contents([&](std::string_view bytes) {
      if (!write_all(file, bytes)) cannot_write(path, last_error());
    });
  } catch (...) {
    close(file);
    throw;
  }
  std::string problem = fsync(file) == 0 ? "" : last_error();
  if (close(file) != 0 && problem.empty()) problem = last_error();
  if (!problem.empty()) cannot_write(path, problem);

  std::error_code error;
  const fs::file_status old = fs::status(target, error);
  if (!error) fs::permissions(temporary, old.permissions(), error);
}

void Outputs::commit() {
  for (const Pending& file : pending_) {
    if (rename(file.temporary.c_str(), file.target.c_str()) != 0) cannot_write(file.target, last_error());
  }
  pending_.clear();
}

void write_file(const fs::path& path, std::string_view contents) {
  Outputs outputs;
  outputs.add(path, contents);
  outputs.commit();
}

}  // namespace burin
