// TIFF stacks, through libtiff, with what ImageJ and OME write in their descriptions.
#include <fmt/core.h>
#include <tiffio.h>

#include <algorithm>
#include <cstdarg>

#include "host/input/data_files.h"
#include "host/input/readers.h"
#include "host/input/slice_image.h"
#include "host/input/text_header.h"

namespace burin {
namespace {

class TiffFile {
 public:
  explicit TiffFile(const fs::path& path) : bytes_(ByteStream(path, Coding::raw).at_most()) {
    const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> how(TIFFOpenOptionsAlloc(), TIFFOpenOptionsFree);
    TIFFOpenOptionsSetMaxSingleMemAlloc(how.get(), static_cast<tmsize_t>(max_decoded()));
    TIFFOpenOptionsSetErrorHandlerExtR(how.get(), keep_message, &problem_);
    TIFFOpenOptionsSetWarningHandlerExtR(how.get(), keep_message, nullptr);
    tiff_.reset(TIFFOpenExt(path.c_str(), "rm", how.get()));
    if (!tiff_) fail();
  }
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;
  ~TiffFile() = default;

  [[nodiscard]] TIFF* get() const { return tiff_.get(); }

  template <class T>
  [[nodiscard]] T tag(ttag_t id, T usual = {}) const {
    TIFFGetField(get(), id, &usual);
    return usual;
  }

  /// The places of the pages, without thumbnails.
  [[nodiscard]] std::vector<std::uint64_t> pages() {
    std::vector<std::uint64_t> places;
    for (bool more = true; more;) {
      if ((tag<std::uint32_t>(TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) == 0)
        places.push_back(TIFFCurrentDirOffset(get()));
      more = TIFFLastDirectory(get()) == 0;
      if (more && TIFFReadDirectory(get()) == 0) fail();
    }
    if (places.empty()) throw Error("it holds only thumbnails");
    return places;
  }

  void turn_to(std::uint64_t page) {
    if (TIFFSetSubDirectory(get(), page) == 0) fail();
  }

  /// The text after a key of the description: `key=value` on a line, or `Key="value"`.
  [[nodiscard]] std::string described(const std::string& key) const {
    const std::string text = tag<const char*>(TIFFTAG_IMAGEDESCRIPTION, "");
    const bool imagej = text.starts_with("ImageJ=");
    const std::string mark = imagej ? "\n" + key + "=" : " " + key + "=\"";
    const std::size_t found = text.find(mark);
    if (found == std::string::npos) return "";
    const std::string rest = text.substr(found + mark.size());
    return trimmed(rest.substr(0, rest.find(imagej ? '\n' : '"')));
  }

  /// The present page, without its values.
  [[nodiscard]] SliceImage describe() const {
    const int bits = tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE, 1);
    const int format = tag<std::uint16_t>(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_UINT);
    const std::string name =
        fmt::format("{}{}", format == SAMPLEFORMAT_IEEEFP ? "float" : (format == SAMPLEFORMAT_INT ? "int" : "uint"),
                    bits == 1 && samples() == 1 ? 8 : bits);
    if (format > SAMPLEFORMAT_VOID || std::ranges::count(names_of<VoxelType>(), name) == 0)
      throw Error(fmt::format("its samples have {} bits in format {}, which cannot be read", bits, format));
    const auto side = [&](ttag_t id) {
      return static_cast<int>(min<std::uint32_t>(tag<std::uint32_t>(id), 1U << 30U));
    };
    SliceImage image{side(TIFFTAG_IMAGEWIDTH),
                     side(TIFFTAG_IMAGELENGTH),
                     parse_enum<VoxelType>("type", name),
                     samples() >= 3,
                     spacing(),
                     {}};
    VolumeHeader{{image.width, image.height, 2}}.check_size();
    if (static_cast<double>(image.width) * image.height * samples() * bits / 8 >
        static_cast<double>(tag<std::uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_NONE ? bytes_ : max_decoded()))
      throw Error(
          fmt::format("the file is cut short: it is too small for a slice of {}x{}", image.width, image.height));
    return image;
  }

  [[nodiscard]] SliceImage read() {
    if (tag<std::uint16_t>(TIFFTAG_PHOTOMETRIC) == PHOTOMETRIC_YCBCR) {
      if (tag<std::uint16_t>(TIFFTAG_COMPRESSION) != COMPRESSION_JPEG)
        throw Error("it is in YCbCr, which is read only with JPEG compression");
      TIFFSetField(get(), TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
    }
    SliceImage image = describe();
    image.values = channel(image, 0);
    if (!image.colour) return image;
    const std::vector<float> green = channel(image, 1);
    const std::vector<float> blue = channel(image, 2);
    for (std::size_t i = 0; i < green.size(); ++i) image.values[i] = luminance(image.values[i], green[i], blue[i]);
    return image;
  }

 private:
  static int keep_message(TIFF* /*tiff*/, void* kept, const char* /*module*/, const char* format, va_list arguments) {
    std::array<char, 200> text{};
    if (kept != nullptr && std::vsnprintf(text.data(), text.size(), format, arguments) > 0)
      *static_cast<std::string*>(kept) = text.data();
    return 1;
  }

  [[noreturn]] void fail() const { throw Error("the TIFF is cut short or damaged: " + problem_); }
  [[nodiscard]] int samples() const { return tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1); }
  [[nodiscard]] std::uint64_t max_decoded() const { return 2000 * bytes_ + (std::uint64_t{32} << 20U); }

