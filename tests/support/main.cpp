#include <span>

#include "cuda/runtime/device.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

Backend chosen = Backend::cpu;

}  // namespace

BackendOptions backend() { return {chosen}; }

testing::AssertionResult contains(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << '"' << part << "\" is not in: " << text.substr(0, 2000);
}

testing::AssertionResult refuses(const std::function<void()>& job, const std::string& words) {
  try {
    job();
  } catch (const Error& error) {
    return contains(error.what(), words);
  }
  return testing::AssertionFailure() << "no error, where one with \"" << words << "\" was expected";
}

}  // namespace burin::test

int main(int argc, char** argv) {
  constexpr int skipped = 77;
  testing::InitGoogleTest(&argc, argv);
  if (argc > 1 && std::string_view(argv[1]) == "--cuda") {
    burin::test::chosen = burin::Backend::cuda;
    try {
      static_cast<void>(burin::open_device(burin::test::backend()));
    } catch (const burin::Error& error) {
      std::printf("skipped: %s\n", error.what());
      return skipped;
    }
  }
  return RUN_ALL_TESTS();
}
