#include "core/similarity/Probe.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/similarity/Probe.cpp"
#include <hwy/foreach_target.h>

#include "core/dsp/Lanes-inl.h"
#include "core/similarity/Layout.h"

#include <hwy/cache_control.h>

#include <cassert>
#include <cmath>

HWY_BEFORE_NAMESPACE();
namespace sonomorph::similarity::HWY_NAMESPACE {

using namespace dsp::HWY_NAMESPACE;

void measureDistances(const Coordinates& scales, const Coordinates& scaledCentre, float spread,
                      std::span<const Signature> candidates, std::span<float> distances) {
    constexpr std::size_t ahead = 16;
    const hn::RebindToSigned<Tag> whole;
    const hn::Rebind<std::int8_t, Tag> bytes;
    for (std::size_t index = 0; index < candidates.size(); ++index) {
        const Signature& later = candidates[std::min(index + ahead, candidates.size() - 1)];
        hwy::Prefetch(later.data());
        hwy::Prefetch(&later[64]);
        const auto add = [&](std::size_t at, Vector sums) HWY_ATTR {
            const Vector values =
                hn::ConvertTo(tag, hn::PromoteTo(whole, hn::LoadU(bytes, &candidates[index][at])));
            const Vector offsets =
                hn::MulSub(values, hn::Load(tag, &scales[at]), hn::Load(tag, &scaledCentre[at]));
            return hn::MulAdd(offsets, offsets, sums);
        };
        Vector even = all(0);
        Vector odd = all(0);
        HWY_UNROLL(8)
        for (std::size_t at = 0; at < signatureSize; at += 2 * hn::Lanes(tag)) {
            even = add(at, even);
            odd = add(at + hn::Lanes(tag), odd);
        }
        distances[index] = spread + total(hn::Add(even, odd));
    }
}

} // namespace sonomorph::similarity::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sonomorph::similarity {

Probe::Probe(std::span<const Signature> examples, const AspectValues& factors) {
    const auto count = static_cast<float>(examples.size());
    for (std::size_t aspect = 0; aspect < aspectCount && count > 0; ++aspect) {
        for (std::size_t at = aspectRuns[aspect].first; at < aspectRuns[aspect].end(); ++at) {
            float centre = 0;
            for (const Signature& example : examples) {
                centre += static_cast<float>(example[at]) / count;
            }
            for (const Signature& example : examples) {
                const float offset = static_cast<float>(example[at]) - centre;
                spread_ += factors[aspect] * offset * offset / count;
            }
            scales_[at] = std::sqrt(factors[aspect]);
            scaledCentre_[at] = scales_[at] * centre;
        }
    }
}

HWY_EXPORT(measureDistances);
void Probe::measure(std::span<const Signature> candidates, std::span<float> distances) const {
    assert(distances.size() >= candidates.size());
    HWY_DYNAMIC_DISPATCH(measureDistances)(scales_, scaledCentre_, spread_, candidates, distances);
}

} // namespace sonomorph::similarity
#endif
