// The attributes that tell an image's echo, time, gate or channel (PS3.3, C.7.6.16, C.8.3, C.8.4 and C.8.9).
#include "host/input/dicom_marks.h"

#include <algorithm>

#include "host/input/text_header.h"

namespace burin {
namespace {

enum class MarkCoding : std::uint8_t { decimal, word, long_word, floats, text, image_part };

struct MarkSource {
  std::uint32_t group, tag;
  MarkCoding coding;
  std::size_t index = 0;  ///< Of a long word.
};

/// The slowest axis first. A `word` is a list with an entry for each frame.
constexpr std::array<MarkSource, DicomFrame::mark_count - 2> mark_sources{{
    {0x00209111, 0x00209056, MarkCoding::text},          // Stack
    {0x00189226, 0x00089208, MarkCoding::image_part},    // Complex image component
    {0, 0x00080008, MarkCoding::image_part},             // Image type
    {0x00480207, 0x00480106, MarkCoding::text},          // Optical path
    {0, 0x00540010, MarkCoding::word},                   // Energy window
    {0, 0x00540020, MarkCoding::word},                   // Detector
    {0, 0x00540060, MarkCoding::word},                   // R-R interval
    {0, 0x00540070, MarkCoding::word},                   // Time slot
    {0, 0x00200100, MarkCoding::decimal},                // Temporal position
    {0x00209111, 0x00209128, MarkCoding::long_word},     // Temporal position index
    {0, 0x00541300, MarkCoding::decimal},                // Frame reference time
    {0, 0x00180086, MarkCoding::decimal},                // Echo number
    {0, 0x00180081, MarkCoding::decimal},                // Echo time
    {0x00189114, 0x00189082, MarkCoding::floats},        // Effective echo time
    {0, 0x00180082, MarkCoding::decimal},                // Inversion time
    {0, 0x00181314, MarkCoding::decimal},                // Flip angle
    {0x00189117, 0x00189087, MarkCoding::floats},        // Diffusion b-value
    {0x00189118, 0x00209241, MarkCoding::text},          // Cardiac phase
    {0x00189118, 0x00209153, MarkCoding::floats},        // Cardiac trigger delay
    {0, 0x00181060, MarkCoding::decimal},                // Trigger time
    {0, 0x00189089, MarkCoding::floats},                 // Diffusion direction
    {0, 0x0019100C, MarkCoding::decimal},                // Siemens's b-value
    {0, 0x00431039, MarkCoding::decimal},                // GE's b-value
    {0, 0x20011003, MarkCoding::long_word},              // Philips's b-value
    {0, 0x0043102F, MarkCoding::text},                   // GE's image type
    {0, 0x0051100F, MarkCoding::text},                   // Siemens's coil
    {0x00189251, 0x00189257, MarkCoding::text},          // Arterial spin labelling context
    {0x00189325, 0x00180060, MarkCoding::decimal},       // Tube voltage
    {0x00189314, 0x00181210, MarkCoding::text},          // Convolution kernel
    {0x00209111, 0x00209157, MarkCoding::long_word, 0},  // Dimension index values
    {0x00209111, 0x00209157, MarkCoding::long_word, 1},
    {0x00209111, 0x00209157, MarkCoding::long_word, 2},
    {0x00209111, 0x00209157, MarkCoding::long_word, 3},
    {0, 0x00200012, MarkCoding::decimal},           // Acquisition number
    {0, 0x00080022, MarkCoding::decimal},           // Acquisition date
    {0, 0x00080032, MarkCoding::decimal},           // Acquisition time
    {0x00209111, 0x00189074, MarkCoding::decimal},  // Frame acquisition date and time
    {0, 0x00080033, MarkCoding::decimal},           // Content time
}};

/// It keeps the order of short texts.
double number_for_text(const std::string& text) {
  double sum = 0;
  for (const unsigned char letter : text.substr(0, 64)) sum = std::fmod(sum * 131 + letter, 1e13);
  return sum;
}

/// Magnitude comes before phase, and the real and imaginary parts.
double image_part(const std::string& type) {
  const std::string values = "\\" + trimmed(type) + "\\";
  const auto has = [&](const Words& words) {
    return std::ranges::any_of(words, [&](std::string_view word) {
      return values.find("\\" + std::string(word) + "\\") != std::string::npos;
    });
  };
  const double part = has({"P", "PHASE"}) ? 1 : (has({"R", "REAL"}) ? 2 : (has({"I", "IMAGINARY"}) ? 3 : 0));
  return ((has({"DERIVED"}) ? 4 : 0) + part) * 1e13 + number_for_text(values);
}

double mark_of(const FrameElements& from, const MarkSource& source, int frame) {
  if (source.coding == MarkCoding::word)
    return binary_at<std::uint16_t>(bytes_at(from.top, source.tag), frame).value_or(0);
  std::string bytes = from.bytes(source.group, source.tag);
  if (source.coding == MarkCoding::long_word) return binary_at<std::uint32_t>(bytes, source.index).value_or(0);
  if (source.coding == MarkCoding::text) return number_for_text(trimmed(bytes));
  if (source.coding == MarkCoding::image_part) return image_part(bytes);
  if (source.coding == MarkCoding::floats) {
    const auto at = [&](std::size_t index) { return binary_at<double>(bytes, index).value_or(0); };
    return at(0) + 3.1 * at(1) + 9.7 * at(2);
  }
  std::ranges::replace(bytes, ',', '.');
  std::erase(bytes, ':');
  const std::vector<double> numbers = numbers_in(bytes);
  return numbers.empty() ? 0 : numbers[0];
}

}  // namespace

void mark_frame(const FrameElements& from, DicomFrame& frame) {
  // Tiles lie side by side.
  frame.marks[0] = std::round(dot(frame.position, frame.down) / (4 * frame.row_step));
  frame.marks[1] = std::round(dot(frame.position, frame.right) / (4 * frame.column_step));
  for (std::size_t i = 0; i < mark_sources.size(); ++i)
    frame.marks.at(i + 2) = mark_of(from, mark_sources.at(i), frame.frame);
  std::ranges::replace_if(frame.marks, [](double mark) { return !std::isfinite(mark); }, 0);
}

DicomContent content_of(const Elements& top, int frames) {
  constexpr std::uint32_t image_type = 0x00080008, maker = 0x00080070, increment_pointer = 0x00280009,
                          slide_columns = 0x00480006;
  const auto has = [&](std::uint32_t tag, const char* word) {
    return lower_case(std::string(bytes_at(top, tag))).find(word) != std::string::npos;
  };
  const auto counts_tiles = [&](const char* vendor, std::uint32_t tag) {
    return has(maker, vendor) && !bytes_at(top, tag).empty();
  };
  // United Imaging calls its mosaics grids, and gives each tile's place in a private sequence.
  const bool is_grid = has(image_type, "vframe") || (has(maker, "uih") && items_at(top, 0x00651051).size() > 1);
  if (has(image_type, "mosaic") || is_grid || counts_tiles("siemens", 0x0019100A)) return DicomContent::mosaic;
  if (frames > 1 && !bytes_at(top, slide_columns).empty()) return DicomContent::tiles;

  const std::string_view pointers = bytes_at(top, increment_pointer);
  const auto points_to = [&](std::uint32_t tag) {
    for (std::size_t i = 0; i < pointers.size() / 4; ++i) {
      if (binary_at<std::uint16_t>(pointers, 2 * i) == tag >> 16U &&
          binary_at<std::uint16_t>(pointers, 2 * i + 1) == (tag & 0xFFFFU))
        return true;
    }
    return false;
  };
  constexpr std::uint32_t slice_vector = 0x00540080;
  constexpr std::array in_time{0x00181063U, 0x00181065U, 0x00540010U, 0x00540070U, 0x00540090U, 0x00540100U};
  return frames > 1 && !points_to(slice_vector) && std::ranges::any_of(in_time, points_to) ? DicomContent::film
                                                                                           : DicomContent::slices;
}

}  // namespace burin
