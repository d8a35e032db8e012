#include "core/dsp/SpectrumKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/dsp/SpectrumKernels.cpp"
#include <hwy/foreach_target.h>

#include "core/dsp/Lanes-inl.h"

#include <bit>
#include <cassert>

HWY_BEFORE_NAMESPACE();
namespace sonomorph::HWY_NAMESPACE {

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

std::size_t findFivePointMaxima(In values, float threshold, std::span<std::uint32_t> places) {
    std::size_t count = 0;
    const float* data = values.data();
    sweep(std::max<std::size_t>(values.size(), 4) - 4, [&](auto at) HWY_ATTR {
        const Vector centre = at.load(data + 2, threshold);
        const Vector before = hn::Max(hn::Max(at.load(data), at.load(data + 1)), all(threshold));
        const Vector after = hn::Max(at.load(data + 3), at.load(data + 4));
        std::uint64_t bits = 0;
        hn::StoreMaskBits(tag, hn::And(hn::Gt(centre, before), hn::Ge(centre, after)),
                          reinterpret_cast<std::uint8_t*>(&bits));
        for (; bits != 0; bits &= bits - 1) {
            places[count++] = static_cast<std::uint32_t>(at.at + 2) +
                              static_cast<std::uint32_t>(std::countr_zero(bits));
        }
    });
    return count;
}

float sumOfReciprocals(In values, float floor) {
    Vector sums = all(0);
    sweep(values.size(), [&](auto at) HWY_ATTR {
        const Vector floored = hn::Max(at.load(values.data(), INFINITY), all(floor));
        sums = hn::Add(sums, hn::Div(all(1), floored));
    });
    return total(sums);
}

float sumOfSecondDifferences(In latest, In middle, In earliest) {
    Vector sums = all(0);
    sweep(latest.size(), [&](auto at) HWY_ATTR {
        const Vector ends = hn::Add(at.load(latest.data()), at.load(earliest.data()));
        sums = hn::Add(sums, hn::Abs(hn::NegMulAdd(all(2), at.load(middle.data()), ends)));
    });
    return total(sums);
}

float weightedDistance(In first, In second, In weights) {
    Vector sums = all(0);
    sweep(first.size(), [&](auto at) HWY_ATTR {
        const Vector distance = hn::AbsDiff(at.load(first.data()), at.load(second.data()));
        sums = hn::MulAdd(distance, at.load(weights.data()), sums);
    });
    return total(sums);
}

void sumBands(std::span<const BandPlace> bands, In weights, In values, Out sums) {
    for (std::size_t index = 0; index < bands.size(); ++index) {
        const BandPlace band = bands[index];
        Vector sum = all(0);
        sweep(band.size, [&](auto at) HWY_ATTR {
            sum = hn::MulAdd(at.load(weights.data() + band.firstWeight),
                             at.load(values.data() + band.firstValue), sum);
        });
        sums[index] = total(sum);
    }
}

float measureUnpredictability(std::span<const std::complex<float>> latest, PolarBins middle,
                              PolarBins earliest) {
    const Vector tiny = all(1e-18F);
    Vector errors = all(0);
    Vector powers = tiny;
    for (Full at{0}; at.at < latest.size(); at.at += hn::Lanes(tag)) {
        Vector real;
        Vector imaginary;
        hn::LoadInterleaved2(tag, reinterpret_cast<const float*>(&latest[at.at]), real, imaginary);
        const Vector power = hn::MulAdd(real, real, hn::Mul(imaginary, imaginary));
        const Vector magnitude = hn::Sqrt(power);

        // Twice the middle phase, less the earliest, as a product of unit phasors.
        const Vector cosine = at.load(middle.cosine.data());
        const Vector sine = at.load(middle.sine.data());
        const Vector twiceCosine = hn::NegMulAdd(sine, sine, hn::Mul(cosine, cosine));
        const Vector twiceSine = hn::Mul(hn::Add(sine, sine), cosine);
        const Vector oldCosine = at.load(earliest.cosine.data());
        const Vector oldSine = at.load(earliest.sine.data());
        const Vector nextCosine = hn::MulAdd(twiceCosine, oldCosine, hn::Mul(twiceSine, oldSine));
        const Vector nextSine = hn::NegMulAdd(twiceCosine, oldSine, hn::Mul(twiceSine, oldCosine));
        const Vector expected = hn::MulSub(all(2), at.load(middle.magnitude.data()),
                                           at.load(earliest.magnitude.data()));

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
    return total(errors) / total(powers);
}

void findBestSteps(In scores, In stepScores, Out best, Out steps) {
    sweep(best.size(), [=](auto at) HWY_ATTR {
        Vector bestScore = all(-INFINITY);
        Vector bestStep = all(0);
        for (std::size_t step = 0; step < stepScores.size(); ++step) {
            const Vector score = hn::Add(at.load(scores.data() + step), all(stepScores[step]));
            bestStep =
                hn::IfThenElse(hn::Gt(score, bestScore), all(static_cast<float>(step)), bestStep);
            bestScore = hn::Max(score, bestScore);
        }
        at.store(bestScore, best.data());
        at.store(bestStep, steps.data());
    });
}

} // namespace sonomorph::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sonomorph {

HWY_EXPORT(countSignChanges);
std::size_t countSignChanges(std::span<const float> samples) {
    return HWY_DYNAMIC_DISPATCH(countSignChanges)(samples);
}

HWY_EXPORT(findFivePointMaxima);
std::size_t findFivePointMaxima(std::span<const float> values, float threshold,
                                std::span<std::uint32_t> places) {
    assert(places.size() >= values.size());
    return HWY_DYNAMIC_DISPATCH(findFivePointMaxima)(values, threshold, places);
}

HWY_EXPORT(sumOfReciprocals);
float sumOfReciprocals(std::span<const float> values, float floor) {
    return HWY_DYNAMIC_DISPATCH(sumOfReciprocals)(values, floor);
}

HWY_EXPORT(sumOfSecondDifferences);
float sumOfSecondDifferences(std::span<const float> latest, std::span<const float> middle,
                             std::span<const float> earliest) {
    assert(middle.size() >= latest.size() && earliest.size() >= latest.size());
    return HWY_DYNAMIC_DISPATCH(sumOfSecondDifferences)(latest, middle, earliest);
}

HWY_EXPORT(weightedDistance);
float weightedDistance(std::span<const float> first, std::span<const float> second,
                       std::span<const float> weights) {
    assert(second.size() >= first.size() && weights.size() >= first.size());
    return HWY_DYNAMIC_DISPATCH(weightedDistance)(first, second, weights);
}

HWY_EXPORT(sumBands);
void sumBands(std::span<const BandPlace> bands, std::span<const float> weights,
              std::span<const float> values, std::span<float> sums) {
    assert(sums.size() >= bands.size());
    HWY_DYNAMIC_DISPATCH(sumBands)(bands, weights, values, sums);
}

HWY_EXPORT(measureUnpredictability);
float measureUnpredictability(std::span<const std::complex<float>> latest, PolarBins middle,
                              PolarBins earliest) {
    assert(latest.size() % 64 == 0);
    return HWY_DYNAMIC_DISPATCH(measureUnpredictability)(latest, middle, earliest);
}

HWY_EXPORT(findBestSteps);
void findBestSteps(std::span<const float> scores, std::span<const float> stepScores,
                   std::span<float> best, std::span<float> steps) {
    assert(scores.size() + 1 >= best.size() + stepScores.size() && steps.size() >= best.size());
    HWY_DYNAMIC_DISPATCH(findBestSteps)(scores, stepScores, best, steps);
}

} // namespace sonomorph
#endif
