#pragma once

#include <burin/scene.h>

#include "host/volume/statistics.h"

namespace burin {

struct TransferPreset {
  const char* name;
  const char* help;
  Transfer transfer;
};

/// The CT presets are in Hounsfield units. For a scan that is in other units, air and bone are taken to
/// lie near the ends of its range.
[[nodiscard]] std::vector<TransferPreset> transfer_presets(const Statistics& statistics);

}  // namespace burin
