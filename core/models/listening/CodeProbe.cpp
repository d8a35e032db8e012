#include "core/models/listening/CodeProbe.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/models/listening/CodeProbe.cpp"
#include <hwy/foreach_target.h>

#include "core/signal/dsp/VectorMath.h"

#include <hwy/cache_control.h>
#include <hwy/highway.h>

#include <algorithm>
#include <cmath>

HWY_BEFORE_NAMESPACE();
namespace sonomorph::listening::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Each 2-bit value is masked in place, without a shift; the factors compensate for its position.
void measureProducts(const CodeProbe::Factors& factors, float scale, float offset,
                     std::span<const Code> codes, std::span<float> products) {
#if HWY_TARGET == HWY_SCALAR
    for (std::size_t row = 0; row < codes.size(); ++row) {
        std::int32_t sum = 0;
        for (std::size_t at = 0; at < directionSize; ++at) {
            const std::size_t place = at / codeWords;
            sum += (codes[row][at % codeWords] >> place / 4 * 8 & 3 << place % 4 * 2) * factors[at];
        }
        products[row] = static_cast<float>(sum) * scale - offset;
    }
#else
    constexpr std::size_t ahead = 8;
    const hn::ScalableTag<std::int16_t> words;
    const hn::RepartitionToWide<decltype(words)> sums;
    for (std::size_t row = 0; row < codes.size(); ++row) {
        const Code& later = codes[std::min(row + ahead, codes.size() - 1)];
        for (std::size_t word = 0; word < codeWords; word += 32) {
            hwy::Prefetch(&later[word]);
        }
        const auto* const code = reinterpret_cast<const std::int16_t*>(codes[row].data());
        auto sum = hn::Zero(sums);
        auto otherSum = hn::Zero(sums);
        for (std::size_t word = 0; word < codeWords; word += hn::Lanes(words)) {
            const auto low = hn::LoadU(words, code + word);
            const auto high = hn::ShiftRight<8>(low);
            HWY_UNROLL(8)
            for (std::size_t place = 0; place < 8; ++place) {
                const auto mask = hn::Set(words, static_cast<std::int16_t>(3 << place % 4 * 2));
                sum = hn::ReorderWidenMulAccumulate(
                    sums, hn::And(place < 4 ? low : high, mask),
                    hn::Load(words, &factors[place * codeWords + word]), sum, otherSum);
            }
        }
        products[row] =
            static_cast<float>(hn::GetLane(hn::SumOfLanes(sums, hn::Add(sum, otherSum)))) * scale -
            offset;
    }
#endif
}

} // namespace sonomorph::listening::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sonomorph::listening {

CodeProbe::CodeProbe(const Direction& direction) {
    constexpr float largestWhole = 511;
    constexpr int highestPlaceValue = 64;
    const float step = std::max(dsp::peakOf(direction), 1e-20F) / largestWhole;
    for (std::size_t at = 0; at < directionSize; ++at) {
        const float whole = std::round(direction[at] / step);
        factors_[at] = static_cast<std::int16_t>(static_cast<int>(whole) *
                                                 (highestPlaceValue >> at / codeWords % 4 * 2));
        offset_ += 1.5F * whole * step;
    }
    scale_ = step / highestPlaceValue;
}

HWY_EXPORT(measureProducts);
void CodeProbe::measure(std::span<const Code> codes, std::span<float> products) const {
    HWY_DYNAMIC_DISPATCH(measureProducts)(factors_, scale_, offset_, codes, products);
}

} // namespace sonomorph::listening
#endif
