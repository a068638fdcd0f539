// What the compiled kernels execute in a steady frame. Counts do not depend on the machine, so they can be asserted.
#include "host/base/json.h"
#include "tests/support/testing.h"

namespace burin::test {
namespace {

Json count_frame(const Json& scene) {
  const TempDir folder;
  folder.write("s.json", scene.dump());
  const Outcome outcome =
      run({program().parent_path() / "burin-ptx", "bench", "s.json", "--backend", "cuda", "--frames", "1", "--json"},
          folder.path());
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return Json::parse(outcome.out);
}

Json on_the_head(const std::string& name, const Json& edits = {}) {
  Json scene = parse_json(read_file(source_dir() / "bench/scenes" / name));
  scene["volumes"][0]["path"] = ch2().string();
  if (!edits.is_null()) scene["volumes"][0]["edits"] = edits;
  return count_frame(scene);
}

double total_of(const Json& report, const char* count) {
  double sum = 0;
  for (const Json& kernel : report["kernels"]) sum += kernel[count].get<double>();
  return sum;
}

TEST(Budgets, AnInkFrameFillsAGpu) {
  SKIP_WITHOUT(ch2());
  const Json report = on_the_head("ink.json");
  EXPECT_LT(report["submissions"].get<int>(), 120);
  EXPECT_LT(total_of(report, "serial_instructions"), 0.8e6);
  EXPECT_LT(total_of(report, "warp_instructions"), 200e6);
}

TEST(Budgets, EditsCostOnlyWhereTheyAre) {
  SKIP_WITHOUT(ch2());
  const Json plain = on_the_head("opaque.json");
  EXPECT_LT(total_of(on_the_head("edited.json"), "warp_instructions"), 1.3 * total_of(plain, "warp_instructions"));
  const Json sculpted =
      on_the_head("opaque.json", Json::parse(R"([{"type": "remove", "path": [[70, 10, 30]], "radius": 6}])"));
  EXPECT_LT(total_of(sculpted, "loads"), 1.3 * total_of(plain, "loads")) << "the texture is kept";
}

/// BURIN_UPDATE_REFERENCES=1 records them anew.
TEST(Budgets, EachKernelKeepsToItsRecordedCounts) {
  const fs::path file = source_dir() / "data/kernel_counts.json";
  Json recorded = parse_json(read_file(file));
  const bool updates = std::getenv("BURIN_UPDATE_REFERENCES") != nullptr;
  for (const auto& [name, wanted] : recorded.items()) {
    const Json report = count_frame(wanted["scene"]);
    if (updates) wanted.update({{"submissions", report["submissions"]}, {"kernels", Json::object()}});
    EXPECT_LE(report["submissions"], wanted["submissions"]) << name;
    EXPECT_EQ(report["kernels"].size(), updates ? report["kernels"].size() : wanted["kernels"].size()) << name;
    std::map<std::string, Json> by_name;
    for (const Json& kernel : report["kernels"]) by_name[kernel["name"]] = kernel;
    for (const auto& [kernel, counts] : by_name) {
      Json& own = wanted["kernels"][kernel];
      for (const std::string count : {"warp_instructions", "serial_instructions", "loads", "bytes", "lane_use"}) {
        if (updates) own[count] = counts[count];
        // The order of threads decides which of them share a warp, and so the longest one.
        const double tolerance = count == "serial_instructions" ? 0.4 : 0.15;
        EXPECT_NEAR(counts[count].get<double>(), own[count].get<double>(), tolerance * own[count].get<double>())
            << name << ", " << kernel << ", " << count;
      }
    }
  }
  if (updates) write_file(file, pretty_json(recorded));
}

}  // namespace
}  // namespace burin::test
