#pragma once

#include "core/signal/dsp/Biquad.h"

#include <span>
#include <vector>

// The steady noise behind a voice. Powers come one for each 20 ms.

namespace sonomorph::live {

/// A high-pass that removes mains hum and traffic rumble below the range of a voice.
inline dsp::Biquad rumbleFilter() {
    return dsp::Biquad::highPass(80, 0.7);
}

/// The lowest mean power over `length` steps; infinite if there are too few. Skips the zeros that
/// devices send at first, which are not room noise.
float roomPower(std::span<const float> powers, std::size_t length);

/// Spectral subtraction: attenuates each frequency while it is not clearly above its power in
/// `room`, a recording of the noise alone. Changes nothing if `room` is too short.
std::vector<float> withoutRoom(std::span<const float> samples, std::span<const float> room);

} // namespace sonomorph::live
