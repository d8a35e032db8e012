#include "core/analysis/morphology/Strength.h"

#include "core/analysis/morphology/Arc.h"
#include "core/analysis/morphology/Level.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::morphology {
namespace {

/// The changes at which a strength reaches three quarters.
constexpr float markedDb = 24;
constexpr float markedSemitones = 13;
constexpr float markedThrob = 0.2F;
constexpr float markedFlicker = 0.14F;

constexpr float leastMoveSemitones = 3;

/// The share of a contour's variance that a straight line explains.
float straightness(std::span<const float> contour) {
    const float spread = dsp::deviationOf(contour);
    const auto sweep =
        static_cast<float>(dsp::fitLine(contour).slope) * static_cast<float>(contour.size());
    return std::min(sweep * sweep / (12 * spread * spread + 1e-6F), 1.0F);
}

/// 1 for a contour that keeps to its arc and moves evenly along each side; a step or a spike at one
/// end fits an arc too, but is a poor example.
float cleanness(std::span<const float> contour, const Arc& arc) {
    const auto top = static_cast<std::size_t>(arc.turn * static_cast<float>(contour.size()));
    const float evenness = arc.turn * straightness(contour.first(top + 1)) +
                           (1 - arc.turn) * straightness(contour.subspan(top));
    return arc.fit * arc.fit * std::lerp(0.3F, 1.0F, evenness);
}

/// 1 for a turn in the middle between equal sides.
float symmetry(const Arc& arc) {
    const float sides = 2 * std::min(arc.rise, arc.fall) / (arc.rise + arc.fall + 1e-6F);
    return std::sqrt(sides * 4 * arc.turn * (1 - arc.turn));
}

float rangeOf(std::span<const float> contour) {
    const auto [lowest, highest] = std::ranges::minmax(contour);
    return highest - lowest;
}

float netChangeOf(std::span<const float> contour) {
    return static_cast<float>(dsp::fitLine(contour).slope) * static_cast<float>(contour.size());
}

/// The correlation of two contours, or 0 if it is negative.
float concord(std::span<const float> first, std::span<const float> second) {
    std::vector<float> centred(first.size());
    dsp::scaleAndFloor(first, 1, -dsp::meanOf(first), -INFINITY, centred);
    const float covariance = dsp::dot(centred, second) / static_cast<float>(first.size());
    return std::clamp(covariance / (dsp::deviationOf(first) * dsp::deviationOf(second) + 1e-3F),
                      0.0F, 1.0F);
}

/// How alike a sound's spectra must be for its partials to be trusted. A single leap in a short
/// sound is more often a bounce that rings differently than a second note, so it needs more.
float leastLikeness(const Melody& melody) {
    const std::span<const float> path = melody.partials.semitones;
    float leap = 0;
    for (std::size_t point = 2; point < path.size(); ++point) {
        leap = std::max(leap, std::abs(path[point] - path[point - 2]));
    }
    return std::lerp(0.33F, 0.65F, leap / (rangeOf(path) + 1) * (1 - lasting(melody.lengthS, 0.6)));
}

/// Measures a pitch movement on the estimate that shows it best. The strongest region counts least,
/// as it also falls when the highs of a steady sound die first.
Marking markMove(const Melody& melody, bool startsDown, bool turns) {
    const std::vector<float> resonances = dsp::movingMean(melody.resonances.semitones, 1);
    const std::vector<float> strongest = dsp::movingMean(melody.strongest, 1);
    const float tonal =
        std::clamp((melody.partials.likeness - leastLikeness(melody)) / 0.3F, 0.0F, 1.0F);
    const std::array<std::pair<std::span<const float>, float>, 3> accounts{
        {{melody.partials.semitones, tonal},
         {resonances, 0.75F * (1 - tonal * tonal) * concord(resonances, strongest)},
         {strongest, 0.2F * (1 - tonal * tonal) + 0.05F}}};
    Marking best{.clarity = -1};
    for (const auto& [semitones, trust] : accounts) {
        const std::vector<float> contour =
            startsDown ? upsideDown(semitones) : std::vector(semitones.begin(), semitones.end());
        const Arc arc = turns ? fitArc(contour) : fitRise(contour);
        const float change = turns ? (arc.rise + arc.fall) / 2 : arc.rise;
        const float fit = trust * cleanness(contour, arc) * (turns ? symmetry(arc) : 1.0F);
        const float clarity =
            fit * saturated(change * change, leastMoveSemitones * leastMoveSemitones);
        if (clarity > best.clarity) {
            best = {fit * saturated(change, markedSemitones), startsDown ? -change : change,
                    clarity};
        }
    }
    best.strength *= lasting(melody.lengthS, 0.06);
    return best;
}

float pulseStrength(const Pulse& pulse, double lengthS) {
    const float cycles = pulse.periodS > 0 ? static_cast<float>(lengthS / pulse.periodS) : 0.0F;
    return std::clamp(pulse.height, 0.0F, 1.0F) * saturated(pulse.throb, markedThrob) *
           saturated(cycles, 6);
}

} // namespace

