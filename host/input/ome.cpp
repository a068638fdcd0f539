// The XML of OME-TIFF, after the Open Microscopy Environment's schema of June 2016.
#include <expat.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <ranges>

#include "host/input/text_header.h"
#include "host/input/tiff_layout.h"

namespace burin {
namespace {

struct OmeElement {
  std::string name, text;
  std::map<std::string, std::string> attributes;

  [[nodiscard]] std::string operator[](const std::string& key) const {
    return attributes.contains(key) ? attributes.at(key) : "";
  }
  [[nodiscard]] double number(const std::string& key, double usual) const {
    return number_of((*this)[key]).value_or(usual);
  }
};

/// Those that matter here, in the order in which they open.
std::vector<OmeElement> ome_elements(std::string_view xml) {
  std::vector<OmeElement> elements;
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr), XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  XML_SetUserData(parser.get(), &elements);
  XML_SetStartElementHandler(parser.get(), [](void* all, const char* whole_name, const char** pairs) {
    const std::string_view name = std::string_view(whole_name).substr(std::string_view(whole_name).find(':') + 1);
    static const Words kept{"OME",           "BinaryOnly",   "Pixels",       "TiffData",     "UUID",  "AnnotationRef",
                            "XMLAnnotation", "ModuloAlongZ", "ModuloAlongT", "ModuloAlongC", "Label", "ROI"};
    if (std::ranges::count(kept, name) == 0) return;
    OmeElement& element =
        static_cast<std::vector<OmeElement>*>(all)->emplace_back(OmeElement{std::string(name), {}, {}});
    for (; *pairs != nullptr; pairs += 2) element.attributes[pairs[0]] = trimmed(pairs[1]);
  });
  XML_SetCharacterDataHandler(parser.get(), [](void* all, const char* text, int length) {
    std::vector<OmeElement>& own = *static_cast<std::vector<OmeElement>*>(all);
    if (!own.empty() && own.back().name == "UUID" && own.back().text.size() < 200) own.back().text.append(text, length);
  });
  if (XML_Parse(parser.get(), xml.data(), static_cast<int>(xml.size()), XML_TRUE) != XML_STATUS_OK)
    throw Error(fmt::format("its OME description is damaged: {}", XML_ErrorString(XML_GetErrorCode(parser.get()))));
  return elements;
}

/// A file may name only others in its own folder, or below it.
fs::path named_beside(const fs::path& file, const std::string& name) {
  const fs::path relative = fs::path(name).lexically_normal();
  return file.parent_path() / (relative.is_absolute() || *relative.begin() == ".." ? relative.filename() : relative);
}

TiffImage image_of_pixels(const OmeElement& pixels, int samples, const ReadOptions& options) {
  TiffImage image;
  std::string order = pixels["DimensionOrder"];
  if (!std::ranges::is_permutation(order, std::string("XYZCT"))) order = "XYCZT";
  for (const char letter : order) {
    const std::int64_t count = plane_count(pixels.number(std::string("Size") + letter, 1));
    if (letter != 'X' && letter != 'Y')
      image.axes.push_back({letter, letter == 'C' ? max<std::int64_t>(count / samples, 1) : count});
  }
  static_cast<void>(plane_count(image.planes()));
  for (int axis = 0; axis < 3; ++axis) {
    const std::string key = std::string("PhysicalSize") + "XYZ"[axis];
    if (!(pixels.number(key, 0) > 0)) continue;
    image.spacing[axis] =
        pixels.number(key, 0) *
        (pixels[key + "Unit"].empty() ? 1e-3 : length_of_unit(pixels[key + "Unit"], 1e-3, image, options));
  }
  return image;
}

PageRun run_of(const OmeElement& data, const TiffImage& image, const fs::path& file) {
  const auto index = [&](const std::string& key) { return plane_count(data.number(key, 0) + 1) - 1; };
  PageRun run{file, index("IFD")};
  for (const auto& axis : std::views::reverse(image.axes))
    run.plane = run.plane * axis.count + min(index(std::string("First") + axis.letter), axis.count);
  run.count = plane_count(
      max(data.number("PlaneCount", data.number("NumPlanes", data["IFD"].empty() ? image.planes() : 1)), 1.0));
  return run;
}

/// The Modulo annotation folds angles, tiles or phases into Z. This gives how many, by the annotation's ID.
std::map<std::string, double> counts_within_depth(const std::vector<OmeElement>& elements) {
  std::map<std::string, double> counts;
  std::string id;
  for (auto own = elements.begin(); own != elements.end(); ++own) {
    if (own->name == "XMLAnnotation") id = (*own)["ID"];
    if (own->name != "ModuloAlongZ") continue;
    const auto is_label = [](const OmeElement& element) { return element.name == "Label"; };
    const auto labels = std::find_if_not(own + 1, elements.end(), is_label) - (own + 1);
    counts[id] =
        labels > 0 ? static_cast<double>(labels)
                   : std::floor((own->number("End", 0) - own->number("Start", 0)) / own->number("Step", 1) + 1e-6) + 1;
  }
  return counts;
}

/// What is folded into Z runs faster than the slices. Returns whether there is any.
bool unfold_depth(std::vector<TiffImage>& images, const std::vector<OmeElement>& elements) {
  const std::map<std::string, double> counts = counts_within_depth(elements);
  std::map<std::size_t, std::int64_t> folded;
  if (images.size() == 1 && counts.size() == 1) folded[0] = plane_count(counts.begin()->second);
  for (std::size_t seen = 0; const OmeElement& element : elements) {
    if (element.name == "Pixels") ++seen;
    if (element.name == "AnnotationRef" && seen > 0 && counts.contains(element["ID"]))
      folded[seen - 1] = plane_count(counts.at(element["ID"]));
  }
  for (const auto& [index, count] : folded) {
    std::vector<PlaneAxis>& axes = images.at(index).axes;
    const auto depth = std::ranges::find(axes, 'Z', &PlaneAxis::letter);
    if (depth->count % count != 0)
      throw Error(fmt::format("its OME description is damaged: {} planes along Z are no multiple of its modulo, {}",
                              depth->count, count));
    depth->count /= count;
    axes.insert(depth, {'M', count});
  }
  return !folded.empty();
}

/// Release d1f1791 took all of a file's pages in their order, with the first image's channels and times. None if it
/// refused the file.
std::optional<TiffImage> image_as_released(TiffImage image, const TiffPages& pages) {
  const auto count = [&](char letter) -> std::int64_t& {
    return std::ranges::find(image.axes, letter, &PlaneAxis::letter)->count;
  };
  const std::int64_t all = std::ssize(pages.descriptions);
  if (count('Z') == 1) count('T') = 1;
  if (all % (count('C') * count('T')) != 0) return std::nullopt;
  count('Z') = all / (count('C') * count('T'));
  image.runs = {{pages.file, 0, 0, all}};
  return image;
}

}  // namespace

