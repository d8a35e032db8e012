#include "core/dsp/Extremes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/dsp/Extremes.cpp"
#include <hwy/foreach_target.h>

#include "core/dsp/Lanes-inl.h"

#include <bit>
#include <cassert>

HWY_BEFORE_NAMESPACE();
namespace sonomorph::dsp::HWY_NAMESPACE {

/// Positive floats have the order of their bits, so halving that range halves their logarithms'.
struct Bracket {
    std::uint32_t low;
    std::uint32_t high;

    bool isOpen() const { return high - low > 1; }
    std::uint32_t middle() const { return low + (high - low) / 2; }

    /// Keeps `wanted` values or more from `low` on, and closes on a middle with just so many.
    void narrow(std::size_t fromMiddle, std::size_t wanted) {
        const std::uint32_t cut = middle();
        low = fromMiddle >= wanted ? cut : low;
        high = fromMiddle <= wanted ? cut : high;
    }
};

HWY_INLINE Bracket bracketOf(std::span<const float> values) {
    Vector least = all(INFINITY);
    Vector most = all(0);
    sweep(values.size(), [&](auto at) HWY_ATTR {
        least = hn::Min(least, at.load(values.data(), INFINITY));
        most = hn::Max(most, at.load(values.data()));
    });
    return {std::bit_cast<std::uint32_t>(hn::GetLane(hn::MinOfLanes(tag, least))),
            std::bit_cast<std::uint32_t>(hn::GetLane(hn::MaxOfLanes(tag, most))) + 1};
}

HWY_INLINE std::size_t countFrom(std::span<const float> values, std::uint32_t bits) {
    const Vector cut = all(std::bit_cast<float>(bits));
    std::size_t count = 0;
    sweep(values.size(), [&](auto at) HWY_ATTR {
        count += hn::CountTrue(tag, hn::Ge(at.load(values.data(), -1), cut));
    });
    return count;
}

float cutBelowLargest(std::span<const float> values, std::size_t count) {
    Bracket bracket = bracketOf(values);
    while (bracket.isOpen()) {
        bracket.narrow(countFrom(values, bracket.middle()), count);
    }
    return std::bit_cast<float>(bracket.low);
}

ExtremeSums sumExtremes(std::span<const float> values, std::size_t count) {
    Bracket upper = bracketOf(values);
    Bracket lower = upper;
    // Side by side, as each count must wait for the one before it.
    while (upper.isOpen() || lower.isOpen()) {
        upper.narrow(countFrom(values, upper.middle()), count);
        lower.narrow(countFrom(values, lower.middle()), values.size() - count);
    }
    const auto top = std::bit_cast<float>(upper.low);
    const auto bottom = std::bit_cast<float>(lower.low);
    Vector excess = all(0);
    Vector below = all(0);
    std::size_t belowCount = 0;
    sweep(values.size(), [&](auto at) HWY_ATTR {
        excess = hn::Add(excess, hn::Max(hn::Sub(at.load(values.data()), all(top)), all(0)));
        const Vector some = at.load(values.data(), INFINITY);
        below = hn::Add(below, hn::IfThenElseZero(hn::Lt(some, all(bottom)), some));
        belowCount += hn::CountTrue(tag, hn::Lt(some, all(bottom)));
    });
    return {total(below) + static_cast<float>(count - belowCount) * bottom,
            total(excess) + static_cast<float>(count) * top};
}

} // namespace sonomorph::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sonomorph::dsp {

HWY_EXPORT(cutBelowLargest);
float cutBelowLargest(std::span<const float> values, std::size_t count) {
    assert(count > 0 && count <= values.size());
    return HWY_DYNAMIC_DISPATCH(cutBelowLargest)(values, count);
}

HWY_EXPORT(sumExtremes);
ExtremeSums sumExtremes(std::span<const float> values, std::size_t count) {
    assert(count > 0 && count <= values.size());
    return HWY_DYNAMIC_DISPATCH(sumExtremes)(values, count);
}

} // namespace sonomorph::dsp
#endif