  [[nodiscard]] std::optional<glm::dvec3> spacing() const {
    const auto physical = [&](const std::string& axis) {
      return number_of(described("PhysicalSize" + axis)).value_or(0) *
             millimetres_in(described("PhysicalSize" + axis + "Unit")).value_or(1e-3);
    };
    if (physical("X") > 0 && physical("Y") > 0)
      return glm::dvec3{physical("X"), physical("Y"), physical("Z") > 0 ? physical("Z") : physical("X")};
    const glm::dvec3 pixel{1.0 / tag<float>(TIFFTAG_XRESOLUTION, 1), 1.0 / tag<float>(TIFFTAG_YRESOLUTION, 1),
                           abs(number_of(described("spacing")).value_or(1))};
    if (!std::isnormal(pixel.x * pixel.y * pixel.z)) return std::nullopt;
    const std::optional<double> unit = millimetres_in(described("unit"));
    if (unit || !described("spacing").empty()) {
      const auto along = [&](const char* key) { return millimetres_in(described(key)).value_or(unit.value_or(1)); };
      return glm::dvec3{pixel.x * unit.value_or(1), pixel.y * along("yunit"), pixel.z * along("zunit")};
    }
    // Dots to an inch are a screen's or a printer's, and say nothing of the specimen.
    if (tag<std::uint16_t>(TIFFTAG_RESOLUTIONUNIT) != RESUNIT_CENTIMETER) return std::nullopt;
    return glm::dvec3{pixel.x, pixel.y, pixel.x} * 10.0;
  }

  /// Strips are read as tiles that are as wide as the page. It also fills `image.exact`.
  [[nodiscard]] std::vector<float> channel(SliceImage& image, int sample) const {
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
            std::copy_n(&block[y * row_bytes + x * stride * exact_bytes], exact_bytes,
                        &image.exact[((top + y) * width + left + x) * exact_bytes]);
          }
        }
      }
    }
    return values;
  }

  std::uint64_t bytes_;
  std::string problem_;
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_{nullptr, TIFFClose};
};

/// How many pages take turns within each slice's, and how many stacks follow one another.
std::pair<std::int64_t, std::int64_t> pages_around_slices(const TiffFile& file) {
  const auto count = [&](const char* imagej, const char* ome) {
    const double number = number_of(file.described(imagej) + file.described(ome)).value_or(1);
    return number >= 1 && number < 1e6 ? static_cast<std::int64_t>(number) : 1;
  };
  const std::string order = file.described("DimensionOrder").empty() ? "XYCZT" : file.described("DimensionOrder");
  std::pair<std::int64_t, std::int64_t> around{1, 1};
  (order.find('C') < order.find('Z') ? around.first : around.second) *=
      file.describe().colour ? 1 : count("channels", "SizeC");
  // A plain stack is often saved as frames in time.
  if (count("slices", "SizeZ") > 1)
    (order.find('T') < order.find('Z') ? around.first : around.second) *= count("frames", "SizeT");
  return around;
}

}  // namespace

SliceImage read_tiff_slice(const fs::path& path) { return TiffFile(path).read(); }

VoxelStream open_tiff(const fs::path& path, const ReadOptions& options) {
  const auto file = std::make_shared<TiffFile>(path);
  const std::vector<std::uint64_t> pages = file->pages();
  file->turn_to(pages[0]);
  const SliceImage first = file->describe();
  const auto [inner, outer] = pages_around_slices(*file);
  const double stated = number_of(file->described("images")).value_or(1);
  const std::int64_t images = stated > 1 && stated < 1e9 ? static_cast<std::int64_t>(stated) : std::ssize(pages);
  // ImageJ gives a large stack one page, and writes the other slices straight after its pixels.
  const bool contiguous = pages.size() == 1 && images > 1 &&
                          file->tag<std::uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_NONE && !first.colour;
  if ((!contiguous && images > std::ssize(pages)) || images % (inner * outer) != 0)
    throw Error(fmt::format(
        "the file is cut short, or its description is wrong: it has {} pages for {} images in {} channels or frames",
        pages.size(), images, inner * outer));
  const VolumeHeader header = first.stacked(images / (inner * outer), options.notify);
  const std::int64_t frame = options.choose_frame(inner * outer);
  if (contiguous) {
    const DataFiles data{
        .files = {path}, .start = TIFFGetStrileOffset(file->get(), 0), .swapped = TIFFIsByteSwapped(file->get()) != 0};
    const ReadVoxels all = read_data(data, header.type, header.count() * static_cast<double>(inner * outer));
    return {header, keep_runs(keep_runs(all, header.bytes() / header.size.z, inner, frame % inner), header.bytes(),
                              outer, frame / inner)};
  }
  return stream_of_images(
      header, first,
      [file, pages, first, step = inner, page = frame / inner * header.size.z * inner + frame % inner]() mutable {
        const std::int64_t own = std::exchange(page, page + step);
        return about(fmt::format("page {}", own + 1), [&] {
          file->turn_to(pages.at(own));
          file->describe().check_like(first);
          return file->read();
        });
      });
}

}  // namespace burin
