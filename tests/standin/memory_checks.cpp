// Checks every load and store of a kernel, through the hooks that -fsanitize=thread compiles in.
//
// Each word of device memory remembers who last wrote, read and atomically changed it. Within a launch no
// thread is ordered before another, so two that touch one word race, unless both read or both are atomic.
#include <sys/mman.h>

#include <atomic>
#include <cstdint>

#include "tests/standin/gpu.h"

// The linker's marks for the program's own code and data.
extern "C" const char __executable_start, _end;  // NOLINT(bugprone-reserved-identifier)

namespace burin::standin {
namespace {

enum class Access : std::uint8_t { read, write, atomic };

/// Threads are numbered on from launch to launch. A launch's own number stands for "several".
struct Word {
  std::uint32_t by[3];
  std::uint32_t allocated;
};

struct Launch {
  std::uint32_t number = 0, thread = 0;
  const std::byte *parameters = nullptr, *parameters_end = nullptr, *top_of_stack = nullptr;
  std::byte* arena = nullptr;
  Word* words = nullptr;
} running;

[[gnu::tls_model("initial-exec")]] thread_local bool in_kernel = false;

Word* words() {
  static auto* all = static_cast<Word*>(mmap(nullptr, arena_bytes / 4 * sizeof(Word), PROT_READ | PROT_WRITE,
                                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0));
  return all;
}

[[gnu::noinline]] void report(const char* what) {
  in_kernel = false;
  fault(what);
}

inline void check(const void* address, std::size_t bytes, Access access) {
  if (!in_kernel) return;
  const auto* start = static_cast<const std::byte*>(address);
  const auto offset = static_cast<std::size_t>(start - running.arena);
  if (offset >= arena_bytes) {
    const bool own = start < running.top_of_stack && start >= __builtin_frame_address(0);
    const bool constant = (start >= running.parameters && start < running.parameters_end) ||
                          (address >= &__executable_start && address < &_end);
    if (!own && (!constant || access != Access::read)) report("a kernel touches host memory");
    return;
  }
  for (std::size_t index = offset / 4; index <= (offset + bytes - 1) / 4; ++index) {
    Word& word = running.words[index];
    if (word.allocated == 0) return report("a kernel touches device memory that is not allocated");
    const auto by_another = [&](Access kind) {
      const std::uint32_t thread = word.by[static_cast<int>(kind)];
      return thread >= running.number && thread != running.thread;
    };
    if (by_another(Access::write) || (access != Access::read && by_another(Access::read)) ||
        (access != Access::atomic && by_another(Access::atomic))) {
      return report("two threads race for one word");
    }
    word.by[static_cast<int>(access)] = by_another(access) ? running.number : running.thread;
  }
}

}  // namespace

void mark_allocated(const void* address, std::size_t bytes, bool allocated) {
  Word* first = words() + (static_cast<const std::byte*>(address) - arena()) / 4;
  const std::size_t count = (bytes + 3) / 4;
  if (allocated) {
    std::fill_n(first, count, Word{{}, 1});
  } else {
    madvise(first, count * sizeof(Word), MADV_DONTNEED);
  }
}

void begin_launch(const void* parameters, std::size_t bytes, const void* top_of_stack) {
  const auto* start = static_cast<const std::byte*>(parameters);
  running = {running.thread + 1,
             running.thread + 1,
             start,
             start + bytes,
             static_cast<const std::byte*>(top_of_stack),
             arena(),
             words()};
}

void begin_thread() {
  ++running.thread;
  in_kernel = true;
}

void end_launch() { in_kernel = false; }

int atomic(int* target, int value, int (*combine)(int, int)) {
  check(target, sizeof(int), Access::atomic);
  const int old = *target;
  *target = combine(old, value);
  return old;
}

// NOLINTBEGIN(bugprone-reserved-identifier)
#define BURIN_HOOKS(bytes)                                                        \
  void __tsan_read##bytes(void* address) { check(address, bytes, Access::read); } \
  void __tsan_write##bytes(void* address) { check(address, bytes, Access::write); }

extern "C" {
BURIN_HOOKS(1)
BURIN_HOOKS(2)
BURIN_HOOKS(4)
BURIN_HOOKS(8)
BURIN_HOOKS(16)
void __tsan_read_range(void* address, std::size_t bytes) { check(address, bytes, Access::read); }
void __tsan_write_range(void* address, std::size_t bytes) { check(address, bytes, Access::write); }
// Host code in the same files needs these.
int __tsan_atomic32_fetch_add(int* target, int value, int /*order*/) {
  return std::atomic_ref(*target).fetch_add(value);
}
int __tsan_atomic32_fetch_sub(int* target, int value, int /*order*/) {
  return std::atomic_ref(*target).fetch_sub(value);
}
void __tsan_init() {}
void __tsan_vptr_update(void* /*object*/, void* /*table*/) {}
}
// NOLINTEND(bugprone-reserved-identifier)

}  // namespace burin::standin
