#include "tests/standin/ptx/execute.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace burin::ptx {
namespace {

class Executor {
 public:
  Executor(const Program& program, std::vector<std::byte> parameters, SharedMemory& shared)
      : program_(&program), visits_(program.blocks.size()) {
    warp.shared = &shared;
    warp.registers.resize(program.slots);
    warp.parameters = std::move(parameters);
    warp.local.resize(std::size_t{warp_size} * program.local_bytes, std::byte{0x7F});
    for (const auto& [slot, bits] : program.constants32)
      warp.registers[slot].lane.fill(static_cast<std::uint32_t>(bits));
    for (const auto& [slot, bits] : program.constants64) std::fill_n(warp.lanes<std::uint64_t>(slot), warp_size, bits);
  }

  void start(std::uint32_t lanes) {
    send(lanes, program_->entry);
    issued_ = 0;
  }

  /// Runs until each lane has ended or has come to a barrier. Returns whether any has come to one.
  bool run() {
    // Far more than a display's watchdog would allow.
    constexpr std::int64_t max_instructions = 2'000'000'000;
    for (const auto& [block, lanes] : std::exchange(at_barrier_, {})) send(lanes, block);
    while (!waiting_.empty()) {
      const auto [index, mask] = waiting_.back();
      waiting_.pop_back();
      if (std::exchange(warp.mask, mask) != mask) {
        for (std::uint32_t i = 0; i < warp_size; ++i) warp.active.lane[i] = mask >> i & 1U;
      }
      const BasicBlock& block = program_->blocks[index];
      Visits& own = visits_[index];
      if (!std::exchange(own.is_listed, true)) visited_.push_back(index);
      for (int i = 0; i < warp_size; ++i) own.counts.lane[i] += warp.active.lane[i];
      for (const Operation& operation : block.operations) operation.run(warp, operation);
      leave(block, index);
      issued_ += block.instructions;
      if (issued_ > max_instructions) throw Fault("a kernel does not end");
    }
    if (at_barrier_.empty()) count();
    return !at_barrier_.empty();
  }

  Warp warp;
  standin::Work work;

 private:
  struct Visits {
    Lanes32 counts{};
    bool is_listed = false;
  };

  void send(std::uint32_t lanes, int block) {
    if (lanes == 0) return;
    auto place = waiting_.end();
    while (place != waiting_.begin() && place[-1].first < block) --place;
    if (place != waiting_.begin() && place[-1].first == block) {
      place[-1].second |= lanes;
    } else {
      waiting_.emplace(place, block, lanes);
    }
  }

  void leave(const BasicBlock& block, int index) {
    auto& held = warp.registers[block.slot].lane;
    const auto lanes_with = [&](std::uint32_t value) {
      std::uint32_t lanes = 0;
      for (std::uint32_t i = 0; i < warp_size; ++i) lanes |= (held[i] == value ? 1U : 0U) << i;
      return lanes & warp.mask;
    };
    switch (block.end) {
      case BasicBlock::End::exit: return;
      case BasicBlock::End::barrier: at_barrier_.emplace_back(block.target, warp.mask); return;
      case BasicBlock::End::jump: return send(warp.mask, block.target);
      case BasicBlock::End::branch: {
        const std::uint32_t taken = lanes_with(block.negated ? 0 : 1);
        send(taken, block.target);
        return send(warp.mask & ~taken, index + 1);
      }
      case BasicBlock::End::call:
        for (int i = 0; i < warp_size; ++i) held[i] = warp.active.lane[i] != 0 ? index + 1 : held[i];
        return send(warp.mask, block.target);
      case BasicBlock::End::back:
        for (std::uint32_t left = warp.mask; left != 0;) {
          const std::uint32_t next = held[std::countr_zero(left)];
          send(lanes_with(next), static_cast<int>(next));
          left &= ~lanes_with(next);
        }
    }
  }

