// Loads, stores, atomic operations and texture fetches. Each is checked.
#include <algorithm>
#include <bit>
#include <cstring>

#include "tests/standin/gpu.h"
#include "tests/standin/ptx/program.h"

namespace burin::ptx {
namespace {

using standin::Access;

enum class Space : std::uint8_t { generic, global, local, parameter, shared };

/// Where a space lies among generic addresses.
constexpr std::uint64_t window_of(Space space) {
  return space >= Space::local ? static_cast<std::uint64_t>(space) << 60U : 0;
}

template <class Visit>
void for_active(const Warp& warp, const Visit& visit) {
  for (std::uint32_t left = warp.mask; left != 0; left &= left - 1) visit(std::countr_zero(left));
}

inline std::byte* locate(Warp& warp, Space space, int lane, std::uint64_t address, std::size_t bytes, Access access) {
  if (address % bytes != 0) throw Fault("a kernel uses a misaligned address");
  if (space == Space::generic) {
    const auto window = static_cast<Space>(address >> 60U);
    space = window >= Space::local && window <= Space::shared ? window : Space::global;
    address -= window_of(space);
  }
  if (space == Space::global) return standin::touch(address, bytes, access, warp.first_thread + lane);
  if (space == Space::shared)
    return warp.shared->touch(address, bytes, access == Access::write, warp.first_thread + lane);
  const std::size_t size = space == Space::local ? warp.local.size() / warp_size : warp.parameters.size();
  if (address >= size || address + bytes > size || (space == Space::parameter && access != Access::read))
    throw Fault("a kernel touches what is not its parameters or its local memory");
  return space == Space::local ? &warp.local[lane * size + address] : &warp.parameters[address];
}

bool is_uniform(const Warp& warp, const std::uint64_t* addresses) {
  const std::uint64_t first = addresses[std::countr_zero(warp.mask)];
  std::uint64_t apart = 0;
  for (int i = 0; i < warp_size; ++i) apart |= (addresses[i] ^ first) & (warp.active.lane[i] != 0 ? ~0ULL : 0);
  return apart == 0;
}

/// The first slot has the address, and the others the values.
template <class Stored, class Held, int Count, Space In, Access How>
void transfer(Warp& warp, const Operation& own) {
  const auto* addresses = warp.lanes<const std::uint64_t>(own.slots[0]);
  const auto place = [&](int lane) {
    return reinterpret_cast<Stored*>(locate(warp, In, lane, addresses[lane] + own.offset, Count * sizeof(Stored), How));
  };
  const int first = std::countr_zero(warp.mask);
  const bool is_local = In == Space::local || addresses[first] >> 60U == window_of(Space::local) >> 60U;
  if (In == Space::global || (In == Space::generic && addresses[first] >> 60U == 0))
    warp.bytes += std::popcount(warp.mask) * std::int64_t{Count * sizeof(Stored)};
  if (How != Access::write && !is_local && is_uniform(warp, addresses)) {
    place(31 - std::countl_zero(warp.mask));  // For races, two readers stand for all.
    const Stored* from = place(first);
    for (int k = 0; k < Count; ++k) {
      Held* to = warp.lanes<Held>(own.slots[k + 1]);
      const auto value = static_cast<Held>(from[k]);  // NOLINT(bugprone-signed-char-misuse): PTX extends the sign.
      for (int i = 0; i < warp_size; ++i) to[i] = warp.active.lane[i] != 0 ? value : to[i];
    }
    return;
  }
  for_active(warp, [&](int lane) {
    Stored* memory = place(lane);
    for (int k = 0; k < Count; ++k) {
      Held& held = warp.lanes<Held>(own.slots[k + 1])[lane];
      if (How == Access::write) memory[k] = static_cast<Stored>(held);
      if (How != Access::write) held = static_cast<Held>(memory[k]);  // NOLINT(bugprone-signed-char-misuse)
    }
  });
}

using Run = void (*)(Warp&, const Operation&);

template <class Stored, class Held, int Count>
Run transfer_in(Space space, Access access) {
  const auto in = [&]<Space In>() -> Run {
    return access == Access::write ? transfer<Stored, Held, Count, In, Access::write>
                                   : transfer<Stored, Held, Count, In, Access::read>;
  };
  if (space == Space::shared) return in.template operator()<Space::shared>();
  if (access == Access::atomic) return transfer<Stored, Held, Count, Space::generic, Access::atomic>;
  if (space == Space::local) return in.template operator()<Space::local>();
  if (space == Space::parameter) return in.template operator()<Space::parameter>();
  return space == Space::global ? in.template operator()<Space::global>() : in.template operator()<Space::generic>();
}

template <class Stored>
Run transfer_of(bool wide, std::size_t count, Space space, Access access) {
  if (wide && count > 1)
    return count == 2 && sizeof(Stored) == 8 ? transfer_in<std::uint64_t, std::uint64_t, 2>(space, access) : nullptr;
  if (wide) return transfer_in<Stored, std::uint64_t, 1>(space, access);
  if (count == 1) return transfer_in<Stored, std::uint32_t, 1>(space, access);
  return count == 2 ? transfer_in<Stored, std::uint32_t, 2>(space, access)
                    : transfer_in<Stored, std::uint32_t, 4>(space, access);
}

Run transfer_of(const std::string& type, bool wide, std::size_t count, Space space, Access access) {
  if (type == "s8") return transfer_of<std::int8_t>(wide, count, space, access);
  if (type == "s16") return transfer_of<std::int16_t>(wide, count, space, access);
  if (type == "s32") return transfer_of<std::int32_t>(wide, count, space, access);
  if (type.ends_with("8")) return transfer_of<std::uint8_t>(wide, count, space, access);
  if (type.ends_with("16")) return transfer_of<std::uint16_t>(wide, count, space, access);
  if (type.ends_with("32")) return transfer_of<std::uint32_t>(wide, count, space, access);
  return type.ends_with("64") ? transfer_of<std::uint64_t>(wide, count, space, access) : nullptr;
}

bool has_word(const Decoding& decoding, const char* word) { return std::ranges::count(decoding.words, word) > 0; }

Space space_of(const Decoding& decoding) {
  if (has_word(decoding, "param")) return Space::parameter;
  if (has_word(decoding, "shared")) return Space::shared;
  return has_word(decoding, "local") ? Space::local : (has_word(decoding, "global") ? Space::global : Space::generic);
}

/// Addresses in shared memory may have 32 bits.
Slot address_slot(const Decoding& decoding, Space space, const std::string& name) {
  if (space != Space::shared || decoding.is_wide(name)) return decoding.slot(name, true);
  const auto widen = [](Warp& warp, const Operation& own) {
    std::copy_n(warp.lanes<std::int32_t>(own.slots[0]), warp_size, warp.lanes<std::int64_t>(wide_address));
  };
  decoding.out.push_back({widen, {decoding.slot(name, false)}});
  return wide_address;
}

bool decode_transfer(const Decoding& decoding) {
  const bool stores = decoding.words[0] == "st";
  const std::vector<std::string> known{"param", "local", "shared", "global", "nc", "volatile", "v2", "v4"};
  for (std::size_t i = 1; i + 1 < decoding.words.size(); ++i) {
    if (std::ranges::count(known, decoding.words[i]) == 0) return false;
  }
  const Operand& address = decoding.instruction.operands.at(stores ? 0 : 1);
  const std::vector<std::string>& values = decoding.instruction.operands.at(stores ? 1 : 0).names;
  const std::string& type = decoding.words.back();
  const bool wide = type.ends_with("64") || decoding.is_wide(values.at(0));
  // The parameters of called functions lie in local memory.
  const Space space = decoding.is_local(address.names.at(0)) ? Space::local : space_of(decoding);
  const Access access = stores ? Access::write : (has_word(decoding, "volatile") ? Access::atomic : Access::read);
  Operation operation{transfer_of(type, wide, values.size(), space, access),
                      {address_slot(decoding, space, address.names[0])},
                      address.offset};
  for (std::size_t i = 0; i < values.size(); ++i) operation.slots.at(i + 1) = decoding.slot(values[i], wide);
  decoding.out.push_back(operation);
  return operation.run != nullptr;
}

template <class Combine>
void atomic(Warp& warp, const Operation& own) {
  for (int i = 0; i < warp_size; ++i) {
    const int lane = (warp.first_lane + 13 * i) % warp_size;
    if (warp.active.lane[lane] == 0) continue;
    const std::uint64_t address = warp.lanes<std::uint64_t>(own.slots[1])[lane] + own.offset;
    int& word = *reinterpret_cast<int*>(locate(warp, Space::global, lane, address, sizeof(int), Access::atomic));
    warp.lanes<int>(own.slots[0])[lane] = std::exchange(word, Combine{}(word, warp.lanes<int>(own.slots[2])[lane]));
  }
}

bool decode_atomic(const Decoding& decoding) {
  const auto run_of = []<class Combine>(Combine /*combine*/) -> Run { return atomic<Combine>; };
  const std::map<std::string, Run> known{
      {"add.u32", run_of([](unsigned a, unsigned b) { return static_cast<int>(a + b); })},
      {"exch.b32", run_of([](int /*old*/, int b) { return b; })},
      {"min.s32", run_of([](int a, int b) { return std::min(a, b); })},
      {"max.s32", run_of([](int a, int b) { return std::max(a, b); })}};
  const auto found = known.find(decoding.words.end()[-2] + "." + decoding.words.back());
  if (found == known.end() || has_word(decoding, "shared")) return false;
  decoding.out.push_back({found->second,
                          {decoding.slot(decoding.name(0), false), decoding.slot(decoding.name(1), true),
                           decoding.slot(decoding.name(2), false)},
                          decoding.instruction.operands[1].offset});
  return true;
}

/// The textures here have one channel.
template <class T>
void fetch(Warp& warp, const Operation& own) {
  warp.bytes += std::popcount(warp.mask) * std::int64_t{sizeof(T)};
  for_active(warp, [&](int lane) {
    const auto at = [&](int axis) { return warp.lanes<float>(own.slots[2 + axis])[lane]; };
    warp.lanes<T>(own.slots[0])[lane] = static_cast<T>(
        standin::fetch(warp.lanes<std::uint64_t>(own.slots[1])[lane], at(0), at(1), at(2), std::is_same_v<T, float>));
  });
}

bool decode_fetch(const Decoding& decoding) {
  const std::string& opcode = decoding.instruction.opcode;
  if (opcode != "tex.3d.v4.f32.f32" && opcode != "tex.3d.v4.u32.f32") return false;
  Operation operation{has_word(decoding, "u32") ? fetch<std::uint32_t> : fetch<float>,
                      {decoding.slot(decoding.name(0), false)}};
  for (std::size_t i = 0; i < 4; ++i) operation.slots.at(i + 1) = decoding.slot(decoding.name(1, i), i == 0);
  decoding.out.push_back(operation);
  return true;
}

void add_offset(Warp& warp, const Operation& own) {
  auto* to = warp.lanes<std::uint64_t>(own.slots[0]);
  const auto* from = warp.lanes<const std::uint64_t>(own.slots[1]);
  for (int i = 0; i < warp_size; ++i) to[i] = warp.active.lane[i] != 0 ? from[i] + own.offset : to[i];
}

}  // namespace

Operation copy_local(int to, int from, int bytes) {
  const auto copy = [](Warp& warp, const Operation& own) {
    for_active(warp, [&](int lane) {
      std::byte* local = &warp.local[lane * (warp.local.size() / warp_size)];
      std::memcpy(local + own.slots[0], local + own.slots[1], own.offset);
    });
  };
  return {copy, {static_cast<Slot>(to), static_cast<Slot>(from)}, bytes};
}

bool decode_memory(const Decoding& decoding) {
  const std::string& verb = decoding.words[0];
  if (verb == "ld" || verb == "st") return decode_transfer(decoding);
  if (verb == "atom") return decode_atomic(decoding);
  if (verb == "tex") return decode_fetch(decoding);
  if (verb == "membar" || verb == "fence") return true;  // Here all accesses are in one order.
  if (verb != "cvta" || space_of(decoding) == Space::generic) return false;
  const auto window = static_cast<std::int64_t>(window_of(space_of(decoding)));
  decoding.out.push_back({add_offset,
                          {decoding.slot(decoding.name(0), true), decoding.slot(decoding.name(1), true)},
                          has_word(decoding, "to") ? -window : window});
  return true;
}

}  // namespace burin::ptx
