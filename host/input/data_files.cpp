#include "host/input/data_files.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <limits>

#include "host/base/text.h"
#include "host/input/text_header.h"

namespace burin {
namespace {

constexpr std::size_t max_data_files = 1'000'000;

Error cut_short(std::uint64_t has, double needs) {
  return Error{fmt::format("the file is cut short: it has {} of its {:.0f} bytes of voxels", has, needs)};
}

std::uint64_t after_lines(const fs::path& file, std::uint64_t start, std::int64_t lines) {
  if (lines == 0) return start;
  std::ifstream text(file, std::ios::binary);
  text.seekg(static_cast<std::streamoff>(start));
  while (lines-- > 0 && text.good()) text.ignore(std::numeric_limits<std::streamsize>::max(), '\n');
  if (!text.good()) throw Error("the file is cut short within the lines to skip");
  return text.tellg();
}

/// One file's part of the data.
class DataPart {
 public:
  DataPart(const DataFiles& data, const fs::path& file, VoxelType type, double count)
      : type_(type), spelling_(data.spelling), bytes_(count * bytes_of(type)) {
    check_readable(file);
    const std::uint64_t start = after_lines(file, data.start, data.line_skip);
    stream_.emplace(file, data.coding, start);
    const double least = spelling_ == Spelling::binary ? bytes_ : count;
    if (static_cast<double>(stream_->at_most()) < least && data.coding != Coding::raw)
      throw Error(fmt::format(
          "the file is cut short, or its header is wrong: it is too small for {:.0f} bytes of voxels", bytes_));
    std::uint64_t skipped = data.byte_skip;
    if (data.byte_skip < 0) {
      const std::uint64_t all = ByteStream(file, data.coding, start).skip(std::numeric_limits<std::uint64_t>::max());
      skipped = static_cast<std::uint64_t>(max(static_cast<double>(all) - bytes_, 0.0));
    }
    stream_->skip(skipped);
    if (static_cast<double>(stream_->at_most()) < least) throw cut_short(stream_->at_most(), bytes_);
  }

  [[nodiscard]] std::size_t left() const { return static_cast<std::size_t>(bytes_) - done_; }

  void read(std::span<std::byte> to) {
    const std::size_t count = spelling_ == Spelling::binary ? stream_->read(to) : read_text(to);
    done_ += count;
    if (count < to.size()) throw cut_short(done_, bytes_);
    if (left() == 0) static_cast<void>(stream_->has_more());
  }

 private:
  std::size_t read_text(std::span<std::byte> to) {
    if (!text_) {
      std::string bytes(stream_->at_most(), '\0');
      bytes.resize(stream_->read(std::as_writable_bytes(std::span(bytes))));
      rest_ = *(text_ = decode_text(bytes));
    }
    const std::size_t width = spelling_ == Spelling::hex ? 1 : bytes_of(type_);
    for (std::size_t done = 0; done < to.size(); done += width) {
      rest_.remove_prefix(min(rest_.find_first_not_of(" \t\n,"), rest_.size()));
      const std::string_view word = rest_.substr(0, spelling_ == Spelling::hex ? 2 : rest_.find_first_of(" \t\n,"));
      if (word.empty()) return done;
      rest_.remove_prefix(word.size());
      const std::optional<double> number = spelling_ == Spelling::hex ? hex_pair(word) : number_of(word);
      if (!number) throw Error(fmt::format("its voxels have the word \"{}\", which is not a number", printable(word)));
      write_number(spelling_ == Spelling::hex ? VoxelType::uint8 : type_,
                   std::isnan(*number) ? *number : clamp(*number, -1e38, 1e38), &to[done]);
    }
    return to.size();
  }

  static std::optional<double> hex_pair(std::string_view word) {
    std::uint8_t byte = 0;
    const bool whole = word.size() == 2 && std::from_chars(word.data(), word.data() + word.size(), byte, 16).ptr ==
                                               word.data() + word.size();
    return whole ? std::optional<double>(byte) : std::nullopt;
  }

