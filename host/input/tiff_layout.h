// Which of a TIFF's pages are slices, by what OME, ImageJ and tifffile write in their descriptions.
#pragma once

#include "host/base/files.h"
#include "host/input/voxel_stream.h"

namespace burin {

struct PlaneAxis {
  char letter;  ///< Z is depth, and Q is unnamed.
  std::int64_t count;
};

/// Pages that follow one another in a file, and hold planes that do so in an image.
struct PageRun {
  fs::path file;
  std::int64_t page = 0, plane = 0, count = 0;
};

/// One of the images that a TIFF file holds or names.
struct TiffImage {
  std::vector<PlaneAxis> axes;  ///< Of its planes, the fastest first.
  std::vector<PageRun> runs;
  glm::dvec3 spacing{};            ///< In millimetres; 0 where the description does not say.
  std::vector<std::string> notes;  ///< What was guessed.
  char samples = 'S';              ///< The axis that a pixel's samples lie along.
  bool is_transposed = false;      ///< A page's rows run along Y.
  /// If not 0, a plane is this many pages. Each is one of its rows, with a column for each channel.
  std::int64_t row_pages = 0;

  [[nodiscard]] double planes() const {
    double product = 1;
    for (const PlaneAxis& axis : axes) product *= static_cast<double>(axis.count);
    return product;
  }
};

/// What a file's pages say of themselves.
struct TiffPages {
  fs::path file;
  std::vector<std::string> descriptions;  ///< One for each page.
  int samples = 1;                        ///< In a pixel.
  glm::dvec2 pixel{1, 1};                 ///< One over the resolution.
  bool is_inverted = false;               ///< 0 is white.
  bool has_lost_description = false;      ///< The file ends before that does.
};

/// At least one.
[[nodiscard]] std::vector<TiffImage> images_of(const TiffPages& pages, const ReadOptions& options);
/// None if the XML has no image.
[[nodiscard]] std::vector<TiffImage> ome_images(const TiffPages& pages, const ReadOptions& options);

/// A companion file's XML, or that in a TIFF.
[[nodiscard]] std::string read_ome_description(const fs::path& path);

/// ImageJ's function from stored numbers to values.
struct Calibration {
  double scale = 1, offset = 0;
  std::function<double(double)> curve;  ///< In place of those, if it is not linear.
};

[[nodiscard]] Calibration calibration_of(const TiffPages& pages, const ReadOptions& options);

/// A count that a description gives. Throws unless it is plausible.
[[nodiscard]] std::int64_t plane_count(double number);
/// In millimetres. One that is not known is taken as `usual`, with a note.
[[nodiscard]] double length_of_unit(const std::string& unit, double usual, TiffImage& image,
                                    const ReadOptions& options);

}  // namespace burin
