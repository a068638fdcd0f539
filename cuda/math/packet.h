// The lane vocabulary of lanes.h for SIMD packets, on Highway.
//
// This header is compiled once for each instruction set. BURIN_SIMD names the namespace, so that the
// linker cannot merge one set's functions with another's.
#pragma once

#include <hwy/highway.h>

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>

namespace burin::BURIN_SIMD {

namespace hn = hwy::HWY_NAMESPACE;
using FloatTag = hn::CappedTag<float, 16>;
using IntTag = hn::RebindToSigned<FloatTag>;

/// The four bytes at `address(lane)` for each lane. Plain loads are faster than the gather instruction, and loads that
/// share their indices take them out of the register only once.
template <class Address>
hn::Vec<IntTag> load_words(const Address& address) {
  constexpr std::size_t count = hn::MaxLanes(IntTag());
  using Words [[gnu::vector_size(count * sizeof(int))]] = int;
  const auto load = [&](int lane) {
    int word = 0;
    std::memcpy(&word, address(lane), sizeof word);
    return word;
  };
  const auto load_all = [&]<int... Lane>(std::integer_sequence<int, Lane...>) { return Words{load(Lane)...}; };
  return __builtin_bit_cast(hn::Vec<IntTag>, load_all(std::make_integer_sequence<int, count>()));
}

/// The four bytes at `base + Scale · index` for each lane. An index has no sign, so it reaches 2³² items.
template <int Scale>
hn::Vec<IntTag> gather_words(const void* base, hn::Vec<IntTag> index) {
  using Words [[gnu::vector_size(sizeof index)]] = unsigned;
  const auto indices = __builtin_bit_cast(Words, index);
  return load_words([&](int lane) { return static_cast<const std::byte*>(base) + std::size_t{indices[lane]} * Scale; });
}

// `F{}` must be zero. Highway's NEON vectors have a constructor that would leave it unset.
#if HWY_ARCH_ARM
#define BURIN_DEFAULT_LANES(Type, Tag) \
  Type() : raw(hn::Zero(Tag())) {}
#else
#define BURIN_DEFAULT_LANES(Type, Tag) Type() = default;
#endif

struct Masks {
  hn::Mask<FloatTag> raw;

  Masks(hn::Mask<FloatTag> mask) : raw(mask) {}
  explicit Masks(bool set) : raw(hn::FirstN(FloatTag(), set ? hn::MaxLanes(FloatTag()) : 0)) {}

  friend Masks operator&&(Masks a, Masks b) { return hn::And(a.raw, b.raw); }
  friend Masks operator||(Masks a, Masks b) { return hn::Or(a.raw, b.raw); }
  friend Masks operator!(Masks a) { return hn::Not(a.raw); }
  friend bool any_lane(Masks a) { return !hn::AllFalse(FloatTag(), a.raw); }
};

struct Ints {
  hn::Vec<IntTag> raw;

  BURIN_DEFAULT_LANES(Ints, IntTag)
  Ints(hn::Vec<IntTag> lanes) : raw(lanes) {}
  Ints(int value) : raw(hn::Set(IntTag(), value)) {}

  static Ints load(const int* from) { return hn::LoadU(IntTag(), from); }
  static Ints iota() { return hn::Iota(IntTag(), 0); }
  template <class Address>
  static Ints load_each(const Address& address) {
    return load_words(address);
  }
  /// Every four lanes get the same four words, which lie `stride` bytes apart.
  static Ints load_four(const std::byte* first, std::int64_t stride) {
    using Words [[gnu::vector_size(sizeof raw)]] = int;
    const auto everywhere = [&](int index) {
      int word = 0;
      std::memcpy(&word, first + index * stride, sizeof word);
      return Words{} + word;
    };
    const auto blend = [&]<int... Lane>(std::integer_sequence<int, Lane...>) {
      constexpr int count = sizeof...(Lane);
      const Words low = __builtin_shufflevector(everywhere(0), everywhere(1), (Lane + Lane % 2 * count)...);
      const Words high = __builtin_shufflevector(everywhere(2), everywhere(3), (Lane + Lane % 2 * count)...);
      return __builtin_shufflevector(low, high, (Lane + Lane / 2 % 2 * count)...);
    };
    return __builtin_bit_cast(hn::Vec<IntTag>, blend(std::make_integer_sequence<int, hn::MaxLanes(IntTag())>()));
  }

