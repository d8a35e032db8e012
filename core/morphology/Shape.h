#pragma once

#include "core/base/TimeSpan.h"
#include "core/morphology/Profile.h"

#include <optional>

namespace sonomorph::morphology {

/// The class that a sound was given in one profile.
struct Verdict {
    ClassIndex classIndex = 0;
    float confidence = 0; ///< 0 to 1

    bool operator==(const Verdict&) const = default;
};

/// The morphological description of a sound or of one event in it.
struct Shape {
    /// None where a profile does not apply: all of them for silence, the element's without one.
    PerProfile<std::optional<Verdict>> verdicts;
    std::optional<float> periodS;    ///< of a grain or a repetition
    std::optional<float> attackS;    ///< the time that the attack class follows from
    std::optional<float> noteMidi;   ///< only if one pitch is held; fractional, 69 is A4
    std::optional<TimeSpan> element; ///< the cycle that the element's profiles describe

    bool operator==(const Shape&) const = default;
};

} // namespace sonomorph::morphology
