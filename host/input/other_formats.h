// Files that Burin knows, and does not read.
#pragma once

#include "host/base/files.h"

namespace burin {

/// Throws, with the format's name and a way to convert it, if a file or a folder is one of those.
void refuse_other_formats(const fs::path& path);

}  // namespace burin
