#include "host/base/json.h"
#include "host/scene/scene_json.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

TEST(Finding, TheBrainComesOutOfTheColinHead) {
  SKIP_WITHOUT(ch2());
  const TempDir folder;
  const fs::path scene = folder.write("s.json", R"({"version": 1, "volumes": [{"path": ")" + ch2().string() + R"(",
      "parts": [{"name": "=brain, whole", "range": [60, 140], "open": 3, "keep": "largest"}]}]})");
  ASSERT_EQ(run({program(), "export", scene, "--parts", "-o", folder / "brain.nii"}).status, 0);
  ASSERT_EQ(run({program(), "parts", scene, "-o", folder / "parts.csv"}).status, 0);
  const Outcome python = run({"/usr/bin/python3", "-c", R"(
import csv, sys, nibabel
head, stripped, found = (nibabel.load(f).get_fdata() for f in (sys.argv[1], sys.argv[1].replace('ch2', 'ch2bet'), 'brain.nii'))
truth, found = stripped >= 60, found == 1
row, = csv.DictReader(open('parts.csv'))
assert row['name'] == "'=brain, whole" and float(row['volume_mm3']) == found.sum(), row
assert abs(float(row['mean']) - head[found].mean()) < 0.01, row
print(2 * (truth & found).sum() / (truth.sum() + found.sum()))
)",
                              ch2()},
                             folder.path());
  ASSERT_EQ(python.status, 0) << python.err;
  std::printf("Dice %s", python.out.c_str());
  EXPECT_GE(std::stod(python.out), 0.95);
}

TEST(Finding, ShortFormsMeanTheLongOnesAndAreSavedShort) {
  const auto parts_of = [](const std::string& keys) {
    return scene_from_json(R"({"version": 1, "volumes": [{"path": "a", "parts": [{"name": "a", )" + keys + "}]}]}");
  };
  const Scene brief = parts_of(
      R"("within": "b", "without": ["c", 5], "keep": [1, 2, 3], "seeds": [[1, 2, 3], [[4, 5, 6], [7, 8, 9]]])");
  EXPECT_TRUE(brief ==
              parts_of(R"("within": [{"part": ["b"]}], "without": [{"part": "c"}, {"part": "5"}], "keep": [[1, 2, 3]],
      "seeds": [{"path": [[1, 2, 3]], "radius": 3}, {"path": [[4, 5, 6], [7, 8, 9]]}])"));
  EXPECT_EQ(parse_json(scene_to_json(brief))["volumes"][0]["parts"][0]["seeds"][0], Json({1, 2, 3}));
  EXPECT_TRUE(contains(scene_to_json(parts_of(R"("keep": "largest")")), R"("keep": "largest")"));
  EXPECT_TRUE(refuses([&] { parts_of(R"("keep": "biggest")"); }, R"(keep: expected "largest" or a list of points)"));
}

}  // namespace
}  // namespace burin::test