Marking markDynamic(const descriptors::Tracks& tracks, TimeSpan core, ClassIndex classIndex) {
    constexpr std::size_t points = 24;
    const std::string_view name = infoOf(Profile::Dynamic).classes[classIndex].name;
    const std::vector<float> powers = dsp::movingMean(descriptors::fineCurve(tracks, core), 4);
    const std::vector<float> levels = relativeDb(dsp::sliceMeans(powers, points), -45);
    const Arc arc = fitArc(levels);
    if (name == "stable") {
        const std::span<const float> inner = std::span(levels).subspan(1, points - 2);
        return {lasting(core.lengthS(), 0.4) / (1 + dsp::deviationOf(inner) / 3),
                netChangeOf(inner)};
    }
    if (name == "complex") {
        return {saturated(arc.misfit, 7) * lasting(core.lengthS(), 0.4), rangeOf(levels)};
    }
    if (name == "impulsive") {
        const double loudS = coreOf(tracks, core, 20).lengthS();
        return {(1 - lasting(loudS, 0.3)) * arc.fit * saturated(arc.fall, markedDb / 2) *
                    (1 - arc.turn),
                -arc.fall};
    }
    const float clean = cleanness(levels, arc) * lasting(core.lengthS(), 0.1);
    if (name == "ascending") {
        return {clean * arc.turn * saturated(arc.rise, markedDb), arc.rise, clean * arc.turn};
    }
    if (name == "descending") {
        return {clean * (1 - arc.turn) * saturated(arc.fall, markedDb), -arc.fall};
    }
    const float heightDb = (arc.rise + arc.fall) / 2;
    return {clean * symmetry(arc) * saturated(heightDb, markedDb), heightDb};
}

Marking markMelodic(const Melody& melody, ClassIndex classIndex) {
    const std::string_view name = infoOf(Profile::Melodic).classes[classIndex].name;
    if (name != "stable" && name != "complex") {
        return markMove(melody, name.starts_with("down"), name.find('-') != std::string_view::npos);
    }
    const std::vector<float> contour = contourOf(melody);
    if (name == "stable") {
        const float stillness = std::clamp(
            std::max(melody.partials.stillness, 0.9F * melody.resonances.stillness), 0.0F, 1.0F);
        return {stillness * lasting(melody.lengthS, 0.3) / (1 + dsp::deviationOf(contour)),
                netChangeOf(contour)};
    }
    const float misfit = std::min(fitArc(contour).misfit, fitArc(upsideDown(contour)).misfit);
    return {saturated(misfit, 2) * std::clamp(melody.partials.likeness / 0.7F, 0.0F, 1.0F) *
                lasting(melody.lengthS, 0.4),
            rangeOf(contour)};
}

float iterationStrength(const Iteration& iteration, ClassIndex classIndex) {
    const float grain = pulseStrength(iteration.grain, iteration.lengthS);
    const float repetition = pulseStrength(iteration.repetition, iteration.lengthS);
    if (classIndex == classNamed(Profile::Iteration, "none")) {
        const auto swells = static_cast<float>(std::max<std::size_t>(iteration.softBeats.count, 1));
        return (1 - std::max(grain, repetition)) * lasting(iteration.lengthS, 0.15) /
               std::sqrt(swells);
    }
    return classIndex == classNamed(Profile::Iteration, "grain") ? grain : repetition;
}

float surfaceStrength(const Morphology& morphology, ClassIndex classIndex) {
    const float roughness = saturated(morphology.flicker, markedFlicker);
    return (classIndex == classNamed(Profile::Surface, "rough") ? roughness : 1 - roughness) *
           lasting(morphology.core.lengthS(), 0.3);
}

float kindStrength(std::span<const float> chances, double lengthS) {
    constexpr float markedLogOdds = 6;
    const std::size_t best = dsp::placeOfMaximum(chances);
    float others = 1e-12F;
    for (std::size_t index = 0; index < chances.size(); ++index) {
        others += index == best ? 0.0F : chances[index];
    }
    return saturated(std::log1p(chances[best] / others), markedLogOdds) * lasting(lengthS, 0.2);
}

} // namespace sonomorph::morphology
