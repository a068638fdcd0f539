// The instructions that touch registers alone. Each is a function of one lane's values, which the compiler vectorises.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <type_traits>
#include <unordered_map>

#include "tests/standin/ptx/program.h"

namespace burin::ptx {
namespace {

using S16 = std::int16_t;
using S32 = std::int32_t;
using S64 = std::int64_t;
using U16 = std::uint16_t;
using U32 = std::uint32_t;
using U64 = std::uint64_t;

/// How a register holds a value.
template <class T>
using Held = std::conditional_t<std::is_floating_point_v<T>, T, std::conditional_t<sizeof(T) == 8, U64, U32>>;

template <class Function, class Result, class... Sources>
void for_lanes(Warp& warp, const Operation& own) {
  [&]<std::size_t... I>(std::index_sequence<I...>) {
    auto* to = warp.lanes<Held<Result>>(own.slots[0]);
    const std::tuple from{warp.lanes<const Held<Sources>>(own.slots[I + 1])...};
    std::array<Held<Result>, warp_size> results;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    for (int i = 0; i < warp_size; ++i) {
      const auto value = static_cast<Held<Result>>(Function{}(static_cast<Sources>(std::get<I>(from)[i])...));
      const Held<Result> old = to[i];
      results[i] = warp.active.lane[i] != 0 ? value : old;
    }
    std::ranges::copy(results, to);
  }(std::index_sequence_for<Sources...>{});
}

struct Form {
  void (*run)(Warp&, const Operation&);
  std::vector<bool> is_wide;  ///< Of each operand.
};

/// By their opcodes. The types of a lambda's parameters and result are those of the operands.
class Forms {
 public:
  Forms() {
    integers<S16>("s16"), integers<S32>("s32"), integers<S64>("s64");
    integers<U16>("u16"), integers<U32>("u32"), integers<U64>("u64");
    bits<U16>("b16"), bits<U32>("b32"), bits<U64>("b64");
    products<S16, S32>("s16"), products<U16, U32>("u16"), products<S32, S64>("s32"), products<U32, U64>("u32");
    predicates();
    floats();
    conversions();
    bit_fields();
  }

  std::unordered_map<std::string, Form> all;

 private:
  template <class Function, class Result, class... Sources>
  static Form form_of(Result (Function::* /*call*/)(Sources...) const) {
    return {for_lanes<Function, Result, Sources...>, {sizeof(Result) == 8, (sizeof(Sources) == 8)...}};
  }

  template <class Function>
  void add(const std::string& opcode, Function /*function*/) {
    all.emplace(opcode, form_of(&Function::operator()));
  }

  template <class T>
  void any_type(const std::string& type) {
    add("mov." + type, [](T a) { return a; });
    add("selp." + type, [](T a, T b, U32 first) { return first != 0 ? a : b; });
    add("setp.eq." + type, [](T a, T b) { return a == b; });
    add("setp.ne." + type, [](T a, T b) { return a < b || a > b; });
  }

  template <class T>
  void ordered(const std::string& type) {
    any_type<T>(type);
    add("setp.lt." + type, [](T a, T b) { return a < b; });
    add("setp.le." + type, [](T a, T b) { return a <= b; });
    add("setp.gt." + type, [](T a, T b) { return a > b; });
    add("setp.ge." + type, [](T a, T b) { return a >= b; });
  }

  /// Sums wrap around. Lanes that are not active hold anything, so nothing may trap.
  template <class T>
  void integers(const std::string& type) {
    using U = Held<T>;
    ordered<T>(type);
    add("add." + type, [](U a, U b) -> T { return a + b; });
    add("sub." + type, [](U a, U b) -> T { return a - b; });
    add("neg." + type, [](U a) -> T { return 0 - a; });
    add("abs." + type, [](T a) -> T { return a > 0 ? U(a) : 0 - U(a); });
    add("mul.lo." + type, [](U a, U b) -> T { return a * b; });
    add("mad.lo." + type, [](U a, U b, U c) -> T { return a * b + c; });
    add("min." + type, [](T a, T b) { return a < b ? a : b; });
    add("max." + type, [](T a, T b) { return a > b ? a : b; });
    add("div." + type,
        [](T a, T b) -> T { return static_cast<T>(b == 0 ? U(-1) : (std::cmp_equal(b, -1) ? 0 - U(a) : U(a / b))); });
    add("rem." + type, [](T a, T b) -> T { return b == 0 || std::cmp_equal(b, -1) ? 0 : a % b; });
    add("shr." + type, [](T a, U32 n) -> T { return n < 8 * sizeof(T) ? a >> n : a >> (8 * sizeof(T) - 1) >> 1; });
  }

