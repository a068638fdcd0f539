#pragma once

#include <burin/error.h>

#include <algorithm>
#include <array>
#include <bit>
#include <string_view>

namespace burin {

/// Numbers at fixed places in a header, in either byte order.
struct BinaryFields {
  std::string_view bytes;
  std::endian order = std::endian::little;

  template <class T>
  [[nodiscard]] T at(std::size_t place) const {
    if (place > bytes.size() || sizeof(T) > bytes.size() - place) throw Error("the file is cut short");
    std::array<char, sizeof(T)> own{};
    bytes.copy(own.data(), own.size(), place);
    if (order != std::endian::native) std::ranges::reverse(own);
    return std::bit_cast<T>(own);
  }
};

}  // namespace burin
