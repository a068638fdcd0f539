#pragma once

#include <burin/error.h>

namespace burin {

/// The work is too large for the GPU. The CPU may still manage it.
class NoRoom : public Error {
 public:
  using Error::Error;
};

}  // namespace burin
