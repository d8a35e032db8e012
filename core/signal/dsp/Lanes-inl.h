// Helpers for kernels, compiled once for each instruction set; hence Highway's toggled guard.
#if defined(SONOMORPH_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SONOMORPH_LANES_INL
#undef SONOMORPH_LANES_INL
#else
#define SONOMORPH_LANES_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <cmath>
#include <cstring>
#include <numbers>

HWY_BEFORE_NAMESPACE();
namespace sonomorph::dsp::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<float, 16>;
using Vector = hn::Vec<Tag>;
inline constexpr Tag tag;
inline constexpr std::size_t laneCount = hn::MaxLanes(tag);

/// The position of a full vector in arrays of equal length.
struct Full {
    std::size_t at;

    HWY_INLINE Vector load(const float* values, float /*padding*/ = 0) const {
        return hn::LoadU(tag, values + at);
    }
    HWY_INLINE void store(Vector vector, float* values) const {
        hn::StoreU(vector, tag, values + at);
    }
    HWY_INLINE Vector onlyInside(Vector vector) const { return vector; }
};

#if HWY_MEM_OPS_MIGHT_FAULT
/// The position of an array's last vector, whose first `done` lanes overlap the previous vector.
/// Those lanes load as `padding` and are not stored.
struct Last {
    std::size_t at;
    std::size_t done;

    HWY_INLINE Vector load(const float* values, float padding = 0) const {
        return hn::IfThenElse(hn::FirstN(tag, done), hn::Set(tag, padding),
                              hn::LoadU(tag, values + at));
    }
    HWY_INLINE void store(Vector vector, float* values) const {
        hn::StoreU(hn::IfThenElse(hn::FirstN(tag, done), hn::LoadU(tag, values + at), vector), tag,
                   values + at);
    }
    HWY_INLINE Vector onlyInside(Vector vector) const {
        return hn::IfThenZeroElse(hn::FirstN(tag, done), vector);
    }
};

/// The place of an array that is shorter than a vector, and loads with `padding` past its end.
struct Short {
    static constexpr std::size_t at = 0;
    std::size_t count;

    HWY_INLINE Vector load(const float* values, float padding = 0) const {
        std::array<float, hn::MaxLanes(tag)> lanes{};
        lanes.fill(padding);
        std::memcpy(lanes.data(), values, count * sizeof(float));
        return hn::LoadU(tag, lanes.data());
    }
    HWY_INLINE void store(Vector vector, float* values) const {
        std::array<float, hn::MaxLanes(tag)> lanes{};
        hn::StoreU(vector, tag, lanes.data());
        std::memcpy(values, lanes.data(), count * sizeof(float));
    }
    HWY_INLINE Vector onlyInside(Vector vector) const {
        return hn::IfThenElseZero(hn::FirstN(tag, count), vector);
    }
};

#else
/// The place of the last `count` values of an array, which load with `padding` past its end.
struct Rest {
    std::size_t at;
    std::size_t count;

    HWY_INLINE Vector load(const float* values, float padding = 0) const {
        const auto inside = hn::FirstN(tag, count);
        return hn::IfThenElse(inside, hn::MaskedLoad(inside, tag, values + at),
                              hn::Set(tag, padding));
    }
    HWY_INLINE void store(Vector vector, float* values) const {
        hn::BlendedStore(vector, hn::FirstN(tag, count), tag, values + at);
    }
    HWY_INLINE Vector onlyInside(Vector vector) const {
        return hn::IfThenElseZero(hn::FirstN(tag, count), vector);
    }
};
#endif

/// Calls `step` with the place of each vector in arrays of `size` values, from `at` on.
template <class Step>
HWY_INLINE void sweep(std::size_t size, Step step, std::size_t at = 0) {
    const std::size_t lanes = hn::Lanes(tag);
    for (; at + lanes <= size; at += lanes) {
        step(Full{at});
    }
#if HWY_MEM_OPS_MIGHT_FAULT
    if (at < size && at > 0) {
        step(Last{size - lanes, at + lanes - size});
    } else if (at < size) {
        step(Short{size});
    }
#else
    if (at < size) {
        step(Rest{at, size - at});
    }
#endif
}

