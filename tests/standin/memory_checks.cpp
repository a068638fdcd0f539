// Checks every load and store of a kernel.
//
// Each word of device memory remembers who last wrote, read and atomically changed it. Within a launch no
// thread is ordered before another, so two that touch one word race, unless both read or both are atomic.
#include <sys/mman.h>

#include <algorithm>
#include <cstdint>

#include "tests/standin/gpu.h"
#include "tests/standin/ptx/syntax.h"

namespace burin::standin {
namespace {

/// Threads are numbered on from launch to launch. A launch's own number stands for "several".
struct Word {
  std::uint32_t by[3];
  std::uint32_t allocated;
};

struct Launch {
  std::uint32_t number = 0, threads = 0;
  std::byte* arena = nullptr;
  Word* words = nullptr;
} running;

Word* words() {
  static auto* all = static_cast<Word*>(mmap(nullptr, arena_bytes / 4 * sizeof(Word), PROT_READ | PROT_WRITE,
                                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0));
  return all;
}

}  // namespace

std::byte* touch(std::uint64_t address, std::size_t bytes, Access access, std::uint32_t thread) {
  const std::size_t offset = address - reinterpret_cast<std::uintptr_t>(running.arena);
  if (offset >= arena_bytes) throw ptx::Fault("a kernel touches host memory");
  for (std::size_t index = offset / 4; index <= (offset + bytes - 1) / 4; ++index) {
    Word& word = running.words[index];
    if (word.allocated == 0) throw ptx::Fault("a kernel touches device memory that is not allocated");
    const auto by_another = [&](Access kind) {
      const std::uint32_t last = word.by[static_cast<int>(kind)];
      return last >= running.number && last != thread;
    };
    if (by_another(Access::write) || (access != Access::read && by_another(Access::read)) ||
        (access != Access::atomic && by_another(Access::atomic))) {
      throw ptx::Fault("two threads race for one word");
    }
    word.by[static_cast<int>(access)] = by_another(access) ? running.number : thread;
  }
  return running.arena + offset;
}

void mark_allocated(const void* address, std::size_t bytes, bool allocated) {
  Word* first = words() + (static_cast<const std::byte*>(address) - arena()) / 4;
  const std::size_t count = (bytes + 3) / 4;
  if (allocated) {
    std::fill_n(first, count, Word{{}, 1});
  } else {
    madvise(first, count * sizeof(Word), MADV_DONTNEED);
  }
}

std::uint32_t begin_launch(std::size_t threads) {
  const std::size_t number = std::size_t{running.number} + running.threads + 1;
  if (number + threads >= UINT32_MAX) throw ptx::Fault("the stand-in has run out of numbers for threads");
  running = {static_cast<std::uint32_t>(number), static_cast<std::uint32_t>(threads), arena(), words()};
  return running.number + 1;
}

}  // namespace burin::standin
