#include "core/signal/dsp/VectorMath.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/signal/dsp/VectorMath.cpp"
#include <hwy/foreach_target.h>

#include "core/signal/dsp/Lanes-inl.h"

#include <algorithm>
#include <cassert>
#include <numeric>

HWY_BEFORE_NAMESPACE();
namespace sonomorph::dsp::HWY_NAMESPACE {

using In = std::span<const float>;
using Out = std::span<float>;

float sum(In values) {
    return addUp(values.size(), [=](auto at, Vector sums)
                                    HWY_ATTR { return hn::Add(sums, at.load(values.data())); });
}

float dot(In first, In second) {
    return addUp(first.size(), [=](auto at, Vector sums) HWY_ATTR {
        return hn::MulAdd(at.load(first.data()), at.load(second.data()), sums);
    });
}

float squaredDistance(In first, In second) {
    return addUp(first.size(), [=](auto at, Vector sums) HWY_ATTR {
        const Vector difference = hn::Sub(at.load(first.data()), at.load(second.data()));
        return hn::MulAdd(difference, difference, sums);
    });
}

float peakOf(In values) {
    // Two independent accumulators halve the dependency chain.
    Vector peaks = all(0);
    Vector others = all(0);
    std::size_t first = 0;
    for (; first + 2 * laneCount <= values.size(); first += 2 * laneCount) {
        peaks = hn::Max(peaks, hn::Abs(Full{first}.load(values.data())));
        others = hn::Max(others, hn::Abs(Full{first + laneCount}.load(values.data())));
    }
    sweep(
        values.size(),
        [&](auto at) HWY_ATTR { peaks = hn::Max(peaks, hn::Abs(at.load(values.data()))); }, first);
    return hn::GetLane(hn::MaxOfLanes(tag, hn::Max(peaks, others)));
}

std::array<float, 3> centralSums(In values, In weights, float centre) {
    CentralSums sums;
    sweep(values.size(), [&](auto at) HWY_ATTR {
        sums.add(hn::Sub(at.load(values.data()), all(centre)), at.load(weights.data()));
    });
    return sums.totals();
}

void multiply(In first, In second, Out out) {
    sweep(first.size(), [=](auto at) HWY_ATTR {
        at.store(hn::Mul(at.load(first.data()), at.load(second.data())), out.data());
    });
}

void addScaled(In values, float factor, Out sums) {
    sweep(values.size(), [=](auto at) HWY_ATTR {
        at.store(hn::MulAdd(at.load(values.data()), all(factor), at.load(sums.data())),
                 sums.data());
    });
}

void scaleAndFloor(In values, float factor, float offset, float floor, Out out) {
    sweep(values.size(), [=](auto at) HWY_ATTR {
        const Vector scaled = hn::MulAdd(at.load(values.data()), all(factor), all(offset));
        at.store(hn::Max(scaled, all(floor)), out.data());
    });
}

void logarithms(In values, float factor, float floor, Out out) {
    sweep(values.size(), [=](auto at) HWY_ATTR {
        const Vector scaled = hn::Mul(at.load(values.data()), all(factor));
        at.store(logOf(hn::Max(scaled, all(floor))), out.data());
    });
}

void exponentials(In values, float factor, Out out) {
    sweep(values.size(), [=](auto at) HWY_ATTR {
        at.store(expOf(hn::Mul(at.load(values.data()), all(factor))), out.data());
    });
}

void magnitudes(std::span<const std::complex<float>> bins, float factor, Out out) {
    const std::size_t lanes = hn::Lanes(tag);
    std::size_t at = 0;
    for (; at + lanes <= bins.size(); at += lanes) {
        Vector real;
        Vector imaginary;
        hn::LoadInterleaved2(tag, reinterpret_cast<const float*>(&bins[at]), real, imaginary);
        const Vector power = hn::MulAdd(real, real, hn::Mul(imaginary, imaginary));
        hn::StoreU(hn::Mul(hn::Sqrt(power), all(factor)), tag, &out[at]);
    }
    for (; at < bins.size(); ++at) {
        out[at] = std::sqrt(std::norm(bins[at])) * factor;
    }
}

void fourthRoots(In values, float factor, float floor, Out out) {
    sweep(values.size(), [=](auto at) HWY_ATTR {
        const Vector scaled = hn::Mul(at.load(values.data()), all(factor));
        at.store(hn::Sqrt(hn::Sqrt(hn::Max(scaled, all(floor)))), out.data());
    });
}

std::size_t placeOfMaximum(In values) {
    Vector most = all(-INFINITY);
    sweep(values.size(),
          [&](auto at) HWY_ATTR { most = hn::Max(most, at.load(values.data(), -INFINITY)); });
    const Vector largest = hn::MaxOfLanes(tag, most);
    // Floats represent indices exactly only up to 2^24.
    if (values.size() > 1U << 24U) {
        const auto place = std::ranges::find(values, hn::GetLane(largest));
        return place == values.end() ? 0 : static_cast<std::size_t>(place - values.begin());
    }
    Vector first = all(INFINITY);
    sweep(values.size(), [&](auto at) HWY_ATTR {
        const Vector places =
            hn::Add(laneNumbers(), all(static_cast<float>(static_cast<int>(at.at))));
        const auto areLargest = hn::Eq(at.load(values.data(), NAN), largest);
        first = hn::Min(first, hn::IfThenElse(areLargest, places, all(INFINITY)));
    });
    const float place = hn::GetLane(hn::MinOfLanes(tag, first));
    // With none found, Highway's portable target gives the largest finite number, not infinity.
    return place < static_cast<float>(values.size()) ? static_cast<std::size_t>(place) : 0;
}

} // namespace sonomorph::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sonomorph::dsp {

