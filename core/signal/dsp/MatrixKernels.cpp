#include "core/signal/dsp/MatrixKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/signal/dsp/MatrixKernels.cpp"
#include <hwy/foreach_target.h>

#include "core/base/AlignedVector.h"
#include "core/base/PerThread.h"
#include "core/signal/dsp/Lanes-inl.h"

#include <algorithm>
#include <cassert>

HWY_BEFORE_NAMESPACE();
namespace sonomorph::dsp::HWY_NAMESPACE {

using In = std::span<const float>;
using Out = std::span<float>;

/// Sets each `out[i]` to the horizontal sum of `vectorAt(i)`.
template <class VectorAt>
HWY_INLINE void fillWithTotals(Out out, VectorAt vectorAt) {
    std::array<Vector, laneCount> vectors;
    sweep(out.size(), [&](auto at) HWY_ATTR {
        const std::size_t count = std::min(laneCount, out.size() - at.at);
        for (std::size_t lane = 0; lane < count; ++lane) {
            vectors[lane] = vectorAt(at.at + lane);
        }
        for (std::size_t lane = count; lane < laneCount; ++lane) {
            vectors[lane] = all(0);
        }
        at.store(totalsOf([&](std::size_t lane) HWY_ATTR { return vectors[lane]; }, 0), out.data());
    });
}

void dotRows(In rows, In values, Out out) {
    fillWithTotals(out, [=](std::size_t row) HWY_ATTR {
        const float* const first = &rows[row * values.size()];
        return addLanes(values.size(), [=](auto at, Vector sums) HWY_ATTR {
            return hn::MulAdd(at.load(first), at.load(values.data()), sums);
        });
    });
}

/// Like `sumRows`, with `add(row, values, sums)` for the step. Four vectors are summed side by
/// side.
template <class Add>
HWY_INLINE void addRows(std::size_t count, const float* rows, std::size_t stride, Out out,
                        Add add) {
    const auto addFour = [&](std::size_t first) HWY_ATTR {
        std::array<Vector, 4> sums{all(0), all(0), all(0), all(0)};
        const float* from = rows + first;
        for (std::size_t row = 0; row < count; ++row, from += stride) {
            unrolled<4>([&](std::size_t vector) HWY_ATTR {
                sums[vector] = add(row, Full{vector * laneCount}.load(from), sums[vector]);
            });
        }
        unrolled<4>([&](std::size_t vector) HWY_ATTR {
            Full{first + vector * laneCount}.store(sums[vector], out.data());
        });
    };
    std::size_t first = 0;
    for (; first + 4 * laneCount <= out.size(); first += 4 * laneCount) {
        addFour(first);
    }
    // The tail overlaps the previous group if it can, as a single accumulator would stall.
    if (first > 0 && first < out.size()) {
        addFour(out.size() - 4 * laneCount);
        return;
    }
    const auto addOne = [&](auto at) HWY_ATTR {
        Vector even = all(0);
        Vector odd = all(0);
        for (std::size_t row = count % 2; row < count; row += 2) {
            even = add(row, at.load(rows + row * stride), even);
            odd = add(row + 1, at.load(rows + (row + 1) * stride), odd);
        }
        at.store(hn::Add(count % 2 == 1 ? add(0, at.load(rows), even) : even, odd), out.data());
    };
    sweep(out.size(), addOne, first);
}

HWY_FLATTEN void sumRows(In weights, In rows, std::size_t stride, Out out) {
    addRows(weights.size(), rows.data(), stride, out,
            [=](std::size_t row, Vector values, Vector sums)
                HWY_ATTR { return hn::MulAdd(all(weights[row]), values, sums); });
}

void sumBlocks(In values, std::size_t blockSize, Out sums) {
    // Short blocks are reduced pairwise, until each lane holds the sum of one block.
    const auto foldBlocks = [&]<std::size_t Size>() HWY_ATTR {
        for (Full at{0}; at.at < sums.size(); at.at += laneCount) {
            const auto vectorAt = [=](std::size_t vector) HWY_ATTR {
                return Full{vector * laneCount}.load(&values[at.at * Size]);
            };
            at.store(totalsOf<Size>(vectorAt, 0), sums.data());
        }
    };
    if (blockSize == 8 && sums.size() % laneCount == 0) {
        foldBlocks.template operator()<8>();
    } else if (blockSize == 16 && sums.size() % laneCount == 0) {
        foldBlocks.template operator()<16>();
    } else {
        fillWithTotals(sums, [=](std::size_t block) HWY_ATTR {
            return addLanes(blockSize, [=](auto at, Vector some) HWY_ATTR {
                return hn::Add(some, at.load(&values[block * blockSize]));
            });
        });
    }
}

HWY_FLATTEN void sumBands(std::span<const BandPlace> bands, In weights, In values, Out sums) {
    fillWithTotals(sums.first(bands.size()), [=](std::size_t index) HWY_ATTR {
        const BandPlace band = bands[index];
        const float* const bandWeights = weights.data() + band.firstWeight;
        const float* const bandValues = values.data() + band.firstValue;
        Vector sum = hn::Mul(Full{0}.load(bandWeights), Full{0}.load(bandValues));
        for (Full at{laneCount}; at.at < band.size; at.at += laneCount) {
            sum = hn::MulAdd(at.load(bandWeights), at.load(bandValues), sum);
        }
        return sum;
    });
}

void sumBandGroups(std::span<const BandPlace> groups, In weights, In values, Out sums) {
    constexpr std::size_t bands = BandPlace::granule;
    for (std::size_t band = 0; band < groups.size() * bands; band += laneCount) {
        const BandPlace group = groups[band / bands];
        const float* const rows = weights.data() + group.firstWeight + band % bands;
        const float* const own = &values[group.firstValue];
        Vector even = all(0);
        Vector odd = all(0);
        std::size_t row = 0;
        for (; row + 1 < group.size; row += 2) {
            even = hn::MulAdd(Full{row * bands}.load(rows), all(own[row]), even);
            odd = hn::MulAdd(Full{(row + 1) * bands}.load(rows), all(own[row + 1]), odd);
        }
        if (row < group.size) {
            even = hn::MulAdd(Full{row * bands}.load(rows), all(own[row]), even);
        }
        Full{band}.store(hn::Add(even, odd), sums.data());
    }
}

void softRanks(In values, In quantiles, float narrowest, Out out) {
    const std::size_t steps = quantiles.size() / values.size() - 1;
    const Vector share = all(1 / static_cast<float>(steps));
    fillWithTotals(out.first(values.size()), [=](std::size_t index) HWY_ATTR {
        const float* const row = &quantiles[index * (steps + 1)];
        const Vector leastHalf = all(narrowest * (row[steps] - row[0]) + 1e-6F);
        const auto addStep = [&](auto at, Vector sums) HWY_ATTR {
            const Vector low = hn::Mul(at.load(row), all(0.5F));
            const Vector high = hn::Mul(at.load(row + 1), all(0.5F));
            const Vector passed = hn::Div(hn::Sub(all(values[index]), hn::Add(low, high)),
                                          hn::Max(hn::Sub(high, low), leastHalf));
            return hn::MulAdd(at.onlyInside(hn::Min(hn::Max(passed, all(-1)), all(1))), share,
                              sums);
        };
        return std::isnan(values[index]) ? all(0) : addLanes(steps, addStep);
    });
}

/// Sliding sums of `width` values. Wide windows are built from sums of short runs. Unlike a running
/// sum, this leaves no rounding error from a loud value in the quiet values after it.
HWY_INLINE void slideSum(const float* values, std::size_t width, Out out, float* scratch) {
    const auto add = [](std::size_t /*row*/, Vector some, Vector sums)
                         HWY_ATTR { return hn::Add(some, sums); };
    if (width < 16) {
        addRows(width, values, 1, out, add);
        return;
    }
    const auto run = static_cast<std::size_t>(std::sqrt(static_cast<float>(width)));
    const std::size_t covered = width / run * run;
    addRows(run, values, 1, {scratch, out.size() + covered - run}, add);
    addRows(width / run, scratch, run, out, add);
    sweep(covered < width ? out.size() : 0, [=](auto at) HWY_ATTR {
        Vector sums = at.load(out.data());
        for (std::size_t rest = covered; rest < width; ++rest) {
            sums = hn::Add(sums, at.load(values + rest));
        }
        at.store(sums, out.data());
    });
}

HWY_FLATTEN void movingMean(In values, std::size_t reach, Out out) {
    constexpr std::size_t tile = 2048;
    thread_local auto& scratch = newForThisThread<AlignedVector<float>>();
    reach = std::min(reach, values.size());
    const std::size_t room = (tile + 2 * reach) / laneCount * laneCount + 2 * laneCount;
    scratch.resize(std::max(scratch.size(), 2 * room));
    float* const padded = scratch.data();
    const Vector share = all(1 / static_cast<float>(2 * reach + 1));
    const Vector farthest = all(static_cast<float>(reach));
    for (std::size_t first = 0; first < values.size(); first += tile) {
        const Out means = out.subspan(first, std::min(tile, values.size() - first));
        const std::size_t before = std::min(first, reach);
        const std::size_t after = std::min(values.size() - first - means.size(), reach);
        // Zero padding is written in whole vectors; the copy overwrites the surplus in front.
        const std::size_t count = before + means.size() + after;
        float* const copy = padded + reach - before;
        for (Full at{0}; at.at < reach; at.at += laneCount) {
            at.store(all(0), padded);
        }
        for (Full at{0}; at.at < reach - after; at.at += laneCount) {
            at.store(all(0), copy + count);
        }
        sweep(count, [=](auto at) HWY_ATTR { at.store(at.load(&values[first - before]), copy); });
        slideSum(padded, 2 * reach + 1, means, padded + room);
        sweep(means.size(), [=](auto at) HWY_ATTR {
            const std::size_t start = at.at + before;
            if (start >= reach && start + laneCount + reach <= count) {
                at.store(hn::Mul(at.load(means.data()), share), means.data());
                return;
            }
            const Vector place = hn::Add(laneNumbers(), all(static_cast<float>(start)));
            const Vector later = hn::Sub(all(static_cast<float>(count - 1)), place);
            const Vector others = hn::Add(hn::Min(place, farthest), hn::Min(later, farthest));
            at.store(hn::Div(at.load(means.data()), hn::Add(others, all(1))), means.data());
        });
    }
}

} // namespace sonomorph::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sonomorph::dsp {

