#include "core/signal/dsp/ShiftKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/signal/dsp/ShiftKernels.cpp"
#include <hwy/foreach_target.h>

#include "core/signal/dsp/Lanes-inl.h"

#include <cassert>

HWY_BEFORE_NAMESPACE();
namespace sonomorph::dsp::HWY_NAMESPACE {

using Pairs = std::span<const ValuePair>;
using WholeTag = hn::RebindToSigned<Tag>;
using Wholes = hn::Vec<WholeTag>;

/// The fixed-point value of 1.
constexpr float pairUnit = 32000;

void packPairs(std::span<const float> values, std::span<ValuePair> out) {
    const WholeTag whole;
    for (Full at{0}; at.at < out.size(); at.at += laneCount) {
        const Wholes low = hn::NearestInt(hn::Mul(at.load(values.data()), all(pairUnit)));
        const Wholes high = hn::NearestInt(hn::Mul(at.load(values.data() + 1), all(pairUnit)));
        hn::StoreU(hn::Or(hn::And(low, hn::Set(whole, 0xFFFF)), hn::ShiftLeft<16>(high)), whole,
                   &out[at.at]);
    }
}

/// Sums of the products of both halves of pairs.
class PairSums {
public:
#if HWY_TARGET == HWY_SCALAR
    HWY_INLINE void add(Wholes first, Wholes second) {
        const auto low = [](Wholes pairs) { return hn::ShiftRight<16>(hn::ShiftLeft<16>(pairs)); };
        some_ = hn::Add(some_, hn::Mul(low(first), low(second)));
        others_ = hn::Add(others_, hn::Mul(hn::ShiftRight<16>(first), hn::ShiftRight<16>(second)));
    }
    HWY_INLINE Wholes sums() const { return hn::Add(some_, others_); }
#else
    HWY_INLINE void add(Wholes first, Wholes second) {
        const hn::Repartition<std::int16_t, WholeTag> halves;
        some_ = hn::ReorderWidenMulAccumulate(WholeTag(), hn::BitCast(halves, first),
                                              hn::BitCast(halves, second), some_, others_);
    }
    HWY_INLINE Wholes sums() const { return hn::RearrangeToOddPlusEven(some_, others_); }
#endif

private:
    // NOLINTBEGIN(readability-redundant-member-init): the braces make a vector 0
    Wholes some_{};
    Wholes others_{};
    // NOLINTEND(readability-redundant-member-init)
};

template <std::size_t Vectors>
HWY_NOINLINE HWY_FLATTEN void slideFrom(std::size_t shift, std::array<Pairs, 4> patterns,
                                        Pairs values, std::array<ShiftedDots, 4>& dots) {
    const WholeTag whole;
    std::array<PairSums, 4 * Vectors> sums;
    for (std::size_t at = 0; at < patterns[0].size(); at += 2) {
        unrolled<4 * Vectors>([&](std::size_t sum) HWY_ATTR {
            sums[sum].add(hn::Set(whole, patterns[sum % 4][at]),
                          hn::LoadU(whole, &values[shift + at + sum / 4 * laneCount]));
        });
    }
    unrolled<4 * Vectors>([&](std::size_t sum) HWY_ATTR {
        Full{shift + sum / 4 * laneCount}.store(
            hn::Mul(hn::ConvertTo(tag, sums[sum].sums()), all(1 / (pairUnit * pairUnit))),
            dots[sum % 4].data());
    });
}

std::array<ShiftedDots, 4> slidingDotsOfFour(const std::array<Pairs, 4>& patterns, Pairs values) {
    std::array<ShiftedDots, 4> dots;
    // Two vectors of shifts at a time, as more sums would not stay in registers. Only the widest
    // target has an odd number of vectors, and it has registers for three.
    std::size_t shift = 0;
    if constexpr (std::tuple_size_v<ShiftedDots> / laneCount % 2 == 1) {
        slideFrom<3>(0, patterns, values, dots);
        shift = 3 * laneCount;
    }
    for (; shift < dots[0].size(); shift += 2 * laneCount) {
        slideFrom<2>(shift, patterns, values, dots);
    }
    return dots;
}

} // namespace sonomorph::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sonomorph::dsp {

HWY_EXPORT(packPairs);
void packPairs(std::span<const float> values, std::span<ValuePair> out) {
    assert(out.size() % 16 == 0 && values.size() > out.size());
    HWY_DYNAMIC_DISPATCH(packPairs)(values, out);
}

HWY_EXPORT(slidingDotsOfFour);
std::array<ShiftedDots, 4>
slidingDotsOfFour(const std::array<std::span<const ValuePair>, 4>& patterns,
                  std::span<const ValuePair> values) {
    assert(patterns[0].size() % 2 == 0 &&
           values.size() + 2 >= patterns[0].size() + std::tuple_size_v<ShiftedDots>);
    return HWY_DYNAMIC_DISPATCH(slidingDotsOfFour)(patterns, values);
}

} // namespace sonomorph::dsp
#endif
