// NRRD. Teem parses the header. Its loader is not used: that holds all the voxels a second time, and hands a
// pattern of file names to printf.
#include <fmt/core.h>
#include <teem/nrrd.h>

#include <algorithm>
#include <bit>
#include <clocale>
#include <mutex>
#include <sstream>

#include "host/base/files.h"
#include "host/input/data_files.h"
#include "host/input/readers.h"
#include "host/input/text_header.h"

namespace burin {
namespace {

using NrrdOwner = std::unique_ptr<Nrrd, Nrrd* (*)(Nrrd*)>;

/// Teem reports a stack of lines "[nrrd] function: text". The innermost that says anything has the cause.
[[noreturn]] void throw_teem_error() {
  const std::unique_ptr<char, void (*)(void*)> report(biffGetDone(NRRD), std::free);
  std::string cause = "Teem cannot read it";
  std::istringstream lines(report.get());
  for (std::string line; std::getline(lines, line);) {
    const std::size_t colon = line.find(": ");
    if (colon != std::string::npos && line.size() > colon + 2) cause = line.substr(colon + 2);
  }
  throw Error("its header is not valid: " + cause);
}

struct NrrdHeader {
  NrrdOwner nrrd{nrrdNew(), nrrdNuke};
  DataFiles data;
};

/// Takes the fields that say where the data lies. Returns the others, for Teem.
std::string take_data_fields(const fs::path& path, DataFiles& data) {
  const TextHeader text = read_text_header(path, [](const std::string& line) { return line.empty(); });
  if (!text.lines.at(0).starts_with("NRRD")) throw Error("it does not start with a NRRD header");
  const std::string magic = trimmed(text.lines[0]);
  if (magic != "NRRD00.01" && (magic.size() != 8 || magic < "NRRD0001" || magic > "NRRD0005"))
    throw Error("line 1: expected NRRD0001 to NRRD0005");
  data = {.files = {path}, .start = text.end};
  std::string others = magic + "\n";
  for (std::size_t i = 1; i < text.lines.size(); ++i) {
    const std::string& line = text.lines[i];
    const std::size_t colon = line.find(':');
    if (line.empty() || line.starts_with('#') || line.find(":=") < line.find(": ")) continue;
    const std::string name = trimmed(line.substr(0, colon));
    const std::string value = trimmed(line.substr(colon + 1));
    std::string key = lower_case(name);
    std::erase(key, ' ');
    about(fmt::format("line {}, {}", i + 1, printable(name)), [&] {
      if (colon == std::string::npos) throw Error("expected \"field: value\"");
      if (key == "datafile") {
        data.files = files_named(path, value, std::span(text.lines).subspan(i + 1));
        data.detached = true;
        data.start = 0;
        if (value == "LIST" || value.starts_with("LIST ")) i = text.lines.size();
      } else if (key == "lineskip" || key == "byteskip") {
        const double count = number_of(value).value_or(-2);
        if (!(count >= (key == "byteskip" ? -1 : 0)) || count > 1e15)
          throw Error(key == "byteskip" ? "expected a count, or -1" : "expected a count");
        (key == "byteskip" ? data.byte_skip : data.line_skip) = static_cast<std::int64_t>(count);
      } else if (key != "content") {
        // Teem's messages have room for about a thousand letters, and it reads "0,5" as 0.
        if (value.size() > 500) throw Error("it is longer than 500 letters");
        if (key == "spacings" && value.find(',') != std::string::npos)
          throw Error("expected numbers with a point as the decimal sign");
        others += fmt::format("{}: {}\n", name.substr(0, 100), value);
      }
    });
  }
  return others + "\n";
}

NrrdHeader read_nrrd_header(const fs::path& path) {
  NrrdHeader header;
  std::string text = take_data_fields(path, header.data);
  static std::mutex teem;  // Its error stack is global.
  const std::scoped_lock lock(teem);
  const std::unique_ptr<FILE, int (*)(FILE*)> file(fmemopen(text.data(), text.size(), "r"), std::fclose);
  const std::unique_ptr<NrrdIoState, NrrdIoState* (*)(NrrdIoState*)> io(nrrdIoStateNew(), nrrdIoStateNix);
  io->skipData = 1;
  io->keepNrrdDataFileOpen = 1;
  nrrdStateVerboseIO = 0;
  static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);  // NOLINT(misc-misplaced-const)
  locale_t before = uselocale(plain);
  // These are the steps of nrrdRead(), which itself leaks when the last one fails.
  unsigned length = 0;
  io->format = nrrdFormatNRRD;
  const bool failed = _nrrdOneLine(&length, io.get(), file.get()) != 0 ||
                      nrrdFormatNRRD->read(file.get(), header.nrrd.get(), io.get()) != 0 ||
                      _nrrdCheck(header.nrrd.get(), AIR_FALSE, AIR_TRUE) != 0;
  uselocale(before);
  if (failed) throw_teem_error();

