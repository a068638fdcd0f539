// burin-dicom: runs GDCM for the library, which it may then not harm. See host/input/dicom_request.h.
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <fstream>
#include <iostream>
#include <utility>

#include "host/input/dicom_request.h"

namespace burin {
namespace {

std::FILE* answers = nullptr;

template <class Items>
void send(const Items& items) {
  const std::span bytes = std::as_bytes(std::span(items));
  if (std::fwrite(bytes.data(), 1, bytes.size(), answers) != bytes.size() || std::fflush(answers) != 0) _exit(1);
}

template <class Items>
void send_list(const Items& items) {
  send(std::array{items.size()});
  send(items);
}

/// To `memory` further bytes and five minutes of processor time, with no core dump.
void limit_resources(std::size_t memory) {
  for (const int crash : {SIGABRT, SIGSEGV, SIGBUS, SIGFPE}) std::signal(crash, [](int /*signal*/) { _exit(1); });
  const auto limit = [](auto resource, rlim_t most) {
    const rlimit both{most, most};
    setrlimit(resource, &both);
  };
  if (std::size_t pages = 0; std::ifstream("/proc/self/statm") >> pages)
    limit(RLIMIT_AS, pages * sysconf(_SC_PAGESIZE) + memory);
  limit(RLIMIT_CPU, 300);
}

void answer(const DicomRequest& request, const std::vector<DicomFrame>& slices, const std::vector<fs::path>& files) {
  if (request.job == DicomRequest::Job::headers) {
    for (const fs::path& file : files) send_list(read_dicom_frames(file, request.uncorrected));
  } else if (request.job == DicomRequest::Job::pixels) {
    std::optional<DicomPixels> pixels;
    for (int file = -1; const DicomFrame& slice : slices) {
      if (std::exchange(file, slice.file) != slice.file)
        pixels.emplace(files.at(file), slice.type, request.uncorrected);
      send(pixels.value().values(slice));
    }
  } else {
    const DicomSegmentation file = read_dicom_segmentation(files.at(0));
    send_list(std::array{file.coding});
    send_list(file.segments);
    send_list(file.frames);
    send_list(file.pixels);
  }
}

}  // namespace
}  // namespace burin

int main() try {
  using namespace burin;
  // Ctrl+C is for the program that started this one. What GDCM prints goes nowhere, as standard error does.
  std::signal(SIGINT, SIG_IGN);
  const int output = dup(STDOUT_FILENO);
  answers = output < 0 ? nullptr : fdopen(output, "wb");
  if (answers == nullptr || dup2(STDERR_FILENO, STDOUT_FILENO) < 0) return 1;

  DicomRequest request;
  if (!std::cin.read(reinterpret_cast<char*>(&request), sizeof request)) return 1;
  std::vector<DicomFrame> slices(request.slices);
  std::cin.read(reinterpret_cast<char*>(slices.data()), std::ssize(std::as_bytes(std::span(slices))));
  std::vector<fs::path> files;
  for (std::string path; std::getline(std::cin, path, '\0');) files.emplace_back(path);
  limit_resources(request.memory);
  answer(request, slices, files);
  return 0;
} catch (...) {
  return 1;
}