  template <class T>
  void bits(const std::string& type) {
    any_type<T>(type);
    add("and." + type, [](T a, T b) -> T { return a & b; });
    add("or." + type, [](T a, T b) -> T { return a | b; });
    add("xor." + type, [](T a, T b) -> T { return a ^ b; });
    add("not." + type, [](T a) -> T { return ~a; });
    add("shl." + type, [](T a, U32 n) -> T { return n < 8 * sizeof(T) ? Held<T>(a) << n : 0; });
    add("popc." + type, [](T a) { return std::popcount(a); });
    add("clz." + type, [](T a) { return std::countl_zero(a); });
  }

  template <class T, class Wide>
  void products(const std::string& type) {
    add("mul.wide." + type, [](T a, T b) { return Wide{a} * b; });
    add("mad.wide." + type, [](T a, T b, Held<Wide> c) -> Wide { return Wide{a} * b + c; });
    add("mul.hi." + type, [](T a, T b) -> T { return Wide{a} * b >> (8 * sizeof(T)); });
  }

  void predicates() {
    add("mov.pred", [](U32 a) { return a != 0; });
    add("not.pred", [](U32 a) { return a == 0; });
    add("and.pred", [](U32 a, U32 b) { return a & b; });
    add("or.pred", [](U32 a, U32 b) { return a | b; });
    add("xor.pred", [](U32 a, U32 b) { return a ^ b; });
  }

  void floats() {
    ordered<float>("f32");
    add("setp.ltu.f32", [](float a, float b) { return !(a >= b); });
    add("setp.leu.f32", [](float a, float b) { return !(a > b); });
    add("setp.gtu.f32", [](float a, float b) { return !(a <= b); });
    add("setp.geu.f32", [](float a, float b) { return !(a < b); });
    add("setp.neu.f32", [](float a, float b) { return a != b; });
    add("setp.equ.f32", [](float a, float b) { return !std::islessgreater(a, b); });
    add("setp.nan.f32", [](float a, float b) { return std::isunordered(a, b); });
    add("setp.num.f32", [](float a, float b) { return !std::isunordered(a, b); });
    for (const std::string rounding : {"", "rn."}) {
      add("add." + rounding + "f32", [](float a, float b) { return a + b; });
      add("sub." + rounding + "f32", [](float a, float b) { return a - b; });
      add("mul." + rounding + "f32", [](float a, float b) { return a * b; });
    }
    add("fma.rn.f32", [](float a, float b, float c) { return std::fma(a, b, c); });
    add("fma.rm.f32", [](float a, float b, float c) {
      const float nearest = std::fma(a, b, c);
      return nearest > double{a} * b + c ? std::nextafter(nearest, -INFINITY) : nearest;
    });
    add("neg.f32", [](float a) { return -a; });
    add("abs.f32", [](float a) { return std::abs(a); });
    add("copysign.f32", [](float a, float b) { return std::copysign(b, a); });
    add("min.f32", [](float a, float b) { return a < b || std::isnan(b) ? a : b; });
    add("max.f32", [](float a, float b) { return a > b || std::isnan(b) ? a : b; });
    add("div.rn.f32", [](float a, float b) { return a / b; });
    // These may be off by two units in the last place. So they are not made exact here either.
    add("div.full.f32",
        [](float a, float b) { return std::abs(b) > 1e-30F && std::abs(b) < 1e30F ? a * (1 / b) : a / b; });
    add("div.approx.f32", [](float a, float b) { return a * (1 / b); });
    for (const std::string rounding : {"rn.", "approx.", "approx.ftz."}) {
      add("rcp." + rounding + "f32", [](float a) { return 1 / a; });
      add("sqrt." + rounding + "f32", [](float a) { return std::sqrt(a); });
      add("rsqrt." + rounding + "f32", [](float a) { return 1 / std::sqrt(a); });
      add("ex2." + rounding + "f32", [](float a) { return std::exp2(a); });
      add("lg2." + rounding + "f32", [](float a) { return std::log2(a); });
    }
  }

  template <class From>
  void from_integer(const std::string& from) {
    add("cvt.rn.f32." + from, [](From a) { return static_cast<float>(a); });
    for (const std::string sign : {"cvt.s", "cvt.u"}) {
      add(fmt::format("{}16.{}", sign, from), [](From a) { return static_cast<U16>(a); });
      add(fmt::format("{}32.{}", sign, from), [](From a) { return static_cast<U32>(a); });
      add(fmt::format("{}64.{}", sign, from), [](From a) { return static_cast<U64>(a); });
    }
  }

  /// It saturates, and NaN becomes 0.
  template <class T>
  static T truncated(float a) {
    using Limits = std::numeric_limits<T>;
    const bool is_above = a >= static_cast<float>(Limits::max());
    const float inside = a > static_cast<float>(Limits::min()) ? a : (std::isnan(a) ? 0 : Limits::min());
    const auto whole = static_cast<T>(is_above ? 0 : inside);
    return is_above ? Limits::max() : whole;
  }

