// What a machine's settings and limits must not change.
#include <clocale>
#include <locale>

#include "tests/support/testing.h"

namespace burin::test {
namespace {

TEST(Surroundings, AFullDiskLeavesEarlierOutputWhole) {
  const TempDir folder;
  for (const auto& [command, file] : {std::pair("render phantom:torus --size 300x300 -o", "a.png"),
                                      {"render phantom:torus --size 300x300 -o", "a.svg"},
                                      {"render phantom:torus --size 300x300 -o", "a.pdf"},
                                      {"export phantom:torus -o", "a.nii.gz"}}) {
    folder.write(file, "earlier");
    const Outcome outcome =
        run({"sh", "-c", std::string("ulimit -f 2; exec \"$0\" ") + command + " " + file, program()}, folder.path());
    EXPECT_EQ(outcome.status, 1) << file;
    EXPECT_TRUE(contains(outcome.err, std::string(file) + ": "));
    EXPECT_EQ(fs::file_size(folder / file), 7) << file;
    fs::remove(folder / file);
    EXPECT_TRUE(fs::is_empty(folder.path())) << file;
  }
}

// NOLINTBEGIN(concurrency-mt-unsafe): no other thread is at work
TEST(Surroundings, ADecimalCommaInTheLocaleChangesNoFile) {
  SKIP_WITHOUT(fs::path("/usr/share/i18n/locales/de_DE"));
  const TempDir folder;
  ASSERT_EQ(run({"localedef", "-i", "de_DE", "-f", "UTF-8", folder / "de_DE.UTF-8"}).status, 0);
  std::string numbers;
  for (int i = 0; i < 27; ++i) numbers += i == 13 ? "9.5 " : "0.25 ";
  folder.write(
      "v.nrrd",
      "NRRD0004\ntype: float\ndimension: 3\nsizes: 3 3 3\nspacings: 1.5 2.5 3.5\nencoding: ascii\n\n" + numbers);
  folder.write("v.mha",
               "NDims = 3\nDimSize = 2 2 2\nElementSpacing = 1.5 2.5 3.5\nElementType = MET_UCHAR\nElementDataFile = "
               "LOCAL\nabcdefgh");
  folder.write("a.fcsv", "# CoordinateSystem = RAS\n1,1.5,2.5,3.5\n");
  folder.write("b.fcsv", "# CoordinateSystem = RAS\n1,1.75,2.5,3.5\n");
  folder.write("s.json", R"({"version": 1, "size": [1200, 90], "volumes": [
    {"path": "v.nrrd", "iso": 2.5, "deform": [{"type": "tps", "sources": "a.fcsv", "targets": "b.fcsv"}]}]})");
  const auto write_all = [&] {
    const Scene scene = open_scene(folder / "s.json");
    Renderer renderer(backend());
    renderer.save(scene, {folder / "o.svg", folder / "o.json"});
    renderer.export_volume(open_scene(folder / "v.mha"), folder / "o.nrrd");
    save_scene(scene, folder / "saved.json");
    save_points(load_points(folder / "b.fcsv"), folder / "o.fcsv");
    return run({"cat", "o.svg", "o.json", "o.nrrd", "saved.json", "o.fcsv"}, folder.path()).out;
  };
  const std::string plain = write_all();
  ASSERT_EQ(setenv("LOCPATH", folder.path().c_str(), 1), 0);
  std::locale::global(std::locale("de_DE.UTF-8"));
  EXPECT_STREQ(std::localeconv()->decimal_point, ",");
  std::string german;
  EXPECT_NO_THROW(german = write_all());
  std::locale::global(std::locale::classic());
  EXPECT_TRUE(contains(plain, "1.75"));
  EXPECT_TRUE(german == plain);
}
// NOLINTEND(concurrency-mt-unsafe)

}  // namespace
}  // namespace burin::test
