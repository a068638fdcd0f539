#pragma once

#include <stdexcept>

namespace burin {

/// What the library throws for bad input and for failures. The message names the file and the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace burin
