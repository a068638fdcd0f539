// libFuzzer's entry. run.sh sets the target, and starts it in a scratch folder.
#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/targets.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t count) {
  static const char* const target = std::getenv("BURIN_FUZZ_TARGET");
  burin::test::parse_as(target != nullptr ? target : "scene", {reinterpret_cast<const char*>(bytes), count}, ".");
  return 0;
}
