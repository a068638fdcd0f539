#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "tests/standin/ptx/syntax.h"

namespace burin::ptx {

/// A block's shared memory. Between two barriers, two threads that touch one word race, unless both read.
class SharedMemory {
 public:
  explicit SharedMemory(std::size_t bytes) : bytes_(bytes), words_((bytes + 3) / 4) {}

  void begin_block() { first_stage_ = ++stage_; }
  void pass_barrier() { ++stage_; }

  std::byte* touch(std::uint64_t address, std::size_t bytes, bool writes, std::uint32_t thread) {
    if (address >= bytes_.size() || address + bytes > bytes_.size()) throw Fault("a kernel overruns its shared memory");
    const auto by_another = [&](const Use& use) { return use.stage == stage_ && use.thread != thread; };
    for (std::size_t index = address / 4; index <= (address + bytes - 1) / 4; ++index) {
      Word& word = words_[index];
      if (by_another(word.write) || (writes && by_another(word.read))) throw Fault("two threads race for one word");
      if (!writes && word.write.stage < first_stage_)
        throw Fault("a kernel reads shared memory that it has not written");
      Use& own = writes ? word.write : word.read;
      own = {stage_, by_another(own) ? several : thread};
    }
    return &bytes_[address];
  }

 private:
  static constexpr std::uint32_t several = 0;  ///< No thread has this number.
  struct Use {
    std::uint32_t stage = 0, thread = several;
  };
  struct Word {
    Use write, read;
  };

  std::vector<std::byte> bytes_;
  std::vector<Word> words_;
  std::uint32_t stage_ = 0, first_stage_ = 0;
};

}  // namespace burin::ptx
