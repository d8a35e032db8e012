#pragma once

#include "core/analysis/morphology/Profile.h"
#include "core/base/TimeSpan.h"

#include <cmath>
#include <limits>
#include <optional>

namespace sonomorph::morphology {

/// The class that a sound was given in one profile.
struct Verdict {
    ClassIndex classIndex = 0;
    float confidence = 0; ///< how likely the class is right, from 0 to 1
    /// How marked and clean an example of the class the sound is, from 0 to 1; NaN if unknown.
    float strength = std::numeric_limits<float>::quiet_NaN();

    bool operator==(const Verdict& other) const {
        return classIndex == other.classIndex && confidence == other.confidence &&
               (strength == other.strength || (std::isnan(strength) && std::isnan(other.strength)));
    }
};

/// How well a sound answers a search for its class, from 0 to 1.
inline float scoreOf(const Verdict& verdict) {
    constexpr float middlingStrength = 0.5F;
    return verdict.confidence *
           (std::isnan(verdict.strength) ? middlingStrength : verdict.strength);
}

/// The morphological description of a sound or of one event in it.
struct Shape {
    /// None where a profile does not apply: all for silence, and the element's if there is none.
    PerProfile<std::optional<Verdict>> verdicts;
    std::optional<float> periodS;    ///< of a grain or a repetition
    std::optional<float> attackS;    ///< the time that the attack class follows from
    std::optional<float> noteMidi;   ///< only if one pitch is held; fractional, 69 is A4
    std::optional<TimeSpan> element; ///< the cycle that the element's profiles describe
    /// Negative for a fall. For a swell, its height; for a complex level, its range.
    std::optional<float> changeDb;
    /// Negative for a fall. With one turn, its distance from the ends; with more turns, the range.
    std::optional<float> changeSemitones;

    bool operator==(const Shape&) const = default;
};

} // namespace sonomorph::morphology
