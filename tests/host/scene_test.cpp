#include <set>

#include "host/scene/keys.h"
#include "host/scene/override.h"
#include "host/scene/scene_json.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

Scene open_text(const std::string& text) { return open_scene(TempDir().write("s.json", text)); }
std::string with_keys(const std::string& keys) {
  return R"({"version": 1, "volumes": [{"path": "phantom:torus"}])" + keys + "}";
}

/// The number of members of an aggregate. A member that its key table forgets shows as a difference in count.
struct AnyMember {
  template <class T>
  operator T() const {
    std::abort();  // It is never evaluated.
  }
};
template <class T, class... Members>
constexpr int member_count() {
  if constexpr (requires { T{Members{}..., AnyMember{}}; }) return member_count<T, Members..., AnyMember>();
  return sizeof...(Members);
}

/// Gives every key of a table a value that is not its default, and counts the members that it meets.
struct KeyFiller {
  std::set<const void*> members;
  int next = 1;
  bool keeps_types = false;

  template <class T>
  void operator()(std::string_view name, T& value, Range /*range*/ = {}) {
    members.insert(&value);
    if (!keeps_types || name != "type") fill(value);
  }
  template <class T>
  void required(const char* name, T& value, Range /*range*/ = {}) {
    (*this)(name, value);
  }

  template <class T>
  void fill(T& value) {
    if constexpr (is_optional<T>) {
      fill(value.emplace());
    } else if constexpr (std::is_same_v<T, bool>) {
      value = !value;
    } else if constexpr (std::is_enum_v<T>) {
      value = value == enumerators<T>().front() ? enumerators<T>().back() : enumerators<T>().front();
    } else if constexpr (std::is_arithmetic_v<T>) {
      value = 1000 + next++;
    } else if constexpr (Text<T>) {
      value = "text " + std::to_string(next++);
    } else if constexpr (Sequence<T>) {
      if constexpr (requires { value.resize(1); }) value.resize(2);
      for (auto& item : value) fill(item);
    } else {
      KeyFiller inner{{}, next};
      keys(inner, value);
      next = inner.next;
      // The keys of these depend on their type, and a volume's voxels have none.
      if constexpr (!std::is_same_v<T, Warp> && !std::is_same_v<T, Edit> && !std::is_same_v<T, Cut>) {
        const int of_recipe = std::is_same_v<T, Part> ? member_count<Recipe>() - 1 : 0;  // They stand among its own.
        EXPECT_EQ(inner.members.size() + (std::is_same_v<T, SceneVolume> || std::is_same_v<T, Segmentation> ? 1 : 0),
                  member_count<T>() + of_recipe)
            << typeid(T).name();
      }
    }
  }
};

TEST(SceneFile, KeepsEveryKey) {
  Scene scene;
  KeyFiller filler;
  filler.fill(scene);
  filler.keeps_types = true;
  for (const WarpType type : enumerators<WarpType>()) keys(filler, scene.volumes[0].deform.emplace_back(Warp{type}));
  for (const EditType type : enumerators<EditType>()) keys(filler, scene.volumes[0].edits.emplace_back(Edit{type}));
  for (const CutType type : enumerators<CutType>()) keys(filler, scene.cuts.emplace_back(Cut{type}));
  EXPECT_TRUE(scene_from_json(scene_to_json(scene)) == scene);
}

TEST(SceneFile, FindsItsFilesAfterAMove) {
  const TempDir folder;
  fs::create_directories(folder / "before/scenes");
  Scene scene{.volumes = {{.path = folder / "before/a \"b\" é.nii",
                           .iso = 0.1 + 0.2,
                           .transfer = {{{1, 0}, {2, 0.5}}, {{0, 1, 0.5, 0}}}}},
              .camera = Camera{{1, 2, 3}, {4, 5, 7}, {0, 1, 0}, 12, 80},
              .view = "left",
              .size = {30, 20},
              .style = Style::mip,
              .step = 1,
              .shading = false,
              .skip = false,
              .background = Color{0.1, 0.2, 0.3},
              .light = {1, 0, 0},
              .hatch = {5, 2, 30, 0.5, 3, 1.5},
              .contour = {2, 0},
              .adaptive = false};
  scene.volumes[0].surfaces = {{3, Color{1, 0, 0}, 0.5, Style::stipple}, {4}};
  scene.pen = {Color{0, 0, 1}, folder / "before/dab.png", 0.5, 0.1, 0.2, Color{0, 1, 0}};
  scene.print = {100, 300, 0.4};
  scene.transparent = true;
  scene.seed = 7;
  save_scene(scene, folder / "before/scenes/s.json");
  scene.pen.brush = folder / "after/scenes/../dab.png";
  fs::rename(folder / "before", folder / "after");
  scene.volumes[0].path = folder / "after/scenes/../a \"b\" é.nii";
  EXPECT_TRUE(open_scene(folder / "after/scenes/s.json") == scene);
}

