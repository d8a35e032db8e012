#include "core/signal/dsp/SpectrumKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/signal/dsp/SpectrumKernels.cpp"
#include <hwy/foreach_target.h>

#include "core/signal/dsp/Lanes-inl.h"

#include <cassert>
#include <utility>

HWY_BEFORE_NAMESPACE();
namespace sonomorph::dsp::HWY_NAMESPACE {

using In = std::span<const float>;
using Out = std::span<float>;

std::size_t countSignChanges(In samples) {
    std::size_t count = 0;
    sweep(std::max<std::size_t>(samples.size(), 1) - 1, [&](auto at) HWY_ATTR {
        count += hn::CountTrue(tag, hn::Xor(hn::Lt(at.load(samples.data()), all(0)),
                                            hn::Lt(at.load(samples.data() + 1), all(0))));
    });
    return count;
}

/// The recurrence looks ahead by one vector, so that the lanes do not depend on each other. Double
/// precision keeps the result independent of how the stream is cut into blocks.
double removeOffset(In samples, double pull, double offset, Out out) {
    const hn::CappedTag<double, 4> wide;
    const hn::Rebind<float, decltype(wide)> narrow;
    constexpr std::size_t lanes = hn::MaxLanes(wide);
    const auto step = [&](std::size_t at) HWY_ATTR {
        out[at] = static_cast<float>(samples[at] - offset);
        offset = offset * (1 - pull) + samples[at] * pull;
    };
    std::size_t at = 0;
    if (samples.size() >= 2 * lanes) {
        std::array<double, lanes> latest{};
        std::array<double, lanes> weights{};
        double left = 1;
        for (; at < lanes; ++at) {
            latest[at] = offset;
            weights[at] = pull * std::exchange(left, left * (1 - pull));
            step(at);
        }
        const auto from = [&](std::size_t first) HWY_ATTR {
            return hn::PromoteTo(wide, hn::LoadU(narrow, &samples[first]));
        };
        auto offsets = hn::LoadU(wide, latest.data());
        for (; at + lanes <= samples.size(); at += lanes) {
            auto gained = hn::Zero(wide);
            HWY_UNROLL(4)
            for (std::size_t back = 0; back < lanes; ++back) {
                gained = hn::MulAdd(from(at - 1 - back), hn::Set(wide, weights[back]), gained);
            }
            offsets = hn::MulAdd(offsets, hn::Set(wide, left), gained);
            hn::StoreU(hn::DemoteTo(narrow, hn::Sub(from(at), offsets)), narrow, &out[at]);
        }
        hn::StoreU(offsets, wide, latest.data());
        offset = latest.back() * (1 - pull) + samples[at - 1] * pull;
    }
    for (; at < samples.size(); ++at) {
        step(at);
    }
    return offset;
}

float weightedDistance(In first, In second, In weights) {
    return addUp(first.size(), [=](auto at, Vector sums) HWY_ATTR {
        const Vector distance = hn::AbsDiff(at.load(first.data()), at.load(second.data()));
        return hn::MulAdd(distance, at.load(weights.data()), sums);
    });
}

void octaveDifferences(In values, float factor, Out out) {
    for (Full at{0}; at.at < values.size() / 2; at.at += hn::Lanes(tag)) {
        Vector between;
        Vector doubled;
        hn::LoadInterleaved2(tag, &values[2 * at.at], between, doubled);
        at.store(hn::Mul(hn::Sub(doubled, at.load(values.data())), all(factor)), out.data());
    }
}

ChangeSums sumChanges(SplitBins latest, In magnitudes, PolarBins middle, PolarBins earliest) {
    Vector steps = all(0);
    Vector bends = all(0);
    const Vector tiny = all(1e-18F);
    Vector errors = all(0);
    Vector powers = tiny;
    for (Full at{0}; at.at < magnitudes.size(); at.at += hn::Lanes(tag)) {
        const Vector real = at.load(latest.real.data());
        const Vector imaginary = at.load(latest.imaginary.data());
        const Vector magnitude = at.load(magnitudes.data());
        const Vector last = at.load(middle.magnitude.data());
        const Vector oldest = at.load(earliest.magnitude.data());
        const Vector power = hn::Mul(magnitude, magnitude);
        steps = hn::MulAdd(hn::Sub(magnitude, last), hn::Sub(magnitude, last), steps);
        bends = hn::Add(bends, hn::Abs(hn::NegMulAdd(hn::Add(last, last), last,
                                                     hn::MulAdd(oldest, oldest, power))));

        // Twice the middle phase, less the earliest, as a product of unit phasors.
        const Vector cosine = at.load(middle.cosine.data());
        const Vector sine = at.load(middle.sine.data());
        const Vector twiceCosine = hn::NegMulAdd(sine, sine, hn::Mul(cosine, cosine));
        const Vector twiceSine = hn::Mul(hn::Add(sine, sine), cosine);
        const Vector oldCosine = at.load(earliest.cosine.data());
        const Vector oldSine = at.load(earliest.sine.data());
        const Vector nextCosine = hn::MulAdd(twiceCosine, oldCosine, hn::Mul(twiceSine, oldSine));
        const Vector nextSine = hn::NegMulAdd(twiceCosine, oldSine, hn::Mul(twiceSine, oldCosine));
        const Vector expected = hn::MulSub(all(2), last, oldest);

        const Vector realMiss = hn::NegMulAdd(expected, nextCosine, real);
        const Vector imaginaryMiss = hn::NegMulAdd(expected, nextSine, imaginary);
        const Vector miss =
            hn::Sqrt(hn::MulAdd(realMiss, realMiss, hn::Mul(imaginaryMiss, imaginaryMiss)));
        const Vector reach = hn::Max(hn::Add(magnitude, hn::Abs(expected)), tiny);
        errors = hn::MulAdd(hn::Div(miss, reach), power, errors);
        powers = hn::Add(powers, power);

        const Vector inverse = hn::Div(all(1), hn::Max(magnitude, tiny));
        at.store(magnitude, earliest.magnitude.data());
        at.store(hn::Mul(real, inverse), earliest.cosine.data());
        at.store(hn::Mul(imaginary, inverse), earliest.sine.data());
    }
    return {total(errors) / total(powers), total(steps), total(bends)};
}

void findBestScores(In scores, In stepScores, Out best) {
    for (std::size_t first = 0; first < best.size(); first += 2 * hn::Lanes(tag)) {
        const Full low{first};
        const Full high{first + hn::Lanes(tag)};
        Vector bestLow = all(-INFINITY);
        Vector bestHigh = all(-INFINITY);
        for (std::size_t step = 0; step < stepScores.size(); ++step) {
            bestLow = hn::Max(hn::Add(low.load(&scores[step]), all(stepScores[step])), bestLow);
            bestHigh = hn::Max(hn::Add(high.load(&scores[step]), all(stepScores[step])), bestHigh);
        }
        low.store(bestLow, best.data());
        high.store(bestHigh, best.data());
    }
}

/// Adds the weight, and its products with each value and with its square, to the sums of the values
/// that are not NaN. `sums.squares` may be null.
template <class Lanes, class Values>
HWY_INLINE void addWeighted(Lanes wide, Values narrow, double weight, std::size_t at,
                            const WeightedSums& sums) {
    const auto promoted = hn::PromoteTo(wide, narrow);
    const auto areNumbers = hn::Eq(promoted, promoted);
    const auto values = hn::IfThenElseZero(areNumbers, promoted);
    const auto weights = hn::IfThenElseZero(areNumbers, hn::Set(wide, weight));
    const auto weighted = hn::Mul(weights, values);
    const auto addTo = [=](double* totals, auto terms) HWY_ATTR {
        hn::StoreU(hn::Add(hn::LoadU(wide, totals + at), terms), wide, totals + at);
    };
    addTo(sums.weights, weights);
    addTo(sums.values, weighted);
    if (sums.squares != nullptr) {
        addTo(sums.squares, hn::Mul(weighted, values));
    }
}

void accumulate(In values, const float* less, float weight, WeightedSums sums) {
    const auto addFrom = [&](auto wide, std::size_t at) HWY_ATTR {
        const hn::Rebind<float, decltype(wide)> narrow;
        for (; at + hn::Lanes(wide) <= values.size(); at += hn::Lanes(wide)) {
            const auto subtracted =
                less == nullptr ? hn::Zero(narrow) : hn::LoadU(narrow, less + at);
            addWeighted(wide, hn::Sub(hn::LoadU(narrow, &values[at]), subtracted), weight, at,
                        sums);
        }
        return at;
    };
    addFrom(hn::CappedTag<double, 1>(), addFrom(hn::ScalableTag<double>(), 0));
}

} // namespace sonomorph::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sonomorph::dsp {

