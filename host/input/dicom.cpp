// DICOM in two passes, each in a process of its own: the headers, and then the chosen slices.
#include <fmt/core.h>

#include <algorithm>

#include "host/input/dicom_request.h"
#include "host/input/dicom_stack.h"
#include "host/input/readers.h"

namespace burin {
namespace {

/// A decoder holds a file, its pixels, and some copies of them.
std::size_t memory_for(std::size_t bytes) { return (std::size_t{192} << 20U) + 12 * bytes; }

std::size_t largest_file(const std::vector<fs::path>& files) {
  std::size_t most = 0;
  for (std::error_code unknown; const fs::path& file : files) {
    const std::size_t size = fs::file_size(file, unknown);
    if (!unknown) most = max(most, size);
  }
  return most;
}

std::vector<DicomFrame> read_headers(const std::vector<fs::path>& files, const ReadOptions& options) {
  // A deflated file is unpacked whole.
  const std::size_t memory = memory_for(largest_file(files)) + min(1000 * largest_file(files), std::size_t{1} << 30U);
  std::vector<DicomFrame> all;
  std::unique_ptr<Subprocess> child;
  for (int index = 0; index < std::ssize(files); ++index) {
    if (!child)
      child = ask_dicom_helper({DicomRequest::Job::headers, options.reading.uncorrected, memory},
                               std::span(files).subspan(index));
    std::vector<DicomFrame> frames;
    if (!child->receive_list(frames)) {
      if (files.size() == 1)
        throw Error("its DICOM header is cut short or damaged, or its kind of pixel cannot be read");
      options.notify(
          fmt::format("leaving out {}: its DICOM header is cut short or damaged", files[index].filename().string()));
      child.reset();
      continue;
    }
    for (DicomFrame& frame : frames) frame.file = index;
    all.insert(all.end(), frames.begin(), frames.end());
  }
  return all;
}

/// Decodes the stack's slices in order, and interpolates the grid's between them.
class DicomSlices {
 public:
  DicomSlices(std::vector<fs::path> files, DicomStack stack, bool uncorrected)
      : files_(std::move(files)), stack_(std::move(stack)) {
    const std::size_t frames_in_file = std::ranges::max(stack_.slices, {}, &DicomFrame::frame).frame + 1;
    const std::size_t decoded = 8 * frames_in_file * stack_.header.size.x * stack_.header.size.y;
    child_ = ask_dicom_helper({DicomRequest::Job::pixels, uncorrected, memory_for(largest_file(files_) + decoded)},
                              files_, stack_.slices);
  }

  void next(std::vector<float>& slice) {
    const double place = made_++;
    while (taken_ < 2 || (stack_.places[taken_ - 1] < place && taken_ < stack_.slices.size())) take(slice.size());
    const double from = stack_.places[taken_ - 2];
    const auto part = static_cast<float>((place - from) / max(stack_.places[taken_ - 1] - from, 1e-9));
    for (std::size_t i = 0; i < slice.size(); ++i) {
      const float between = part >= 1 ? above_[i] : below_[i] + (above_[i] - below_[i]) * part;
      slice[i] = std::isnan(between) ? (part < 0.5F ? below_ : above_)[i] : between;
    }
  }

 private:
  void take(std::size_t count) {
    const DicomFrame& frame = stack_.slices[taken_++];
    std::swap(below_, above_);
    above_.resize(count);
    if (!child_->receive(std::as_writable_bytes(std::span(above_))))
      throw Error(files_[frame.file].filename().string() +
                  ": its pixels are cut short or damaged, or their compression cannot be read");
    if (stack_.header.type != VoxelType::float32) return;
    for (float& value : above_) value = static_cast<float>(value * frame.slope + frame.intercept);
  }

  std::vector<fs::path> files_;
  DicomStack stack_;
  std::unique_ptr<Subprocess> child_;
  std::vector<float> below_, above_;
  std::size_t taken_ = 0;
  int made_ = 0;
};

}  // namespace

VoxelStream open_dicom(const std::vector<fs::path>& files, const ReadOptions& options) {
  const std::vector<DicomFrame> frames = read_headers(files, options);
  if (frames.empty()) throw Error("it is DICOM, but has no image that can be read; it may be cut short");
  const auto refuse_cut = [&](const DicomFrame& frame) {
    if (frame.cut_short)
      throw Error((files.size() > 1 ? files[frame.file].filename().string() + ": " : "") +
                  "the file is cut short: it is too small for its pixels");
  };
  if (files.size() == 1) refuse_cut(frames[0]);
  const DicomStack stack = choose_stack(frames, options);
  std::ranges::for_each(stack.slices, refuse_cut);
  return stream_of_slices(stack.header,
                          [slices = std::make_shared<DicomSlices>(files, stack, options.reading.uncorrected)](
                              std::vector<float>& slice) { slices->next(slice); });
}

}  // namespace burin
