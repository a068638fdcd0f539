#pragma once

#include "host/diagnostics/compare.h"

namespace burin::cli {

// The two parts of a report, in Markdown.
[[nodiscard]] std::string gpu_report_heading(const std::string& gpu, const BackendOptions& cpu);

/// Times some built-in scenes on the GPU and on the CPU, and adds the check's results.
[[nodiscard]] std::string gpu_report_results(const std::vector<Comparison>& checked, const BackendOptions& cpu);

}  // namespace burin::cli