  VoxelType type_;
  Spelling spelling_;
  double bytes_;
  std::size_t done_ = 0;
  std::optional<ByteStream> stream_;
  std::optional<std::string> text_;
  std::string_view rest_;
};

/// A header that was written on Windows may have its separators, and any case.
fs::path beside(const fs::path& header, std::string name) {
  std::error_code missing;
  fs::path exact = header.parent_path() / name;
  if (fs::exists(exact, missing)) return exact;
  std::ranges::replace(name, '\\', '/');
  fs::path wanted = header.parent_path() / name;
  for (const fs::directory_entry& entry :
       fs::directory_iterator(fs::absolute(wanted, missing).parent_path(), missing)) {
    if (lower_case(entry.path().filename()) == lower_case(wanted.filename())) return entry.path();
  }
  return wanted;
}

/// None unless it is a pattern with its first number, its last, and its step.
std::optional<std::vector<std::string>> names_of_pattern(const std::string& value) {
  const std::size_t percent = value.find('%');
  const std::size_t letter = value.find_first_not_of("0123456789.", percent + 1);
  const std::size_t space = value.find_first_of(" \t", letter);
  if (percent == std::string::npos || space == std::string::npos || (value[letter] != 'd' && value[letter] != 'i'))
    return std::nullopt;
  std::vector<double> range = numbers_in(value.substr(space));
  if (range.size() == 2) range.push_back(1);
  const std::string flags = value.substr(percent + 1, letter - percent - 1);
  const double width = number_of(flags.substr(flags.find('.') + 1)).value_or(0);
  const double steps = range.size() < 3 || range[2] == 0 ? -1 : (range[1] - range[0]) / range[2];
  if (steps < 0 || steps >= max_data_files || width > 99)
    throw Error("expected a pattern, its first and last number, and a step that leads from one to the other");
  std::vector<std::string> names;
  for (int i = 0; i <= static_cast<int>(steps); ++i) {
    const std::string number = fmt::format("{:.0f}", range[0] + i * range[2]);
    const std::string filling(max<std::ptrdiff_t>(static_cast<int>(width) - std::ssize(number), 0),
                              flags.find_first_of("0.") == 0 || flags.find('.') != std::string::npos ? '0' : ' ');
    names.push_back(fmt::format("{}{}{}{}", value.substr(0, percent), filling, number,
                                value.substr(letter + 1, space - letter - 1)));
  }
  return names;
}

}  // namespace

ReadVoxels read_data(const DataFiles& data, VoxelType type, double count) {
  const double each = count / static_cast<double>(data.files.size());
  if (data.files.empty() || each != std::floor(each))
    throw Error(fmt::format("its {} data files cannot hold equal parts of {:.0f} numbers", data.files.size(), count));
  if (data.byte_skip < -1 || data.line_skip < 0)
    throw Error("the bytes to skip must be -1 or more, and the lines 0 or more");
  const auto within = [data](std::size_t index, const auto& job) {
    data.detached ? about("its data file " + data.files.at(index).string(), job) : job();
  };
  std::shared_ptr<DataPart> first;
  for (std::size_t i = 0; i < data.files.size(); ++i) {
    within(i, [&] {
      const auto part = std::make_shared<DataPart>(data, data.files[i], type, each);
      if (i == 0) first = part;
    });
  }
  return [data, type, each, within, part = first, index = std::size_t{0}](std::span<std::byte> to) mutable {
    for (std::span<std::byte> rest = to; !rest.empty();) {
      const bool next = part->left() == 0;
      index += next ? 1 : 0;
      within(index, [&] {
        if (next) part = std::make_shared<DataPart>(data, data.files[index], type, each);
        const std::size_t piece = min(rest.size(), part->left());
        part->read(rest.first(piece));
        rest = rest.subspan(piece);
      });
    }
    const int width = bytes_of(type);
    if (!data.swapped || width == 1 || data.spelling == Spelling::decimal) return;
    for (std::byte* number = to.data(); number != to.data() + to.size(); number += width)
      std::reverse(number, number + width);
  };
}

std::vector<fs::path> files_named(const fs::path& header, const std::string& value,
                                  std::span<const std::string> later_lines) {
  std::vector<std::string> names{value};
  if (value == "LIST" || value.starts_with("LIST ")) {
    names.assign(later_lines.begin(), later_lines.end());
    std::erase(names, "");
  } else if (const auto patterned = names_of_pattern(value)) {
    names = *patterned;
  }
  std::vector<fs::path> files;
  for (const std::string& name : names) {
    const fs::path& file = files.emplace_back(beside(header, name));
    about("its data file " + file.string(), [&] { check_readable(file); });
  }
  return files;
}

}  // namespace burin