  /// A warp issues a block as often as its busiest lane visits it. That does not depend on how lanes meet again.
  void count() {
    std::int64_t instructions = 0;
    for (const int index : visited_) {
      const BasicBlock& block = program_->blocks[index];
      std::uint32_t most = 0;
      std::int64_t all = 0;
      for (const std::uint32_t visits : visits_[index].counts.lane) {
        most = std::max(most, visits);
        all += visits;
      }
      instructions += std::int64_t{most} * block.instructions;
      work.loads += std::int64_t{most} * block.loads;
      work.thread_instructions += all * block.instructions;
      visits_[index] = {};
    }
    visited_.clear();
    work.warp_instructions += instructions;
    work.serial_instructions = std::max(work.serial_instructions, instructions);
  }

  const Program* program_;
  std::vector<std::pair<int, std::uint32_t>> waiting_;  ///< Blocks and their lanes, the lowest block last.
  std::vector<std::pair<int, std::uint32_t>> at_barrier_;
  std::int64_t issued_ = 0;
  std::vector<Visits> visits_;
  std::vector<int> visited_;
};

std::array<std::uint32_t, 3> place_in(const dim3& size, std::size_t index) {
  return {static_cast<std::uint32_t>(index % size.x), static_cast<std::uint32_t>(index / size.x % size.y),
          static_cast<std::uint32_t>(index / size.x / size.y)};
}

}  // namespace

standin::Work execute(const Program& program, const dim3& grid, const dim3& block, std::vector<std::byte> parameters,
                      std::mt19937& random) {
  const std::size_t threads = std::size_t{block.x} * block.y * block.z;
  const std::size_t warps = (threads + warp_size - 1) / warp_size;
  if (warps == 0) throw Fault("a block has no threads");
  // Warps that share nothing run one by one. Otherwise those of a block take turns, from barrier to barrier.
  const std::size_t together = program.has_barrier || program.shared_bytes > 0 ? warps : 1;
  std::vector<std::size_t> order(warps * grid.x * grid.y * grid.z / together);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::shuffle(order, random);

  std::vector<std::array<Lanes32, 3>> places(warps);
  for (std::size_t i = 0; i < threads; ++i) {
    for (int axis = 0; axis < 3; ++axis)
      places[i / warp_size].at(axis).lane.at(i % warp_size) = place_in(block, i).at(axis);
  }
  const std::uint32_t first_thread = standin::begin_launch(order.size() * together * warp_size);
  const auto start = [&](Executor& executor, std::size_t index) {
    std::vector<Lanes32>& registers = executor.warp.registers;
    const auto set = [&](Special first, const std::array<std::uint32_t, 3>& values) {
      for (int axis = 0; axis < 3; ++axis) registers[first + axis].lane.fill(values.at(axis));
    };
    set(ntid, {block.x, block.y, block.z});
    set(nctaid, {grid.x, grid.y, grid.z});
    set(ctaid, place_in(grid, index / warps));
    std::ranges::copy(places[index % warps], registers.begin() + tid);
    executor.warp.first_thread = first_thread + index * warp_size;
    executor.warp.first_lane = static_cast<int>(random() % warp_size);
    const std::size_t left = threads - index % warps * warp_size;
    executor.start(left >= warp_size ? ~0U : (1U << left) - 1);
  };

  SharedMemory shared(program.shared_bytes);
  std::vector<Executor> executors(together, Executor(program, std::move(parameters), shared));
  for (const std::size_t group : order) {
    shared.begin_block();
    for (std::size_t i = 0; i < together; ++i) start(executors[i], group * together + i);
    for (bool waits = true; waits; shared.pass_barrier()) {
      waits = false;
      for (Executor& executor : executors) waits |= executor.run();
    }
  }
  standin::Work work;
  std::int64_t longest = 0;
  for (const Executor& executor : executors) {
    work += executor.work;
    work.bytes += executor.warp.bytes;
    longest = std::max(longest, executor.work.serial_instructions);
  }
  work.serial_instructions = longest;
  return work;
}

}  // namespace burin::ptx
