#include "core/analysis/similarity/Probe.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/analysis/similarity/Probe.cpp"
#include <hwy/foreach_target.h>

#include "core/analysis/similarity/Layout.h"
#include "core/signal/dsp/Lanes-inl.h"

#include <hwy/cache_control.h>

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>

HWY_BEFORE_NAMESPACE();
namespace sonomorph::similarity::HWY_NAMESPACE {

using namespace dsp::HWY_NAMESPACE;

/// The squared offsets of a signature, as partial sums in all the lanes.
HWY_INLINE Vector squaresOf(const Probe::Terms& terms, const Signature& signature) {
#if HWY_TARGET == HWY_SCALAR
    float sum = 0;
    for (std::size_t at = 0; at < signatureSize; ++at) {
        const std::size_t place = Probe::Terms::placeOf(at);
        const int offset =
            Probe::Terms::scaled(signature[at] * 256, terms.scales[place]) - terms.centre[place];
        sum += static_cast<float>(offset * offset);
    }
    return all(sum);
#else
    constexpr std::size_t half = signatureSize / 2;
    const hn::Repartition<std::int16_t, Tag> words;
    const hn::Repartition<std::int8_t, Tag> bytes;
    const hn::RebindToSigned<Tag> sums;
    auto sum = hn::Zero(sums);
    auto otherSum = hn::Zero(sums);
    const auto add = [&](hn::Vec<decltype(words)> highBytes, std::size_t place) HWY_ATTR {
        const auto offsets =
            hn::Sub(hn::MulFixedPoint15(highBytes, hn::Load(words, &terms.scales[place])),
                    hn::Load(words, &terms.centre[place]));
        sum = hn::ReorderWidenMulAccumulate(sums, offsets, offsets, sum, otherSum);
    };
    HWY_UNROLL(4)
    for (std::size_t pair = 0; pair < half; pair += hn::Lanes(words)) {
        const auto pairs = hn::BitCast(words, hn::LoadU(bytes, &signature[2 * pair]));
        add(hn::ShiftLeft<8>(pairs), pair);
        add(hn::And(pairs, hn::Set(words, -256)), half + pair);
    }
    return hn::ConvertTo(tag, hn::Add(sum, otherSum));
#endif
}

/// The squared distances of `Count` signatures, each in an equal run of the lanes. Reducing a whole
/// vector of them together takes a third of the steps.
template <std::size_t Count>
HWY_INLINE Vector squaresOfEach(const Probe::Terms& terms, std::span<const Signature> candidates,
                                std::size_t first) {
    constexpr std::size_t ahead = 32;
    if constexpr (Count == 1) {
        const Signature& later = candidates[std::min(first + ahead, candidates.size() - 1)];
        hwy::Prefetch(later.data());
        hwy::Prefetch(&later[64]);
        return squaresOf(terms, candidates[std::min(first, candidates.size() - 1)]);
    } else {
        const Vector low = squaresOfEach<Count / 2>(terms, candidates, first);
        const Vector high = squaresOfEach<Count / 2>(terms, candidates, first + Count / 2);
#if HWY_TARGET != HWY_SCALAR
        return hn::Add(hn::ConcatEven(tag, high, low), hn::ConcatOdd(tag, high, low));
#endif
    }
}

void measureDistances(const Probe::Terms& terms, std::span<const Signature> candidates,
                      std::span<float> distances) {
    constexpr std::size_t lanes = hn::MaxLanes(tag);
    for (std::size_t first = 0; first < candidates.size(); first += lanes) {
        const Vector some = hn::MulAdd(squaresOfEach<lanes>(terms, candidates, first),
                                       all(terms.unit), all(terms.spread));
        if (first + lanes <= candidates.size()) {
            Full{first}.store(some, distances.data());
        } else {
            sweep(candidates.size() - first,
                  [&](auto place) HWY_ATTR { place.store(some, &distances[first]); });
        }
    }
}

} // namespace sonomorph::similarity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sonomorph::similarity {

static_assert(std::endian::native == std::endian::little, "pairs of bytes are read as words");

Probe::Probe(std::span<const Signature> examples, const AspectValues& factors) {
    // 32 fixed-point steps per signature step; with more, the sums of squares could overflow.
    constexpr float largestScale = 4096;
    const float largestFactor = std::ranges::max(factors);
    if (examples.empty() || largestFactor <= 0) {
        return;
    }
    terms_.unit = largestFactor / (largestScale / 128 * largestScale / 128);
    const auto count = static_cast<float>(examples.size());
    for (std::size_t aspect = 0; aspect < aspectCount; ++aspect) {
        const auto scale = static_cast<std::int16_t>(
            std::lround(largestScale * std::sqrt(factors[aspect] / largestFactor)));
        for (std::size_t at = aspectRuns[aspect].first; at < aspectRuns[aspect].end(); ++at) {
            float centre = 0;
            for (const Signature& example : examples) {
                centre += static_cast<float>(example[at]) / count;
            }
            for (const Signature& example : examples) {
                const float offset = static_cast<float>(example[at]) - centre;
                terms_.spread += factors[aspect] * offset * offset / count;
            }
            terms_.scales[Terms::placeOf(at)] = scale;
            terms_.centre[Terms::placeOf(at)] =
                Terms::scaled(static_cast<int>(std::lround(256 * centre)), scale);
        }
    }
}

HWY_EXPORT(measureDistances);
void Probe::measure(std::span<const Signature> candidates, std::span<float> distances) const {
    assert(distances.size() >= candidates.size());
    HWY_DYNAMIC_DISPATCH(measureDistances)(terms_, candidates, distances);
}

} // namespace sonomorph::similarity
#endif
