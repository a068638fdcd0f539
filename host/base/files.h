#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace burin {

namespace fs = std::filesystem;

/// Such as ".png", whatever its case.
[[nodiscard]] std::string extension_of(const fs::path& path);

/// Throws the reason, without the file's name, unless it is a file that can be read and is not empty.
void check_readable(const fs::path& path);
[[nodiscard]] std::string read_file(const fs::path& path);

using WriteBytes = std::function<void(std::string_view)>;

/// Files that appear together or not at all. Each is written beside its place, and commit() renames them.
class Outputs {
 public:
  Outputs() = default;
  Outputs(const Outputs&) = delete;
  Outputs& operator=(const Outputs&) = delete;
  ~Outputs();

  /// Throws, naming the file, if add() would be refused. It spares the work of making the contents.
  static void check(const fs::path& path);
  void add(const fs::path& path, std::string_view contents);
  /// `contents` writes them, in any portions.
  void add_stream(const fs::path& path, const std::function<void(const WriteBytes&)>& contents);
  void commit();

 private:
  struct Pending {
    fs::path temporary, target;
  };
  std::vector<Pending> pending_;
};

void write_file(const fs::path& path, std::string_view contents);

}  // namespace burin