  void conversions() {
    from_integer<std::int8_t>("s8"), from_integer<S16>("s16"), from_integer<S32>("s32"), from_integer<S64>("s64");
    from_integer<std::uint8_t>("u8"), from_integer<U16>("u16"), from_integer<U32>("u32"), from_integer<U64>("u64");
    add("cvt.rzi.s32.f32", [](float a) { return truncated<S32>(a); });
    add("cvt.rzi.u32.f32", [](float a) { return truncated<U32>(a); });
    add("cvt.rzi.f32.f32", [](float a) { return std::trunc(a); });
    add("cvt.rmi.f32.f32", [](float a) { return std::floor(a); });
    add("cvt.rpi.f32.f32", [](float a) { return std::ceil(a); });
    add("cvt.rni.f32.f32", [](float a) { return std::nearbyint(a); });
    add("cvt.sat.f32.f32", [](float a) { return a > 0 ? std::min(a, 1.0F) : 0.0F; });
  }

  template <class T>
  static T inserted(T field, T into, U32 first, U32 count) {
    const T ones = count < 8 * sizeof(T) ? (T{1} << count) - 1 : ~T{0};
    return first < 8 * sizeof(T) ? (into & ~(ones << first)) | (field & ones) << first : into;
  }

  void bit_fields() {
    add("bfi.b32", [](U32 a, U32 b, U32 first, U32 count) { return inserted(a, b, first, count); });
    add("bfi.b64", [](U64 a, U64 b, U32 first, U32 count) { return inserted(a, b, first, count); });
    add("bfe.u32", [](U32 a, U32 first, U32 count) { return inserted(first < 32 ? a >> first : 0, 0U, 0, count); });
    add("bfind.shiftamt.u32", [](U32 a) { return a == 0 ? -1 : std::countl_zero(a); });
    add("shf.l.wrap.b32", [](U32 low, U32 high, U32 n) -> U32 { return (U64{high} << 32U | low) << n % 32 >> 32U; });
    add("shf.r.wrap.b32", [](U32 low, U32 high, U32 n) -> U32 { return (U64{high} << 32U | low) >> n % 32; });
    add("brev.b32", [](U32 a) {
      U32 reversed = 0;
      for (U32 i = 0; i < 32; ++i) reversed |= (a >> i & 1U) << (31 - i);
      return reversed;
    });
    add("prmt.b32", [](U32 low, U32 high, U32 choices) {
      U32 result = 0;
      for (U32 i = 0; i < 4; ++i) {
        const U32 byte = (U64{high} << 32U | low) >> 8 * (choices >> 4 * i & 7U) & 255U;
        result |= ((choices >> 4 * i & 8U) == 0 ? byte : byte / 128 * 255) << 8 * i;
      }
      return result;
    });
    // A move that joins two halves, and the two that part them.
    add("join.b32", [](U16 low, U16 high) { return U32{high} << 16U | low; });
    add("join.b64", [](U32 low, U32 high) { return U64{high} << 32U | low; });
    add("half0.b32", [](U32 a) -> U16 { return a; });
    add("half1.b32", [](U32 a) -> U16 { return a >> 16U; });
    add("half0.b64", [](U64 a) -> U32 { return a; });
    add("half1.b64", [](U64 a) -> U32 { return a >> 32U; });
  }
};

bool emit(const Decoding& decoding, const std::string& opcode, const std::vector<std::string>& names) {
  static const Forms forms;
  const auto form = forms.all.find(opcode);
  if (form == forms.all.end() || form->second.is_wide.size() != names.size()) return false;
  Operation operation{form->second.run};
  for (std::size_t i = 0; i < names.size(); ++i)
    operation.slots.at(i) = decoding.slot(names[i], form->second.is_wide[i]);
  decoding.out.push_back(operation);
  return true;
}

}  // namespace

bool decode_arithmetic(const Decoding& decoding) {
  const auto& [label, guard, opcode, operands] = decoding.instruction;
  const std::string& type = decoding.words.back();
  std::vector<std::string> names;
  for (const Operand& operand : operands) names.insert(names.end(), operand.names.begin(), operand.names.end());
  if (decoding.words[0] == "mov" && names.size() == 3) {
    if (operands[1].names.size() == 2) return emit(decoding, "join." + type, names);
    return (names[0] == "_" || emit(decoding, "half0." + type, {names[0], names[2]})) &&
           (names[1] == "_" || emit(decoding, "half1." + type, {names[1], names[2]}));
  }
  // A conversion may read the low half of a wide register.
  if (opcode == "cvt.s64.s32" && decoding.is_wide(names.at(1)))
    return emit(decoding, "shl.b64", {names[0], names[1], "32"}) &&
           emit(decoding, "shr.s64", {names[0], names[0], "32"});
  return emit(decoding, opcode, names);
}

}  // namespace burin::ptx
