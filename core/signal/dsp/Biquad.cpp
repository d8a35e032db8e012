#include "core/signal/dsp/Biquad.h"

#include "core/signal/dsp/AnalysisRate.h"

#include <array>
#include <cmath>
#include <numbers>

namespace sonomorph::dsp {
namespace {

/// The bilinear transform of (top[0] + top[1] s + top[2] s²) / (1 + damping s + s²), with s = j at
/// `hz`.
Biquad fromAnalogue(double hz, std::array<double, 3> top, double damping) {
    const double k = std::tan(std::numbers::pi * hz / analysisRateHz);
    const double a0 = k * k + damping * k + 1;
    const auto scaled = [=](double value) -> float { return static_cast<float>(value / a0); };
    return {scaled(top[0] * k * k + top[1] * k + top[2]), scaled(2 * (top[0] * k * k - top[2])),
            scaled(top[0] * k * k - top[1] * k + top[2]), scaled(2 * (k * k - 1)),
            scaled(k * k - damping * k + 1)};
}

} // namespace

Biquad Biquad::lowPass(double hz, double q) {
    return fromAnalogue(hz, {1, 0, 0}, 1 / q);
}

Biquad Biquad::highPass(double hz, double q) {
    return fromAnalogue(hz, {0, 0, 1}, 1 / q);
}

Biquad Biquad::bandPass(double hz, double q) {
    return fromAnalogue(hz, {0, 1 / q, 0}, 1 / q);
}

Biquad Biquad::bell(double hz, double q, double gainDb) {
    const double root = std::pow(10, gainDb / 40);
    return fromAnalogue(hz, {1, root / q, 1}, 1 / (root * q));
}

void BiquadState::filter(const Biquad& biquad, std::span<float> samples) {
    BiquadState state = *this;
    for (float& sample : samples) {
        const double out = biquad.b0 * double{sample} + biquad.b1 * state.in1_ +
                           biquad.b2 * state.in2_ - biquad.a2 * state.out2_ -
                           biquad.a1 * state.out1_;
        state.in2_ = state.in1_;
        state.in1_ = sample;
        state.out2_ = state.out1_;
        state.out1_ = out;
        sample = static_cast<float>(out);
    }
    *this = state;
}

} // namespace sonomorph::dsp
