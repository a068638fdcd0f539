// The attributes that tell an image's echo, time, gate or channel (PS3.3, C.7.6.16, C.8.3, C.8.4 and C.8.9).
#include "host/input/dicom_marks.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "host/input/text_header.h"

namespace burin {
namespace {

enum class MarkCoding : std::uint8_t {
  decimal,
  word,  ///< A list with an entry for each frame.
  long_word,
  float32,
  float64,
  pet_index,
  named_b_value,
  // The numbers that the rest give are not for showing.
  direction,
  text,
  image_type,
  image_part,
  time,
  date_time
};

struct MarkSource {
  const char* name;
  std::uint32_t group, tag;
  MarkCoding coding;
  MarkRole role = MarkRole::hint;
  std::size_t index = 0;  ///< Of a long word.
};

/// The marks before those of the table, for tiles that lie side by side.
constexpr std::size_t tile_marks = 2;

/// The slowest axis first.
constexpr auto mark_sources = std::to_array<MarkSource>({
    {"stack", 0x00209111, 0x00209056, MarkCoding::text},
    {"complex component", 0x00189226, 0x00089208, MarkCoding::image_part, MarkRole::count},
    {"image type", 0, 0x00080008, MarkCoding::image_type},
    {"complex component", 0, 0x00080008, MarkCoding::image_part, MarkRole::count},
    {"optical path", 0x00480207, 0x00480106, MarkCoding::text},
    {"energy window", 0, 0x00540010, MarkCoding::word, MarkRole::count},
    {"detector", 0, 0x00540020, MarkCoding::word},
    {"R-R interval", 0, 0x00540060, MarkCoding::word, MarkRole::count},
    {"time slot", 0, 0x00540070, MarkCoding::word, MarkRole::count},
    {"temporal position", 0, 0x00200100, MarkCoding::decimal, MarkRole::count},
    {"temporal position", 0x00209111, 0x00209128, MarkCoding::long_word, MarkRole::count},
    {"frame reference time", 0, 0x00541300, MarkCoding::decimal, MarkRole::time},
    {"time slice or slot", 0, 0x00541330, MarkCoding::pet_index},
    {"echo number", 0, 0x00180086, MarkCoding::decimal, MarkRole::count},
    {"echo time", 0, 0x00180081, MarkCoding::decimal, MarkRole::measure},
    {"echo time", 0x00189114, 0x00189082, MarkCoding::float64, MarkRole::measure},
    {"inversion time", 0, 0x00180082, MarkCoding::decimal, MarkRole::time},
    {"flip angle", 0, 0x00181314, MarkCoding::decimal},
    {"b-value", 0x00189117, 0x00189087, MarkCoding::float64, MarkRole::b_value},
    {"respiratory phase", 0x00209253, 0x00209245, MarkCoding::float32},
    {"respiratory trigger delay", 0x00209253, 0x00209255, MarkCoding::float64, MarkRole::time},
    {"cardiac phase", 0x00189118, 0x00209241, MarkCoding::float32},
    {"cardiac phase", 0, 0x20011008, MarkCoding::decimal},  // Philips's
    {"cardiac trigger delay", 0x00189118, 0x00209153, MarkCoding::float64, MarkRole::time},
    {"trigger time", 0, 0x00181060, MarkCoding::decimal, MarkRole::time},
    {"diffusion direction", 0, 0x00189089, MarkCoding::direction},
    {"b-value", 0, 0x0019100C, MarkCoding::decimal, MarkRole::b_value},  // Siemens's
    {"b-value", 0, 0x00180024, MarkCoding::named_b_value, MarkRole::b_value},
    {"b-value", 0, 0x00431039, MarkCoding::decimal, MarkRole::b_value},  // GE's
    {"b-value", 0, 0x20011003, MarkCoding::float32, MarkRole::b_value},  // Philips's
    {"image type", 0, 0x0043102F, MarkCoding::text},                     // GE's
    {"coil", 0, 0x0051100F, MarkCoding::text},                           // Siemens's
    {"spin labelling context", 0x00189251, 0x00189257, MarkCoding::text},
    {"tube voltage", 0x00189325, 0x00180060, MarkCoding::decimal},
    {"convolution kernel", 0x00189314, 0x00181210, MarkCoding::text},
    {"first dimension index", 0x00209111, 0x00209157, MarkCoding::long_word, MarkRole::hint, 0},
    {"second dimension index", 0x00209111, 0x00209157, MarkCoding::long_word, MarkRole::hint, 1},
    {"third dimension index", 0x00209111, 0x00209157, MarkCoding::long_word, MarkRole::hint, 2},
    {"fourth dimension index", 0x00209111, 0x00209157, MarkCoding::long_word, MarkRole::hint, 3},
    {"acquisition number", 0, 0x00200012, MarkCoding::decimal},
    {"acquisition date", 0, 0x00080022, MarkCoding::date_time},
    {"acquisition time", 0, 0x00080032, MarkCoding::time, MarkRole::time},
    {"acquisition time", 0, 0x0008002A, MarkCoding::date_time, MarkRole::time},
    {"acquisition time", 0x00209111, 0x00189074, MarkCoding::date_time, MarkRole::time},
    {"content time", 0, 0x00080033, MarkCoding::time, MarkRole::time},
    {"repetition time", 0x00189112, 0x00180080, MarkCoding::decimal},
    {"sequence name", 0, 0x00180024, MarkCoding::text},
    {"scanning sequence", 0, 0x00180020, MarkCoding::text},
});
static_assert(tile_marks + mark_sources.size() == DicomFrame::mark_count);

/// It keeps the order of short texts.
double number_for_text(const std::string& text) {
  double sum = 0;
  for (const unsigned char letter : text.substr(0, 64)) sum = std::fmod(sum * 131 + letter, 1e13);
  return sum;
}

bool has_type_value(const std::string& type, const Words& words) {
  const std::string values = "\\" + trimmed(type) + "\\";
  return std::ranges::any_of(
      words, [&](std::string_view word) { return values.find("\\" + std::string(word) + "\\") != std::string::npos; });
}

/// From 1. Magnitude comes before phase, and the real and imaginary parts.
double image_part(const std::string& type) {
  if (has_type_value(type, {"P", "PHASE"})) return 2;
  return has_type_value(type, {"R", "REAL"}) ? 3 : (has_type_value(type, {"I", "IMAGINARY"}) ? 4 : 1);
}

/// The number in some of a text's places, or 0.
double digits_at(const std::string& text, std::size_t first, std::size_t count) {
  return number_of(text.substr(min(first, text.size()), count)).value_or(0);
}

/// Of HHMMSS.FFFFFF, which may stop early, and may end in a time zone.
double seconds_of_day(const std::string& time) {
  const std::string own = time.substr(0, time.find_first_of("+-"));
  return 3600 * digits_at(own, 0, 2) + 60 * digits_at(own, 2, 2) + digits_at(own, 4, 9);
}

/// Of YYYYMMDD and a time.
double seconds_of_date(const std::string& text) {
  if (text.find_first_not_of("0123456789") < 8 || text.size() < 8) return 0;
  const std::chrono::sys_days day = std::chrono::year(static_cast<int>(digits_at(text, 0, 4))) /
                                    clamp(static_cast<int>(digits_at(text, 4, 2)), 1, 12) /
                                    static_cast<int>(digits_at(text, 6, 2));
  return 86400 * static_cast<double>(day.time_since_epoch().count()) + seconds_of_day(text.substr(8));
}

/// PET counts its images through all the slices of one time, and then through those of the next.
double pet_volume(const Elements& top, int image_index) {
  constexpr std::uint32_t slice_count = 0x00540081;
  const int slices = short_at(top, slice_count).value_or(0);
  const int volume = slices > 0 ? (image_index + slices - 1) / slices : 0;
  return volume;
}

/// Siemens names its diffusion sequences like *ep_b800#3.
double b_value_in_name(const std::string& name) {
  if (name.find("_b") == std::string::npos) return 0;
  const std::string rest = name.substr(name.find("_b") + 2);
  return digits_at(rest, 0, rest.find_first_not_of("0123456789"));
}

double mark_of(const FrameElements& from, const MarkSource& source, int frame) {
  if (source.coding == MarkCoding::word)
    return binary_at<std::uint16_t>(bytes_at(from.top, source.tag), frame).value_or(0);
  std::string bytes = from.bytes(source.group, source.tag);
  const auto real = [&](std::size_t index) { return binary_at<double>(bytes, index).value_or(0); };
  switch (source.coding) {
    case MarkCoding::long_word: return binary_at<std::uint32_t>(bytes, source.index).value_or(0);
    case MarkCoding::float32: return binary_at<float>(bytes).value_or(0);
    case MarkCoding::float64: return real(0);
    case MarkCoding::direction: return real(0) + 3.1 * real(1) + 9.7 * real(2);
    case MarkCoding::pet_index: return pet_volume(from.top, binary_at<std::uint16_t>(bytes).value_or(0));
    case MarkCoding::named_b_value: return b_value_in_name(bytes);
    case MarkCoding::text: return number_for_text(trimmed(bytes));
    case MarkCoding::image_part: return image_part(bytes);
    case MarkCoding::image_type:
      return ((has_type_value(bytes, {"DERIVED"}) ? 4 : 0) + image_part(bytes)) * 1e13 +
             number_for_text("\\" + trimmed(bytes) + "\\");
    default: break;
  }
  std::ranges::replace(bytes, ',', '.');
  std::erase(bytes, ':');
  if (source.coding == MarkCoding::time) return seconds_of_day(trimmed(bytes));
  if (source.coding == MarkCoding::date_time) return seconds_of_date(trimmed(bytes));
  const std::vector<double> numbers = numbers_in(bytes);
  return numbers.empty() ? 0 : numbers[0];
}

}  // namespace

MarkRole role_of_mark(std::size_t mark) {
  return mark < tile_marks ? MarkRole::hint : mark_sources.at(mark - tile_marks).role;
}

std::string describe_mark(const DicomFrame& image, std::size_t mark) {
  if (mark < tile_marks) return mark == 0 ? "row of tiles" : "column of tiles";
  const MarkSource& source = mark_sources.at(mark - tile_marks);
  return source.coding < MarkCoding::direction ? fmt::format("{} {:g}", source.name, image.marks.at(mark))
                                               : source.name;
}

std::array<double, 5> time_of_acquisition(const DicomFrame& image) {
  const auto of = [&](std::uint32_t tag) {
    return image.marks.at(tile_marks + (std::ranges::find(mark_sources, tag, &MarkSource::tag) - mark_sources.begin()));
  };
  return {of(0x00200012), of(0x00080022), of(0x00080032), of(0x0008002A), of(0x00189074)};
}

void mark_frame(const FrameElements& from, DicomFrame& frame) {
  frame.marks[0] = std::round(dot(frame.position, frame.down) / (4 * frame.row_step));
  frame.marks[1] = std::round(dot(frame.position, frame.right) / (4 * frame.column_step));
  for (std::size_t i = 0; i < mark_sources.size(); ++i)
    frame.marks.at(tile_marks + i) = mark_of(from, mark_sources.at(i), frame.frame);
  std::ranges::replace_if(frame.marks, [](double mark) { return !std::isfinite(mark); }, 0);
}

DicomContent content_of(const Elements& top, int frames) {
  constexpr std::uint32_t image_type = 0x00080008, maker = 0x00080070, increment_pointer = 0x00280009,
                          slide_columns = 0x00480006;
  const auto has = [&](std::uint32_t tag, const char* word) {
    return lower_case(std::string(bytes_at(top, tag))).find(word) != std::string::npos;
  };
  // A private tag means what the creator of its block says, and that outlasts an anonymiser's change of the maker.
  const bool is_siemens = has(maker, "siemens") || has(0x00190010, "siemens mr header");
  const bool is_uih = has(maker, "uih") || has(0x00650010, "image private header");
  // United Imaging calls its mosaics grids. It counts their tiles, and gives each one's place in a sequence.
  const bool is_grid =
      has(image_type, "vframe") ||
      (is_uih && (FrameElements{top, {}}.number(0, 0x00651050, 0) > 1 || items_at(top, 0x00651051).size() > 1));
  if (has(image_type, "mosaic") || is_grid || (is_siemens && !bytes_at(top, 0x0019100A).empty()))
    return DicomContent::mosaic;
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
