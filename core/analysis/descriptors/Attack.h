#pragma once

#include <optional>
#include <span>

namespace sonomorph::descriptors {

struct Attack {
    double startS = 0;
    double endS = 0;
    /// The mean slope of the envelope, as a share of its maximum (Peeters 2004, 3.1.2.3).
    double increasePerS = 0;

    double lengthS() const { return endS - startS; }
};

/// The attack by the weakest-effort method (Peeters 2004, 3.1.2.1), from mean squares at
/// `powerRateHz`; none for silence. The envelope is first smoothed over 100 ms, then over less and
/// less until the smoothing is short against the attack, down to 1 ms.
std::optional<Attack> findAttack(std::span<const float> powers);

} // namespace sonomorph::descriptors
