#include "core/analysis/duplicates/FingerprintBands.h"

#include "core/signal/dsp/AnalysisRate.h"
#include "core/signal/dsp/Scales.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace sonomorph::duplicates {
namespace {

constexpr std::size_t lowestBin = 2;
constexpr std::size_t narrowBandCount = 192;
constexpr double wideBandRatio = 1.0275;
constexpr double maskSlopeDb = 4;
constexpr float maskFloor = 3e-6F;
constexpr double ringBinHz = static_cast<double>(dsp::analysisRateHz) / ringSamples;

std::size_t edgeBin(std::size_t band) {
    if (band <= narrowBandCount) {
        return lowestBin + band;
    }
    const double growth = std::pow(wideBandRatio, static_cast<double>(band - narrowBandCount));
    return static_cast<std::size_t>(std::lround((lowestBin + narrowBandCount) * growth));
}

double barkOfBin(std::size_t bin) {
    return dsp::hzToBark(static_cast<double>(bin) * ringBinHz);
}

/// Applies the spreading function: each value plus the decaying tails of all the others.
BandValues withTails(const BandValues& values, std::size_t count) {
    const auto& bands = fingerprintBands();
    BandValues sums{};
    float fromBelow = 0;
    for (std::size_t band = 0; band < count; ++band) {
        sums[band] = fromBelow + values[band];
        fromBelow = sums[band] * bands[band].maskStep;
    }
    float fromAbove = 0;
    for (std::size_t band = count - 1; band > 0; --band) {
        fromAbove = (fromAbove + values[band]) * bands[band - 1].maskStep;
        sums[band - 1] += fromAbove;
    }
    return sums;
}

} // namespace

const std::array<FingerprintBand, Fingerprint::bandCount>& fingerprintBands() {
    static const auto bands = [] {
        std::array<FingerprintBand, Fingerprint::bandCount> made;
        for (std::size_t band = 0; band < made.size(); ++band) {
            const std::size_t first = edgeBin(band);
            const std::size_t end = edgeBin(band + 1);
            const double widthBark = barkOfBin(end) - barkOfBin(first);
            made[band] = {first, end - first,
                          static_cast<float>(static_cast<double>(first) * ringBinHz),
                          static_cast<float>(widthBark),
                          static_cast<float>(std::pow(10.0, -maskSlopeDb * widthBark / 10))};
        }
        return made;
    }();
    return bands;
}

std::size_t bandsBelow(float hz) {
    const auto& bands = fingerprintBands();
    return static_cast<std::size_t>(std::ranges::lower_bound(bands, hz, {}, &FingerprintBand::hz) -
                                    bands.begin());
}

BandValues maskOf(const BandValues& powers, std::size_t count) {
    static const BandValues totals = [] {
        BandValues ones{};
        ones.fill(1);
        return withTails(ones, ones.size());
    }();
    BandValues mask = withTails(powers, count);
    std::ranges::transform(mask, totals, mask.begin(), std::divides());
    const float floor = maskFloor * std::ranges::max(mask);
    for (float& power : mask) {
        power += floor;
    }
    return mask;
}

} // namespace sonomorph::duplicates
