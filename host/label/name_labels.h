#pragma once

#include "host/label/draft.h"
#include "host/label/part_names.h"

namespace burin {

/// Sets a part's name or number on the part if it fits, and else requests a leader for it.
void add_name(Draft& draft, const PartName& name);

}  // namespace burin