TEST(SceneFile, MistakesNameTheFileAndTheKey) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {with_keys(R"(, "hatch": {"spaceing": 4})"),
       R"(s.json: unknown key "hatch.spaceing"; the nearest known one is "spacing")"},
      {with_keys(R"(, "hatch": {"spacing": 0})"), "hatch.spacing: 0 is out of range; it must be from 1.5 to 200"},
      {with_keys(R"(, "size": [100.5, 3])"), "size[0]: expected a whole number"},
      {with_keys(R"(, "size": [100])"), "size: expected a list of 2 numbers"},
      {with_keys(R"(, "style": "inc")"), R"(unknown style "inc")"},
      {with_keys(R"(, "step": "1")"), "step: expected a number"},
      {with_keys(R"(, "step": 1, "step": 2)"), "appears twice"},
      {with_keys(R"(, "camera": {"eye": [0, 0, 9]})"), "camera.up"},
      {with_keys(",\n\n}"), "line 3"},
      {R"({"version": 1, "volumes": [{}]})", R"("volumes[0].path" is missing)"},
      {R"({"version": 1, "volumes": [{"path": "a", "transfer": {"opacity": [[2, 0], [1, 1]]}}]})", "opacity[1]"},
      {with_keys(R"(, "hatch": {"layers": 5})"), "hatch.layers: 5 is out of range; it must be from 0 to 4"},
      {with_keys(R"(, "pen": {"brush": "mop"})"), "pen.brush: unknown brush"},
      {R"({"version": 2})", "version 2"},
      {"{}", R"("version" is missing)"},
      {"[]", "expected an object"},
      {std::string(5000, '['), "nests"}};
  for (const auto& mistake : cases) EXPECT_TRUE(refuses([&] { open_text(mistake.first); }, mistake.second));
}

TEST(SceneFile, MayHaveCommentsAndAnyCommonEncoding) {
  const std::string text = "// A comment\r\n" + with_keys("");
  std::string little = "\xFF\xFE";
  std::string big;
  for (const char letter : text) {
    little += {letter, '\0'};
    big += {'\0', letter};
  }
  for (const std::string& bytes : {text, "\xEF\xBB\xBF" + text, little, big, "// \xE9\n" + text}) {
    EXPECT_TRUE(open_text(bytes) == open_scene("phantom:torus"));
  }
}

TEST(SceneFile, EveryExampleDraws) {
  int examples = 0;
  for (const auto& file : fs::directory_iterator(source_dir() / "data/scenes")) {
    Scene scene = open_scene(file);
    if (scene.volumes[0].path == ch2() && !fs::exists(ch2())) continue;
    scene.size = {160, 160};
    EXPECT_GT(covered(Renderer(backend()).draw(scene)), 0.05) << file;
    ++examples;
  }
  EXPECT_GT(examples, 0);
}

TEST(Presets, AFileIsItsStyleAndYieldsToTheScenesOwnKeys) {
  Scene scene = open_scene("phantom:torus");
  scene.size = {200, 150};
  scene.hatch.darkness = 2;
  const Picture from_file = Renderer(backend()).draw(apply_preset(scene, source_dir() / "data/styles/pencil.json"));
  scene.style = Style::pencil;
  EXPECT_TRUE(Renderer(backend()).draw(scene) == from_file);
  EXPECT_EQ(Renderer(backend()).resolve(scene).hatch.darkness, 2);
}

TEST(SceneOverride, ReachesAnyKey) {
  Scene scene = open_scene("phantom:torus");
  for (const char* change : {"hatch.spacing=6", "volumes[0].iso=-3", "style=mip", "background=[1,0,0]", "size.1=50"}) {
    scene = override_key(scene, change);
  }
  EXPECT_TRUE(scene == (Scene{.volumes = {{.path = "phantom:torus", .iso = -3}},
                              .size = {1024, 50},
                              .style = Style::mip,
                              .background = Color{1, 0, 0},
                              .hatch = {.spacing = 6}}));
  EXPECT_TRUE(refuses([&] { scene = override_key(scene, "volumes.3.iso=1"); }, "has no item 3"));
}

}  // namespace
}  // namespace burin::test