HWY_EXPORT(countSignChanges);
std::size_t countSignChanges(std::span<const float> samples) {
    return HWY_DYNAMIC_DISPATCH(countSignChanges)(samples);
}

HWY_EXPORT(removeOffset);
double removeOffset(std::span<const float> samples, double pull, double offset,
                    std::span<float> out) {
    assert(out.size() >= samples.size());
    return HWY_DYNAMIC_DISPATCH(removeOffset)(samples, pull, offset, out);
}

HWY_EXPORT(octaveDifferences);
void octaveDifferences(std::span<const float> values, float factor, std::span<float> out) {
    assert(values.size() % 64 == 0 && out.size() >= values.size() / 2);
    HWY_DYNAMIC_DISPATCH(octaveDifferences)(values, factor, out);
}

HWY_EXPORT(weightedDistance);
float weightedDistance(std::span<const float> first, std::span<const float> second,
                       std::span<const float> weights) {
    assert(second.size() >= first.size() && weights.size() >= first.size());
    return HWY_DYNAMIC_DISPATCH(weightedDistance)(first, second, weights);
}

HWY_EXPORT(sumChanges);
ChangeSums sumChanges(SplitBins latest, std::span<const float> magnitudes, PolarBins middle,
                      PolarBins earliest) {
    assert(magnitudes.size() % 64 == 0 && magnitudes.size() == latest.real.size());
    return HWY_DYNAMIC_DISPATCH(sumChanges)(latest, magnitudes, middle, earliest);
}

HWY_EXPORT(findBestScores);
void findBestScores(std::span<const float> scores, std::span<const float> stepScores,
                    std::span<float> best) {
    assert(scores.size() + 1 >= best.size() + stepScores.size() && best.size() % 32 == 0);
    HWY_DYNAMIC_DISPATCH(findBestScores)(scores, stepScores, best);
}

HWY_EXPORT(accumulate);
void accumulate(std::span<const float> values, const float* less, float weight, WeightedSums sums) {
    HWY_DYNAMIC_DISPATCH(accumulate)(values, less, weight, sums);
}

} // namespace sonomorph::dsp
#endif
