// Files and programs outside the test.
#pragma once

#include <string>
#include <vector>

#include "host/base/files.h"

namespace burin::test {

[[nodiscard]] fs::path source_dir();
/// The built `burin`.
[[nodiscard]] fs::path program();
/// Scans and tools that are not part of the project. The folder may be missing.
[[nodiscard]] fs::path shared_dir();
/// The Colin 27 head, from Debian's mricron-data. It may be missing.
[[nodiscard]] fs::path ch2();

/// A new folder, removed with all in it.
class TempDir {
 public:
  TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;
  ~TempDir();

  [[nodiscard]] const fs::path& path() const { return path_; }
  fs::path operator/(const fs::path& name) const { return path_ / name; }
  fs::path write(const fs::path& name, std::string_view contents) const;  // NOLINT(modernize-use-nodiscard)
  /// In order.
  [[nodiscard]] std::vector<std::string> names() const;

 private:
  fs::path path_;
};

struct Outcome {
  int status = 0;  ///< 128 and more for a signal.
  std::string out, err;
};

/// A running program, with no shell in between. It is killed if it outlives this.
class Process {
 public:
  explicit Process(const std::vector<std::string>& arguments, const fs::path& folder = ".");
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  [[nodiscard]] int id() const { return id_; }
  [[nodiscard]] bool running();
  /// What it has printed so far.
  [[nodiscard]] Outcome output() const;
  Outcome wait();

 private:
  bool reap(int options);

  TempDir streams_;
  int id_ = 0, status_ = -1;
};

inline Outcome run(const std::vector<std::string>& arguments, const fs::path& folder = ".") {
  return Process(arguments, folder).wait();
}

/// Copies a scene from the shared folder beside a link to its scan.
[[nodiscard]] fs::path shared_scene(const std::string& name, const TempDir& folder);

}  // namespace burin::test
