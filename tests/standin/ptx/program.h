// A kernel and the functions that it calls, in a form that runs a warp at a time.
//
// No function is recursive, so every register and every local variable has one place for the whole program.
#pragma once

#include <array>
#include <functional>

#include "tests/standin/ptx/shared_memory.h"
#include "tests/standin/ptx/syntax.h"

namespace burin::ptx {

inline constexpr int warp_size = 32;

/// A register's place. One of 64 bits takes two, and a predicate is 0 or 1.
using Slot = std::uint32_t;
struct alignas(64) Lanes32 {
  std::array<std::uint32_t, warp_size> lane;
};

/// The first slots. Four have an x, a y and a z. The last holds an address of 32 bits, widened.
enum Special : std::uint8_t { tid = 0, ntid = 3, ctaid = 6, nctaid = 9, wide_address = 12, special_slots = 14 };

/// What instructions work on.
struct Warp {
  Lanes32 active{};  ///< Not zero for the lanes that execute.
  std::uint32_t mask = 0;
  std::uint32_t first_thread = 0;  ///< Its number for the checks of races.
  int first_lane = 0;              ///< Atomic operations start here, so that nothing can count on their order.
  std::int64_t bytes = 0;          ///< See standin::Work.
  std::vector<Lanes32> registers;
  std::vector<std::byte> parameters, local;
  SharedMemory* shared = nullptr;

  template <class T>
  [[nodiscard]] T* lanes(Slot slot) {
    return reinterpret_cast<T*>(&registers[slot]);
  }
};

struct Operation {
  void (*run)(Warp& warp, const Operation& own) = nullptr;
  std::array<Slot, 5> slots{};
  std::int64_t offset = 0;
};

struct BasicBlock {
  enum class End : std::uint8_t { jump, branch, call, back, barrier, exit };
  std::vector<Operation> operations;
  End end = End::jump;
  int target = 0;  ///< The lanes that do not go there go to the next block.
  Slot slot = 0;   ///< A branch's predicate; or where a call keeps the block to come back to.
  bool negated = false;
  int instructions = 0, loads = 0;
};

struct Program {
  /// Called functions come first. Lanes in the lowest block run first, so that those that have parted meet again.
  std::vector<BasicBlock> blocks;
  int entry = 0;
  Slot slots = special_slots;
  std::vector<std::pair<Slot, std::uint64_t>> constants32, constants64;
  std::vector<std::pair<int, int>> parameters;  ///< The offset and the size of each.
  int local_bytes = 0, shared_bytes = 0;
  bool has_barrier = false;
};

/// Throws if the kernel has an instruction that is not known.
[[nodiscard]] Program link(const Module& module, const std::string& kernel);

// What the decoders of instructions share.

/// An instruction, with the means to find its operands.
struct Decoding {
  const Instruction& instruction;
  std::vector<std::string> words;  ///< Of the opcode.
  /// A register, or one that holds the number or the variable's address.
  std::function<Slot(const std::string& name, bool wide)> slot;
  std::function<bool(const std::string& name)> is_wide, is_local;
  std::vector<Operation>& out;

  [[nodiscard]] const std::string& name(std::size_t operand, std::size_t index = 0) const {
    return instruction.operands.at(operand).names.at(index);
  }
};

// Each returns whether it knows the instruction.
[[nodiscard]] bool decode_arithmetic(const Decoding& decoding);
[[nodiscard]] bool decode_memory(const Decoding& decoding);
/// Of each lane's local memory.
[[nodiscard]] Operation copy_local(int to, int from, int bytes);

}  // namespace burin::ptx
