#include "core/analysis/duplicates/Outline.h"

#include "core/analysis/duplicates/FingerprintBands.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <numeric>
#include <optional>

namespace sonomorph::duplicates {
namespace {

constexpr double slicedDeviations = 6;
/// Sounds decay more slowly than they start, so more slices lie after the centre.
constexpr double centreSlice = 6.7;

/// The temporal centroid and the spread of the energy, in steps of a track.
struct Placement {
    double centre = 0;
    double deviation = 0;
};

/// Ignores power more than 30 dB below the peak, which a copy may have lost or covered with noise.
std::optional<Placement> placementOf(std::span<const float> powers) {
    const float floor = 1e-3F * dsp::peakOf(powers);
    std::array<double, 3> sums{};
    for (std::size_t step = 0; step < powers.size(); ++step) {
        const double weight = std::max(powers[step] - floor, 0.0F);
        const auto time = static_cast<double>(step);
        sums = {sums[0] + weight, sums[1] + weight * time, sums[2] + weight * time * time};
    }
    if (sums[0] <= 0) {
        return std::nullopt;
    }
    const double centre = sums[1] / sums[0];
    return Placement{centre, std::sqrt(std::max(sums[2] / sums[0] - centre * centre, 0.0))};
}

/// Adds each step's powers to the two nearest slices, and codes their shares of the total.
template <std::size_t Size, class Read>
void slice(Placement placement, double shortestSlice, std::size_t stepCount, Read powersAt,
           std::array<LevelCode, Size>& codes) {
    constexpr std::size_t width = Size / Fingerprint::sliceCount;
    const double length =
        std::max(placement.deviation * slicedDeviations / Fingerprint::sliceCount, shortestSlice);
    // With a slice to spare at either end.
    std::array<double, Size + 2 * width> sums{};
    for (std::size_t step = 0; step < stepCount; ++step) {
        const double place =
            (static_cast<double>(step) - placement.centre) / length + centreSlice + 1;
        if (place >= 0 && place < Fingerprint::sliceCount + 1) {
            const auto before = static_cast<std::size_t>(place);
            const double share = place - static_cast<double>(before);
            for (std::size_t band = 0; band < width; ++band) {
                const double power = powersAt(step, band);
                sums[before * width + band] += (1 - share) * power;
                sums[(before + 1) * width + band] += share * power;
            }
        }
    }
    const std::span<const double> kept = std::span(sums).subspan(width, Size);
    const double total = std::reduce(kept.begin(), kept.end());
    std::ranges::transform(kept, codes.begin(), [=](double power) {
        return levelCodeOf(total > 0 ? power / total : 0);
    });
}

/// The registers are the mel bands up to 4 kHz, which every copy keeps. The last also gets a small
/// share of the higher bands, for sounds that have no lower content.
float powerInRegister(const descriptors::FrameTrace& frame, std::size_t index) {
    const auto* const band = frame.melEnergies.begin() + index;
    return index + 1 < Fingerprint::registerCount
               ? static_cast<float>(*band)
               : *band + fragileShare * std::accumulate(band + 1, frame.melEnergies.end(), 0.0F);
}

float powerInRegisters(const descriptors::FrameTrace& frame) {
    float total = 0;
    for (std::size_t index = 0; index < Fingerprint::registerCount; ++index) {
        total += powerInRegister(frame, index);
    }
    return total;
}

/// From 200 Hz to 4 kHz.
float middleBandsOf(const descriptors::FinePowers& powers) {
    return powers[2] + powers[3] + powers[4] + powers[5];
}

} // namespace

bool traceOutline(const descriptors::Tracks& tracks, Fingerprint& fingerprint) {
    const std::optional<Placement> coarse =
        placementOf(descriptors::frameCurve(tracks, tracks.all(), powerInRegisters));
    // Zero padding makes the smoothing treat a sound's ends as if silence surrounded it.
    constexpr std::size_t reach = 5;
    std::vector<float> levels(tracks.fine.size() + 4 * reach);
    std::ranges::transform(tracks.fine, levels.begin() + 2 * reach, middleBandsOf);
    const std::optional<Placement> fine = placementOf(dsp::movingMean(levels, reach));
    if (!coarse || !fine) {
        return false;
    }
    slice(
        *coarse, 0.04 * descriptors::frameRateHz, tracks.frames.size(),
        [&](std::size_t step, std::size_t band) -> float {
            return powerInRegister(tracks.frames[step], band);
        },
        fingerprint.outline);
    slice(
        *fine, 0.011 * descriptors::fineRateHz, levels.size(),
        [&](std::size_t step, std::size_t /*band*/) { return levels[step]; }, fingerprint.envelope);
    fingerprint.spreadMs = static_cast<std::uint32_t>(
        std::lround(1000 * coarse->deviation / descriptors::frameRateHz));
    return true;
}

} // namespace sonomorph::duplicates
