#include <cstdio>
// It needs FILE.
#include <jpeglib.h>

#include "host/input/slice_image.h"

namespace burin {

SliceImage read_jpeg_slice(const fs::path& path) {
  const std::string bytes = read_file(path);
  jpeg_error_mgr errors{};
  jpeg_decompress_struct jpeg{};
  jpeg.err = jpeg_std_error(&errors);
  errors.error_exit = [](j_common_ptr own) {
    std::array<char, JMSG_LENGTH_MAX> cause{};
    own->err->format_message(own, cause.data());
    throw Error(std::string("the JPEG is cut short or damaged: ") + cause.data());
  };
  // It only warns of data that is missing, and makes that up.
  errors.emit_message = [](j_common_ptr own, int level) {
    if (level < 0) own->err->error_exit(own);
  };
  jpeg_create_decompress(&jpeg);
  const std::unique_ptr<jpeg_decompress_struct, void (*)(j_decompress_ptr)> owner(&jpeg, jpeg_destroy_decompress);
  jpeg_mem_src(&jpeg, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
  jpeg_read_header(&jpeg, TRUE);
  if (std::size_t{jpeg.image_width} * jpeg.image_height > 1024 * bytes.size())
    throw Error("the file is cut short: it is too small for its size");
  const bool is_inks = jpeg.num_components == 4;  // libjpeg makes no greys of CMYK.
  jpeg.out_color_space = is_inks ? JCS_CMYK : JCS_GRAYSCALE;
  jpeg_start_decompress(&jpeg);
  SliceImage image{static_cast<int>(jpeg.output_width), static_cast<int>(jpeg.output_height), VoxelType::uint8,
                   jpeg.num_components > 1};
  for (std::vector<JSAMPLE> row(std::size_t{jpeg.output_width} * (is_inks ? 4 : 1));
       jpeg.output_scanline < jpeg.output_height;) {
    JSAMPROW start = row.data();
    jpeg_read_scanlines(&jpeg, &start, 1);
    if (!is_inks) image.values.insert(image.values.end(), row.begin(), row.end());
    // The light that an ink lets through. Adobe's files store that, and others the ink.
    const auto light = [&](std::size_t i) {
      return static_cast<float>(jpeg.saw_Adobe_marker != 0 ? row[i] : 255 - row[i]);
    };
    for (std::size_t i = 0; is_inks && i < row.size(); i += 4)
      image.values.push_back(luminance(light(i), light(i + 1), light(i + 2)) * light(i + 3) / 255);
  }
  return image;
}

}  // namespace burin
