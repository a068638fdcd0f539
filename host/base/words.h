// Helpers for messages that name the valid choices.
#pragma once

#include <burin/error.h>

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cuda/runtime/device_failure.h"

namespace burin {

using Words = std::vector<std::string_view>;

[[nodiscard]] std::string lower_case(std::string text);
/// "a, b or c".
[[nodiscard]] std::string list_of(const Words& choices);
/// The choice that the fewest edits make of `word`.
[[nodiscard]] std::string_view nearest_word(std::string_view word, const Words& choices);
/// The index of `word`. Otherwise throws "unknown WHAT "word"; use a, b or c".
[[nodiscard]] std::size_t choose(std::string_view what, std::string_view word, const Words& choices);
/// Exactly `count` finite numbers with `separator` between them, or nothing.
[[nodiscard]] std::optional<std::vector<double>> parse_numbers(std::string_view text, char separator,
                                                               std::size_t count);

template <class T>
using NamedValues = std::vector<std::pair<std::string_view, T>>;

/// The value that has this name. It throws as choose() does.
template <class T>
[[nodiscard]] T choose_value(std::string_view what, std::string_view name, const NamedValues<T>& choices) {
  Words names;
  for (const auto& choice : choices) names.push_back(choice.first);
  return choices.at(choose(what, name, names)).second;
}

/// Every enumerator that has a name. An enum's name_of() gives null for any other value.
template <class Enum>
[[nodiscard]] std::vector<Enum> enumerators() {
  static_assert(sizeof(Enum) == 1);
  std::vector<Enum> all;
  for (int number = 0; number < 256; ++number) {
    if (name_of(static_cast<Enum>(number)) != nullptr) all.push_back(static_cast<Enum>(number));
  }
  return all;
}

template <class Enum>
[[nodiscard]] Words names_of() {
  Words names;
  for (const Enum value : enumerators<Enum>()) names.emplace_back(name_of(value));
  return names;
}

/// The enumerator that has this name. It throws as choose() does.
template <class Enum>
[[nodiscard]] Enum parse_enum(std::string_view what, std::string_view name) {
  return enumerators<Enum>().at(choose(what, name, names_of<Enum>()));
}

/// Calls `job`, and puts "SUBJECT: " before the message of any Error from it.
template <class Job>
auto about(const std::string& subject, const Job& job) {
  try {
    return job();
  } catch (const Cancelled&) {
    throw;
  } catch (const DeviceFailure&) {
    throw;
  } catch (const Error& error) {
    throw Error(subject + ": " + error.what());
  }
}

}  // namespace burin
