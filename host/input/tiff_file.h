// The pages of a TIFF file, through libtiff.
#pragma once

#include <tiffio.h>

#include "host/input/slice_image.h"
#include "host/input/tiff_layout.h"

namespace burin {

class TiffFile {
 public:
  /// It lists the pages, without thumbnails, and turns to the first.
  explicit TiffFile(const fs::path& path);
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;
  ~TiffFile() = default;

  [[nodiscard]] const TiffPages& pages() const { return pages_; }
  void turn_to(std::int64_t page);

  // These are of the present page.
  /// Without its values.
  [[nodiscard]] SliceImage describe() const;
  /// The samples that are channels of their own: not those of a colour, nor an alpha.
  [[nodiscard]] int channels() const;
  [[nodiscard]] SliceImage read(int channel_index = 0);
  /// The side of a pixel in millimetres, if the resolution is that of a specimen, and not of a screen or a print.
  [[nodiscard]] std::optional<glm::dvec2> pixel_size(const ReadOptions& options) const;
  /// Where its pixels start, if they are stored plainly, one sample each.
  [[nodiscard]] std::optional<std::uint64_t> plain_start() const;
  [[nodiscard]] bool is_from_itk() const {
    return std::string_view(tag<const char*>(TIFFTAG_SOFTWARE, "")).starts_with("InsightToolkit");
  }
  [[nodiscard]] bool is_swapped() const { return TIFFIsByteSwapped(get()) != 0; }

  bool has_separate_samples = false;  ///< They are no colour, whatever the page says.

 private:
  [[nodiscard]] TIFF* get() const { return tiff_.get(); }
  template <class T>
  [[nodiscard]] T tag(ttag_t id, T usual = {}) const {
    TIFFGetField(get(), id, &usual);
    return usual;
  }
  [[noreturn]] void fail() const { throw Error("the TIFF is cut short or damaged: " + problem_); }
  [[nodiscard]] int samples() const { return tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1); }
  [[nodiscard]] bool is_colour() const;
  [[nodiscard]] std::uint64_t max_decoded() const { return 2000 * bytes_ + (std::uint64_t{32} << 20U); }
  [[nodiscard]] std::vector<float> channel(SliceImage& image, int sample) const;

  std::uint64_t bytes_;
  std::string problem_;
  bool has_lost_description_ = false;
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_{nullptr, TIFFClose};
  TiffPages pages_;
  std::vector<std::uint64_t> places_;  ///< Of the pages.
};

}  // namespace burin