HWY_INLINE float total(Vector vector) {
    return hn::GetLane(hn::SumOfLanes(tag, vector));
}

HWY_INLINE Vector all(float value) {
    return hn::Set(tag, value);
}

/// 0, 1, 2 and so on.
HWY_INLINE Vector laneNumbers() {
    static constexpr std::array<float, 16> numbers{0, 1, 2,  3,  4,  5,  6,  7,
                                                   8, 9, 10, 11, 12, 13, 14, 15};
    return hn::LoadU(tag, numbers.data());
}

/// An unrolled loop that calls `step` with each number below `Count`, so that the arrays of vectors
/// which it indexes stay in registers.
template <std::size_t Count, class Step>
HWY_INLINE HWY_FLATTEN void unrolled(const Step& step) {
    if constexpr (Count > 0) {
        unrolled<Count - 1>(step);
        step(Count - 1);
    }
}

/// The even lanes of two concatenated vectors. The scalar target lacks this instruction.
template <class Lanes, class Values>
HWY_INLINE Values evenLanes([[maybe_unused]] Lanes lanes, Values low,
                            [[maybe_unused]] Values high) {
#if HWY_TARGET == HWY_SCALAR
    return low;
#else
    return hn::ConcatEven(lanes, high, low);
#endif
}
template <class Lanes, class Values>
HWY_INLINE Values oddLanes([[maybe_unused]] Lanes lanes, [[maybe_unused]] Values low, Values high) {
#if HWY_TARGET == HWY_SCALAR
    return high;
#else
    return hn::ConcatOdd(lanes, high, low);
#endif
}

/// Lane n is the total of `vectorAt(first + n)`, at a third of the cost of separate reductions.
template <std::size_t Count = laneCount, class VectorAt>
HWY_INLINE Vector totalsOf(const VectorAt& vectorAt, std::size_t first) {
    if constexpr (Count == 1) {
        return vectorAt(first);
    } else {
        const Vector low = totalsOf<Count / 2>(vectorAt, first);
        const Vector high = totalsOf<Count / 2>(vectorAt, first + Count / 2);
        return hn::Add(evenLanes(tag, low, high), oddLanes(tag, low, high));
    }
}

/// The horizontal sum of each vector.
template <std::size_t Count>
HWY_INLINE std::array<float, Count> totals(const std::array<Vector, Count>& vectors) {
    constexpr std::size_t groups = (Count + laneCount - 1) / laneCount;
    const auto vectorAt = [&](std::size_t index)
                              HWY_ATTR { return index < Count ? vectors[index] : all(0); };
    std::array<float, groups * laneCount> padded;
    unrolled<groups>([&](std::size_t group) HWY_ATTR {
        hn::StoreU(totalsOf(vectorAt, group * laneCount), tag, &padded[group * laneCount]);
    });
    std::array<float, Count> sums;
    std::memcpy(sums.data(), padded.data(), sizeof sums);
    return sums;
}

/// Weighted sums of the second, third and fourth powers of offsets.
class CentralSums {
public:
    HWY_INLINE void add(Vector offsets, Vector weights) {
        const Vector squares = hn::Mul(offsets, offsets);
        const Vector weighted = hn::Mul(squares, weights);
        second_ = hn::Add(second_, weighted);
        third_ = hn::MulAdd(weighted, offsets, third_);
        fourth_ = hn::MulAdd(weighted, squares, fourth_);
    }
    HWY_INLINE std::array<Vector, 3> lanes() const { return {second_, third_, fourth_}; }
    HWY_INLINE std::array<float, 3> totals() const {
        return {total(second_), total(third_), total(fourth_)};
    }

private:
    // NOLINTBEGIN(readability-redundant-member-init): the braces make a vector 0
    Vector second_{};
    Vector third_{};
    Vector fourth_{};
    // NOLINTEND(readability-redundant-member-init)
};

