#include "host/base/json.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

TEST(Plates, FlagsAreSceneKeysAndTheSavedSceneDrawsTheSame) {
  const TempDir folder;
  folder.write("s.json", R"({"version": 1, "size": [500, 300], "volumes": [{"path": "phantom:marker", "parts": [
      {"name": "long_arm", "range": [100, 200], "label": "Arm"}, {"name": "ball", "range": [100, 200], "open": 5}]}]})");
  folder.write("t.csv", "part,mass\nball,3\nLong arm,5\n");
  const Outcome outcome =
      run({program(),     "render",  "s.json", "--name-parts", "--cut",   "top",          "--reveal",     "ball",
           "--focus",     "ball",    "--data", "t.csv",        "--sheet", "front,30,-15", "--title",      "=1+1",
           "--scale-bar", "--sides", "-o",     "a.png",        "-o",      "a.json",       "--save-scene", "saved.json"},
          folder.path());
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const Scene saved = open_scene(folder / "saved.json");
  EXPECT_EQ(saved.cuts.at(0).normal, (Vector{0, 0, 1}));
  EXPECT_EQ(saved.sheet.views.at(1).view, "30,-15");
  std::string texts;
  const Json strokes = parse_json(read_file(folder / "a.json"));
  for (const Json& label : strokes["labels"]) texts += label["text"].get<std::string>() + "|";
  for (const char* text : {"Arm|", "Ball|", "=1+1|", "mass|", " mm|", "|b|"}) EXPECT_TRUE(contains(texts, text));
  ASSERT_EQ(run({program(), "render", "saved.json", "-o", "b.png"}, folder.path()).status, 0);
  EXPECT_TRUE(read_png(folder / "a.png") == read_png(folder / "b.png"));
  EXPECT_EQ(run({program(), "render", "s.json", "--cut", "third", "-o", "c.png"}, folder.path()).status, 2);
}

TEST(Plates, OneImpossibleMeasureLeavesTheOthers) {
  const TempDir folder;
  folder.write("s.json",
               R"({"version": 1, "volumes": [{"path": "phantom:sphere", "deform": [{"type": "split", "gap": 10}],
      "measures": [{"name": "over", "points": [[20, 0, 0], [-20, 0, 0]], "path": "surface"}, {"points": [[20, 0, 0], [-20, 0, 0]]}]}]})");
  const Outcome outcome = run({program(), "measure", "s.json"}, folder.path());
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(contains(outcome.err, "measures[0] (over)"));
  const Json all = parse_json(outcome.out);
  EXPECT_TRUE(all[0].contains("error"));
  EXPECT_NEAR(all[1]["length"].get<double>(), 50, 0.01);
}

TEST(Plates, TheGallerysPlatesLeaveNoLabelOut) {
  const fs::path data = shared_dir() / "data";
  SKIP_WITHOUT(data);
  const TempDir folder;
  for (const char* file : {"parts/abdomen_seg.nii.gz", "parts/brain_atlas.nrrd", "parts/brain_atlas.ctbl",
                           "volumes/tooth.nhdr", "volumes/tooth.raw"})
    fs::create_symlink(data / file, folder / fs::path(file).filename());
  for (const auto& plate : fs::directory_iterator(source_dir() / "docs/plates")) {
    const std::string text = read_file(plate);
    EXPECT_LT(std::ranges::count(text, '\n'), 40);
    const Outcome outcome = run({program(), "render", folder.write("s.json", text), "-o", "a.json"}, folder.path());
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    for (const char* words : {"left out", "named", "lies on"}) EXPECT_FALSE(contains(outcome.err, words)) << plate;
    EXPECT_GT(parse_json(read_file(folder / "a.json"))["labels"].size(), 5);
  }
}

}  // namespace
}  // namespace burin::test