  friend Ints operator+(Ints a, Ints b) { return hn::Add(a.raw, b.raw); }
  friend Ints operator-(Ints a, Ints b) { return hn::Sub(a.raw, b.raw); }
  friend Ints operator*(Ints a, Ints b) { return hn::Mul(a.raw, b.raw); }
  friend Ints operator&(Ints a, Ints b) { return hn::And(a.raw, b.raw); }
  friend Ints operator|(Ints a, Ints b) { return hn::Or(a.raw, b.raw); }
  friend Ints operator^(Ints a, Ints b) { return hn::Xor(a.raw, b.raw); }
  friend Ints operator<<(Ints a, int bits) { return hn::ShiftLeftSame(a.raw, bits); }
  friend Ints operator>>(Ints a, int bits) { return hn::ShiftRightSame(a.raw, bits); }
  friend Ints operator>>(Ints a, Ints bits) { return hn::Shr(a.raw, bits.raw); }
  friend Masks operator==(Ints a, Ints b) { return hn::RebindMask(FloatTag(), hn::Eq(a.raw, b.raw)); }
  friend Masks operator<(Ints a, Ints b) { return hn::RebindMask(FloatTag(), hn::Lt(a.raw, b.raw)); }
  friend Masks operator>(Ints a, Ints b) { return b < a; }
  friend Masks operator<=(Ints a, Ints b) { return !(b < a); }
  friend Masks operator>=(Ints a, Ints b) { return !(a < b); }

  friend Ints min(Ints a, Ints b) { return hn::Min(a.raw, b.raw); }
  friend Ints max(Ints a, Ints b) { return hn::Max(a.raw, b.raw); }
  friend Ints select(Masks mask, Ints yes, Ints no) {
    return hn::IfThenElse(hn::RebindMask(IntTag(), mask.raw), yes.raw, no.raw);
  }
  /// Each lane takes the one of `table` that its index names.
  friend Ints permute(Ints table, Ints index) {
    return hn::TableLookupLanes(table.raw, hn::IndicesFromVec(IntTag(), index.raw));
  }
  /// Each byte takes the one that its index names, within its own four lanes. An index from 128 gives 0.
  friend Ints permute_bytes(Ints table, Ints index) { return hn::TableLookupBytesOr0(table.raw, index.raw); }
  /// Each lane is two signed 16-bit numbers. This adds their two products to `sum`.
  friend Ints dot_halves(Ints a, Ints b, Ints sum) {
    const hn::Repartition<std::int16_t, IntTag> halves;
    auto odd = hn::Zero(IntTag());
    const auto even = hn::ReorderWidenMulAccumulate(IntTag(), hn::BitCast(halves, a.raw), hn::BitCast(halves, b.raw),
                                                    hn::Zero(IntTag()), odd);
    return sum + Ints(hn::RearrangeToOddPlusEven(even, odd));
  }
  friend int first_lane(Ints a) { return hn::GetLane(a.raw); }
  friend int min_lane(Ints a) { return hn::GetLane(hn::MinOfLanes(IntTag(), a.raw)); }
  friend void store_lanes(Ints a, int* to) { hn::StoreU(a.raw, IntTag(), to); }
  friend void store_interleaved(Ints even, Ints odd, int* to) {
    hn::StoreInterleaved2(even.raw, odd.raw, IntTag(), to);
  }
  friend Ints gather(const int* base, Ints index) { return gather_words<4>(base, index.raw); }
};

struct Floats {
  using Int = Ints;
  using Mask = Masks;
  static constexpr int count = static_cast<int>(hn::MaxLanes(FloatTag()));

  hn::Vec<FloatTag> raw;

  BURIN_DEFAULT_LANES(Floats, FloatTag)
  Floats(hn::Vec<FloatTag> lanes) : raw(lanes) {}
  Floats(float value) : raw(hn::Set(FloatTag(), value)) {}

  static Floats load(const float* from) { return hn::LoadU(FloatTag(), from); }

  /// Converts eight numbers in memory.
  template <class T>
  static void widen_eight(const T* from, float* to) {
    const hn::CappedTag<float, 8> eight;
    if constexpr (std::is_same_v<T, float>) {
      std::memcpy(to, from, 8 * sizeof(float));
    } else {
      const auto stored = hn::LoadU(hn::Rebind<T, decltype(eight)>(), from);
      hn::StoreU(hn::ConvertTo(eight, hn::PromoteTo(hn::RebindToSigned<decltype(eight)>(), stored)), eight, to);
    }
  }

