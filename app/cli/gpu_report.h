#pragma once

#include "host/diagnostics/compare.h"

namespace burin::cli {

/// Times some built-in scenes on the GPU and on the CPU. Gives that and the check's results as Markdown.
[[nodiscard]] std::string gpu_report(const std::vector<Comparison>& checked, const BackendOptions& cpu);

}  // namespace burin::cli
