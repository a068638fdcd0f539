#include "host/input/tiff_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdarg>

#include "host/input/byte_stream.h"

namespace burin {
namespace {

int keep_message(TIFF* /*tiff*/, void* kept, const char* /*module*/, const char* format, va_list arguments) {
  std::array<char, 200> text{};
  if (std::vsnprintf(text.data(), text.size(), format, arguments) > 0) *static_cast<std::string*>(kept) = text.data();
  return 1;
}

/// libtiff only warns of a tag that it cannot read. Writers put a long description last, so a cut takes it first.
int note_lost_description(TIFF* tiff, void* is_lost, const char* module, const char* format, va_list arguments) {
  std::string warning;
  keep_message(tiff, &warning, module, format, arguments);
  if (warning.find(R"(reading of "ImageDescription")") != std::string::npos) *static_cast<bool*>(is_lost) = true;
  return 1;
}

}  // namespace

TiffFile::TiffFile(const fs::path& path) : bytes_(ByteStream(path, Coding::raw).at_most()) {
  const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> how(TIFFOpenOptionsAlloc(), TIFFOpenOptionsFree);
  TIFFOpenOptionsSetMaxSingleMemAlloc(how.get(), static_cast<tmsize_t>(max_decoded()));
  TIFFOpenOptionsSetErrorHandlerExtR(how.get(), keep_message, &problem_);
  TIFFOpenOptionsSetWarningHandlerExtR(how.get(), note_lost_description, &has_lost_description_);
  tiff_.reset(TIFFOpenExt(path.c_str(), "rm", how.get()));
  if (!tiff_) fail();

  const glm::dvec2 pixel{1.0 / tag<float>(TIFFTAG_XRESOLUTION, 1), 1.0 / tag<float>(TIFFTAG_YRESOLUTION, 1)};
  pages_ = {path, {}, max(samples(), 1), std::isnormal(pixel.x * pixel.y) ? pixel : glm::dvec2{}};
  pages_.is_inverted = tag<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK) == PHOTOMETRIC_MINISWHITE;
  pages_.has_lost_description = has_lost_description_;
  for (bool more = true; more;) {
    if ((tag<std::uint32_t>(TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) == 0) {
      // Some programs repeat a long description on every page. Only an array's is of use there.
      const std::string_view description = tag<const char*>(TIFFTAG_IMAGEDESCRIPTION, "");
      pages_.descriptions.emplace_back(
          places_.empty() || (description.starts_with('{') && description.size() < 4096) ? description : "");
      places_.push_back(TIFFCurrentDirOffset(get()));
    }
    more = TIFFLastDirectory(get()) == 0;
    if (more && TIFFReadDirectory(get()) == 0) fail();
  }
  if (places_.empty()) throw Error("it holds only thumbnails");
  turn_to(0);
  if (tag<std::uint32_t>(TIFFTAG_IMAGEDEPTH, 1) > 1 && !plain_start())
    throw Error(
        "it is a volumetric TIFF, with many slices in one page; save it with a page for each slice, as tifffile does "
        "by default");
}

void TiffFile::turn_to(std::int64_t page) {
  if (page >= std::ssize(places_))
    throw Error(
        fmt::format("the file is cut short, or its description is wrong: it has only {} pages", places_.size()));
  if (TIFFSetSubDirectory(get(), places_[page]) == 0) fail();
}

bool TiffFile::is_colour() const {
  return !has_separate_samples && samples() >= 3 &&
         tag<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB) > PHOTOMETRIC_MINISBLACK;
}

int TiffFile::channels() const {
  std::uint16_t count = 0;
  const std::uint16_t* kinds = nullptr;
  TIFFGetField(get(), TIFFTAG_EXTRASAMPLES, &count, &kinds);
  const bool has_alpha = samples() == 2 && count == 1 && kinds[0] != EXTRASAMPLE_UNSPECIFIED;
  return is_colour() || has_alpha ? 1 : max(samples(), 1);
}

SliceImage TiffFile::describe() const {
  const int bits = tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE, 1);
  const int format = tag<std::uint16_t>(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_UINT);
  const std::string name =
      fmt::format("{}{}", format == SAMPLEFORMAT_IEEEFP ? "float" : (format == SAMPLEFORMAT_INT ? "int" : "uint"),
                  bits == 1 && samples() == 1 ? 8 : bits);
  if (format > SAMPLEFORMAT_VOID || std::ranges::count(names_of<VoxelType>(), name) == 0)
    throw Error(fmt::format("its samples have {} bits in format {}, which cannot be read", bits, format));
  const auto side = [&](ttag_t id) { return static_cast<int>(min<std::uint32_t>(tag<std::uint32_t>(id), 1U << 30U)); };
  SliceImage image{side(TIFFTAG_IMAGEWIDTH), side(TIFFTAG_IMAGELENGTH), parse_enum<VoxelType>("type", name),
                   is_colour()};
  VolumeHeader{{image.width, image.height, 2}}.check_size();
  if (static_cast<double>(image.width) * image.height * samples() * bits / 8 >
      static_cast<double>(tag<std::uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_NONE ? bytes_ : max_decoded()))
    throw Error(fmt::format("the file is cut short: it is too small for a slice of {}x{}", image.width, image.height));
  return image;
}