  DataFiles& data = header.data;
  data.swapped = io->endian == (std::endian::native == std::endian::big ? airEndianLittle : airEndianBig);
  if (io->encoding == nrrdEncodingGzip || io->encoding == nrrdEncodingBzip2) {
    data.coding = io->encoding == nrrdEncodingGzip ? Coding::deflate : Coding::bzip2;
  } else if (io->encoding == nrrdEncodingAscii || io->encoding == nrrdEncodingHex) {
    data.spelling = io->encoding == nrrdEncodingAscii ? Spelling::decimal : Spelling::hex;
  } else if (io->encoding != nrrdEncodingRaw) {
    throw Error("its encoding is not raw, gzip, bzip2, ascii or hex");
  }
  return header;
}

VoxelType nrrd_type(int type) {
  switch (type) {
    case nrrdTypeUChar: return VoxelType::uint8;
    case nrrdTypeChar: return VoxelType::int8;
    case nrrdTypeUShort: return VoxelType::uint16;
    case nrrdTypeShort: return VoxelType::int16;
    case nrrdTypeUInt: return VoxelType::uint32;
    case nrrdTypeInt: return VoxelType::int32;
    case nrrdTypeULLong: return VoxelType::uint64;
    case nrrdTypeLLong: return VoxelType::int64;
    case nrrdTypeFloat: return VoxelType::float32;
    case nrrdTypeDouble: return VoxelType::float64;
    default: throw Error("its voxels are blocks, not numbers");
  }
}

bool is_spatial(const Nrrd& nrrd, unsigned index) {
  const NrrdAxisInfo& axis = nrrd.axis[index];
  const bool has_directions = std::any_of(nrrd.axis, nrrd.axis + nrrd.dim,
                                          [](const NrrdAxisInfo& any) { return std::isfinite(any.spaceDirection[0]); });
  if (has_directions) return std::isfinite(axis.spaceDirection[0]);
  return axis.kind == nrrdKindUnknown || axis.kind == nrrdKindDomain || axis.kind == nrrdKindSpace;
}

/// The indices of the three axes that are space. The others hold channels or frames.
std::vector<unsigned> space_axes(const Nrrd& nrrd) {
  std::vector<unsigned> axes;
  for (unsigned i = 0; i < nrrd.dim && axes.size() < 3; ++i) {
    if (is_spatial(nrrd, i)) axes.push_back(i);
  }
  if (axes.size() < 3) throw Error(fmt::format("it is a {}D image, not a volume", axes.size()));
  return axes;
}

std::optional<Fold> fold_of(const NrrdAxisInfo& axis) {
  if (axis.kind == nrrdKindComplex) return Fold::magnitude;
  const std::array colours{nrrdKind3Color, nrrdKindRGBColor, nrrdKind4Color, nrrdKindRGBAColor};
  return std::ranges::count(colours, axis.kind) > 0 ? std::optional(Fold::luminance) : std::nullopt;
}

/// Folds or picks along each other axis, from the fastest.
void keep_space(VoxelStream& stream, const Nrrd& nrrd, const std::vector<unsigned>& space, const ReadOptions& options) {
  const auto is_extra = [&](unsigned i) { return std::ranges::count(space, i) == 0; };
  std::size_t frames = 1;
  for (unsigned i = 0; i < nrrd.dim; ++i) frames *= is_extra(i) && !fold_of(nrrd.axis[i]) ? nrrd.axis[i].size : 1;
  std::size_t frame = options.choose_frame(static_cast<std::int64_t>(frames));
  std::size_t run = 1;
  for (unsigned i = 0; i < nrrd.dim; ++i) {
    const std::size_t count = nrrd.axis[i].size;
    if (!is_extra(i)) {
      run *= count;
    } else if (const std::optional<Fold> fold = fold_of(nrrd.axis[i])) {
      fold_channels(stream, run, count, *fold, options.notify);
    } else {
      stream.read = keep_runs(stream.read, run * bytes_of(stream.header.type), count, frame % count);
      frame /= count;
    }
  }
}

/// ITK writes LPS with no name where a file has other than three dimensions, and takes any space for LPS that is not
/// one of the patient's.
bool is_taken_as_lps(const Nrrd& nrrd) {
  return nrrd.spaceDim > 0 && (nrrd.space == nrrdSpaceUnknown || nrrd.space >= nrrdSpaceScannerXYZ);
}

glm::dvec3 signs_to_ras(const Nrrd& nrrd, const ReadOptions& options) {
  switch (nrrd.space) {
    case nrrdSpaceLeftPosteriorSuperior:
    case nrrdSpaceLeftPosteriorSuperiorTime: return {-1, -1, 1};
    case nrrdSpaceLeftAnteriorSuperior:
    case nrrdSpaceLeftAnteriorSuperiorTime: return {-1, 1, 1};
    default: return is_taken_as_lps(nrrd) && !options.reading.uncorrected ? glm::dvec3{-1, -1, 1} : glm::dvec3{1, 1, 1};
  }
}

/// The spacing and the first sample's place along an axis that has no direction. NaN where the file does not say.
glm::dvec2 axis_steps(const NrrdAxisInfo& axis, const ReadOptions& options) {
  if (!std::isfinite(axis.min) || options.reading.uncorrected) return {axis.spacing, NAN};
  const bool is_node = axis.center == nrrdCenterNode;  // Teem takes cells where a file does not say.
  const double spacing = std::isfinite(axis.spacing)
                             ? axis.spacing
                             : (axis.max - axis.min) / static_cast<double>(axis.size - (is_node ? 1 : 0));
  return {spacing, axis.min + (is_node ? 0 : 0.5 * (std::isfinite(spacing) ? spacing : 1))};
}

AffineMap to_world(const Nrrd& nrrd, const std::vector<unsigned>& space, const ReadOptions& options) {
  const glm::dvec3 signs = signs_to_ras(nrrd, options);
  const auto unit_length = [&](const char* unit) {
    return options.unit_length(unit == nullptr ? "" : unit).value_or(1);
  };
  const glm::dvec3 units{unit_length(nrrd.spaceUnits[0]), unit_length(nrrd.spaceUnits[1]),
                         unit_length(nrrd.spaceUnits[2])};
  const auto to_ras = [&](const double* v) {
    glm::dvec3 ras{};
    for (int i = 0; i < 3; ++i) ras[i] = std::isfinite(v[i]) ? v[i] * signs[i] * units[i] : 0;
    return ras;
  };
  AffineMap map{glm::dmat3(0), to_ras(nrrd.spaceOrigin)};
  for (int index = 0; index < 3; ++index) {
    const NrrdAxisInfo& axis = nrrd.axis[space[index]];
    if (std::isfinite(axis.spaceDirection[0])) {
      map.linear[index] = to_ras(axis.spaceDirection);
      continue;
    }
    const glm::dvec2 steps = axis_steps(axis, options) * unit_length(axis.units);
    map.linear[index][index] = signs[index] * (std::isfinite(steps.x) ? steps.x : 1);
    if (std::isfinite(steps.y) && !std::isfinite(nrrd.spaceOrigin[0])) map.offset[index] = signs[index] * steps.y;
  }
  return map;
}

/// Gives all the file's numbers, along every axis.
VoxelStream whole_stream(const NrrdHeader& read, const std::vector<unsigned>& space, const ReadOptions& options) {
  const Nrrd& nrrd = *read.nrrd;
  const auto side = [&](int axis) {
    return static_cast<std::int64_t>(min<std::size_t>(nrrd.axis[space[axis]].size, 1ULL << 60U));
  };
  VoxelStream stream{{{side(0), side(1), side(2)}, nrrd_type(nrrd.type), to_world(nrrd, space, options)}, {}};
  VolumeHeader& header = stream.header;
  header.check_size();
  const NrrdAxisInfo& first = nrrd.axis[space[0]];
  const bool directed = std::isfinite(first.spaceDirection[0]);
  header.notes = {directed ? "the geometry is its space directions and origin"
                           : (length(signs_to_ras(nrrd, options) - glm::dvec3{1, 1, 1}) > 0
                                  ? "its axes are taken as those of its space"
                                  : no_orientation)};
  if (!directed && !std::isfinite(axis_steps(first, options).x)) header.notes.emplace_back(no_spacing);
  if (std::isfinite(first.min)) static_cast<void>(options.keeps_uncorrected("its axis mins"));
  if (is_taken_as_lps(nrrd) && !options.keeps_uncorrected("that ITK takes its space as LPS"))
    header.notes.emplace_back("its space is not a patient's, so it is taken as LPS, as ITK does; --flip mirrors it");

  stream.read = read_data(read.data, header.type, static_cast<double>(nrrdElementNumber(&nrrd)));
  return stream;
}

}  // namespace

std::optional<NrrdLayers> open_nrrd_layers(const fs::path& path) {
  const NrrdHeader read = read_nrrd_header(path);
  const std::vector<unsigned> space = space_axes(*read.nrrd);
  const bool interleaved = space[0] == 1;
  if (read.nrrd->dim != 4 || (!interleaved && space[2] != 2)) return std::nullopt;
  const NrrdAxisInfo& axis = read.nrrd->axis[interleaved ? 0 : 3];
  if (axis.size == 1 || fold_of(axis)) return std::nullopt;
  return NrrdLayers{whole_stream(read, space, {}), axis.size, interleaved};
}

VoxelStream open_nrrd(const fs::path& path, const ReadOptions& options) {
  const NrrdHeader read = read_nrrd_header(path);
  const Nrrd& nrrd = *read.nrrd;
  const std::vector<unsigned> space = space_axes(nrrd);
  VoxelStream stream = whole_stream(read, space, options);
  keep_space(stream, nrrd, space, options);
  if (options.component != nullptr)
    options.component->sign_to_ras = signs_to_ras(nrrd, options)[options.component->axis];
  return stream;
}

}  // namespace burin