std::vector<TiffImage> ome_images(const TiffPages& pages, const ReadOptions& options) {
  std::vector<OmeElement> elements = ome_elements(pages.descriptions.at(0));
  const std::string own_uuid = elements.empty() ? "" : elements[0]["UUID"];
  // In a set of files, the description may be in a companion.
  if (const auto only = std::ranges::find(elements, "BinaryOnly", &OmeElement::name);
      only != elements.end() && !(*only)["MetadataFile"].empty()) {
    if (options.keeps_uncorrected("the description in its companion file")) return {};
    const fs::path companion = named_beside(pages.file, (*only)["MetadataFile"]);
    elements = about("its description, " + companion.filename().string(),
                     [&] { return ome_elements(read_ome_description(companion)); });
  }
  std::vector<TiffImage> images;
  for (const OmeElement& element : elements) {
    if (element.name == "Pixels") images.push_back(image_of_pixels(element, pages.samples, options));
    if (images.empty()) continue;
    std::vector<PageRun>& runs = images.back().runs;
    if (element.name == "TiffData") runs.push_back(run_of(element, images.back(), pages.file));
    // A file that was renamed still knows its own planes by their UUID, unless the set shares one.
    std::error_code missing;
    if (element.name != "UUID" || runs.empty() || element["FileName"].empty()) continue;
    const fs::path named = named_beside(pages.file, element["FileName"]);
    if (trimmed(element.text) != own_uuid || fs::exists(named, missing)) runs.back().file = named;
  }
  for (std::int64_t page = 0; TiffImage & image : images) {
    if (image.runs.empty()) image.runs = {{pages.file, page, 0, plane_count(image.planes())}};
    page += plane_count(image.planes());
  }
  const std::optional<TiffImage> released =
      options.reading.uncorrected && !images.empty() ? image_as_released(images[0], pages) : std::nullopt;
  const bool is_folded = unfold_depth(images, elements);
  if (!released) return images;
  const auto is_in_order = [&](const PageRun& run) { return run.file == pages.file && run.page == run.plane; };
  if (is_folded || images.size() > 1 || images[0].planes() != released->planes() ||
      !std::ranges::all_of(images[0].runs, is_in_order))
    static_cast<void>(options.keeps_uncorrected("which of its pages are the slices of one image"));
  return {*released};
}

}  // namespace burin
