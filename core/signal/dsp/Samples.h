#pragma once

#include "core/signal/dsp/AnalysisRate.h"
#include "core/signal/dsp/Biquad.h"

#include <functional>
#include <vector>

// Edits of a whole sound in memory, for synthesising examples and training sounds.

namespace sonomorph {

/// Mono, at the analysis rate.
using Samples = std::vector<float>;

/// A value for each share of a sound's length, from 0 to 1. It is read every `controlSamples`.
using Course = std::function<double(double share)>;
inline constexpr std::size_t controlSamples = 32;

inline Course flat(double value) {
    return [value](double /*share*/) { return value; };
}

inline double lengthS(const Samples& samples) {
    return static_cast<double>(samples.size()) / dsp::analysisRateHz;
}

inline std::size_t samplesIn(double seconds) {
    return static_cast<std::size_t>(seconds * dsp::analysisRateHz);
}

inline double shareAt(std::size_t place, std::size_t count) {
    return static_cast<double>(place) / static_cast<double>(count);
}

inline void filter(Samples& samples, const dsp::Biquad& biquad) {
    dsp::BiquadState().filter(biquad, samples);
}

void applyGainDb(Samples& samples, const Course& gainDb);
void setRms(Samples& samples, float rms);
void fadeEdges(Samples& samples, double inS, double outS);

/// Adds `part` from `atS` on, lengthening `samples` as needed.
void mixIn(Samples& samples, const Samples& part, double atS, float gain = 1);

} // namespace sonomorph
