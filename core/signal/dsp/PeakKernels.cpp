#include "core/signal/dsp/PeakKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/signal/dsp/PeakKernels.cpp"
#include <hwy/foreach_target.h>

#include "core/signal/dsp/Lanes-inl.h"

#include <algorithm>
#include <cassert>

HWY_BEFORE_NAMESPACE();
namespace sonomorph::dsp::HWY_NAMESPACE {

using In = std::span<const float>;

/// Calls `found(at, areMaxima)` for the values from the `Reach`th on.
template <std::size_t Reach, class Found>
HWY_INLINE void sweepMaxima(In values, float threshold, Found found) {
    const float* const data = values.data();
    sweep(std::max(values.size(), 2 * Reach) - 2 * Reach, [&](auto at) HWY_ATTR {
        const Vector centre = at.load(data + Reach, threshold);
        const Vector before =
            hn::Max(hn::Max(at.load(data), at.load(data + Reach - 1)), all(threshold));
        const Vector after = hn::Max(at.load(data + Reach + 1), at.load(data + 2 * Reach));
        found(at, hn::And(hn::Gt(centre, before), hn::Ge(centre, after)));
    });
}

/// Appends the indices of the chosen lanes (lane 0 is `first`) to the `count` already listed.
HWY_INLINE std::size_t listPlaces(hn::Mask<Tag> chosen, std::size_t first,
                                  std::span<std::uint32_t> places, std::size_t count) {
    const hn::RebindToUnsigned<Tag> whole;
    const auto lanes = hn::BitCast(whole, hn::ConvertTo(hn::RebindToSigned<Tag>(), laneNumbers()));
    const auto found =
        hn::Compress(hn::Add(lanes, hn::Set(whole, static_cast<std::uint32_t>(first))),
                     hn::RebindMask(whole, chosen));
    if (count + laneCount <= places.size()) {
        hn::StoreU(found, whole, &places[count]);
    } else {
        std::array<std::uint32_t, laneCount> last{};
        hn::StoreU(found, whole, last.data());
        std::copy_n(last.begin(), places.size() - count, places.data() + count);
    }
    return count + hn::CountTrue(tag, chosen);
}

std::size_t findFrom(In values, float threshold, std::span<std::uint32_t> places) {
    std::size_t count = 0;
    sweep(values.size(), [&](auto at) HWY_ATTR {
        count =
            listPlaces(hn::Ge(at.load(values.data(), NAN), all(threshold)), at.at, places, count);
    });
    return count;
}

template <std::size_t Reach>
std::size_t findMaximaWithin(In values, float threshold, std::span<std::uint32_t> places) {
    std::size_t count = 0;
    sweepMaxima<Reach>(values, threshold, [&](auto at, auto areMaxima) HWY_ATTR {
        count = listPlaces(areMaxima, at.at + Reach, places, count);
    });
    return count;
}

std::size_t findMaxima(In values, std::size_t reach, float threshold,
                       std::span<std::uint32_t> places) {
    return reach == 1 ? findMaximaWithin<1>(values, threshold, places)
                      : findMaximaWithin<2>(values, threshold, places);
}

std::size_t findPeaks(In logs, float threshold, float mostRise, BinScale scale, PeakArrays peaks) {
    // `hz` and `amplitudes` first serve as scratch space for each peak's two neighbours.
    std::size_t count = 0;
    sweepMaxima<2>(logs, threshold, [&](auto at, auto areMaxima) HWY_ATTR {
        const Full end{count};
        const Vector bins =
            hn::Add(laneNumbers(), all(static_cast<float>(static_cast<int>(at.at) + 2)));
        end.store(hn::Compress(bins, areMaxima), peaks.bins);
        end.store(hn::Compress(at.load(logs.data() + 1), areMaxima), peaks.hz);
        end.store(hn::Compress(at.load(logs.data() + 2), areMaxima), peaks.logs);
        end.store(hn::Compress(at.load(logs.data() + 3), areMaxima), peaks.amplitudes);
        count += hn::CountTrue(tag, areMaxima);
    });
    for (Full at{0}; at.at < count; at.at += laneCount) {
        const Vector before = at.load(peaks.hz);
        const Vector middle = at.load(peaks.logs);
        const Vector after = at.load(peaks.amplitudes);
        const Vector fall = hn::Sub(before, after);
        const Vector bend = hn::Add(hn::Sub(before, middle), hn::Sub(after, middle));
        const Vector offset = hn::Div(hn::Mul(fall, all(0.5F)), hn::Min(bend, all(-1e-30F)));
        const Vector rise = hn::Min(hn::Mul(hn::Mul(fall, all(-0.25F)), offset), all(mostRise));
        const Vector hz = hn::MulAdd(at.load(peaks.bins), all(scale.stepHz), all(scale.firstHz));
        at.store(hn::MulAdd(offset, all(scale.stepHz), hz), peaks.hz);
        at.store(hn::Mul(expOf(hn::Add(middle, rise)), all(scale.amplitude)), peaks.amplitudes);
    }
    return count;
}

float powerOverLimits(In bins, In logs, In amplitudes, In limits) {
    return addUp(bins.size(), [=](auto at, Vector sums) HWY_ATTR {
        const auto blocks =
            hn::ShiftRight<4>(hn::ConvertTo(hn::RebindToSigned<Tag>(), at.load(bins.data())));
        const auto areOver =
            hn::Gt(at.load(logs.data()), hn::GatherIndex(tag, limits.data(), blocks));
        const Vector over = hn::IfThenElseZero(areOver, at.load(amplitudes.data()));
        return hn::MulAdd(over, over, sums);
    });
}

SeriesSums sumMultiples(In hz, In amplitudes, float factor, float baseHz, float tolerance) {
    Vector powers = all(0);
    Vector withLogs = all(0);
    sweep(hz.size(), [&](auto at) HWY_ATTR {
        const Vector ratio = hn::Mul(at.load(hz.data()), all(1 / baseHz));
        const Vector miss = hn::AbsDiff(ratio, hn::Max(hn::Round(ratio), all(1)));
        const Vector amplitude = hn::Mul(at.load(amplitudes.data()), all(factor));
        const Vector power =
            hn::IfThenElseZero(hn::Le(miss, all(tolerance)), hn::Mul(amplitude, amplitude));
        powers = hn::Add(powers, power);
        withLogs = hn::MulAdd(power, logOf(hn::Max(power, all(1e-30F))), withLogs);
    });
    return {total(powers), total(withLogs)};
}

float harmonicAgreement(In hz, In weights, float f0Hz) {
    return addUp(hz.size(), [=](auto at, Vector sums) HWY_ATTR {
        const Vector ratio = hn::Div(at.load(hz.data()), all(f0Hz));
        const Vector harmonic = hn::Max(hn::Round(ratio), all(1));
        const Vector agreement =
            hn::Max(hn::NegMulAdd(all(4), hn::AbsDiff(ratio, harmonic), all(1)), all(-1));
        return hn::MulAdd(hn::IfThenZeroElse(hn::Lt(ratio, all(0.25F)), agreement),
                          hn::Div(at.load(weights.data()), hn::Sqrt(harmonic)), sums);
    });
}

} // namespace sonomorph::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sonomorph::dsp {

