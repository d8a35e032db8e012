#include "core/analysis/duplicates/LevelTracker.h"

#include "core/signal/dsp/AnalysisRate.h"
#include "core/signal/dsp/VectorMath.h"

#include <numbers>

namespace sonomorph::duplicates {
namespace {

/// The step doubles after 3 s, 20 s and 10 minutes.
constexpr std::array<std::size_t, 3> doublingFrames{150, 1000, 30000};

constexpr double hopS = 1 / descriptors::frameRateHz;

/// The share of a steady sound's power in a Hann frame whose centre lies `pastS` after its end.
double shareOfFrame(double pastS) {
    using std::numbers::pi;
    const double inside = 0.5 - pastS * dsp::analysisRateHz / descriptors::frameSamples;
    return inside - 2 * std::sin(2 * pi * inside) / (3 * pi) +
           std::sin(4 * pi * inside) / (12 * pi);
}

BandRow rowOf(const Fingerprinter::Powers& powers) {
    // The first power is that of bin 1.
    static constexpr float binHz = static_cast<float>(dsp::analysisRateHz) / (2 * ringSamples);
    static constexpr auto firstOf = [](std::size_t band) {
        return static_cast<std::size_t>(trackEdgesHz[band] / binHz);
    };
    static const Fingerprinter::Powers places = [] {
        Fingerprinter::Powers made{};
        for (std::size_t band = 0; band < trackBandCount; ++band) {
            for (std::size_t index = firstOf(band); index < firstOf(band + 1); ++index) {
                made[index] = placeInBand(static_cast<float>(index + 1) * binHz, band);
            }
        }
        return made;
    }();
    BandRow row;
    for (std::size_t band = 0; band < trackBandCount; ++band) {
        const std::span<const float> inBand(&powers[firstOf(band)], &powers[firstOf(band + 1)]);
        row.powers[band] = dsp::sum(inBand);
        row.moments[band] = dsp::dot(inBand, std::span(places).subspan(firstOf(band)));
    }
    // Adds half of the bin below, like the fingerprint's spectrum, so that a coarse track agrees.
    row.powers[0] += powers[firstOf(0) - 1] / 2;
    return row;
}

/// Shares a row between the two nearest rows of a track whose step is `ratio` times as long.
void spreadRow(const BandRow& row, float weight, std::size_t index, std::size_t ratio,
               std::vector<BandRow>& rows) {
    const float later = static_cast<float>(index % ratio) / static_cast<float>(ratio);
    rows.resize(std::max(rows.size(), index / ratio + 2));
    rows[index / ratio].add(row, weight * (1 - later) / static_cast<float>(ratio));
    rows[index / ratio + 1].add(row, weight * later / static_cast<float>(ratio));
}

} // namespace

void LevelTracker::addFrame(const Fingerprinter::Powers& powers, float gain) {
    if (std::ranges::binary_search(doublingFrames, frameCount_)) {
        doubleStep();
    }
    lastFrame_ = {};
    lastFrame_.add(rowOf(powers), 1 / gain / gain);
    spreadRow(lastFrame_, 1, frameCount_++, stepFrames_, rows_);
}

LevelTrack LevelTracker::finish(std::span<const std::uint8_t, 192> waveform,
                                double durationS) const {
    const double stepS = static_cast<double>(stepFrames_) * hopS;
    BandTrack track{durationS, static_cast<int>(std::lround(1000 * stepS)), {}, rows_};
    std::ranges::copy(waveform, track.waveform.begin());
    // Frames stop at the end of the sound, but the next one would still hold some of it.
    const double pastS = std::clamp(static_cast<double>(frameCount_) * hopS - durationS, 0.0, hopS);
    spreadRow(lastFrame_, static_cast<float>(shareOfFrame(pastS) / shareOfFrame(pastS - hopS)),
              frameCount_, stepFrames_, track.rows);
    track.rows.resize(static_cast<std::size_t>(std::ceil(durationS / stepS)) + 1);
    return encodeTrack(track);
}

void LevelTracker::doubleStep() {
    std::vector<BandRow> halved;
    for (std::size_t index = 0; index < rows_.size(); ++index) {
        spreadRow(rows_[index], 1, index, 2, halved);
    }
    rows_ = std::move(halved);
    stepFrames_ *= 2;
}

} // namespace sonomorph::duplicates
