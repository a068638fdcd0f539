#include "host/input/readers.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "host/base/text.h"
#include "host/input/byte_stream.h"
#include "host/input/label_sources.h"
#include "host/input/other_formats.h"
#include "host/input/text_header.h"
#include "host/volume/phantoms.h"

namespace burin {
namespace {

using namespace std::string_view_literals;

enum class FileKind : std::uint8_t { unknown, nifti, nrrd, metaimage, dicom, mgh, mrc, tiff, png, bmp, jpeg, raw };

/// The first words of a text file in lower case, whatever its encoding.
std::string first_words(std::string start) {
  std::erase_if(start, [](unsigned char letter) { return letter == 0 || letter > 127; });
  return lower_case(trimmed(start));
}

FileKind kind_by_content(const fs::path& path) {
  const std::string start = start_of(path, 512, coding_of(path));
  const auto has = [&](std::size_t at, std::string_view mark) {
    return start.size() > at && std::string_view(start).substr(at).starts_with(mark);
  };
  if (has(128, "DICM")) return FileKind::dicom;
  if (has(344, "n+1\0"sv) || has(344, "ni1\0"sv) || has(4, "n+2\0"sv) || has(4, "ni2\0"sv)) return FileKind::nifti;
  if (has(0, "II*\0"sv) || has(0, "MM\0*"sv) || has(0, "II+\0"sv) || has(0, "MM\0+"sv)) return FileKind::tiff;
  if (has(0, "\x89PNG\r\n")) return FileKind::png;
  if (has(0, "BM") && has(6, "\0\0\0\0"sv) && has(26, "\1\0"sv)) return FileKind::bmp;
  if (has(0, "\xFF\xD8\xFF")) return FileKind::jpeg;
  if (has(208, "MAP ")) return FileKind::mrc;
  if (starts_like_mgh(start)) return FileKind::mgh;
  const std::string words = first_words(start);
  if (words.starts_with("nrrd00")) return FileKind::nrrd;
  if (words.find("ndims =") != std::string::npos || words.starts_with("objecttype")) return FileKind::metaimage;
  // Old DICOM files have no preamble. They start with one of the first elements of group 8.
  const bool bare = has(0, "\x08\0"sv) && has(3, "\0"sv) && start.find("1.2.840.10008") != std::string::npos;
  return bare ? FileKind::dicom : FileKind::unknown;
}

FileKind kind_by_name(const fs::path& path) {
  const std::string ending = extension_of(extension_of(path) == ".gz" ? path.stem() : path);
  if (ending == ".nii" || ending == ".hdr") return FileKind::nifti;
  if (ending == ".nrrd" || ending == ".nhdr") return FileKind::nrrd;
  if (ending == ".mha" || ending == ".mhd") return FileKind::metaimage;
  if (ending == ".img") return FileKind::nifti;
  if (ending == ".mgh" || ending == ".mgz") return FileKind::mgh;
  if (ending == ".mrc") return FileKind::mrc;
  return ending == ".raw" || names_a_raw_size(path) ? FileKind::raw : FileKind::unknown;
}

/// A segmentation is read only where it is alone.
VoxelStream open_dicom_files(const std::vector<fs::path>& files, const ReadOptions& options) {
  std::vector<fs::path> images;
  std::vector<fs::path> segmentations;
  for (const fs::path& file : files) (is_dicom_seg(file) ? segmentations : images).push_back(file);
  if (images.empty() && segmentations.size() > 1)
    throw Error(fmt::format("the folder has {} DICOM segmentations; choose one of its files", segmentations.size()));
  if (images.empty()) return open_dicom_seg(segmentations[0], options);
  for (const fs::path& file : segmentations)
    options.notify(fmt::format("leaving out {}: it is a segmentation", file.filename().string()));
  return open_dicom(images, options);
}

/// The volumes among a folder's files. Of a header and its data file, only the header counts.
std::vector<fs::path> volumes_among(std::map<FileKind, std::vector<fs::path>>& found) {
  std::vector<fs::path> files;
  for (const FileKind kind : {FileKind::nifti, FileKind::nrrd, FileKind::metaimage, FileKind::mgh})
    files.insert(files.end(), found[kind].begin(), found[kind].end());
  return files;
}

VoxelStream open_folder(const fs::path& folder, const ReadOptions& options) {
  refuse_other_formats(folder);
  constexpr int deepest = 4;
  constexpr int max_files = 200'000;
  std::map<FileKind, std::vector<fs::path>> found;
  std::error_code problem;
  fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied, problem);
  for (int count = 0; !problem && entry != fs::recursive_directory_iterator(); entry.increment(problem)) {
    if (++count > max_files)
      throw Error(fmt::format("the folder has more than {} files; choose one within it", max_files));
    const bool hidden = entry->path().filename().string().starts_with('.');
    if (hidden || entry.depth() >= deepest) entry.disable_recursion_pending();
    if (std::error_code broken; hidden || !entry->is_regular_file(broken)) continue;
    FileKind kind = FileKind::unknown;
    try {
      kind = kind_by_content(entry->path());
    } catch (const Error& error) {
      options.notify(fmt::format("leaving out {}: {}", entry->path().filename().string(), error.what()));
    }
    if (kind == FileKind::dicom || entry.depth() == 0) found[kind].push_back(entry->path());
  }
  if (problem) throw Error("cannot list the folder: " + lower_case(problem.message()));
  constexpr std::array slice_kinds{FileKind::dicom, FileKind::tiff, FileKind::png, FileKind::bmp, FileKind::jpeg};
  const FileKind most = std::ranges::max(slice_kinds, {}, [&](FileKind kind) { return found[kind].size(); });
  std::vector<fs::path>& files = found[most];
  const std::vector<fs::path> masks = volumes_among(found);
  // Previews may lie beside masks. Slices have numbers in their names.
  const auto is_numbered = [](const fs::path& file) {
    return file.stem().string().find_first_of("0123456789") != std::string::npos;
  };
  const bool previews =
      most != FileKind::dicom && most != FileKind::tiff && std::ranges::count_if(files, is_numbered) < 2;
  if (!masks.empty() && (files.empty() || previews)) return open_masks(masks, options);
  if (files.empty()) throw Error("the folder has no DICOM files, and no TIFF, PNG, BMP or JPEG slices or masks");
  for (const FileKind kind : slice_kinds) {
    if (kind != most && found[kind].size() > 2)
      options.notify(fmt::format("leaving out {} images of another format, such as {}", found[kind].size(),
                                 found[kind][0].filename().string()));
  }
  std::ranges::sort(files);
  if (most == FileKind::dicom) return open_dicom_files(files, options);
  return files.size() == 1 && most == FileKind::tiff ? open_tiff(files[0], options) : open_slice_files(files, options);
}

VoxelStream open_file(const fs::path& path, const ReadOptions& options) {
  if (options.reading.size) return open_raw(path, options);
  FileKind kind = kind_by_content(path);
  if (kind == FileKind::unknown) {
    refuse_other_formats(path);
    kind = kind_by_name(path);
  } else if (kind != FileKind::nifti && kind != FileKind::mgh && kind != FileKind::mrc &&
             coding_of(path) != Coding::raw) {
    throw Error("the whole file is gzipped; unpack it first");
  }
  switch (kind) {
    case FileKind::nifti: return open_nifti(path, options);
    case FileKind::nrrd: return open_nrrd_or_segments(path, options);
    case FileKind::metaimage: return open_metaimage(path, options);
    case FileKind::dicom: return open_dicom_files({path}, options);
    case FileKind::tiff: return open_tiff(path, options);
    case FileKind::mgh: return open_mgh(path, options);
    case FileKind::mrc: return open_mrc(path, options);
    case FileKind::bmp:
    case FileKind::jpeg:
    case FileKind::png: throw Error("it is a 2D image, not a volume; give the folder that has all the slices");
    case FileKind::raw: return open_raw(path, options);
    case FileKind::unknown: break;
  }
  throw Error(
      "unknown kind of file: it is not NIfTI, NRRD, MetaImage, DICOM, MGH, MRC or TIFF. For raw voxels, give "
      "--raw-size and "
      "--raw-type");
}

}  // namespace

