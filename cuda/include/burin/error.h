#pragma once

#include <stdexcept>

namespace burin {

/// What the library throws for bad input and for failures. The message names the file and the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Thrown when a Progress function asks to stop. The renderer keeps its earlier work, and can be used again.
class Cancelled : public Error {
 public:
  using Error::Error;
};

}  // namespace burin
