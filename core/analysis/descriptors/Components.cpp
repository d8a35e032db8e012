#include "core/analysis/descriptors/Components.h"

#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <cassert>
#include <numbers>

namespace sonomorph::descriptors {
namespace {

float squaresAbout(std::span<const float> values, float mean) {
    float squares = 0;
    for (const float value : values) {
        squares += (value - mean) * (value - mean);
    }
    return squares;
}

} // namespace

Components::Components(std::size_t capacity)
    : hz_(capacity), octaves_(capacity), amplitudes_(capacity), powers_(capacity),
      levels_(capacity), logRatios_(capacity) {}

void Components::setFrequencies(std::span<const float> hz) {
    assert(!hz.empty() && hz.size() <= hz_.size());
    size_ = hz.size();
    std::ranges::copy(hz, hz_.begin());
    dsp::logarithms(hz, 1e-3F, 1e-6F, octaves_);
    dsp::scaleAndFloor(used(octaves_), std::numbers::log2e_v<float>, 0, -INFINITY, octaves_);
    meanHz_ = dsp::sum(hz) / static_cast<float>(size_);
    squaresHz_ = squaresAbout(hz, meanHz_);
    meanOctaves_ = dsp::sum(used(octaves_)) / static_cast<float>(size_);
    squaresOctaves_ = squaresAbout(used(octaves_), meanOctaves_);
}

void Components::setAmplitudes(std::span<const float> amplitudes) {
    assert(amplitudes.size() == size_);
    takeLogs(dsp::copyAndSquare(amplitudes, amplitudes_, powers_));
}

void Components::setMagnitudesOf(std::span<const float> real, std::span<const float> imaginary) {
    assert(real.size() == size_);
    takeLogs(dsp::magnitudesAndSquares(real, imaginary, amplitudes_, powers_));
}

void Components::takeLogs(const dsp::AmplitudeSums& sums) {
    strongest_ = sums.strongest;
    totalPower_ = sums.powers;
    dsp::logsAndLevels(amplitudes(), 1 / std::max(strongest_, 1e-30F), amplitudeFloor, levelRangeDb,
                       logRatios_, levels_);
}

} // namespace sonomorph::descriptors