HWY_EXPORT(findMaxima);
std::size_t findMaxima(std::span<const float> values, std::size_t reach, float threshold,
                       std::span<std::uint32_t> places) {
    assert(places.size() >= values.size() && (reach == 1 || reach == 2));
    return HWY_DYNAMIC_DISPATCH(findMaxima)(values, reach, threshold, places);
}

HWY_EXPORT(findPeaks);
std::size_t findPeaks(std::span<const float> logs, float threshold, float mostRise, BinScale scale,
                      PeakArrays peaks) {
    return HWY_DYNAMIC_DISPATCH(findPeaks)(logs, threshold, mostRise, scale, peaks);
}

HWY_EXPORT(powerOverLimits);
float powerOverLimits(std::span<const float> bins, std::span<const float> logs,
                      std::span<const float> amplitudes, std::span<const float> limits) {
    assert(logs.size() >= bins.size() && amplitudes.size() >= bins.size());
    return HWY_DYNAMIC_DISPATCH(powerOverLimits)(bins, logs, amplitudes, limits);
}

HWY_EXPORT(sumMultiples);
SeriesSums sumMultiples(std::span<const float> hz, std::span<const float> amplitudes, float factor,
                        float baseHz, float tolerance) {
    assert(amplitudes.size() >= hz.size());
    return HWY_DYNAMIC_DISPATCH(sumMultiples)(hz, amplitudes, factor, baseHz, tolerance);
}

HWY_EXPORT(harmonicAgreement);
float harmonicAgreement(std::span<const float> hz, std::span<const float> weights, float f0Hz) {
    assert(weights.size() >= hz.size());
    return HWY_DYNAMIC_DISPATCH(harmonicAgreement)(hz, weights, f0Hz);
}

HWY_EXPORT(findFrom);
std::size_t findFrom(std::span<const float> values, float threshold,
                     std::span<std::uint32_t> places) {
    assert(places.size() >= values.size());
    return HWY_DYNAMIC_DISPATCH(findFrom)(values, threshold, places);
}

} // namespace sonomorph::dsp
#endif
