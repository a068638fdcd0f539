#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdint>

namespace burin {

/// Asks for huge pages within a large allocation. Otherwise its page faults cost more than filling it does.
inline void prefer_huge_pages(void* memory, std::size_t bytes) {
  constexpr std::size_t page = std::size_t{2} << 20U;
  const std::size_t before = (page - reinterpret_cast<std::uintptr_t>(memory) % page) % page;
  if (bytes >= before + page)
    madvise(static_cast<std::byte*>(memory) + before, (bytes - before) / page * page, MADV_HUGEPAGE);
}

}  // namespace burin
