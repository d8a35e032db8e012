#pragma once

#include "tests/support/Signals.h"

#include <cstdint>
#include <string_view>

namespace sonomorph::testing {

/// A made-up voice that imitates a shape, given by the names of its classes.
struct Imitated {
    std::string_view dynamic = "stable";
    std::string_view melodic = "stable";
    std::string_view iteration = "none";
    bool isHiss = false; ///< or else a hum
};

/// The seed chooses the length, register, vowel, wobble and breath, the room with its echo, noise
/// and mains hum, and whether a gasp or a click lies beside the sound. It shares nothing with the
/// sounds that the models are fitted on.
Samples imitation(const Imitated& shape, std::uint64_t seed);

} // namespace sonomorph::testing
