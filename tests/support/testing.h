// What every test file starts with.
#pragma once

#include <burin/burin.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "tests/support/pictures.h"
#include "tests/support/system.h"
#include "tests/support/volumes.h"

/// Skips the test unless a file that the project does not bring is there.
#define SKIP_WITHOUT(path) \
  if (!std::filesystem::exists(path)) GTEST_SKIP() << "it needs " << (path)

namespace burin::test {

/// The back end under test: the CPU, unless the tests were started with --cuda, --scalar or --portable.
[[nodiscard]] BackendOptions backend();

/// For EXPECT_TRUE.
[[nodiscard]] testing::AssertionResult contains(const std::string& text, const std::string& part);

/// For EXPECT_TRUE: the job throws an Error that has these words.
[[nodiscard]] testing::AssertionResult refuses(const std::function<void()>& job, const std::string& words);

}  // namespace burin::test
