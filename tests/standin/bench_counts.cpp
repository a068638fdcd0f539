// What `burin-ptx bench` adds to the report of `burin bench`.
#include "app/cli/bench.h"
#include "tests/standin/gpu.h"

namespace burin::standin {
namespace {

class PtxCounters : public cli::Counters {
 public:
  PtxCounters() { installed() = this; }

  [[nodiscard]] std::int64_t submissions() const override { return counts().submissions; }

  /// Each timed launch lies between two events.
  [[nodiscard]] Json of(std::string_view kernel, std::span<const LaunchTime> launches) const override {
    const std::span spans = std::span(counts().between_events).last(2 * launches.size());
    Work sum;
    for (std::size_t i = 0; i < launches.size(); ++i) {
      if (launches[i].name == kernel) sum += spans[2 * i];
    }
    const double lanes = static_cast<double>(sum.thread_instructions) /
                         static_cast<double>(max<std::int64_t>(32 * sum.warp_instructions, 1));
    return {{"warp_instructions", sum.warp_instructions},
            {"serial_instructions", sum.serial_instructions},
            {"loads", sum.loads},
            {"bytes", sum.bytes},
            {"lane_use", std::round(1000 * lanes) / 1000}};
  }
};

const PtxCounters counters;

}  // namespace
}  // namespace burin::standin
