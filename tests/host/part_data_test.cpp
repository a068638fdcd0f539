#include "host/scene/color_map.h"
#include "host/scene/names.h"
#include "tests/support/labels.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

class ColorByData : public testing::Test {
 protected:
  ColorByData() {
    scene.volumes[0].segmentation->names = folder.write("names.txt", "1 liver\n2 kidney_left\n3 spleen\n");
    scene.volumes[0].data =
        PartData{.path = folder / "t.csv", .colors = ColorMap::warm, .range = std::array{-2000.0, 2000.0}};
  }

  void use_table(const std::string& bytes) {
    static int tables = 0;
    told.clear();
    scene.volumes[0].data->path = folder.write("t" + std::to_string(++tables) + ".csv", bytes);
  }

  TempDir folder;
  Scene scene = scene_of_parts({ball({15, 0, 0}, 6), ball({}, 6), ball({-15, 0, 0}, 6)});
  std::string told;
  Renderer renderer{backend(), [this](const std::string& line) { told += line + '\n'; }};
};

/// CIE L*, which shares no formula with Oklab.
double cie_lightness(const Color& color) {
  const auto linear = [&](int i) {
    return color.at(i) < 0.04045 ? color.at(i) / 12.92 : std::pow((color.at(i) + 0.055) / 1.055, 2.4);
  };
  return 116 * std::cbrt(0.2126 * linear(0) + 0.7152 * linear(1) + 0.0722 * linear(2)) - 16;
}

TEST(ColorMaps, ChangeEvenlyInLightness) {
  for (const ColorMap map : enumerators<ColorMap>()) {
    const double from = map == ColorMap::diverging ? 0.5 : 0;
    const auto lightness = [&](int tenth) { return cie_lightness(map_color(map, mix(from, 1.0, tenth / 10.0))); };
    const double mean = (lightness(10) - lightness(0)) / 10;
    EXPECT_GT(abs(mean), 4);
    for (int i = 0; i < 10; ++i)
      EXPECT_NEAR(lightness(i + 1) - lightness(i), mean, 0.25 * abs(mean)) << name_of(map) << i;
  }
}

TEST_F(ColorByData, ReadsTablesAsSpreadsheetsSaveThem) {
  std::string wide = "\xFF\xFE";
  for (const char letter : std::string("Part\tValue\r\nliver\t1234,5\r\nkidney_left\t-0,25\r\n"))
    wide += {letter, '\0'};
  const std::string from_r = R"(Results of 2024

"","roi","t"
"1","kidney_left",-0.25
"2","liver",1234.5
"3","spleen",NA
)";
  for (const std::string& table : std::vector<std::string>{
           "liver,1234.5\nkidney_left,-0.25",
           "\xEF\xBB\xBFpart,value\r\nLiver,\"1,234.5\"\r\nKidney left,-2.5E-01\r\n,\r\n",
           "sep=;\nRegion;Gr\366\337e\nliver;1.234,5\nkidney_left;-0,25\nspleen;#NV\n", wide, from_r,
           "index,score\n1,1 234.5\n2,\u22120.25\n", "score,name\n1234.5%,liver\n-0.25%,kidney_left\n",
           "part,2024\nliver,1234.5\nkidney_left,-0.25"}) {
    use_table(table);
    const std::vector<PartInfo> parts = renderer.parts(scene);
    EXPECT_EQ(parts.at(0).color, map_color(ColorMap::warm, 3234.5 / 4000)) << table;
    EXPECT_EQ(parts.at(1).color, map_color(ColorMap::warm, 1999.75 / 4000)) << table;
    EXPECT_EQ(parts.at(2).color, (Color{0.8, 0.8, 0.8})) << table;
    EXPECT_FALSE(contains(told, "match no part")) << table;
  }
}

TEST_F(ColorByData, NamesItsGuessesAndWhatIsWrong) {
  use_table("part;left;right\nliver;1,234;7\nlivre;2;8\nheart;3;9\n");
  static_cast<void>(renderer.parts(scene));
  EXPECT_TRUE(contains(told, R"(match no part: "livre" (line 3), "heart" (line 4))"));
  EXPECT_TRUE(contains(told, R"("1,234" is read as 1.234)"));
  EXPECT_TRUE(contains(told, R"(from the column "left")"));
  scene.volumes[0].data->column = "Right";
  EXPECT_EQ(renderer.parts(scene).at(0).color, map_color(ColorMap::warm, 2007.0 / 4000));
  use_table("part,left,right\n,mm,mm\nliver,1,9\n");
  scene.volumes[0].data->column = "right";
  EXPECT_EQ(renderer.parts(scene).at(0).color, map_color(ColorMap::warm, 2009.0 / 4000));
  const auto refused = [&](const std::string& words) {
    return refuses([&] { static_cast<void>(renderer.parts(scene)); }, ".csv: " + words);
  };
  scene.volumes[0].data->column = "middle";
  EXPECT_TRUE(refused("it has no column \"middle\""));
  scene.volumes[0].data->column.clear();
  for (const auto& [table, words] : {std::pair("liver,1\nspleen,many\n", "line 2: expected a number"),
                                     {"liver,1\nLiver,2\n", "line 2: \"Liver\" has another number in line 1"},
                                     {"heart,7\n", "no row names a part"},
                                     {"PK\3\4", "it is a workbook"}}) {
    use_table(table);
    EXPECT_TRUE(refused(words));
  }
}

TEST_F(ColorByData, APartHasTheColourOfItsPlaceOnTheBar) {
  use_table("part,Effect\nliver,-1\nkidney_left,0.5\nspleen,2\n");
  scene.volumes[0].data = PartData{scene.volumes[0].data->path};
  scene.hatch.layers = 0;
  const Drawing drawing = renderer.strokes(scene);
  const Picture picture = renderer.draw(scene);
  EXPECT_EQ(std::ranges::count(drawing.labels, "Effect", &Lettering::text), 1);
  for (const auto& [tick, column] : {std::pair("\u22121", 100), {"2", 220}}) {
    const auto [x, y] = std::ranges::find(drawing.labels, tick, &Lettering::text)->middle;
    for (int i = 0; i < 3; ++i)
      EXPECT_NEAR(channel(picture, to_int(x) - 2, to_int(y) - 13, i), channel(picture, column, 120, i), 6) << tick;
  }
}

}  // namespace
}  // namespace burin::test
