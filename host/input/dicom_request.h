// What the library asks of its helper program burin-dicom, which runs GDCM.
#pragma once

#include <algorithm>
#include <memory>

#include "host/base/subprocess.h"
#include "host/input/dicom_file.h"

namespace burin {

/// It is sent as its bytes. Then come the slices, and the files' paths, each with a zero at its end.
struct DicomRequest {
  enum class Job : std::uint8_t {
    headers,      ///< A list of DicomFrame for each file.
    pixels,       ///< The floats of each slice.
    segmentation  ///< A list for each member of a DicomSegmentation.
  };
  Job job = Job::headers;
  bool uncorrected = false;
  std::size_t memory = 0;  ///< About how many bytes the job may take.
  std::size_t slices = 0;
};

[[nodiscard]] inline std::unique_ptr<Subprocess> ask_dicom_helper(DicomRequest request, std::span<const fs::path> files,
                                                                  std::span<const DicomFrame> slices = {}) {
  request.slices = slices.size();
  std::string bytes(reinterpret_cast<const char*>(&request), sizeof request);
  if (!slices.empty()) bytes.append(reinterpret_cast<const char*>(slices.data()), slices.size_bytes());
  for (const fs::path& file : files) bytes += file.string() + '\0';
  return std::make_unique<Subprocess>("burin-dicom", bytes);
}

}  // namespace burin
