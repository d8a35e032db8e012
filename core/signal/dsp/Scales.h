#pragma once

#include <algorithm>
#include <cmath>

// Conversions between the scales of frequency and of level.

namespace sonomorph::dsp {

inline double hzToMel(double hz) {
    return 2595 * std::log10(1 + hz / 700);
}

inline double melToHz(double mel) {
    return 700 * (std::pow(10, mel / 2595) - 1);
}

inline double hzToBark(double hz) {
    return 13 * std::atan(0.00076 * hz) + 3.5 * std::atan(hz * hz / (7500.0 * 7500.0));
}

inline float hzToMidi(float hz) {
    return 69 + 12 * std::log2(hz / 440);
}

/// No lower than -300 dB, so that silence has a level.
inline float powerToDb(float power) {
    return 3.0103F * std::log2(std::max(power, 1e-30F));
}

inline float dbToPower(float db) {
    return std::exp2(db / 3.0103F);
}

inline float dbToAmplitude(float db) {
    return dbToPower(db / 2);
}

/// The gain of the outer and middle ear in the PEAQ model (ITU-R BS.1387), for `hz` above 0.
inline double earGainDb(double hz) {
    const double khz = hz / 1000;
    return -2.184 * std::pow(khz, -0.8) + 6.5 * std::exp(-0.6 * (khz - 3.3) * (khz - 3.3)) -
           0.001 * std::pow(khz, 3.6);
}

} // namespace sonomorph::dsp
