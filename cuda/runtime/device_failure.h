#pragma once

#include <burin/error.h>

namespace burin {

/// The GPU cannot do the work: it has too little memory, or a CUDA call failed. The CPU back end may still succeed.
class DeviceFailure : public Error {
 public:
  using Error::Error;
};

}  // namespace burin