const Words& volume_endings() {
  static const Words endings{".nii",    ".nii.gz", ".hdr", ".hdr.gz", ".img", ".img.gz", ".nrrd",
                             ".nhdr",   ".mha",    ".mhd", ".dcm",    ".tif", ".tiff",   ".raw",
                             ".raw.gz", ".mgh",    ".mgz", ".mrc",    ".map", ".map.gz"};
  return endings;
}

VoxelStream open_volume(const fs::path& path, const ReadOptions& options) {
  std::error_code missing;
  VoxelStream stream = fs::is_directory(path, missing) ? open_folder(path, options) : open_file(path, options);
  for (const std::string& note : stream.header.notes) {
    const auto names = [&](const char* flag) { return note.find(std::string("; --") + flag) != std::string::npos; };
    const bool is_mended =
        (names("spacing") && options.reading.spacing) || (names("flip") && !options.reading.flip.empty());
    if (names("") && !is_mended) options.notify(note);
  }
  return stream;
}

NameTable read_embedded_names(const fs::path& path, const ReadOptions& options) {
  if (std::error_code missing; options.reading.size || !fs::is_regular_file(path, missing)) return {};
  FileKind kind = kind_by_content(path);
  if (kind == FileKind::unknown) kind = kind_by_name(path);
  if (kind == FileKind::nrrd) return read_slicer_names(path, options.reading.frame.value_or(0));
  try {
    if (kind == FileKind::nifti) return read_nifti_names(path);
  } catch (const Error& error) {
    options.notify(fmt::format("not taking names from its header: {}", error.what()));
  }
  return {};
}

bool has_label_intent(const fs::path& path, const Reading& reading) {
  if (std::error_code missing; reading.size || !fs::is_regular_file(path, missing)) return false;
  const FileKind kind = kind_by_content(path);
  return (kind == FileKind::unknown ? kind_by_name(path) : kind) == FileKind::nifti && has_nifti_label_intent(path);
}

Volume read_volume(const fs::path& path, const ReadOptions& options) {
  const std::string name = path.string();
  if (is_phantom(path)) return make_phantom(std::string_view(name).substr(phantom_prefix.size()));
  ReadOptions named = options;
  std::set<std::string> told;  // Each axis, or each file of a folder, may give the same notice.
  named.notify = [&](const std::string& line) {
    if (told.insert(line).second) options.notify(name + ": " + line);
  };
  return about(name, [&] { return assemble(open_volume(path, named), named); });
}

Volume load_volume(const fs::path& path, const Notify& notify) { return load_volume_as(path, {}, notify); }

Volume load_volume_as(const fs::path& path, const Reading& reading, const Notify& notify) {
  ReadOptions options{.reading = reading};
  if (notify) options.notify = notify;
  return read_volume(path, options);
}

}  // namespace burin
