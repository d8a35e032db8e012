#pragma once

#include "core/base/TimeSpan.h"
#include "core/descriptors/Cepstrum.h"
#include "core/descriptors/Timing.h"
#include "core/dsp/CompactFloat.h"

#include <algorithm>
#include <deque>
#include <functional>

namespace sonomorph::descriptors {

/// How many further descriptors of timbre a trace keeps; Tracing.cpp lists them.
inline constexpr std::size_t colourCount = 26;

/// The mel bands from about 150 Hz to 3.4 kHz, which every sample rate and codec keeps.
inline constexpr std::size_t firstSpeechBand = 2;
inline constexpr std::size_t speechBandCount = 20;

/// The little of a frame that is kept until the end of the sound. A silent frame is all zeros.
struct FrameTrace {
    float energy = 0;
    float loudness = 0;
    float f0Hz = 0;               ///< 0 without one
    float tonalness = 0;          ///< the share of the energy in tones, harmonic or not
    float powerCentreOctaves = 0; ///< from 1 kHz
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

/// The thin curves that remain of a sound once it has been read, about 20 kB a second. Each starts
/// at time 0; see Timing.h. They are deques so that growing never needs twice their size.
struct Tracks {
    double durationS = 0;
    std::deque<FrameTrace> frames;
    std::deque<FinePowers> fine;
    std::deque<float> power;
    std::deque<StereoEnergy> stereo; ///< at the frame rate; empty unless there is a left and right

    TimeSpan all() const { return {0, durationS}; }
};

/// Reads one number from each entry of a track that lies in `span`, and from one at least unless
/// the track is empty.
template <class Entry, class Read = std::identity>
std::vector<float> curveOf(const std::deque<Entry>& track, double rateHz, TimeSpan span,
                           Read read = {}) {
    if (track.empty()) {
        return {};
    }
    const std::ptrdiff_t first =
        std::clamp(std::lround(span.startS * rateHz), 0L, std::ssize(track) - 1);
    const std::ptrdiff_t end =
        std::clamp(std::lround(span.endS * rateHz), first + 1, std::ssize(track));
    std::vector<float> curve(static_cast<std::size_t>(end - first));
    std::ranges::transform(track.begin() + first, track.begin() + end, curve.begin(), read);
    return curve;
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
