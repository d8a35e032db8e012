#include "core/signal/dsp/Extremes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/signal/dsp/Extremes.cpp"
#include <hwy/foreach_target.h>

#include "core/signal/dsp/Lanes-inl.h"

#include <algorithm>
#include <bit>
#include <cassert>

HWY_BEFORE_NAMESPACE();
namespace sonomorph::dsp::HWY_NAMESPACE {

/// Bisection on the bit patterns of positive floats, which sort like their values (on a log scale).
struct Bracket {
    std::uint32_t low;
    std::uint32_t high;

    bool isOpen() const { return high - low > 1; }
    std::uint32_t middle() const { return low + (high - low) / 2; }

    /// Keeps at least `wanted` values at or above `low`. Closes if exactly that many remain.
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
    // The two searches are interleaved, as each count depends on the previous one.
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

void sortPairs(std::span<float> low, std::span<float> high) {
    sweep(low.size(), [=](auto at) HWY_ATTR {
        const Vector first = at.load(low.data());
        const Vector second = at.load(high.data());
        at.store(hn::Min(first, second), low.data());
        at.store(hn::Max(first, second), high.data());
    });
}

/// Quickselect (Hoare), which packs the side that holds the rank to the front. The last vector is
/// padded with infinities.
std::array<float, 2> selectRank(std::span<float> padded, std::size_t rank) {
    float* const values = padded.data();
    std::size_t count = padded.size() - selectionPadding;
    float next = INFINITY;
    std::uint32_t random = 1;
    for (;;) {
        Full{count}.store(all(INFINITY), values);
        // The pivot is the median of three random values, as curves are often sorted or periodic.
        std::array<float, 3> some{};
        for (float& value : some) {
            random = random * 1664525U + 1013904223U;
            value = values[std::uint64_t{random} * count >> 32U];
        }
        const float pivot =
            std::max(std::min(some[0], some[1]), std::min(std::max(some[0], some[1]), some[2]));
        std::size_t below = 0;
        std::size_t equal = 0;
        Vector leastAbove = all(next);
        for (Full at{0}; at.at < count; at.at += laneCount) {
            const Vector vector = at.load(values);
            below += hn::CountTrue(tag, hn::Lt(vector, all(pivot)));
            equal += hn::CountTrue(tag, hn::Eq(vector, all(pivot)));
            leastAbove =
                hn::Min(leastAbove, hn::IfThenElse(hn::Gt(vector, all(pivot)), vector, all(next)));
        }
        // `equal` is 0 only if the pivot is NaN.
        if (equal == 0 || (rank >= below && rank < below + equal)) {
            return {pivot, rank + 1 < below + equal ? pivot
                                                    : hn::GetLane(hn::MinOfLanes(tag, leastAbove))};
        }
        const bool isBelow = rank < below;
        const Vector side = all(isBelow ? 1.0F : -1.0F);
        Full end{0};
        for (Full at{0}; at.at < count; at.at += laneCount) {
            const Vector vector = at.load(values);
            const auto areKept = hn::Lt(hn::Mul(vector, side), hn::Mul(all(pivot), side));
            end.store(hn::Compress(vector, areKept), values);
            end.at += hn::CountTrue(tag, areKept);
        }
        next = isBelow ? pivot : next;
        rank -= isBelow ? 0 : below + equal;
        count = isBelow ? below : count - below - equal;
    }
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

HWY_EXPORT(selectRank);
std::array<float, 2> selectRank(std::span<float> padded, std::size_t rank) {
    assert(rank + selectionPadding < padded.size());
    return HWY_DYNAMIC_DISPATCH(selectRank)(padded, rank);
}

HWY_EXPORT(sortPairs);
void sortPairs(std::span<float> low, std::span<float> high) {
    assert(high.size() >= low.size());
    HWY_DYNAMIC_DISPATCH(sortPairs)(low, high);
}

} // namespace sonomorph::dsp
#endif
