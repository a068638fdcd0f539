// Numbers, texts and sequences in GDCM's data sets.
#pragma once

#include <gdcmDataSet.h>

#include <optional>
#include <string_view>
#include <vector>

namespace burin {

using Elements = gdcm::DataSet;

// A tag is its group and its element.
[[nodiscard]] std::string_view bytes_at(const Elements& elements, std::uint32_t tag);
[[nodiscard]] std::vector<Elements> items_at(const Elements& elements, std::uint32_t tag);

/// The number at an index among binary ones.
template <class T>
[[nodiscard]] std::optional<T> binary_at(std::string_view bytes, std::size_t index = 0) {
  if (bytes.size() / sizeof(T) <= index) return std::nullopt;
  T number = 0;
  bytes.copy(reinterpret_cast<char*>(&number), sizeof number, index * sizeof(T));
  return number;
}

template <class T = std::uint16_t>
[[nodiscard]] std::optional<int> short_at(const Elements& elements, std::uint32_t tag) {
  return binary_at<T>(bytes_at(elements, tag));
}

/// Looks in a frame's own functional groups, then in the shared ones, and then at the top.
struct FrameElements {
  const Elements& top;
  std::vector<Elements> groups;
  bool takes_commas = true;
  mutable bool has_commas = false, has_garbage = false;  ///< In any number that was asked for.

  [[nodiscard]] std::string bytes(std::uint32_t group, std::uint32_t tag) const;
  /// Of a decimal string.
  [[nodiscard]] std::vector<double> numbers(std::uint32_t group, std::uint32_t tag) const;
  [[nodiscard]] double number(std::uint32_t group, std::uint32_t tag, double usual) const;
};

}  // namespace burin
