// The lane vocabulary of lanes.h for SIMD packets, on Highway.
//
// This header is compiled once for each instruction set. BURIN_SIMD names the namespace, so that the
// linker cannot merge one set's functions with another's.
#pragma once

#include <hwy/highway.h>

#include <cstddef>

namespace burin::BURIN_SIMD {

namespace hn = hwy::HWY_NAMESPACE;
using FloatTag = hn::CappedTag<float, 16>;
using IntTag = hn::RebindToSigned<FloatTag>;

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

  Ints() : raw(hn::Zero(IntTag())) {}
  Ints(hn::Vec<IntTag> lanes) : raw(lanes) {}
  Ints(int value) : raw(hn::Set(IntTag(), value)) {}

  static Ints iota() { return hn::Iota(IntTag(), 0); }

  friend Ints operator+(Ints a, Ints b) { return hn::Add(a.raw, b.raw); }
  friend Ints operator-(Ints a, Ints b) { return hn::Sub(a.raw, b.raw); }
  friend Ints operator*(Ints a, Ints b) { return hn::Mul(a.raw, b.raw); }
  friend Ints operator&(Ints a, Ints b) { return hn::And(a.raw, b.raw); }
  friend Ints operator|(Ints a, Ints b) { return hn::Or(a.raw, b.raw); }
  friend Ints operator<<(Ints a, int bits) { return hn::ShiftLeftSame(a.raw, bits); }
  friend Ints operator>>(Ints a, int bits) { return hn::ShiftRightSame(a.raw, bits); }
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
  friend int least_lane(Ints a) { return hn::GetLane(hn::MinOfLanes(IntTag(), a.raw)); }
  friend void store_lanes(Ints a, int* to) { hn::StoreU(a.raw, IntTag(), to); }
  friend Ints gather(const int* base, Ints index) { return hn::GatherIndex(IntTag(), base, index.raw); }
};

struct Floats {
  using Int = Ints;
  using Mask = Masks;
  static constexpr int count = static_cast<int>(hn::MaxLanes(FloatTag()));

  hn::Vec<FloatTag> raw;

  Floats() : raw(hn::Zero(FloatTag())) {}
  Floats(hn::Vec<FloatTag> lanes) : raw(lanes) {}
  Floats(float value) : raw(hn::Set(FloatTag(), value)) {}

  static Floats load(const float* from) { return hn::LoadU(FloatTag(), from); }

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
};

inline Ints to_int(Floats a) { return hn::ConvertTo(IntTag(), a.raw); }
inline Floats to_float(Ints a) { return hn::ConvertTo(FloatTag(), a.raw); }
inline Floats gather(const float* base, Ints index) { return hn::GatherIndex(FloatTag(), base, index.raw); }
inline Ints gather_word(const std::byte* base, Ints offset) {
  return hn::GatherOffset(IntTag(), reinterpret_cast<const int*>(base), offset.raw);
}

}  // namespace burin::BURIN_SIMD
