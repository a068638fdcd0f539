#include "host/input/dicom_file.h"

#include <gdcmPixmapReader.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "host/base/words.h"
#include "host/input/byte_stream.h"
#include "host/input/dicom_marks.h"
#include "host/input/text_header.h"
#include "host/input/voxel_stream.h"

namespace burin {
namespace {

/// A tag's group and element.
namespace dicom {
constexpr std::uint32_t slice_thickness = 0x00180050, slice_spacing = 0x00180088, series_uid = 0x0020000E,
                        series_number = 0x00200011, instance = 0x00200013, position = 0x00200032,
                        orientation = 0x00200037, plane_position = 0x00209113, plane_orientation = 0x00209116,
                        samples = 0x00280002, frames = 0x00280008, rows = 0x00280010, columns = 0x00280011,
                        pixel_spacing = 0x00280030, bits = 0x00280100, bits_stored = 0x00280101, is_signed = 0x00280103,
                        padding = 0x00280120, padding_limit = 0x00280121, intercept = 0x00281052, slope = 0x00281053,
                        pixel_measures = 0x00289110, value_transform = 0x00289145, slice_vector = 0x00540080,
                        frame_offsets = 0x3004000C, dose_scaling = 0x3004000E, shared_groups = 0x52009229,
                        frame_groups = 0x52009230, pixel_data = 0x7FE00010, float_pixels = 0x7FE00008,
                        double_pixels = 0x7FE00009, modality_lut = 0x00283000, lut_descriptor = 0x00283002,
                        lut_data = 0x00283006, imager_spacing = 0x00181164, value_mapping = 0x00409096,
                        mapping_intercept = 0x00409224, mapping_slope = 0x00409225;
constexpr std::uint32_t code_meaning = 0x00080104, segmentation_type = 0x00620001, segments = 0x00620002,
                        segment_number = 0x00620004, segment_label = 0x00620005, segment_identification = 0x0062000A,
                        referenced_segment = 0x0062000B, cielab = 0x0062000D, full_fraction = 0x0062000E,
                        property_type = 0x0062000F;
}  // namespace dicom

void place_frame(const FrameElements& from, DicomFrame& frame) {
  const std::vector<double> at = from.numbers(dicom::plane_position, dicom::position);
  const std::vector<double> axes = from.numbers(dicom::plane_orientation, dicom::orientation);
  std::vector<double> steps = from.numbers(dicom::pixel_measures, dicom::pixel_spacing);
  frame.has_imager_spacing = steps.empty() && !from.bytes(0, dicom::imager_spacing).empty();
  if (frame.has_imager_spacing && from.takes_commas) steps = from.numbers(0, dicom::imager_spacing);
  frame.has_one_spacing = steps.size() == 1;
  if (frame.has_one_spacing && from.takes_commas) steps.push_back(steps[0]);
  if (at.size() == 3 && axes.size() == 6) {
    frame.placed = true;
    frame.position = {at[0], at[1], at[2]};
    frame.right = normalize_or_zero(glm::dvec3{axes[0], axes[1], axes[2]});
    frame.down = normalize_or_zero(glm::dvec3{axes[3], axes[4], axes[5]});
  }
  frame.spaced = steps.size() == 2 && min(steps[0], steps[1]) > 0;
  if (frame.spaced) std::tie(frame.row_step, frame.column_step) = std::pair(steps[0], steps[1]);
  frame.slice_step = from.number(dicom::pixel_measures, dicom::slice_spacing,
                                 from.number(dicom::pixel_measures, dicom::slice_thickness, 0));
  frame.slope = from.number(dicom::value_transform, dicom::slope, from.number(0, dicom::dose_scaling, 1));
  if (frame.slope == 0) frame.slope = 1;
  frame.intercept = from.number(dicom::value_transform, dicom::intercept, 0);
}

/// The Real World Value Mapping (PS3.3, C.7.6.16.2.11) starts from the stored values, so it stands in for a rescale.
void map_to_real_values(const FrameElements& from, DicomFrame& frame, bool uncorrected) {
  std::vector<Elements> items;
  for (const Elements& group : from.groups) {
    if (items.empty()) items = items_at(group, dicom::value_mapping);
  }
  if (items.empty()) items = items_at(from.top, dicom::value_mapping);
  if (items.empty()) return;
  const double slope = binary_at<double>(bytes_at(items[0], dicom::mapping_slope)).value_or(0);
  const double intercept = binary_at<double>(bytes_at(items[0], dicom::mapping_intercept)).value_or(0);
  if (frame.has_lut || frame.slope != 1 || frame.intercept != 0) {
    frame.mapping = DicomFrame::Mapping::beside_rescale;
  } else if (items.size() > 1 || !std::isnormal(slope) || !std::isfinite(intercept)) {
    frame.mapping = DicomFrame::Mapping::other;
  } else if (slope != 1 || intercept != 0) {
    frame.mapping = DicomFrame::Mapping::linear;
    if (!uncorrected) std::tie(frame.slope, frame.intercept) = std::pair(slope, intercept);
  }
}

DicomSegment describe_segment(const Elements& item) {
  DicomSegment segment{.number = short_at(item, dicom::segment_number).value_or(0)};
  std::string name = trimmed(bytes_at(item, dicom::segment_label));
  for (const Elements& code : items_at(item, dicom::property_type)) {
    if (name.empty()) name = trimmed(bytes_at(code, dicom::code_meaning));
  }
  name.copy(segment.name.data(), segment.name.size() - 1);
  if (const std::string_view lab = bytes_at(item, dicom::cielab); lab.size() == sizeof *segment.cielab)
    std::memcpy(segment.cielab.emplace().data(), lab.data(), lab.size());
  return segment;
}

/// GDCM's image readers are used only to decompress: they pad rows of one bit a pixel, which DICOM does not.
std::vector<std::uint8_t> segment_pixels(const fs::path& path, const Elements& top, int bits) {
  if (const std::string_view plain = bytes_at(top, dicom::pixel_data); !plain.empty())
    return {plain.begin(), plain.end()};
  gdcm::PixmapReader reader;
  reader.SetFileName(path.c_str());
  if (bits == 1 || !reader.Read()) throw Error("damaged");
  std::vector<std::uint8_t> pixels(reader.GetPixmap().GetBufferLength());
  if (!reader.GetPixmap().GetBuffer(reinterpret_cast<char*>(pixels.data()))) throw Error("damaged");
  return pixels;
}

/// GDCM fills with zeros what a cut file lacks.
bool ends_within_pixels(const fs::path& path, std::size_t pixel_bytes) {
  gdcm::Reader reader;
  reader.SetFileName(path.c_str());
  if (!reader.ReadUpToTag(gdcm::Tag(dicom::pixel_data), {gdcm::Tag(dicom::pixel_data)})) return true;
  const gdcm::TransferSyntax syntax = reader.GetFile().GetHeader().GetDataSetTransferSyntax();
  return !syntax.IsEncapsulated() && !syntax.IsEncoded() &&
         reader.GetStreamCurrentPosition() + pixel_bytes > fs::file_size(path);
}

/// The value for each stored one from `first` up, and the last one's for all above.
struct ModalityLut {
  int first = 0;
  std::vector<float> values;
};

std::optional<ModalityLut> modality_lut(const Elements& top) {
  const std::vector<Elements> items = items_at(top, dicom::modality_lut);
  if (items.empty()) return std::nullopt;
  const std::string_view descriptor = bytes_at(items[0], dicom::lut_descriptor);
  const std::string_view data = bytes_at(items[0], dicom::lut_data);
  const std::size_t count = (binary_at<std::uint16_t>(descriptor).value() + 0xFFFFU) % 0x10000U + 1;
  ModalityLut lut{short_at(top, dicom::is_signed) == 1 ? int{binary_at<std::int16_t>(descriptor, 1).value()}
                                                       : int{binary_at<std::uint16_t>(descriptor, 1).value()},
                  {}};
  for (std::size_t i = 0; i < count; ++i)
    lut.values.push_back(to_float(data.size() < 2 * count ? int{binary_at<std::uint8_t>(data, i).value()}
                                                          : int{binary_at<std::uint16_t>(data, i).value()}));
  return lut;
}

/// GDCM cannot stop within a deflated file.
void read_header(gdcm::Reader& reader, const fs::path& path) {
  reader.SetFileName(path.c_str());
  const bool is_deflated = start_of(path, 1024).find("1.2.840.10008.1.2.1.99") != std::string::npos;
  const std::set pixels{gdcm::Tag(dicom::float_pixels), gdcm::Tag(dicom::double_pixels), gdcm::Tag(dicom::pixel_data)};
  if (!(is_deflated ? reader.Read() : reader.ReadUpToTag(gdcm::Tag(dicom::pixel_data), pixels))) throw Error("damaged");
}

}  // namespace

DicomSegmentation read_dicom_segmentation(const fs::path& path) {
  gdcm::Reader reader;
  reader.SetFileName(path.c_str());
  if (!reader.Read()) throw Error("damaged");
  const Elements& top = reader.GetFile().GetDataSet();
  DicomSegmentation file;
  DicomSegmentCoding& coding = file.coding;
  const std::string kind = trimmed(bytes_at(top, dicom::segmentation_type));
  coding.bits = short_at(top, dicom::bits).value_or(0);
  coding.label_map = kind == "LABELMAP";
  coding.fractional = kind == "FRACTIONAL" && coding.bits > 1;
  if (coding.fractional) coding.full = max(short_at(top, dicom::full_fraction).value_or(255), 1);
  for (const Elements& item : items_at(top, dicom::segments)) file.segments.push_back(describe_segment(item));

  const DicomFrame common{.columns = short_at(top, dicom::columns).value_or(0),
                          .rows = short_at(top, dicom::rows).value_or(0)};
  const std::vector<Elements> shared = items_at(top, dicom::shared_groups);
  for (const Elements& own : items_at(top, dicom::frame_groups)) {
    FrameElements elements{top, shared};
    elements.groups.push_back(own);
    DicomSegmentFrame& frame = file.frames.emplace_back(DicomSegmentFrame{common, 1});
    for (const Elements& group : elements.groups) {
      for (const Elements& item : items_at(group, dicom::segment_identification))
        frame.segment = short_at(item, dicom::referenced_segment).value_or(1);
    }
    std::ranges::reverse(elements.groups);  // The frame's own comes first.
    place_frame(elements, frame.image);
    coding.spacing = elements.number(dicom::pixel_measures, dicom::slice_spacing, 0);
    coding.thickness = elements.number(dicom::pixel_measures, dicom::slice_thickness, 0);
  }
  file.pixels = segment_pixels(path, top, coding.bits);
  const std::size_t bits = file.frames.size() * common.columns * common.rows * coding.bits;
  if (ends_within_pixels(path, (bits + 7) / 8)) throw Error("cut short");
  if (bits == 0 || bits > 8 * file.pixels.size() || (coding.bits != 1 && coding.bits != 8 && coding.bits != 16))
    throw Error("damaged");
  return file;
}

std::vector<DicomFrame> read_dicom_frames(const fs::path& path, bool uncorrected) {
  gdcm::Reader reader;
  read_header(reader, path);
  const Elements& top = reader.GetFile().GetDataSet();
  const auto whole = [&](std::uint32_t tag, double usual) {
    return static_cast<int>(clamp(FrameElements{top, {}}.number(0, tag, usual), -1e9, 1e9));
  };
  DicomFrame common{.series_number = whole(dicom::series_number, 0),
                    .instance = whole(dicom::instance, 0),
                    .columns = short_at(top, dicom::columns).value_or(0),
                    .rows = short_at(top, dicom::rows).value_or(0)};
  if (common.columns == 0 || common.rows == 0) return {};
  trimmed(bytes_at(top, dicom::series_uid)).copy(common.series_uid.data(), common.series_uid.size() - 1);
  const int bits = short_at(top, dicom::bits).value_or(0);
  const bool is_signed = short_at(top, dicom::is_signed) == 1;
  // Only float pixels have no representation.
  const bool is_float = bits >= 32 && !short_at(top, dicom::is_signed) && !short_at(top, dicom::bits_stored);
  common.type =
      parse_enum<VoxelType>("type", (is_float ? "float" : (is_signed ? "int" : "uint")) + std::to_string(bits));
  common.has_lut = !items_at(top, dicom::modality_lut).empty();
  common.colour = short_at(top, dicom::samples) == 3;
  const auto stored = is_signed ? short_at<std::int16_t> : short_at<std::uint16_t>;
  if (const std::optional<int> padding = stored(top, dicom::padding)) {
    const double limit = stored(top, dicom::padding_limit).value_or(*padding);
    common.padding = {min<double>(*padding, limit), max<double>(*padding, limit)};
  }

  const int count = whole(dicom::frames, 1);
  common.content = content_of(top, count);
  const gdcm::TransferSyntax syntax = reader.GetFile().GetHeader().GetDataSetTransferSyntax();
  const double needed = static_cast<double>(common.columns) * common.rows * count * bytes_of(common.type);
  const auto size = static_cast<double>(fs::file_size(path));
  common.cut_short = count < 1 || count > 1'000'000 ||
                     (syntax.IsEncapsulated() || syntax.IsEncoded()
                          ? needed > 2000 * size + 1e7
                          : needed > size - (is_float ? 0 : static_cast<double>(reader.GetStreamCurrentPosition())));

  const std::vector<Elements> own = items_at(top, dicom::frame_groups);
  const std::vector<Elements> shared = items_at(top, dicom::shared_groups);
  const std::vector<double> offsets = FrameElements{top, {}, !uncorrected}.numbers(0, dicom::frame_offsets);
  std::vector<DicomFrame> frames(common.cut_short ? 1 : count, common);
  for (int i = 0; DicomFrame & frame : frames) {
    FrameElements elements{top, shared, !uncorrected};
    if (i < std::ssize(own)) elements.groups.insert(elements.groups.begin(), own[i]);
    place_frame(elements, frame);
    const bool has_own_place = i < std::ssize(own) && !items_at(own[i], dicom::plane_position).empty();
    const int slice = binary_at<std::uint16_t>(bytes_at(top, dicom::slice_vector), i).value_or(i + 1) - 1;
    frame.has_slice_vector = slice != i && !has_own_place && offsets.empty();
    const double along =
        i < std::ssize(offsets) ? offsets[i] - offsets[0] : (uncorrected ? i : slice) * frame.slice_step;
    if (!has_own_place) frame.position = frame.position + cross(frame.right, frame.down) * along;
    frame.frame = i++;
    std::tie(frame.has_commas, frame.has_garbage) = std::pair(elements.has_commas, elements.has_garbage);
    if (frame.has_lut && !uncorrected) std::tie(frame.slope, frame.intercept) = std::pair(1, 0);
    map_to_real_values(elements, frame, uncorrected);
    mark_frame(elements, frame);
  }
  return frames;
}

DicomPixels::DicomPixels(const fs::path& path, VoxelType type, bool uncorrected) {
  if (type == VoxelType::float32 || type == VoxelType::float64) {
    gdcm::Reader plain;
    plain.SetFileName(path.c_str());
    if (!plain.Read()) throw Error("damaged");
    const auto floats = std::as_bytes(std::span(bytes_at(
        plain.GetFile().GetDataSet(), type == VoxelType::float32 ? dicom::float_pixels : dicom::double_pixels)));
    bytes_.assign(floats.begin(), floats.end());
    return;
  }
  gdcm::PixmapReader reader;
  reader.SetFileName(path.c_str());
  if (!reader.Read()) throw Error("damaged");
  if (std::optional<ModalityLut> lut = uncorrected ? std::nullopt : modality_lut(reader.GetFile().GetDataSet()))
    std::tie(lut_first_, lut_) = std::pair(lut->first, std::move(lut->values));
  const gdcm::Pixmap& image = reader.GetPixmap();
  bytes_.resize(image.GetBufferLength());
  if (!image.GetBuffer(reinterpret_cast<char*>(bytes_.data()))) throw Error("damaged");
  bits_stored_ = image.GetPixelFormat().GetBitsStored();
  planar_ = image.GetPlanarConfiguration() == 1;
  const gdcm::PhotometricInterpretation space = image.GetPhotometricInterpretation();
  is_rgb_ =
      space != gdcm::PhotometricInterpretation::YBR_FULL && space != gdcm::PhotometricInterpretation::YBR_FULL_422;
}

std::vector<float> DicomPixels::values(const DicomFrame& frame) const {
  const std::size_t count = static_cast<std::size_t>(frame.columns) * frame.rows;
  std::vector<float> values(frame.colour ? 3 * count : count);
  const std::size_t size = values.size() * bytes_of(frame.type);
  if ((frame.frame + 1) * size > bytes_.size()) throw Error("cut short");
  read_numbers(frame.type, &bytes_[frame.frame * size], values);
  for (std::size_t i = 0; i < count && frame.colour; ++i) {
    const auto channel = [&](std::size_t index) { return values[planar_ ? index * count + i : 3 * i + index]; };
    values[i] = is_rgb_ ? luminance(channel(0), channel(1), channel(2)) : channel(0);
  }
  values.resize(count);
  const int spare_bits = 32 - clamp(bits_stored_, 1, 16);
  for (float& value : values) {
    if (!frame.colour && frame.type == VoxelType::int16) value = to_float(to_int(value) << spare_bits >> spare_bits);
    if (!frame.colour && frame.type == VoxelType::uint16)
      value = static_cast<float>(static_cast<unsigned>(value) << spare_bits >> spare_bits);
    if (frame.padding && value >= frame.padding->at(0) && value <= frame.padding->at(1)) value = std::nanf("");
    if (!lut_.empty() && !std::isnan(value))
      value = lut_[to_int(clamp(value - to_float(lut_first_), 0.0F, static_cast<float>(lut_.size() - 1)))];
  }
  return values;
}

}  // namespace burin
