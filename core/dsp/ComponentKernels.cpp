#include "core/dsp/ComponentKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/dsp/ComponentKernels.cpp"
#include <hwy/foreach_target.h>

#include "core/dsp/Lanes-inl.h"

#include <cassert>

HWY_BEFORE_NAMESPACE();
namespace sonomorph::dsp::HWY_NAMESPACE {

using In = std::span<const float>;
using Out = std::span<float>;

AmplitudeSums copyAndSquare(In amplitudes, Out copy, Out powers) {
    Vector peaks = all(0);
    const float power = addUp(amplitudes.size(), [=, &peaks](auto at, Vector sums) HWY_ATTR {
        const Vector some = at.load(amplitudes.data());
        at.store(some, copy.data());
        at.store(hn::Mul(some, some), powers.data());
        peaks = hn::Max(peaks, some);
        return hn::MulAdd(some, some, sums);
    });
    return {hn::GetLane(hn::MaxOfLanes(tag, peaks)), power};
}

void logsAndLevels(In amplitudes, float factor, float floor, float rangeDb, Out logs, Out levels) {
    sweep(amplitudes.size(), [=](auto at) HWY_ATTR {
        const Vector log =
            logOf(hn::Max(hn::Mul(at.load(amplitudes.data()), all(factor)), all(floor)));
        at.store(log, logs.data());
        at.store(
            hn::Max(hn::MulAdd(log, all(20 * std::numbers::log10e_v<float>), all(rangeDb)), all(0)),
            levels.data());
    });
}

WeightSums sumWeights(In weights, const AxisPair& axes, Out previous) {
    const float* const firstAxis = axes[0].data();
    const float* const secondAxis = axes[1].data();
    Vector sums = all(0);
    Vector squares = all(0);
    Vector withPrevious = all(0);
    Vector withFirst = all(0);
    Vector withSecond = all(0);
    sweep(weights.size(), [&](auto at) HWY_ATTR {
        const Vector some = at.load(weights.data());
        sums = hn::Add(sums, some);
        squares = hn::MulAdd(some, some, squares);
        withPrevious = hn::MulAdd(some, at.load(previous.data()), withPrevious);
        withFirst = hn::MulAdd(some, at.load(firstAxis), withFirst);
        withSecond = hn::MulAdd(some, at.load(secondAxis), withSecond);
        at.store(some, previous.data());
    });
    return {
        total(sums), total(squares), total(withPrevious), {total(withFirst), total(withSecond)}};
}

std::array<std::array<float, 3>, 2> centralSumsOnBoth(In weights, const AxisPair& axes,
                                                      std::array<float, 2> centres) {
    CentralSums first;
    CentralSums second;
    sweep(weights.size(), [&](auto at) HWY_ATTR {
        const Vector some = at.load(weights.data());
        first.add(hn::Sub(at.load(axes[0].data()), all(centres[0])), some);
        second.add(hn::Sub(at.load(axes[1].data()), all(centres[1])), some);
    });
    return {first.totals(), second.totals()};
}

RatioSums sumRatios(In amplitudes, float factor, float floor, In logs) {
    const auto ratiosAt = [=](auto at) HWY_ATTR {
        return hn::Max(hn::Mul(at.load(amplitudes.data()), all(factor)), all(floor));
    };
    Vector sums = all(0);
    Vector reciprocals = all(0);
    Vector sumsOfLogs = all(0);
    Vector squares = all(0);
    Vector squaresTimesLogs = all(0);
    sweep(amplitudes.size(), [&](auto at) HWY_ATTR {
        const Vector ratios = at.onlyInside(ratiosAt(at));
        const Vector log = at.load(logs.data());
        sums = hn::Add(sums, ratios);
        reciprocals = hn::Add(reciprocals, at.onlyInside(hn::Div(all(1), ratios)));
        sumsOfLogs = hn::Add(sumsOfLogs, log);
        squares = hn::MulAdd(ratios, ratios, squares);
        squaresTimesLogs = hn::MulAdd(hn::Mul(ratios, ratios), log, squaresTimesLogs);
    });
    const Vector mean = all(total(sums) / static_cast<float>(amplitudes.size()));
    CentralSums central;
    sweep(amplitudes.size(), [&](auto at) HWY_ATTR {
        central.add(at.onlyInside(hn::Sub(ratiosAt(at), mean)), all(1));
    });
    return {total(sums),    total(reciprocals),      total(sumsOfLogs),
            total(squares), total(squaresTimesLogs), central.totals()};
}

} // namespace sonomorph::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sonomorph::dsp {

HWY_EXPORT(copyAndSquare);
AmplitudeSums copyAndSquare(std::span<const float> amplitudes, std::span<float> copy,
                            std::span<float> powers) {
    assert(copy.size() >= amplitudes.size() && powers.size() >= amplitudes.size());
    return HWY_DYNAMIC_DISPATCH(copyAndSquare)(amplitudes, copy, powers);
}

HWY_EXPORT(logsAndLevels);
void logsAndLevels(std::span<const float> amplitudes, float factor, float floor, float rangeDb,
                   std::span<float> logs, std::span<float> levels) {
    assert(logs.size() >= amplitudes.size() && levels.size() >= amplitudes.size() && floor > 0);
    HWY_DYNAMIC_DISPATCH(logsAndLevels)(amplitudes, factor, floor, rangeDb, logs, levels);
}

HWY_EXPORT(sumWeights);
WeightSums sumWeights(std::span<const float> weights, const AxisPair& axes,
                      std::span<float> previous) {
    assert(previous.size() >= weights.size());
    return HWY_DYNAMIC_DISPATCH(sumWeights)(weights, axes, previous);
}

HWY_EXPORT(centralSumsOnBoth);
std::array<std::array<float, 3>, 2> centralSumsOnBoth(std::span<const float> weights,
                                                      const AxisPair& axes,
                                                      std::array<float, 2> centres) {
    return HWY_DYNAMIC_DISPATCH(centralSumsOnBoth)(weights, axes, centres);
}

HWY_EXPORT(sumRatios);
RatioSums sumRatios(std::span<const float> amplitudes, float factor, float floor,
                    std::span<const float> logs) {
    assert(logs.size() >= amplitudes.size());
    return HWY_DYNAMIC_DISPATCH(sumRatios)(amplitudes, factor, floor, logs);
}

} // namespace sonomorph::dsp
#endif
