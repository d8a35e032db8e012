#include "core/analysis/duplicates/Sameness.h"

#include "core/analysis/duplicates/FingerprintBands.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace sonomorph::duplicates {
namespace {

using BandCodes = std::array<LevelCode, Fingerprint::bandCount>;

/// Every copy keeps the spectrum below the first limit, even at 8 kHz; nearly all below the second.
constexpr float alwaysKeptHz = 3400;
constexpr float mostlyKeptHz = 5500;

/// Scaled so that the bands that every copy keeps have the same power in all sounds.
BandValues levelledAmplitudes(const BandCodes& codes, const BandCodes& spectrum) {
    static const std::size_t count = bandsBelow(alwaysKeptHz);
    const auto& bands = fingerprintBands();
    float power = 0;
    for (std::size_t band = 0; band < bands.size(); ++band) {
        const float amplitude = amplitudeOf(spectrum[band]);
        power += (band < count ? 1 : fragileShare) * bands[band].widthBark * amplitude * amplitude;
    }
    BandValues amplitudes{};
    std::ranges::transform(
        codes, amplitudes.begin(),
        [gain = 1 / std::sqrt(power)](LevelCode code) { return gain * amplitudeOf(code); });
    return amplitudes;
}

/// How many bands both sounds have kept. A copy at a lower sample rate or bit rate lacks the bands
/// above some frequency, and the bands just below it are weakened.
std::size_t sharedBandCount(const BandValues& first, const BandValues& second) {
    const float faintest = 1e-3F * std::max(std::ranges::max(first), std::ranges::max(second));
    const auto highestWithin = [&](float ratio) {
        for (std::size_t band = first.size() - 1; band > 0; --band) {
            const auto [weaker, stronger] = std::minmax(first[band], second[band]);
            if (weaker > std::max(ratio * stronger, faintest)) {
                return 0.9F * fingerprintBands()[band].hz;
            }
        }
        return 0.0F;
    };
    return bandsBelow(
        std::max(highestWithin(0.7F), std::clamp(highestWithin(0.1F), alwaysKeptHz, mostlyKeptHz)));
}

/// The error after matching the gains, relative to the mean of the values' own power and the
/// spectrum's. The speckle of a steady tone may be faint, and then counts for little.
float weightedError(const BandValues& first, const BandValues& second,
                    std::span<const float> weights, float spectrumPower) {
    float firstPower = 0;
    float secondPower = 0;
    float product = 0;
    for (std::size_t band = 0; band < weights.size(); ++band) {
        firstPower += weights[band] * first[band] * first[band];
        secondPower += weights[band] * second[band] * second[band];
        product += weights[band] * first[band] * second[band];
    }
    const float own = std::sqrt(firstPower) * std::sqrt(secondPower);
    return std::sqrt(4 * std::max(own - product, 0.0F) / (own + spectrumPower));
}

/// The relative error between two sets of shares. `floor` hides differences in the faint shares.
float errorOfShares(std::span<const LevelCode> first, std::span<const LevelCode> second,
                    float floor) {
    float error = 0;
    float power = 0;
    for (std::size_t place = 0; place < first.size(); ++place) {
        const float one = amplitudeOf(first[place]) * amplitudeOf(first[place]) + floor;
        const float other = amplitudeOf(second[place]) * amplitudeOf(second[place]) + floor;
        error += one + other - 2 * std::sqrt(one * other);
        power += (one + other) / 2;
    }
    return std::sqrt(std::max(error, 0.0F) / power);
}

} // namespace

float differenceOf(const Fingerprint& first, const Fingerprint& second) {
    const BandValues one = levelledAmplitudes(first.spectrum, first.spectrum);
    const BandValues other = levelledAmplitudes(second.spectrum, second.spectrum);
    const std::size_t count = sharedBandCount(one, other);
    BandValues powers{};
    for (std::size_t band = 0; band < count; ++band) {
        powers[band] = (one[band] * one[band] + other[band] * other[band]) / 2;
    }
    const BandValues mask = maskOf(powers, count);
    BandValues allWeights{};
    float power = 0;
    for (std::size_t band = 0; band < count; ++band) {
        allWeights[band] = fingerprintBands()[band].widthBark / mask[band];
        power += allWeights[band] * powers[band];
    }
    const std::span<const float> weights = std::span(allWeights).first(count);

    const float speckle =
        weightedError(levelledAmplitudes(first.speckle, first.spectrum),
                      levelledAmplitudes(second.speckle, second.spectrum), weights, power);
    const float longerS = static_cast<float>(std::max(first.spreadMs, second.spreadMs)) / 1000;
    const float shorterS = static_cast<float>(std::min(first.spreadMs, second.spreadMs)) / 1000;
    // Two stretches of one steady noise differ by 0.65 in speckle and, the longer they are, in
    // nothing else.
    return 5 * (1 + std::min(longerS, 1.0F)) * speckle * speckle +
           2.4F * weightedError(one, other, weights, power) +
           3.2F * errorOfShares(first.outline, second.outline, 1e-3F) +
           2.1F * errorOfShares(first.envelope, second.envelope, 0) +
           14 * std::max(longerS - shorterS - 0.02F, 0.0F) / (longerS + 0.5F);
}

} // namespace sonomorph::duplicates
