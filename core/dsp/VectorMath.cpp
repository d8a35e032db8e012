#include "core/dsp/VectorMath.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/dsp/VectorMath.cpp"
#include <hwy/foreach_target.h>

#include "core/dsp/Lanes-inl.h"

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
    Vector peaks = all(0);
    sweep(values.size(),
          [&](auto at) HWY_ATTR { peaks = hn::Max(peaks, hn::Abs(at.load(values.data()))); });
    return hn::GetLane(hn::MaxOfLanes(tag, peaks));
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
        at.store(hn::Exp(tag, hn::Mul(at.load(values.data()), all(factor))), out.data());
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

/// A lane for each shift, and five vectors of them at a time. The last five may overlap those
/// before.
void slidingDots(In pattern, In values, Out out) {
    const std::size_t lanes = hn::Lanes(tag);
    if (out.size() < lanes) {
        for (std::size_t shift = 0; shift < out.size(); ++shift) {
            out[shift] = dot(pattern, values.subspan(shift));
        }
        return;
    }
    for (std::size_t first = 0; first < out.size(); first += 5 * lanes) {
        const auto placeOf = [&](std::size_t vector) -> Full {
            return {std::min(first + vector * lanes, out.size() - lanes)};
        };
        const std::array<Full, 5> at{placeOf(0), placeOf(1), placeOf(2), placeOf(3), placeOf(4)};
        Vector sums0 = all(0);
        Vector sums1 = all(0);
        Vector sums2 = all(0);
        Vector sums3 = all(0);
        Vector sums4 = all(0);
        const float* from = values.data();
        for (const float factor : pattern) {
            sums0 = hn::MulAdd(all(factor), at[0].load(from), sums0);
            sums1 = hn::MulAdd(all(factor), at[1].load(from), sums1);
            sums2 = hn::MulAdd(all(factor), at[2].load(from), sums2);
            sums3 = hn::MulAdd(all(factor), at[3].load(from), sums3);
            sums4 = hn::MulAdd(all(factor), at[4].load(from), sums4);
            ++from;
        }
        at[0].store(sums0, out.data());
        at[1].store(sums1, out.data());
        at[2].store(sums2, out.data());
        at[3].store(sums3, out.data());
        at[4].store(sums4, out.data());
    }
}

/// The running sums of one pattern at two vectors of shifts.
class ShiftSums {
public:
    using Tag = hn::CappedTag<float, 8>;

    HWY_INLINE ShiftSums() : low_(hn::Zero(Tag())), high_(low_) {}

    HWY_INLINE void add(float factor, hn::Vec<Tag> low, hn::Vec<Tag> high) {
        low_ = hn::MulAdd(hn::Set(Tag(), factor), low, low_);
        high_ = hn::MulAdd(hn::Set(Tag(), factor), high, high_);
    }
    HWY_INLINE void store(float* out) const {
        hn::StoreU(low_, Tag(), out);
        hn::StoreU(high_, Tag(), out + hn::Lanes(Tag()));
    }

private:
    hn::Vec<Tag> low_;
    hn::Vec<Tag> high_;
};

void slidingDotsOfFour(const std::array<In, 4>& patterns, In values,
                       const std::array<Out, 4>& out) {
    const ShiftSums::Tag few;
    for (std::size_t shift = 0; shift < out[0].size(); shift += 2 * hn::Lanes(few)) {
        ShiftSums first;
        ShiftSums second;
        ShiftSums third;
        ShiftSums fourth;
        for (std::size_t at = 0; at < patterns[0].size(); ++at) {
            const auto low = hn::LoadU(few, &values[shift + at]);
            const auto high = hn::LoadU(few, &values[shift + at + hn::Lanes(few)]);
            first.add(patterns[0][at], low, high);
            second.add(patterns[1][at], low, high);
            third.add(patterns[2][at], low, high);
            fourth.add(patterns[3][at], low, high);
        }
        first.store(&out[0][shift]);
        second.store(&out[1][shift]);
        third.store(&out[2][shift]);
        fourth.store(&out[3][shift]);
    }
}

void sumBlocks(In values, std::size_t blockSize, Out sums) {
    const hn::CappedTag<float, 8> few;
    for (std::size_t block = 0; block < sums.size(); ++block) {
        auto sum = hn::Zero(few);
        for (std::size_t at = 0; at < blockSize; at += hn::Lanes(few)) {
            sum = hn::Add(sum, hn::LoadU(few, &values[block * blockSize + at]));
        }
        sums[block] = hn::GetLane(hn::SumOfLanes(few, sum));
    }
}

std::size_t placeOfMaximum(In values) {
    Vector most = all(-INFINITY);
    sweep(values.size(),
          [&](auto at) HWY_ATTR { most = hn::Max(most, at.load(values.data(), -INFINITY)); });
    const auto place = std::ranges::find(values, hn::GetLane(hn::MaxOfLanes(tag, most)));
    return place == values.end() ? 0 : static_cast<std::size_t>(place - values.begin());
}

} // namespace sonomorph::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sonomorph::dsp {

HWY_EXPORT(sum);
float sum(std::span<const float> values) {
    // Padding so few to a vector takes longer than adding them.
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

HWY_EXPORT(slidingDots);
void slidingDots(std::span<const float> pattern, std::span<const float> values,
                 std::span<float> out) {
    assert(values.size() + 1 >= pattern.size() + out.size());
    HWY_DYNAMIC_DISPATCH(slidingDots)(pattern, values, out);
}

HWY_EXPORT(slidingDotsOfFour);
void slidingDotsOfFour(const std::array<std::span<const float>, 4>& patterns,
                       std::span<const float> values, const std::array<std::span<float>, 4>& out) {
    assert(values.size() + 1 >= patterns[0].size() + out[0].size() && out[0].size() % 16 == 0);
    HWY_DYNAMIC_DISPATCH(slidingDotsOfFour)(patterns, values, out);
}

HWY_EXPORT(sumBlocks);
void sumBlocks(std::span<const float> values, std::size_t blockSize, std::span<float> sums) {
    assert(blockSize % 8 == 0 && values.size() >= blockSize * sums.size());
    HWY_DYNAMIC_DISPATCH(sumBlocks)(values, blockSize, sums);
}

HWY_EXPORT(placeOfMaximum);
std::size_t placeOfMaximum(std::span<const float> values) {
    return HWY_DYNAMIC_DISPATCH(placeOfMaximum)(values);
}

} // namespace sonomorph::dsp
#endif
