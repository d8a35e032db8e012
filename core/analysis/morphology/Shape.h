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

/// The probability of each class of one profile. Each is kept as its surprisal, -ln p, in a byte,
/// which also tells unlikely classes from very unlikely ones.
struct Chances {
    static constexpr float stepsPerNat = 16;
    static constexpr std::uint8_t impossible = 255;

    std::array<std::uint8_t, maxClassCount> surprisals{impossible, impossible, impossible,
                                                       impossible, impossible, impossible};

    static Chances from(std::span<const float> probabilities);
    /// For a verdict that came without them: the other classes share what it leaves.
    static Chances around(Profile profile, const Verdict& verdict);

    static float chanceOf(float surprisal) { return std::exp(-surprisal / stepsPerNat); }
    float operator[](std::size_t classIndex) const { return chanceOf(surprisals[classIndex]); }
    bool operator==(const Chances&) const = default;
};

/// A sound also answers to a class that is not its likeliest, if that has this probability.
inline constexpr float secondClassChance = 0.35F;

/// How well it then answers that search: as a weak example.
inline float scoreOfSecond(float chance) {
    return 0.1F * chance;
}

/// The moments of a gesture, in order.
struct Timing {
    double onsetS = 0;
    /// What goes on the cut: a hit's attack, a whoosh's top, the end of a riser's build, a downer's
    /// start, or else the loudest moment. A drone has none.
    std::optional<double> peakS;
    double releaseS = 0; ///< where the source stops, and only its room or ring goes on
    double endS = 0;

    Timing shiftedBy(double byS) const {
        return {onsetS + byS, peakS ? std::optional(*peakS + byS) : std::nullopt, releaseS + byS,
                endS + byS};
    }
    bool operator==(const Timing&) const = default;
};

/// The morphological description of a sound or of one event in it.
struct Shape {
    /// None where a profile does not apply: all for silence, and the element's and the gesture if
    /// there is none.
    PerProfile<std::optional<Verdict>> verdicts;
    PerProfile<Chances> chances;
    std::optional<Timing> timing;    ///< none for silence
    std::optional<float> periodS;    ///< of a grain or a repetition
    std::optional<float> attackS;    ///< the time that the attack class follows from
    std::optional<float> noteMidi;   ///< only if one pitch is held; fractional, 69 is A4
    std::optional<TimeSpan> element; ///< the cycle that the element's profiles describe
    /// Negative for a fall. For a swell, its height; for a complex level, its range.
    std::optional<float> changeDb;
    /// Negative for a fall. With one turn, its distance from the ends; with more turns, the range.
    std::optional<float> changeSemitones;

    /// Whether an icon finds it: by its verdict, or by a second class that is nearly as likely.
    bool answersTo(Profile profile, std::size_t classIndex) const;

    /// Drops the verdict of a profile and its chances.
    void forget(Profile profile) {
        verdicts[profile].reset();
        chances[profile] = {};
    }

    bool operator==(const Shape&) const = default;
};

} // namespace sonomorph::morphology
