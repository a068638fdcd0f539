// Each parser that the project wrote, as a function of any bytes. It may refuse them, and do nothing worse.
#pragma once

#include <string_view>

#include "host/base/files.h"

namespace burin::test {

/// `target` is one of the folders in tests/fuzz/inputs. `scratch` is an empty folder. Returns whether the bytes were
/// taken.
bool parse_as(std::string_view target, std::string_view bytes, const fs::path& scratch);

}  // namespace burin::test
