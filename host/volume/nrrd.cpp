// NRRD, through Teem.
#include <fmt/core.h>
#include <teem/nrrd.h>

#include <algorithm>
#include <mutex>
#include <sstream>

#include "host/base/files.h"
#include "host/volume/readers.h"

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
  const bool cut = cause.find("got only") != std::string::npos || cause.find("but received") != std::string::npos;
  throw Error(cut ? "the file is cut short: " + cause : cause);
}

/// Teem takes a byte order mark, which Windows editors put before a header, for a wrong magic line.
NrrdOwner load(const fs::path& path) {
  const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
  std::array<char, 7> start{};
  if (!file || std::fread(start.data(), 1, start.size(), file.get()) != start.size())
    throw Error("it has no NRRD header");
  const std::size_t magic = std::string_view(start.data(), start.size()).find("NRRD");
  if (magic != 0 && magic != 3) throw Error("it does not start with a NRRD header");
  if (std::fseek(file.get(), static_cast<long>(magic), SEEK_SET) != 0) throw Error("cannot read the file");

  NrrdOwner nrrd(nrrdNew(), nrrdNuke);
  const std::unique_ptr<NrrdIoState, NrrdIoState* (*)(NrrdIoState*)> io(nrrdIoStateNew(), nrrdIoStateNix);
  io->path = airStrdup(fs::absolute(path).parent_path().c_str());
  nrrdStateVerboseIO = 0;
  if (nrrdRead(nrrd.get(), file.get(), io.get()) != 0) throw_teem_error();
  return nrrd;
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

/// Cuts the array down to the first entry of each axis that holds channels or frames.
void keep_space(NrrdOwner& nrrd, const ReadOptions& options) {
  const std::string no_vectors = "it does not have 3 numbers for each voxel, as a displacement does";
  if (options.component != nullptr && nrrd->dim != 4) throw Error(no_vectors);
  while (nrrd->dim > 3) {
    unsigned extra = 0;
    while (extra + 1 < nrrd->dim && is_spatial(*nrrd, extra)) ++extra;
    const std::size_t count = nrrd->axis[extra].size;
    if (options.component != nullptr && count != 3) throw Error(no_vectors);
    if (options.component == nullptr && count > 1) {
      options.notify(fmt::format("it has {} frames or channels; using the first", count));
    }
    NrrdOwner slice(nrrdNew(), nrrdNuke);
    if (nrrdSlice(slice.get(), nrrd.get(), extra, options.component != nullptr ? options.component->axis : 0) != 0)
      throw_teem_error();
    nrrd = std::move(slice);
  }
  if (nrrd->dim < 3 || !is_spatial(*nrrd, 0) || !is_spatial(*nrrd, 1) || !is_spatial(*nrrd, 2)) {
    throw Error(fmt::format("it is a {}D image, not a volume", std::min(nrrd->dim, 2U)));
  }
}

double millimetres(const char* unit) {
  const std::string name = lower_case(unit == nullptr ? "" : unit);
  if (name == "m" || name.starts_with("met")) return 1e3;
  if (name == "cm" || name.starts_with("centi")) return 10;
  if (name == "um" || name == "µm" || name == "μm" || name.starts_with("micro")) return 1e-3;
  return name == "nm" || name.starts_with("nano") ? 1e-6 : 1;
}

Double3 signs_to_ras(int space) {
  switch (space) {
    case nrrdSpaceLeftPosteriorSuperior:
    case nrrdSpaceLeftPosteriorSuperiorTime: return {-1, -1, 1};
    case nrrdSpaceLeftAnteriorSuperior:
    case nrrdSpaceLeftAnteriorSuperiorTime: return {-1, 1, 1};
    default: return {1, 1, 1};
  }
}

Affine<double> to_world(const Nrrd& nrrd) {
  const Double3 signs = signs_to_ras(nrrd.space);
  const auto to_ras = [&](const double* v) {
    Double3 ras;
    for (int i = 0; i < 3; ++i) ras[i] = std::isfinite(v[i]) ? v[i] * signs[i] * millimetres(nrrd.spaceUnits[i]) : 0;
    return ras;
  };
  const auto column = [&](int index) {
    const NrrdAxisInfo& axis = nrrd.axis[index];
    if (std::isfinite(axis.spaceDirection[0])) return to_ras(axis.spaceDirection);
    Double3 along;
    along[index] = signs[index] * (std::isfinite(axis.spacing) ? axis.spacing * millimetres(axis.units) : 1);
    return along;
  };
  return {transpose<double>({column(0), column(1), column(2)}), to_ras(nrrd.spaceOrigin)};
}

}  // namespace

Volume read_nrrd(const fs::path& path, const ReadOptions& options) {
  static std::mutex teem;  // Its error stack is global.
  const std::scoped_lock lock(teem);
  NrrdOwner nrrd = load(path);
  keep_space(nrrd, options);
  if (options.component != nullptr) options.component->sign_to_ras = signs_to_ras(nrrd->space)[options.component->axis];
  const auto side = [&](int axis) { return static_cast<std::int64_t>(nrrd->axis[axis].size); };
  return VolumeData::make({{side(0), side(1), side(2)}, nrrd_type(nrrd->type), to_world(*nrrd)}, nrrd->data);
}

}  // namespace burin
