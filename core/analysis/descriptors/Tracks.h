#pragma once

#include "core/analysis/descriptors/Cepstrum.h"
#include "core/analysis/descriptors/Timing.h"
#include "core/base/TimeSpan.h"
#include "core/signal/dsp/CompactFloat.h"

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

namespace sonomorph::descriptors {

/// How many further descriptors of timbre a trace keeps; Tracing.cpp lists them.
inline constexpr std::size_t colourCount = 26;

/// The mel bands from about 150 Hz to 3.4 kHz, which every sample rate and codec keeps.
inline constexpr std::size_t firstSpeechBand = 2;
inline constexpr std::size_t speechBandCount = 20;

/// The few values of a frame that are kept until the end of the sound. All zeros for silence.
struct FrameTrace {
    float energy = 0;
    float loudness = 0;
    float f0Hz = 0;               ///< 0 without one
    float tonalness = 0;          ///< the share of the energy in tones, harmonic or not
    float powerCentreOctaves = 0; ///< the centroid of the power, in octaves from 1 kHz
    float heardCentreOctaves = 0; ///< the same, of the Bark bands' amplitudes
    std::array<float, mfccCount + 1> mfcc{};
    std::array<dsp::CompactFloat, melBandCount / 2> melEnergies{}; ///< of pairs of bands
    std::array<dsp::CompactFloat, speechBandCount> speechEnergies{};
    std::array<dsp::CompactFloat, colourCount> colour{};
};

/// The mean square in each band for one fine step. The first band is everything above 40 Hz; the
/// others divide that into seven.
inline constexpr std::size_t fineBandCount = 8;
using FinePowers = std::array<dsp::CompactFloat, fineBandCount>;

struct StereoEnergy {
    float left = 0;
    float right = 0;
};

/// The compact curves that are kept of a sound once it has been read, about 20 kB a second. Each
/// starts at time 0; see Timing.h.
struct Tracks {
    double durationS = 0;
    std::vector<FrameTrace> frames;
    std::vector<FinePowers> fine;
    std::vector<float> power;
    std::vector<StereoEnergy> stereo; ///< at the frame rate; empty unless there is a left and right

    TimeSpan all() const { return {0, durationS}; }
};

/// The entries of a track that lie in `span`, and one at least unless the track is empty.
template <class Entry>
std::span<const Entry> entriesIn(const std::vector<Entry>& track, double rateHz, TimeSpan span) {
    if (track.empty()) {
        return {};
    }
    const std::ptrdiff_t first =
        std::clamp<std::ptrdiff_t>(std::lround(span.startS * rateHz), 0, std::ssize(track) - 1);
    const std::ptrdiff_t end =
        std::clamp<std::ptrdiff_t>(std::lround(span.endS * rateHz), first + 1, std::ssize(track));
    return {track.data() + first, track.data() + end};
}

/// Reads one number from each entry of a track that lies in `span`.
template <class Entry, class Read = std::identity>
std::vector<float> curveOf(const std::vector<Entry>& track, double rateHz, TimeSpan span,
                           Read read = {}) {
    const std::span<const Entry> entries = entriesIn(track, rateHz, span);
    std::vector<float> curve(entries.size());
    std::ranges::transform(entries, curve.begin(), read);
    return curve;
}

/// One curve for each element of an array member of the frames, in a single pass over them.
template <class Value, std::size_t Count>
std::array<std::vector<float>, Count> frameCurves(const Tracks& tracks, TimeSpan span,
                                                  std::array<Value, Count> FrameTrace::* values) {
    // Cache blocking: a tile of frames stays in the cache while all the curves read from it.
    constexpr std::size_t tile = 128;
    const std::span<const FrameTrace> frames = entriesIn(tracks.frames, frameRateHz, span);
    std::array<std::vector<float>, Count> curves;
    for (std::vector<float>& curve : curves) {
        curve.resize(frames.size());
    }
    for (std::size_t first = 0; first < frames.size(); first += tile) {
        const std::size_t end = std::min(first + tile, frames.size());
        for (std::size_t place = 0; place < Count; ++place) {
            for (std::size_t frame = first; frame < end; ++frame) {
                curves[place][frame] = (frames[frame].*values)[place];
            }
        }
    }
    return curves;
}

template <class Read>
std::vector<float> frameCurve(const Tracks& tracks, TimeSpan span, Read read) {
    return curveOf(tracks.frames, frameRateHz, span, read);
}

/// The mean square of one band at the fine rate.
inline std::vector<float> fineCurve(const Tracks& tracks, TimeSpan span, std::size_t band = 0) {
    return curveOf(tracks.fine, fineRateHz, span,
                   [band](const FinePowers& powers) -> float { return powers[band]; });
}

} // namespace sonomorph::descriptors
