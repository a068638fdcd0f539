// MetaImage: lines of "Key = value", of which ElementDataFile is the last.
#include <fmt/core.h>

#include <bit>
#include <map>

#include "host/input/data_files.h"
#include "host/input/readers.h"
#include "host/input/text_header.h"

namespace burin {
namespace {

class MetaKeys {
 public:
  explicit MetaKeys(const fs::path& path) {
    bool listing = false;
    const TextHeader text = read_text_header(path, [&](const std::string& line) {
      if (listing || !lower_case(line).starts_with("elementdatafile")) return false;
      listing = trimmed(line.substr(line.find('=') + 1)).starts_with("LIST");
      return !listing;
    });
    end = text.end;
    for (std::size_t number = 1; const std::string& line : text.lines) {
      const std::size_t equals = line.find_first_of("=:");
      if (has({"ElementDataFile"})) {
        later_lines.push_back(line);
      } else if (equals != std::string::npos) {
        values_[lower_case(trimmed(line.substr(0, equals)))] = {trimmed(line.substr(equals + 1)), number};
      } else if (!line.empty() && !line.starts_with('#') && !line.starts_with("//")) {
        throw Error(fmt::format("line {}: expected \"Key = value\", as in a MetaImage header", number));
      }
      ++number;
    }
  }

  [[nodiscard]] bool has(const Words& names) const { return find(names) != values_.end(); }

  /// Calls `parse` with the value of the first of these keys that is there. Its errors get the line.
  template <class Parse>
  [[nodiscard]] auto read(const Words& names, const Parse& parse) const {
    const auto found = find(names);
    if (found == values_.end()) throw Error(fmt::format("its header has no {}", names[0]));
    return about(fmt::format("line {}, {}", found->second.second, names[0]),
                 [&] { return parse(found->second.first); });
  }

  /// `usual` gives their number, and stands in for a key that is not there.
  [[nodiscard]] std::vector<double> numbers(const Words& names, const std::vector<double>& usual) const {
    if (!has(names)) return usual;
    return read(names, [&](const std::string& value) {
      std::vector<double> all = numbers_in(value);
      if (all.size() < usual.size())
        throw Error(fmt::format("expected {} numbers with a point as the decimal sign, not \"{}\"", usual.size(),
                                printable(value)));
      return all;
    });
  }

  [[nodiscard]] std::int64_t whole(const Words& names, std::size_t index, std::size_t count, std::int64_t usual) const {
    const double number = numbers(names, std::vector(count, static_cast<double>(usual))).at(index);
    if (number == std::floor(number) && abs(number) < 1e15) return static_cast<std::int64_t>(number);
    return read(names, [](const std::string& value) -> std::int64_t {
      throw Error("expected whole numbers, not \"" + printable(value) + "\"");
    });
  }

  [[nodiscard]] bool flag(const Words& names, bool usual = false) const {
    if (!has(names)) return usual;
    return read(names, [](const std::string& value) {
      return choose("truth value", lower_case(value), {"false", "true", "0", "1", "f", "t"}) % 2 == 1;
    });
  }

  std::vector<std::string> later_lines;
  std::uint64_t end = 0;

 private:
  using Values = std::map<std::string, std::pair<std::string, std::size_t>>;

  [[nodiscard]] Values::const_iterator find(const Words& names) const {
    for (const std::string_view name : names) {
      if (const auto found = values_.find(lower_case(std::string(name))); found != values_.end()) return found;
    }
    return values_.end();
  }

