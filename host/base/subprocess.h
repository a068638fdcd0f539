#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace burin {

/// Runs one of the library's helper programs, for work that may abort, print or allocate without bounds on bad input.
/// It starts afresh, since a fork of a program with other threads may hang. It is killed if it outlives this.
class Subprocess {
 public:
  /// The program reads `request` from its standard input, and answers on its standard output.
  Subprocess(const std::string& program, std::string_view request);
  Subprocess(const Subprocess&) = delete;
  Subprocess& operator=(const Subprocess&) = delete;
  ~Subprocess();

  /// Returns false if the program ended, in any way, before it sent so many bytes.
  [[nodiscard]] bool receive(std::span<std::byte> to) const;

  /// The same for a count, and then so many items.
  template <class T>
  [[nodiscard]] bool receive_list(std::vector<T>& items) const {
    std::size_t count = 0;
    if (!receive(std::as_writable_bytes(std::span(&count, 1)))) return false;
    items.resize(count);
    return receive(std::as_writable_bytes(std::span(items)));
  }

 private:
  int process_ = -1, pipe_ = -1;
};

}  // namespace burin
