#pragma once

#include <benchmark/benchmark.h>

#include <string>
#include <vector>

#include "tests/support/system.h"

namespace burin::test {

/// Times `burin render FILE [FLAG]`, and reports its peak memory.
inline void time_command(benchmark::State& state, const fs::path& file, const std::string& flag = "") {
  if (!fs::exists(file)) return state.SkipWithError(("it needs " + file.string()).c_str());
  const TempDir folder;
  std::vector<std::string> command{"/usr/bin/time", "-f",     "%M", "-o", folder / "kB",
                                   program(),       "render", file, "-o", folder / "a.png"};
  if (!flag.empty()) command.push_back(flag);
  while (state.KeepRunning()) {
    const Outcome outcome = run(command);
    if (outcome.status != 0) return state.SkipWithError(outcome.err.c_str());
  }
  state.counters["peak_MB"] = std::stod(read_file(folder / "kB")) / 1024;
}

}  // namespace burin::test