/// The natural logarithm of normal, positive numbers, accurate to 2e-7 plus rounding. It is the
/// exponent plus a least-squares polynomial of the mantissa, and three times as fast as Highway's.
HWY_INLINE Vector logOf(Vector values) {
    const hn::RebindToSigned<Tag> whole;
    const auto bits = hn::BitCast(whole, values);
    const auto exponent = hn::ShiftRight<23>(hn::Sub(bits, hn::BitCast(whole, all(0.70710678F))));
    const Vector rest =
        hn::Sub(hn::BitCast(tag, hn::Sub(bits, hn::ShiftLeft<23>(exponent))), all(1));
    const Vector square = hn::Mul(rest, rest);
    const auto pair = [&](float low, float high)
                          HWY_ATTR { return hn::MulAdd(all(high), rest, all(low)); };
    Vector series = hn::MulAdd(all(-0.09731465F), square, pair(-0.17389093F, 0.16239445F));
    series = hn::MulAdd(series, square, pair(-0.24956774F, 0.19902953F));
    series = hn::MulAdd(series, square, pair(-0.50000706F, 0.33334727F));
    return hn::MulAdd(hn::ConvertTo(tag, exponent), all(std::numbers::ln2_v<float>),
                      hn::MulAdd(series, square, rest));
}

/// The exponential, with a relative error of 2e-7: a power of two times a Taylor series of the
/// remainder. It is 0 below -87, and the argument must not exceed 88.
HWY_INLINE Vector expOf(Vector values) {
    const Vector exponent = hn::Round(hn::Mul(values, all(std::numbers::log2e_v<float>)));
    // ln 2 in two parts, of which the first has few enough bits for an exact product.
    const Vector rest = hn::MulAdd(exponent, all(2.12194440e-4F),
                                   hn::NegMulAdd(exponent, all(355.0F / 512), values));
    const Vector square = hn::Mul(rest, rest);
    const auto pair = [&](float low, float high)
                          HWY_ATTR { return hn::MulAdd(all(high), rest, all(low)); };
    Vector series = hn::MulAdd(pair(1.0F / 720, 1.0F / 5040), square, pair(1.0F / 24, 1.0F / 120));
    series = hn::MulAdd(series, square, pair(1.0F / 2, 1.0F / 6));
    series = hn::Add(hn::MulAdd(series, square, rest), all(1));
    const hn::RebindToSigned<Tag> whole;
    const auto bits =
        hn::Add(hn::BitCast(whole, series), hn::ShiftLeft<23>(hn::ConvertTo(whole, exponent)));
    return hn::IfThenElseZero(hn::Ge(values, all(-87)), hn::BitCast(tag, bits));
}

/// Adds up arrays of `size` values, where `add(place, sums)` returns `sums` with one vector's terms
/// added. Four independent accumulators hide the latency of the additions.
template <class Add>
HWY_INLINE Vector addLanes(std::size_t size, Add add) {
    const std::size_t lanes = hn::Lanes(tag);
    Vector first = all(0);
    Vector second = all(0);
    Vector third = all(0);
    Vector fourth = all(0);
    std::size_t at = 0;
    for (; at + 4 * lanes <= size; at += 4 * lanes) {
        first = add(Full{at}, first);
        second = add(Full{at + lanes}, second);
        third = add(Full{at + 2 * lanes}, third);
        fourth = add(Full{at + 3 * lanes}, fourth);
    }
    sweep(size, [&](auto place) HWY_ATTR { first = add(place, first); }, at);
    return hn::Add(hn::Add(first, second), hn::Add(third, fourth));
}

template <class Add>
HWY_INLINE float addUp(std::size_t size, Add add) {
    return total(addLanes(size, add));
}

} // namespace sonomorph::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