HWY_EXPORT(sum);
float sum(std::span<const float> values) {
    // For so few values, padding to a vector takes longer than a scalar loop.
    if (values.size() < 8) {
        return std::accumulate(values.begin(), values.end(), 0.0F);
    }
    return HWY_DYNAMIC_DISPATCH(sum)(values);
}

HWY_EXPORT(dot);
float dot(std::span<const float> first, std::span<const float> second) {
    assert(second.size() >= first.size());
    return HWY_DYNAMIC_DISPATCH(dot)(first, second);
}

HWY_EXPORT(squaredDistance);
float squaredDistance(std::span<const float> first, std::span<const float> second) {
    assert(second.size() >= first.size());
    return HWY_DYNAMIC_DISPATCH(squaredDistance)(first, second);
}

HWY_EXPORT(peakOf);
float peakOf(std::span<const float> values) {
    return HWY_DYNAMIC_DISPATCH(peakOf)(values);
}

HWY_EXPORT(centralSums);
std::array<float, 3> centralSums(std::span<const float> values, std::span<const float> weights,
                                 float centre) {
    assert(weights.size() >= values.size());
    return HWY_DYNAMIC_DISPATCH(centralSums)(values, weights, centre);
}

HWY_EXPORT(multiply);
void multiply(std::span<const float> first, std::span<const float> second, std::span<float> out) {
    assert(second.size() >= first.size() && out.size() >= first.size());
    HWY_DYNAMIC_DISPATCH(multiply)(first, second, out);
}

HWY_EXPORT(addScaled);
void addScaled(std::span<const float> values, float factor, std::span<float> sums) {
    assert(sums.size() >= values.size());
    HWY_DYNAMIC_DISPATCH(addScaled)(values, factor, sums);
}

HWY_EXPORT(scaleAndFloor);
void scaleAndFloor(std::span<const float> values, float factor, float offset, float floor,
                   std::span<float> out) {
    assert(out.size() >= values.size());
    HWY_DYNAMIC_DISPATCH(scaleAndFloor)(values, factor, offset, floor, out);
}

HWY_EXPORT(logarithms);
void logarithms(std::span<const float> values, float factor, float floor, std::span<float> out) {
    assert(out.size() >= values.size() && floor > 0);
    HWY_DYNAMIC_DISPATCH(logarithms)(values, factor, floor, out);
}

HWY_EXPORT(exponentials);
void exponentials(std::span<const float> values, float factor, std::span<float> out) {
    assert(out.size() >= values.size());
    HWY_DYNAMIC_DISPATCH(exponentials)(values, factor, out);
}

HWY_EXPORT(magnitudes);
void magnitudes(std::span<const std::complex<float>> bins, float factor, std::span<float> out) {
    assert(out.size() >= bins.size());
    HWY_DYNAMIC_DISPATCH(magnitudes)(bins, factor, out);
}

HWY_EXPORT(placeOfMaximum);
std::size_t placeOfMaximum(std::span<const float> values) {
    return HWY_DYNAMIC_DISPATCH(placeOfMaximum)(values);
}

HWY_EXPORT(fourthRoots);
void fourthRoots(std::span<const float> values, float factor, float floor, std::span<float> out) {
    assert(out.size() >= values.size() && floor >= 0);
    HWY_DYNAMIC_DISPATCH(fourthRoots)(values, factor, floor, out);
}

} // namespace sonomorph::dsp
#endif
