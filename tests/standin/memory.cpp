// Device memory: one range of addresses, with no access except while queued work runs.
#include <sys/mman.h>

#include <cstring>

#include "tests/standin/gpu.h"

namespace burin::standin {
namespace {

constexpr std::size_t page = 4096;

struct Heap {
  std::map<std::byte*, std::size_t> allocations;
  std::size_t top = page, in_use = 0;
};

Heap& heap() {
  static Heap only;
  return only;
}

}  // namespace

std::byte* arena() {
  static auto* start = static_cast<std::byte*>(
      mmap(nullptr, arena_bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0));
  return start;
}

void expose(bool readable) { mprotect(arena(), arena_bytes, readable ? PROT_READ | PROT_WRITE : PROT_NONE); }
bool in_arena(const void* address) { return address >= arena() && address < arena() + arena_bytes; }
std::size_t bytes_in_use() { return heap().in_use; }
void count_in_use(std::ptrdiff_t bytes) { heap().in_use += bytes; }

bool is_device(const void* address, std::size_t bytes) {
  auto* start = static_cast<std::byte*>(const_cast<void*>(address));
  auto after = heap().allocations.upper_bound(start);
  if (after == heap().allocations.begin()) return false;
  const auto& [first, size] = *--after;
  return start + bytes <= first + size;
}

/// Addresses are not used twice while anything is allocated, so a stale pointer is always caught.
void* allocate(std::size_t bytes) {
  if (heap().allocations.empty()) heap().top = page;
  if (bytes > settings().memory - std::min(bytes_in_use(), settings().memory) ||
      heap().top + bytes + 2 * page > arena_bytes)
    return nullptr;
  std::byte* memory = arena() + heap().top;
  heap().top += (bytes / page + 2) * page;
  heap().allocations[memory] = bytes;
  count_in_use(static_cast<std::ptrdiff_t>(bytes));
  mprotect(memory, bytes, PROT_READ | PROT_WRITE);
  std::memset(memory, 0x7F, bytes);
  mprotect(memory, bytes, PROT_NONE);
  mark_allocated(memory, bytes, true);
  return memory;
}

bool release(void* memory) {
  const auto found = heap().allocations.find(static_cast<std::byte*>(memory));
  if (found == heap().allocations.end()) return false;
  mark_allocated(memory, found->second, false);
  madvise(memory, found->second, MADV_DONTNEED);
  count_in_use(-static_cast<std::ptrdiff_t>(found->second));
  heap().allocations.erase(found);
  return true;
}

}  // namespace burin::standin
