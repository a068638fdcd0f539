// Helpers for messages that name the valid choices.
#pragma once

#include <burin/error.h>

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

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

/// Calls `job`, and puts "SUBJECT: " before the message of any Error from it.
template <class Job>
auto about(const std::string& subject, const Job& job) {
  try {
    return job();
  } catch (const Error& error) {
    throw Error(subject + ": " + error.what());
  }
}

}  // namespace burin
