#include "core/analysis/duplicates/Fingerprinter.h"

#include "core/analysis/duplicates/Outline.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::duplicates {
namespace {

/// Brings a sum of frames' bin powers to the scale of the whole sound's transform. The squares of
/// Hann windows a third apart add up to 9/8, which is also why the sum does not depend on where
/// the frames fall.
constexpr double framesToWhole =
    (descriptors::frameSamples / 4.0) * (descriptors::frameSamples / 4.0) / 1.125;

/// A frame's spectrum has two bins for each of the ring's, and begins with its bin 1.
double meanPowerIn(const FingerprintBand& band, std::span<const float> powerSums) {
    double total = 0;
    for (std::size_t bin = band.firstBin; bin < band.firstBin + band.binCount; ++bin) {
        total += 0.25 * powerSums[2 * bin - 2] + 0.5 * powerSums[2 * bin - 1] +
                 0.25 * powerSums[2 * bin];
    }
    return total * framesToWhole / static_cast<double>(band.binCount);
}

} // namespace

Fingerprinter::Fingerprinter() : ring_(ringSamples), powerSums_(ringSamples / 2) {
    std::ranges::fill(ring_.samples(), 0.0F);
}

void Fingerprinter::add(std::span<const float> samples) {
    while (!samples.empty()) {
        const std::size_t count = std::min(samples.size(), ringSamples - ringPlace_);
        dsp::addScaled(samples.first(count), 1, ring_.samples().subspan(ringPlace_));
        ringPlace_ = (ringPlace_ + count) % ringSamples;
        samples = samples.subspan(count);
    }
}

void Fingerprinter::addFrame(const Powers& powers) {
    dsp::addScaled(powers, 1, powerSums_);
}

std::optional<Fingerprint> Fingerprinter::finish(const descriptors::Tracks& tracks) {
    const auto& bands = fingerprintBands();
    std::array<double, Fingerprint::bandCount> powers{};
    std::ranges::transform(bands, powers.begin(), [this](const FingerprintBand& band) {
        return meanPowerIn(band, powerSums_);
    });
    const double peak = std::ranges::max(powers);
    Fingerprint fingerprint;
    if (peak <= 0 || !traceOutline(tracks, fingerprint)) {
        return std::nullopt;
    }
    ring_.forward();
    for (std::size_t band = 0; band < bands.size(); ++band) {
        const std::complex<double> bin = ring_.bins()[bands[band].firstBin];
        fingerprint.spectrum[band] = levelCodeOf(powers[band] / peak);
        fingerprint.speckle[band] = levelCodeOf(std::norm(bin) / peak);
    }
    return fingerprint;
}

} // namespace sonomorph::duplicates