HWY_EXPORT(dotRows);
void dotRows(std::span<const float> rows, std::span<const float> values, std::span<float> out) {
    assert(rows.size() >= values.size() * out.size());
    HWY_DYNAMIC_DISPATCH(dotRows)(rows, values, out);
}

HWY_EXPORT(sumRows);
void sumRows(std::span<const float> weights, std::span<const float> rows, std::size_t stride,
             std::span<float> out) {
    assert(rows.size() + stride >= weights.size() * stride + out.size());
    HWY_DYNAMIC_DISPATCH(sumRows)(weights, rows, stride, out);
}

HWY_EXPORT(sumBlocks);
void sumBlocks(std::span<const float> values, std::size_t blockSize, std::span<float> sums) {
    assert(values.size() >= blockSize * sums.size());
    HWY_DYNAMIC_DISPATCH(sumBlocks)(values, blockSize, sums);
}

HWY_EXPORT(sumBands);
void sumBands(std::span<const BandPlace> bands, std::span<const float> weights,
              std::span<const float> values, std::span<float> sums) {
    assert(sums.size() >= bands.size());
    HWY_DYNAMIC_DISPATCH(sumBands)(bands, weights, values, sums);
}

HWY_EXPORT(softRanks);
void softRanks(std::span<const float> values, std::span<const float> quantiles, float narrowest,
               std::span<float> out) {
    assert(out.size() >= values.size() && quantiles.size() >= 2 * values.size());
    if (!values.empty()) {
        HWY_DYNAMIC_DISPATCH(softRanks)(values, quantiles, narrowest, out);
    }
}

HWY_EXPORT(movingMean);
void movingMean(std::span<const float> values, std::size_t reach, std::span<float> out) {
    assert(out.size() >= values.size());
    HWY_DYNAMIC_DISPATCH(movingMean)(values, reach, out);
}

HWY_EXPORT(sumBandGroups);
void sumBandGroups(std::span<const BandPlace> groups, std::span<const float> weights,
                   std::span<const float> values, std::span<float> sums) {
    assert(sums.size() >= groups.size() * BandPlace::granule);
    HWY_DYNAMIC_DISPATCH(sumBandGroups)(groups, weights, values, sums);
}

} // namespace sonomorph::dsp
#endif
