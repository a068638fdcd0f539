// The lettering that a scene places at points of its volumes.
#pragma once

#include "host/label/draft.h"

namespace burin {

void add_labels(Draft& draft, int volume);
void add_measures(Draft& draft, int volume);

}  // namespace burin