  friend Floats operator+(Floats a, Floats b) { return hn::Add(a.raw, b.raw); }
  friend Floats operator-(Floats a, Floats b) { return hn::Sub(a.raw, b.raw); }
  friend Floats operator*(Floats a, Floats b) { return hn::Mul(a.raw, b.raw); }
  friend Floats operator/(Floats a, Floats b) { return hn::Div(a.raw, b.raw); }
  friend Floats operator-(Floats a) { return hn::Neg(a.raw); }
  Floats& operator+=(Floats b) { return *this = *this + b; }
  Floats& operator*=(Floats b) { return *this = *this * b; }
  friend Masks operator<(Floats a, Floats b) { return hn::Lt(a.raw, b.raw); }
  friend Masks operator>(Floats a, Floats b) { return hn::Gt(a.raw, b.raw); }
  friend Masks operator<=(Floats a, Floats b) { return hn::Le(a.raw, b.raw); }
  friend Masks operator>=(Floats a, Floats b) { return hn::Ge(a.raw, b.raw); }

  friend Floats min(Floats a, Floats b) { return hn::Min(a.raw, b.raw); }
  friend Floats max(Floats a, Floats b) { return hn::Max(a.raw, b.raw); }
  friend Floats abs(Floats a) { return hn::Abs(a.raw); }
  friend Floats sqrt(Floats a) { return hn::Sqrt(a.raw); }
  friend Floats select(Masks mask, Floats yes, Floats no) { return hn::IfThenElse(mask.raw, yes.raw, no.raw); }
  friend void store_lanes(Floats a, float* to) { hn::StoreU(a.raw, FloatTag(), to); }
  friend void store_interleaved(Floats even, Floats odd, float* to) {
    hn::StoreInterleaved2(even.raw, odd.raw, FloatTag(), to);
  }
};

/// Like the cast, and unlike Highway's conversion, this does not saturate.
inline Ints to_int(Floats a) {
  using Reals [[gnu::vector_size(sizeof a)]] = float;
  using Words [[gnu::vector_size(sizeof a)]] = int;
  return __builtin_bit_cast(hn::Vec<IntTag>, __builtin_convertvector(__builtin_bit_cast(Reals, a), Words));
}
inline Floats as_float(Ints a) { return hn::BitCast(FloatTag(), a.raw); }
inline Floats permute(Floats table, Ints index) {
  return as_float(permute(Ints(hn::BitCast(IntTag(), table.raw)), index));
}
inline Floats to_float(Ints a) { return hn::ConvertTo(FloatTag(), a.raw); }
inline Floats gather(const float* base, Ints index) {
  return hn::BitCast(FloatTag(), gather_words<4>(base, index.raw));
}
inline Floats gather_run(const float* base, Ints index) {
  const int first = hn::GetLane(index.raw);
  return hn::TableLookupLanes(Floats::load(base + first).raw, hn::IndicesFromVec(FloatTag(), (index - first).raw));
}
template <class T>
Ints gather_word(const T* base, Ints index) {
  return gather_words<sizeof(T)>(base, index.raw);
}

/// One load for each lane brings both members.
template <class Pair>
void gather_pair(const Pair* base, Ints index, Floats& first, Ints& second) {
  static_assert(sizeof(Pair) == sizeof(double));
  using Words [[gnu::vector_size(sizeof index)]] = int;
  using Pairs [[gnu::vector_size(sizeof index)]] = double;
  // Loading an index from memory is cheaper than extracting it. The empty statement keeps the compiler from doing that.
  alignas(sizeof index) unsigned indices[Floats::count];
  std::memcpy(indices, &index, sizeof indices);
  asm("" : "+m"(indices));
  const auto load = [&](std::size_t lane) { return __builtin_bit_cast(double, base[indices[lane]]); };
  // Lanes are dealt out in twos, so that the shuffles stay within 128 bits.
  const auto load_half = [&]<std::size_t... Slot>(std::size_t half, std::index_sequence<Slot...>) {
    return __builtin_bit_cast(Words, Pairs{load(Slot / 2 * 4 + 2 * half + Slot % 2)...});
  };
  const Words low = load_half(0, std::make_index_sequence<Floats::count / 2>());
  const Words high = load_half(1, std::make_index_sequence<Floats::count / 2>());
  const auto member = [&]<std::size_t... Lane>(auto which, std::index_sequence<Lane...>) {
    return __builtin_shufflevector(low, high,
                                   (Lane / 4 * 4 + Lane % 2 * 2 + Lane / 2 % 2 * Floats::count + which())...);
  };
  first = __builtin_bit_cast(hn::Vec<FloatTag>,
                             member(std::integral_constant<int, 0>(), std::make_index_sequence<Floats::count>()));
  second = __builtin_bit_cast(hn::Vec<IntTag>,
                              member(std::integral_constant<int, 1>(), std::make_index_sequence<Floats::count>()));
}

}  // namespace burin::BURIN_SIMD
