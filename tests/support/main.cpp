#include <span>

#include "cuda/runtime/device.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

BackendOptions chosen{Backend::cpu};

}  // namespace

BackendOptions backend() { return chosen; }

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
  const std::string_view flag = argc > 1 ? argv[1] : "";
  if (flag == "--scalar") burin::test::chosen.simd = burin::Simd::scalar;
  if (flag == "--portable") burin::test::chosen.simd = burin::Simd::portable;
  if (flag == "--cuda") {
    burin::test::chosen.backend = burin::Backend::cuda;
    try {
      static_cast<void>(burin::open_device(burin::test::backend()));
    } catch (const burin::Error& error) {
      std::printf("skipped: %s\n", error.what());
      return skipped;
    }
  }
  return RUN_ALL_TESTS();
}
