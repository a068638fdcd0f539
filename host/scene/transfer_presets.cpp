#include "host/scene/transfer_presets.h"

namespace burin {

std::vector<TransferPreset> transfer_presets(const Statistics& statistics) {
  const auto hu = [&](double value) {
    return statistics.hounsfield ? value : mix(statistics.low, statistics.high, (value + 1000) / 2550);
  };
  const auto mr = [&](double part) { return mix(statistics.low, statistics.high, part); };
  return {
      {"CT bone",
       "Bone alone",
       {{{hu(150), 0}, {hu(450), 0.85}},
        {{hu(150), 0.8, 0.55, 0.42}, {hu(400), 0.96, 0.9, 0.78}, {hu(1200), 1, 1, 0.96}}}},
      {"CT skin and bone",
       "Bone, seen through the skin",
       {{{hu(-650), 0}, {hu(-400), 0.2}, {hu(-150), 0}, {hu(150), 0}, {hu(450), 0.85}},
        {{hu(-150), 0.95, 0.62, 0.5}, {hu(300), 0.96, 0.9, 0.78}, {hu(1200), 1, 1, 0.96}}}},
      {"MR",
       "Skin and soft tissue",
       {{{mr(0.11), 0}, {mr(0.25), 0.7}}, {{mr(0.1), 0.85, 0.6, 0.5}, {mr(0.5), 0.97, 0.84, 0.74}, {mr(1), 1, 1, 1}}}}};
}

}  // namespace burin