SliceImage TiffFile::read(int channel_index) {
  if (tag<std::uint16_t>(TIFFTAG_PHOTOMETRIC) == PHOTOMETRIC_YCBCR) {
    if (tag<std::uint16_t>(TIFFTAG_COMPRESSION) != COMPRESSION_JPEG)
      throw Error("it is in YCbCr, which is read only with JPEG compression");
    TIFFSetField(get(), TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
  }
  SliceImage image = describe();
  if (channel_index >= channels()) throw Error("it has fewer channels than the first slice");
  image.values = channel(image, channel_index);
  if (!image.colour) return image;
  const std::vector<float> green = channel(image, 1);
  const std::vector<float> blue = channel(image, 2);
  for (std::size_t i = 0; i < green.size(); ++i) image.values[i] = luminance(image.values[i], green[i], blue[i]);
  return image;
}

std::optional<glm::dvec2> TiffFile::pixel_size(const ReadOptions& options) const {
  const int unit = tag<std::uint16_t>(TIFFTAG_RESOLUTIONUNIT, RESUNIT_INCH);
  if (pages_.pixel.x == 0 || tag<float>(TIFFTAG_XRESOLUTION) == 0) return std::nullopt;
  if (unit == RESUNIT_CENTIMETER) return pages_.pixel * 10.0;
  if (unit != RESUNIT_INCH || !is_from_itk() || options.keeps_uncorrected("the spacing that ITK wrote"))
    return std::nullopt;
  return pages_.pixel * 25.4;
}

std::optional<std::uint64_t> TiffFile::plain_start() const {
  const bool is_plain = tag<std::uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_NONE && samples() == 1 &&
                        TIFFIsTiled(get()) == 0 && tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE, 1) > 1;
  return is_plain ? std::optional(TIFFGetStrileOffset(get(), 0)) : std::nullopt;
}

/// Strips are read as tiles that are as wide as the page. It also fills `image.exact`.
std::vector<float> TiffFile::channel(SliceImage& image, int sample) const {
  const bool tiled = TIFFIsTiled(get()) != 0;
  const bool planar = tag<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
  const bool bilevel = tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE, 1) == 1;
  const std::size_t width = image.width;
  const std::size_t height = image.height;
  const std::size_t across = tiled ? tag<std::uint32_t>(TIFFTAG_TILEWIDTH) : width;
  const std::size_t down = tiled ? tag<std::uint32_t>(TIFFTAG_TILELENGTH)
                                 : min<std::size_t>(tag<std::uint32_t>(TIFFTAG_ROWSPERSTRIP, height), height);
  const std::size_t stride = planar ? 1 : samples();
  const std::size_t row_bytes = bilevel ? (across + 7) / 8 : across * stride * bytes_of(image.type);
  if (across == 0 || down == 0 ||
      static_cast<double>(row_bytes) * static_cast<double>(down) > static_cast<double>(max_decoded()))
    throw Error("the TIFF is damaged: its tiles have no usable size");

  std::vector<std::byte> block(row_bytes * down);
  std::vector<float> row(min(across, width) * stride);
  std::vector<float> values;
  for (std::uint32_t top = 0; top < height; top += min(down, height)) {
    const std::size_t rows = min(down, height - top);
    for (std::uint32_t left = 0; left < width; left += min(across, width)) {
      const auto room = static_cast<tmsize_t>(block.size());
      const int plane = planar ? sample : 0;
      const tmsize_t count =
          tiled ? TIFFReadEncodedTile(get(), TIFFComputeTile(get(), left, top, 0, plane), block.data(), room)
                : TIFFReadEncodedStrip(get(), TIFFComputeStrip(get(), top, plane), block.data(), room);
      if (count < static_cast<tmsize_t>(rows * row_bytes)) fail();
      values.resize((top + rows) * width);
      const std::size_t exact_bytes = image.is_wide() ? bytes_of(image.type) : 0;
      image.exact.resize(values.size() * exact_bytes);
      for (std::size_t y = 0; y < rows; ++y) {
        if (!bilevel) read_numbers(image.type, &block[y * row_bytes], row);
        for (std::size_t x = 0; x < min(across, width - left); ++x) {
          values[(top + y) * width + left + x] =
              bilevel ? to_float(std::to_integer<int>(block[y * row_bytes + x / 8] >> (7 - x % 8)) & 1)
                      : row[x * stride + (planar ? 0 : sample)];
          if (exact_bytes == 0) continue;
          std::copy_n(&block[y * row_bytes + (x * stride + (planar ? 0 : sample)) * exact_bytes], exact_bytes,
                      &image.exact[((top + y) * width + left + x) * exact_bytes]);
        }
      }
    }
  }
  return values;
}

std::string read_ome_description(const fs::path& path) {
  return start_of(path, 2) == "II" || start_of(path, 2) == "MM" ? TiffFile(path).pages().descriptions[0]
                                                                : read_file(path);
}

}  // namespace burin
