#include "tests/fuzz/targets.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

TEST(Parsers, TakeTheirSeedsAndSurviveWhatFuzzingFound) {
  int count = 0;
  for (const fs::directory_entry& input : fs::recursive_directory_iterator(source_dir() / "tests/fuzz/inputs")) {
    if (input.is_directory()) continue;
    const TempDir scratch;
    const bool taken = parse_as(input.path().parent_path().filename().string(), read_file(input), scratch.path());
    EXPECT_TRUE(taken || !input.path().filename().string().starts_with("seed")) << input;
    ++count;
  }
  EXPECT_GT(count, 15);
}

}  // namespace
}  // namespace burin::test
