#include "host/input/tiff_layout.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "host/base/json.h"
#include "host/input/text_header.h"

namespace burin {
namespace {

/// The text after `key=` on a line of ImageJ's description.
std::string imagej_value(const std::string& description, const std::string& key) {
  const std::size_t found = description.find("\n" + key + "=");
  if (!description.starts_with("ImageJ=") || found == std::string::npos) return "";
  const std::size_t start = found + key.size() + 2;
  return trimmed(description.substr(start, description.find('\n', start) - start));
}

TiffImage imagej_image(const TiffPages& pages, const ReadOptions& options) {
  const auto text = [&](const char* key) { return imagej_value(pages.descriptions[0], key); };
  const auto count = [&](const char* key) { return plane_count(number_of(text(key)).value_or(1)); };
  const std::int64_t images = count("images") > 1 ? count("images") : std::ssize(pages.descriptions);
  const std::int64_t channels =
      pages.samples >= 3 && count("channels") * count("slices") * count("frames") > images ? 1 : count("channels");
  if (images % (channels * count("frames")) != 0) {
    throw Error(
        fmt::format("the file is cut short, or its description is wrong: it has {} images in {} channels or frames",
                    images, channels * count("frames")));
  }
  TiffImage image{{{'C', channels}, {'Z', images / channels / count("frames")}, {'T', count("frames")}},
                  {{pages.file, 0, 0, images}}};
  const std::string unit = text("unit");
  if ((unit.empty() || unit.starts_with("pixel")) && text("spacing").empty()) return image;
  const double usual = length_of_unit(unit, 1, image, options);
  const auto along = [&](const char* key) {
    return text(key).empty() ? usual : length_of_unit(text(key), usual, image, options);
  };
  image.spacing = {pages.pixel.x * usual, pages.pixel.y * along("yunit"),
                   abs(number_of(text("spacing")).value_or(1)) * along("zunit")};
  return image;
}

/// tifffile makes pages of an array's last two axes, even if those are X and a few channels.
bool has_channels_last(const std::vector<double>& shape, const std::string& letters) {
  constexpr double most_channels = 4;
  if (shape.size() < 4) return false;
  const std::string last = letters.substr(shape.size() - 3, 3);
  return last == "YXC" || last == "YXS" ||
         (last == "QQQ" && shape.back() <= most_channels && shape[shape.size() - 2] > most_channels);
}

/// None unless a page has tifffile's description of an array.
std::optional<TiffImage> tifffile_image(const TiffPages& pages, std::int64_t page, const ReadOptions& options) {
  const bool follows_names = !options.reading.uncorrected;
  const std::string& description = pages.descriptions[page];
  if (!description.starts_with('{')) return std::nullopt;
  std::vector<double> shape;
  std::string letters;
  try {
    const Json json = parse_json(description);
    shape = json.at("shape").get<std::vector<double>>();
    letters = json.value("axes", "");
  } catch (const std::exception&) {
    return std::nullopt;
  }
  if (letters.size() != shape.size()) letters.assign(shape.size(), 'Q');
  // A page holds the last two axes, and that of its samples.
  while (shape.size() > 2 && shape.back() == 1) shape.pop_back();
  TiffImage image;
  const bool is_by_rows = follows_names && pages.samples == 1 && has_channels_last(shape, letters);
  if (is_by_rows) image.row_pages = plane_count(shape[shape.size() - 3]);
  if (is_by_rows && letters.find('X') == std::string::npos)
    options.notify(fmt::format("its axes have no names; taking the last, of {:g}, as channels", shape.back()));
  const auto in_page = min<std::size_t>(pages.samples > 1 || is_by_rows ? 3 : 2, shape.size());
  std::string others = letters.substr(shape.size() - in_page, in_page);
  std::erase_if(others, [](char letter) { return letter == 'X' || letter == 'Y'; });
  if (follows_names && letters.find('X') != std::string::npos && letters.find('Y') != std::string::npos) {
    if (others.size() + 2 != in_page)
      throw Error(fmt::format(
          "its axes are {}, and its pages do not hold X and Y; save the array with those two last, or as OME-TIFF",
          printable(letters)));
    if (others == "Z" || others == "C" || others == "T") image.samples = others[0];
  }
  image.is_transposed = letters.find('Y') != std::string::npos && letters.find('X') < letters.find('Y') &&
                        !options.keeps_uncorrected("that its rows run along Y");
  for (auto axis = std::ssize(shape) - std::max<std::ptrdiff_t>(static_cast<std::ptrdiff_t>(in_page), 2) - 1; axis >= 0;
       --axis)
    image.axes.push_back({std::string_view("QIO").find(letters[axis]) == std::string_view::npos ? letters[axis] : 'Q',
                          plane_count(shape[axis])});
  image.runs = {
      {pages.file, page, 0, plane_count(image.planes() * static_cast<double>(max<std::int64_t>(image.row_pages, 1)))}};
  return image;
}

/// The kinds are those of ImageJ's class Calibration.
std::function<double(double)> imagej_curve(int kind, const std::array<double, 5>& c, bool is_inverted) {
  switch (kind) {
    case 1:
    case 2:
    case 3: return [c](double x) { return c[0] + x * (c[1] + x * (c[2] + x * (c[3] + x * c[4]))); };
    case 4: return [c](double x) { return c[0] * std::exp(c[1] * x); };
    case 5: return [c](double x) { return c[0] * std::pow(x, c[1]); };
    case 6: return [c](double x) { return c[0] * std::log(c[1] * x); };
    case 7: return [c](double x) { return c[3] + (c[0] - c[3]) / (1 + std::pow(x / c[2], c[1])); };
    case 9: return [c](double x) { return c[0] + c[1] * std::log(x - c[2]); };
    case 11: return [c](double x) { return c[0] * std::exp(-c[1] * x) + c[2]; };
    case 12: return [c](double x) { return c[0] + (c[1] - c[0]) * std::exp(-0.5 * std::pow((x - c[2]) / c[3], 2)); };
    case 13: return [c](double x) { return c[0] * (1 - std::exp(-c[1] * x)) + c[2]; };
    case 21:  // The optical density of eight bits.
      return [is_inverted](double x) { return std::log10(255 / max(is_inverted ? 255 - x : x, 0.5)); };
    default: return {};
  }
}

}  // namespace

std::int64_t plane_count(double number) {
  if (std::isnan(number) || number < 1 || number >= 1e9)
    throw Error(fmt::format("its description is damaged: it gives {:g} as a count", number));
  return static_cast<std::int64_t>(number);
}

double length_of_unit(const std::string& unit, double usual, TiffImage& image, const ReadOptions& options) {
  if (const std::optional<double> known = options.unit_length(unit)) return *known;
  if (millimetres_in(unit)) return usual;  // It is passed over for a released scene, and that was told.
  const std::string note = fmt::format(R"(its unit of length, "{}", is taken as {:g} mm; --spacing sets the spacing)",
                                       printable(unit), usual);
  if (std::ranges::count(image.notes, note) == 0) image.notes.push_back(note);
  return usual;
}

std::vector<TiffImage> images_of(const TiffPages& pages, const ReadOptions& options) {
  const std::string& first = pages.descriptions.at(0);
  if (first.starts_with("ImageJ=")) return {imagej_image(pages, options)};
  if (pages.has_lost_description && !options.keeps_uncorrected("that its description is lost"))
    throw Error("the file is cut short: its description, which tells what its pages are, is lost");
  // The root element may have a namespace's prefix.
  const bool is_ome =
      first.find("<OME") != std::string::npos || (first.starts_with('<') && first.find(":OME") != std::string::npos);
  std::vector<TiffImage> images = is_ome ? ome_images(pages, options) : std::vector<TiffImage>{};
  const std::int64_t count = std::ssize(pages.descriptions);
  for (std::int64_t page = images.empty() ? 0 : count; page < count; page += images.back().runs[0].count) {
    const std::optional<TiffImage> image = tifffile_image(pages, page, options);
    if (!image) break;
    images.push_back(*image);
  }
  // A stack that was written a slice at a time describes each as an array of its own.
  const bool is_plain = std::ranges::all_of(images, [&](const TiffImage& image) {
    return image.planes() == 1 && count > 1 && image.samples == 'S' && image.row_pages == 0;
  });
  const bool is_array = first.starts_with('{') && !is_plain &&
                        (images.size() > 1 || std::ranges::count_if(images[0].axes, [](const PlaneAxis& axis) {
                                                return axis.count > 1;
                                              }) > 1);
  if (is_plain || (is_array && options.keeps_uncorrected("the axes that its description names")))
    return {{{{'Q', count}}, {{pages.file, 0, 0, count}}, images.empty() ? glm::dvec3{} : images[0].spacing}};
  return images;
}

Calibration calibration_of(const TiffPages& pages, const ReadOptions& options) {
  const std::string& description = pages.descriptions.at(0);
  const std::optional<double> kind = number_of(imagej_value(description, "cf"));
  if (!kind || options.keeps_uncorrected("ImageJ's calibration")) return {};
  std::array<double, 5> c{};
  for (std::size_t i = 0; i < c.size(); ++i)
    c.at(i) = number_of(imagej_value(description, fmt::format("c{}", i))).value_or(0);
  if (kind == 0 && std::isnormal(c[1])) return {c[1], c[0], {}};
  Calibration calibration{.curve =
                              abs(*kind) < 100 ? imagej_curve(static_cast<int>(*kind), c, pages.is_inverted) : nullptr};
  if (!calibration.curve)
    options.notify(
        fmt::format("ImageJ's calibration function {:g} is not applied, so the values are as stored", *kind));
  return calibration;
}

}  // namespace burin
