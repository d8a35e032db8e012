#pragma once

#include "core/signal/dsp/Biquad.h"

#include <span>
#include <vector>

// The steady noise behind a voice. Powers come one for each 20 ms.

namespace sonomorph::live {

/// Takes away the mains and the traffic below any voice.
inline dsp::Biquad rumbleFilter() {
    return dsp::Biquad::highPass(80, 0.7);
}

/// The lowest power that lasts `length` steps; infinite if there are too few. Devices start with
/// zeros, which say nothing of the room and are passed over.
float roomPower(std::span<const float> powers, std::size_t length);

/// Turns each frequency down for as long as it is not clearly above its power in `room`, a
/// recording of the noise alone. With too little of that, nothing changes.
std::vector<float> withoutRoom(std::span<const float> samples, std::span<const float> room);

} // namespace sonomorph::live
