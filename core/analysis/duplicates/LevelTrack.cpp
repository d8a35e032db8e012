#include "core/analysis/duplicates/LevelTrack.h"

#include "core/analysis/duplicates/BandTrack.h"
#include "core/analysis/duplicates/FingerprintBands.h"
#include "core/signal/dsp/AnalysisRate.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::duplicates {
namespace {

BandRow meanRowOf(const Fingerprint& fingerprint) {
    constexpr float binHz = static_cast<float>(dsp::analysisRateHz) / ringSamples;
    BandRow row;
    std::size_t band = 0;
    for (std::size_t index = 0; index < Fingerprint::bandCount; ++index) {
        const FingerprintBand& narrow = fingerprintBands()[index];
        const float amplitude = amplitudeOf(fingerprint.spectrum[index]);
        for (std::size_t bin = narrow.firstBin; bin < narrow.firstBin + narrow.binCount; ++bin) {
            const float hz = static_cast<float>(bin) * binHz;
            band += band + 1 < trackBandCount && hz >= trackEdgesHz[band + 1] ? 1U : 0U;
            row.powers[band] += amplitude * amplitude;
            row.moments[band] += amplitude * amplitude * placeInBand(hz, band);
        }
    }
    return row;
}

} // namespace

LevelTrack coarseLevelTrack(std::span<const std::uint8_t> waveform, double durationS,
                            const std::optional<Fingerprint>& fingerprint) {
    BandTrack track{durationS};
    if (waveform.size() != track.waveform.size() || !std::isfinite(durationS) || durationS <= 0) {
        return {};
    }
    std::ranges::copy(waveform, track.waveform.begin());
    if (fingerprint) {
        track.rows.push_back(meanRowOf(*fingerprint));
    }
    return encodeTrack(track);
}

} // namespace sonomorph::duplicates