  Values values_;
};

VoxelType meta_type(const std::string& name) {
  using enum VoxelType;
  return choose_value<VoxelType>("type", name.substr(0, name.find("_ARRAY")),
                                 {{"MET_UCHAR", uint8},
                                  {"MET_CHAR", int8},
                                  {"MET_USHORT", uint16},
                                  {"MET_SHORT", int16},
                                  {"MET_UINT", uint32},
                                  {"MET_INT", int32},
                                  {"MET_ULONG", uint32},
                                  {"MET_LONG", int32},
                                  {"MET_ULONG_LONG", uint64},
                                  {"MET_LONG_LONG", int64},
                                  {"MET_FLOAT", float32},
                                  {"MET_DOUBLE", float64}});
}

/// The file's space is LPS. Each run of the matrix is one axis's direction.
void place_meta(const MetaKeys& keys, std::size_t dimensions, VolumeHeader& header) {
  const Words matrix_keys{"TransformMatrix", "Rotation", "Orientation"};
  const Words spacing_keys{"ElementSpacing", "ElementSize"};
  std::vector<double> unit(dimensions * dimensions);
  for (std::size_t i = 0; i < dimensions; ++i) unit[i * dimensions + i] = 1;
  const std::vector<double> matrix = keys.numbers(matrix_keys, unit);
  const std::vector<double> spacing = keys.numbers(spacing_keys, std::vector(dimensions, 1.0));
  const auto to_ras = [](const double* lps) { return glm::dvec3{-lps[0], -lps[1], lps[2]}; };
  const auto axis = [&](std::size_t i) { return to_ras(&matrix[i * dimensions]) * spacing[i]; };
  header.to_world = {glm::dmat3{axis(0), axis(1), axis(2)},
                     to_ras(keys.numbers({"Offset", "Position", "Origin"}, std::vector(dimensions, 0.0)).data())};
  header.notes = {keys.has(matrix_keys)
                      ? "the geometry is its TransformMatrix and Offset, turned from LPS"
                      : "it has no TransformMatrix, so its axes are taken as LPS; --flip mirrors them"};
  if (!keys.has(spacing_keys)) header.notes.emplace_back(no_spacing);
}

}  // namespace

VoxelStream open_metaimage(const fs::path& path, const ReadOptions& options) {
  const MetaKeys keys(path);
  for (const char* needed : {"NDims", "DimSize"}) static_cast<void>(keys.read({needed}, trimmed));
  const std::int64_t dimensions = keys.whole({"NDims"}, 0, 1, 0);
  if (dimensions < 1 || dimensions > 4) throw Error(fmt::format("NDims is {}, and a volume has 3 or 4", dimensions));
  if (dimensions < 3) throw Error(fmt::format("it is a {}D image, not a volume", dimensions));
  const auto side = [&](int axis) { return axis < dimensions ? keys.whole({"DimSize"}, axis, dimensions, 0) : 1; };
  VoxelStream stream{{{side(0), side(1), side(2)}, keys.read({"ElementType"}, meta_type)}, {}};
  VolumeHeader& header = stream.header;
  header.check_size();
  place_meta(keys, dimensions, header);
  const std::int64_t channels = keys.whole({"ElementNumberOfChannels"}, 0, 1, 1);
  if (min(channels, side(3)) < 1 || max(channels, side(3)) > 1'000'000)
    throw Error("its channels and its frames must each number from 1 to 1000000");

  DataFiles data{.files = {path},
                 .byte_skip = keys.whole({"HeaderSize"}, 0, 1, 0),
                 .coding = keys.flag({"CompressedData"}) ? Coding::deflate : Coding::raw,
                 .swapped = keys.flag({"BinaryDataByteOrderMSB", "ElementByteOrderMSB"}) !=
                            (std::endian::native == std::endian::big)};
  if (!keys.flag({"BinaryData"}, true) && data.coding == Coding::raw) data.spelling = Spelling::decimal;
  data.detached = lower_case(keys.read({"ElementDataFile"}, trimmed)) != "local";
  if (data.detached)
    data.files = keys.read({"ElementDataFile"},
                           [&](const std::string& value) { return files_named(path, value, keys.later_lines); });
  // HeaderSize counts the file's own bytes, from its start.
  if (data.byte_skip > 0 || (data.byte_skip == -1 && data.coding != Coding::raw))
    data.start = max<std::int64_t>(std::exchange(data.byte_skip, 0), 0);
  if (!data.detached) data.start = max(data.start, keys.end);
  stream.read = read_data(data, header.type, header.count() * static_cast<double>(channels * side(3)));

  const bool colour =
      header.type == VoxelType::uint8 && (channels == 3 || channels == 4) && options.component == nullptr;
  if (colour) fold_channels(stream, 1, channels, Fold::luminance, options.notify);
  const std::int64_t interleaved = colour ? 1 : channels;
  const std::int64_t frame = options.choose_frame(interleaved * side(3));
  stream.read = keep_runs(stream.read, bytes_of(header.type), interleaved, frame % interleaved);
  stream.read = keep_runs(stream.read, header.bytes(), side(3), frame / interleaved);
  if (options.component != nullptr) options.component->sign_to_ras = frame < 2 ? -1 : 1;
  return stream;
}

}  // namespace burin
