#include "core/signal/dsp/ComponentKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/signal/dsp/ComponentKernels.cpp"
#include <hwy/foreach_target.h>

#include "core/signal/dsp/Lanes-inl.h"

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

AmplitudeSums magnitudesAndSquares(In real, In imaginary, Out amplitudes, Out powers) {
    Vector peaks = all(0);
    const float power = addUp(real.size(), [=, &peaks](auto at, Vector sums) HWY_ATTR {
        const Vector along = at.load(real.data());
        const Vector across = at.load(imaginary.data());
        const Vector squares = hn::MulAdd(along, along, hn::Mul(across, across));
        at.store(hn::Sqrt(squares), amplitudes.data());
        at.store(squares, powers.data());
        peaks = hn::Max(peaks, squares);
        return hn::Add(squares, sums);
    });
    return {std::sqrt(hn::GetLane(hn::MaxOfLanes(tag, peaks))), power};
}

HWY_INLINE std::array<Vector, 3> weightsOf(Vector amplitudes, Vector levels) {
    return {amplitudes, hn::Mul(amplitudes, amplitudes), levels};
}

/// Fills in all but the central sums.
HWY_INLINE HWY_FLATTEN ShapeSums sumWeights(ShapeArrays arrays) {
    constexpr std::size_t each = 5;
    std::array<Vector, 3 * each + 1> sums;
    unrolled<3 * each + 1>([&](std::size_t sum) HWY_ATTR { sums[sum] = all(0); });
    sweep(arrays.amplitudes.size(), [&](auto at) HWY_ATTR {
        const auto weights = weightsOf(at.load(arrays.amplitudes.data()), at.load(arrays.levels));
        const auto previous =
            weightsOf(at.load(arrays.previousAmplitudes), at.load(arrays.previousLevels));
        const Vector firstAxis = at.load(arrays.axes[0]);
        const Vector secondAxis = at.load(arrays.axes[1]);
        unrolled<3>([&](std::size_t kind) HWY_ATTR {
            const std::array<Vector, each> factors{all(1), weights[kind], previous[kind], firstAxis,
                                                   secondAxis};
            unrolled<each>([&](std::size_t sum) HWY_ATTR {
                Vector& own = sums[each * kind + sum];
                own = sum == 0 ? hn::Add(weights[kind], own)
                               : hn::MulAdd(weights[kind], factors[sum], own);
            });
        });
        sums.back() = hn::MulAdd(weights[0], at.load(arrays.slope), sums.back());
        at.store(weights[0], arrays.previousAmplitudes);
        at.store(weights[2], arrays.previousLevels);
    });
    const std::array<float, 3 * each + 1> found = totals(sums);
    ShapeSums shape{.withSlope = found.back()};
    unrolled<3>([&](std::size_t kind) HWY_ATTR {
        const float* const own = &found[each * kind];
        shape.weights[kind] = {own[0], own[1], own[2], {own[3] / own[0], own[4] / own[0]}};
    });
    return shape;
}

HWY_FLATTEN ShapeSums sumShape(const ShapeArrays& given) {
    const ShapeArrays arrays = given;
    ShapeSums shape = sumWeights(arrays);
    std::array<CentralSums, 6> central;
    sweep(arrays.amplitudes.size(), [&](auto at) HWY_ATTR {
        const auto weights = weightsOf(at.load(arrays.amplitudes.data()), at.load(arrays.levels));
        unrolled<6>([&](std::size_t pair) HWY_ATTR {
            const Vector centroid = all(shape.weights[pair / 2].centroids[pair % 2]);
            central[pair].add(hn::Sub(at.load(arrays.axes[pair % 2]), centroid), weights[pair / 2]);
        });
    });
    std::array<Vector, 18> sums;
    unrolled<18>([&](std::size_t sum) HWY_ATTR { sums[sum] = central[sum / 3].lanes()[sum % 3]; });
    const std::array<float, 18> found = totals(sums);
    unrolled<18>([&](std::size_t sum) HWY_ATTR {
        shape.weights[sum / 6].central[sum / 3 % 2][sum % 3] = found[sum];
    });
    return shape;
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

HWY_EXPORT(sumRatios);
RatioSums sumRatios(std::span<const float> amplitudes, float factor, float floor,
                    std::span<const float> logs) {
    assert(logs.size() >= amplitudes.size());
    return HWY_DYNAMIC_DISPATCH(sumRatios)(amplitudes, factor, floor, logs);
}

HWY_EXPORT(magnitudesAndSquares);
AmplitudeSums magnitudesAndSquares(std::span<const float> real, std::span<const float> imaginary,
                                   std::span<float> amplitudes, std::span<float> powers) {
    assert(imaginary.size() >= real.size() && amplitudes.size() >= real.size() &&
           powers.size() >= real.size());
    return HWY_DYNAMIC_DISPATCH(magnitudesAndSquares)(real, imaginary, amplitudes, powers);
}

HWY_EXPORT(sumShape);
ShapeSums sumShape(const ShapeArrays& arrays) {
    return HWY_DYNAMIC_DISPATCH(sumShape)(arrays);
}

} // namespace sonomorph::dsp
#endif
