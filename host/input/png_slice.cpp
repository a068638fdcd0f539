// libpng's simple interface applies gamma, which would change a scan's values. This one takes them as stored.
#include <png.h>

#include <cmath>
#include <cstring>

#include "host/base/words.h"
#include "host/input/slice_image.h"
#include "host/input/voxel_stream.h"

namespace burin {
namespace {

struct PngReader {
  PngReader() = default;
  PngReader(const PngReader&) = delete;
  PngReader& operator=(const PngReader&) = delete;
  ~PngReader() { png_destroy_read_struct(&png, &info, nullptr); }

  png_structp png = png_create_read_struct(
      PNG_LIBPNG_VER_STRING, nullptr,
      [](png_structp /*png*/, const char* cause) { throw Error(std::string("the PNG is damaged: ") + cause); },
      [](png_structp /*png*/, const char* /*warning*/) {});
  png_infop info = png_create_info_struct(png);
};

/// The chunk sCAL is meant to be in metres. ITK, which is what writes it for scans, puts millimetres there.
void set_png_spacing(const PngReader& reader, SliceImage& image, const ReadOptions& options) {
  int unit = 0;
  glm::dvec3 pixel{};
  if (png_get_sCAL(reader.png, reader.info, &unit, &pixel.x, &pixel.y) == 0 || unit != PNG_SCALE_METER ||
      !std::isnormal(pixel.x * pixel.y) || pixel == glm::dvec3{1, 1, 0} ||
      options.keeps_uncorrected("the spacing that ITK wrote"))
    return;
  image.spacing = pixel;
  image.usual_depth = 1;
  image.notes = {"its pixels' size is taken as millimetres, as ITK writes it; --spacing sets it"};
}

}  // namespace

SliceImage read_png_slice(const fs::path& path, const ReadOptions& options) {
  const std::string bytes = read_file(path);
  std::string_view rest = bytes;
  const PngReader reader;
  png_set_read_fn(reader.png, &rest, [](png_structp png, png_bytep to, std::size_t count) {
    std::string_view& from = *static_cast<std::string_view*>(png_get_io_ptr(png));
    if (count > from.size()) throw Error("the file is cut short");
    std::memcpy(to, from.data(), count);
    from.remove_prefix(count);
  });
  png_read_info(reader.png, reader.info);
  const std::size_t width = png_get_image_width(reader.png, reader.info);
  const std::size_t height = png_get_image_height(reader.png, reader.info);
  if (height * png_get_rowbytes(reader.png, reader.info) > 1032 * bytes.size())
    throw Error("the file is cut short: it is too small for its size");
  Palette palette;
  if (png_colorp colours = nullptr; png_get_color_type(reader.png, reader.info) == PNG_COLOR_TYPE_PALETTE) {
    int count = 0;
    png_get_PLTE(reader.png, reader.info, &colours, &count);
    for (const png_color& own : std::span(colours, count)) palette.push_back({own.red, own.green, own.blue});
  }
  palette.empty() ? png_set_expand(reader.png) : png_set_packing(reader.png);
  png_set_interlace_handling(reader.png);
  png_read_update_info(reader.png, reader.info);
  const std::size_t channels = png_get_channels(reader.png, reader.info);
  const std::size_t depth = png_get_bit_depth(reader.png, reader.info) / 8;
  std::vector<png_byte> pixels(width * height * channels * depth);
  std::vector<png_bytep> rows(height);
  for (std::size_t y = 0; y < height; ++y) rows[y] = &pixels[y * width * channels * depth];
  png_read_image(reader.png, rows.data());

  SliceImage image{static_cast<int>(width),
                   static_cast<int>(height),
                   depth == 2 ? VoxelType::uint16 : VoxelType::uint8,
                   channels > 2,
                   {},
                   std::vector<float>(width * height)};
  for (std::size_t i = 0; i < image.values.size(); ++i) {
    const auto sample = [&](std::size_t channel) {
      const png_byte* first = &pixels[(i * channels + channel) * depth];
      return static_cast<float>(depth == 2 ? first[0] * 256 + first[1] : first[0]);
    };
    image.values[i] = image.colour ? luminance(sample(0), sample(1), sample(2)) : sample(0);
  }
  image.palette = std::move(palette);
  set_png_spacing(reader, image, options);
  return image;
}

}  // namespace burin
