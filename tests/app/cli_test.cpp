#include "host/base/json.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

class Cli : public testing::Test {
 protected:
  Outcome burin(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), program());
    return run(arguments, folder.path());
  }

  TempDir folder;
};

TEST_F(Cli, RendersWithNoFlagsAndTellsItsChoices) {
  const Outcome outcome =
      burin({"render", "phantom:showpiece", "-o", "a.png", "-o", "a.svg", "--save-scene", "s.json"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(outcome.out, "");
  EXPECT_TRUE(contains(outcome.err, "--iso"));
  EXPECT_TRUE(contains(outcome.err, "\"eye\""));
  EXPECT_GT(covered(read_png(folder / "a.png")), 0.1);
  ASSERT_EQ(burin({"render", "s.json", "-o", "b.png"}).status, 0);
  EXPECT_EQ(read_file(folder / "a.png"), read_file(folder / "b.png"));
}

TEST_F(Cli, ListsShowsHidesAndNamesTheLabelsOfAnAtlas) {
  const fs::path atlas = ch2().parent_path() / "aal.nii.gz";
  SKIP_WITHOUT(atlas);
  const Json parts =
      parse_json(burin({"parts", atlas, "--json", "--show", "precentral*, 3", "--hide", "Precentral_R"}).out);
  ASSERT_EQ(parts.size(), 116U);
  EXPECT_EQ(parts[0]["name"], "Precentral_L");
  EXPECT_EQ(parts[0]["volume"], 28174);  // As nibabel counts it.
  for (int i = 0; i < 4; ++i) EXPECT_EQ(parts[i]["visible"], i % 2 == 0);
  const Outcome probed = burin({"probe", atlas, "--show", "Thalamus_L", "--size", "50x50", "--pixel", "25,25"});
  EXPECT_EQ(parse_json(probed.out)[0]["part"], "Thalamus_L");
  EXPECT_EQ(parse_json(probed.out)[0]["value"], 77);
  const Outcome refused = burin({"render", ch2(), "--segmentation", atlas, "--hide", "thalamos_l", "-o", "a.png"});
  EXPECT_EQ(refused.status, 1);
  EXPECT_TRUE(contains(refused.err, "aal.nii.gz: no part matches \"thalamos_l\"; the nearest is \"Thalamus_L\""));
}

TEST_F(Cli, FlagsOverrideTheScene) {
  folder.write("s.json",
               R"({"version": 1, "volumes": [{"path": "phantom:marker", "iso": 900}], "camera": {"eye": [0, 9, 0]}})");
  ASSERT_EQ(burin({"render", "s.json", "--iso", "80", "--style", "surface", "--size", "60x40", "--view", "-20,-5",
                   "--set", "step=1", "--backend", "cpu", "-o", "a.png"})
                .status,
            0);
  const Scene scene{.volumes = {{.path = "phantom:marker", .iso = 80}},
                    .view = "-20,-5",
                    .size = {60, 40},
                    .style = Style::surface,
                    .step = 1};
  EXPECT_TRUE(read_png(folder / "a.png") == Renderer({Backend::cpu}).draw(scene));
}

TEST_F(Cli, DrawsAFilmWholeOrInParts) {
  const auto film = [&](const char* name, std::vector<std::string> more) {
    more.insert(more.begin(), {"render", "phantom:marker", "--size", "120x90", "--turntable", "40", "-o", name});
    return burin(more);
  };
  EXPECT_TRUE(contains(film("all_##.png", {}).err, "40 of 40 frames"));
  ASSERT_EQ(film("part.png", {"--frames", "11:13"}).status, 0);
  ASSERT_EQ(film("fresh#.png", {"--frames", "10:12", "--no-coherence"}).status, 0);
  EXPECT_EQ(folder.names().size(), 44);
  EXPECT_EQ(read_file(folder / "part_0011.png"), read_file(folder / "fresh11.png"));
  EXPECT_NE(read_file(folder / "part_0011.png"), read_file(folder / "all_11.png"));
  for (const std::string& name : folder.names()) {
    const Picture frame = read_png(folder / name);
    EXPECT_GT(covered(frame), 0.01) << name;
    for (int y = 0; y < 90; ++y) ASSERT_EQ(channel(frame, 0, y) + channel(frame, 119, y), 510) << name;
  }
  EXPECT_EQ(film("x.png", {"--frames", "40:50"}).status, 2);
}

TEST_F(Cli, AnEmptyViewIsBlankPaperWithAHint) {
  const Outcome outcome = burin(
      {"render", "phantom:sphere", "--iso", "900", "--size", "64x64", "-o", "a.png", "-o", "a.svg", "-o", "a.pdf"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(contains(outcome.err, "(--iso) between 0 and 200"));
  EXPECT_EQ(covered(read_png(folder / "a.png")), 0);
}

TEST_F(Cli, InfoPrintsTheGeometry) {
  EXPECT_EQ(Json::parse(burin({"info", "phantom:marker", "--json"}).out)["to_world"][1], Json({0, 1, 0, -13}));
  EXPECT_TRUE(contains(burin({"info", "phantom:marker"}).out, "61 x 49 x 39"));
}

TEST_F(Cli, ProbeAnswersEachFlagInOrder) {
  const Json answers = Json::parse(
      burin({"probe", "phantom:sphere", "--pixel", "0,0", "--at", "-20,0,0", "--pixel", "512,512", "--at", "900,0,0"})
          .out);
  ASSERT_EQ(answers.size(), 4);
  EXPECT_EQ(answers[0], Json({{"hit", false}}));
  EXPECT_NEAR(answers[1]["k1"].get<double>(), 0.05, 0.002);
  EXPECT_NEAR(answers[1]["normal"][0].get<double>(), -1, 1e-4);
  EXPECT_NEAR(length(to_glm(answers[2]["position"].get<Vector>())), 20, 0.3);
  EXPECT_EQ(answers[3]["value"], 0);
}

TEST_F(Cli, BenchReportsEveryFramesKernels) {
  const Json report = Json::parse(burin({"bench", "phantom:torus", "--size", "99x99", "--frames", "3", "--json",
                                         "--backend", "cpu", "--trace", "t.json"})
                                      .out);
  EXPECT_EQ(report["backend"], "cpu");
  EXPECT_GT(report["frame_ms"].get<double>(), 0);
  std::map<std::string, int> calls;
  std::size_t launches = 0;
  for (const Json& kernel : report["kernels"]) launches += calls[kernel["name"]] = kernel["calls"];
  EXPECT_EQ(calls["cast_surface"], 6) << "from the eye, and from the light";
  EXPECT_EQ(calls["draw_strokes"], 3);
  EXPECT_EQ(Json::parse(read_file(folder / "t.json"))["traceEvents"].size(), launches);
}

TEST_F(Cli, WithoutAGpuAutoSaysSoInOneLineAndCudaFails) {
  const auto without_gpu = [&](const char* backend) {
    return run(
        {"env", "CUDA_VISIBLE_DEVICES=", program(), "probe", "phantom:sphere", "--at", "0,0,0", "--backend", backend});
  };
  const std::string notice = without_gpu("auto").err;
  EXPECT_TRUE(contains(notice, "using the CPU"));
  EXPECT_EQ(std::ranges::count(notice, '\n'), 1);
  EXPECT_EQ(without_gpu("cpu").err, "");
  EXPECT_EQ(without_gpu("cuda").status, 1);
  EXPECT_TRUE(contains(run({"env", "CUDA_VISIBLE_DEVICES=", program(), "devices"}).out, "unavailable: "));
}

TEST_F(Cli, HelpHasExamples) {
  for (const char* command : {"--help", "render", "info", "probe", "bench", "devices"}) {
    const Outcome outcome = burin({command, "--help"});
    EXPECT_EQ(outcome.status, 0);
    EXPECT_TRUE(contains(outcome.out, "Examples:\n  burin "));
  }
}

TEST_F(Cli, WrongUsageIsStatusTwo) {
  for (const auto& [flag, value] : {std::pair("--size", "0x5"),
                                    {"--size", "big"},
                                    {"--style", "oil"},
                                    {"--iso", "nan"},
                                    {"--view", "side"},
                                    {"-o", "a.gif"},
                                    {"--threads", "-1"},
                                    {"--backend", "tpu"},
                                    {"--set", "stepp=1"},
                                    {"--colour", "red"}}) {
    const Outcome outcome = burin({"render", "phantom:sphere", "-o", "a.png", flag, value});
    EXPECT_EQ(outcome.status, 2) << flag;
    EXPECT_TRUE(contains(outcome.err, flag));
  }
  EXPECT_EQ(burin({}).status, 2);
  EXPECT_EQ(burin({"rendr"}).status, 2);
  EXPECT_EQ(burin({"probe", "phantom:sphere", "--at", "1,2"}).status, 2);
  EXPECT_TRUE(folder.names().empty());
}

TEST_F(Cli, AFailureIsStatusOneAndHarmsNoFile) {
  const std::string scene = R"({"version": 1, "volumes": [{"path": "phantom:sphere"}]})";
  folder.write("s.json", scene);
  folder.write("a.svg", "old");
  EXPECT_EQ(burin({"render", "gone.nii", "-o", "a.svg"}).status, 1);
  EXPECT_EQ(burin({"render", "s.json", "-o", "./s.json"}).status, 1);
  const Outcome full = run({"prlimit", "--fsize=4000", program(), "render", "s.json", "-o", "a.svg"}, folder.path());
  EXPECT_EQ(full.status, 1);
  EXPECT_TRUE(contains(full.err, "a.svg: cannot write"));
  EXPECT_EQ(folder.names(), (std::vector<std::string>{"a.svg", "s.json"}));
  EXPECT_EQ(read_file(folder / "a.svg"), "old");
  EXPECT_EQ(read_file(folder / "s.json"), scene);
}

}  // namespace
}  // namespace burin::test
