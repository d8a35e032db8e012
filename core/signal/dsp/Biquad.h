#pragma once

#include <span>

namespace sonomorph::dsp {

/// The coefficients of a second-order filter at the analysis rate, scaled so that a0 is 1.
struct Biquad {
    float b0 = 1;
    float b1 = 0;
    float b2 = 0;
    float a1 = 0;
    float a2 = 0;

    static Biquad lowPass(double hz, double q);
    static Biquad highPass(double hz, double q);
    static Biquad bandPass(double hz, double q);
    static Biquad bell(double hz, double q, double gainDb);
};

/// The memory of one running filter, whose coefficients may change as it runs.
class BiquadState {
public:
    void filter(const Biquad& biquad, std::span<float> samples);

private:
    double in1_ = 0;
    double in2_ = 0;
    double out1_ = 0;
    double out2_ = 0;
};

} // namespace sonomorph::dsp
