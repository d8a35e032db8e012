#include "core/analysis/morphology/Judgement.h"

#include "core/analysis/morphology/Cycles.h"
#include "core/analysis/morphology/DynamicFeatures.h"
#include "core/analysis/morphology/Level.h"
#include "core/analysis/morphology/Strength.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::morphology {
namespace {

/// A file that is shorter or fainter than this counts as empty.
constexpr double shortestFileS = 0.005;
constexpr float faintestDbfs = -85;
/// Above this level, strengths no longer depend on the level.
constexpr float wellHeardDbfs = -60;
/// The least strength of a clearly audible sound, so that it ranks above an empty one.
constexpr float leastStrength = 0.04F;

/// The shortest sounds that can have a pitch contour, a pitch movement, a pulse and a surface.
constexpr double shortestContourS = 0.015;
constexpr double shortestMoveS = 0.04;
constexpr double shortestPulseS = 0.12;
constexpr double shortestSurfaceS = 0.06;

constexpr double longestJingleS = 7;
constexpr std::size_t fewestElements = 4;

/// The factor left on the probability of a class that the measurements contradict.
constexpr float negligibleChance = 0.02F;

/// An event may differ in kind from its file only if it is this long and this confident. To count
/// as an effect, it must be longer than a held chord.
constexpr double shortestOwnKindS = 2;
constexpr double shortestOwnEffectS = 10;
constexpr float leastOwnKindConfidence = 0.9F;

/// From 0 for a practically empty sound to 1 for one that is long and loud enough to hear well.
float presenceOf(const descriptors::Tracks& tracks, TimeSpan core) {
    constexpr double clickS = 0.015;
    if (tracks.durationS < shortestFileS) {
        return 0;
    }
    const float peakDbfs = dsp::powerToDb(dsp::peakOf(descriptors::fineCurve(tracks, core)));
    return std::clamp((peakDbfs - faintestDbfs) / (wellHeardDbfs - faintestDbfs), 0.0F, 1.0F) *
           static_cast<float>(1 - std::exp(-core.lengthS() / clickS));
}

/// A model's probabilities with the class priors applied, and `share` moved to the class `name`.
std::vector<float> leaningTo(Profile profile, std::span<const float> chances, std::string_view name,
                             float share) {
    std::vector<float> probabilities = inOpenWorld(profile, chances);
    dsp::scaleAndFloor(probabilities, 1 - share, 0, 0, probabilities);
    probabilities[classNamed(profile, name)] += share;
    return probabilities;
}

/// A pitch movement or a pulse with low confidence and low strength is more often wrong than right.
bool isUnconvincing(const Verdict& verdict) {
    constexpr float sureConfidence = 0.9F;
    constexpr float leastScore = 0.11F;
    return verdict.confidence < sureConfidence && scoreOf(verdict) < leastScore;
}

struct Course {
    std::optional<Verdict> verdict;
    std::optional<float> change;
};

Course judgeLevel(const descriptors::Tracks& tracks, TimeSpan core, std::span<const float> chances,
                  float speech) {
    // Rises are rare, and a step or a late bump is easily mistaken for one, so check the contour.
    constexpr float plainRise = 0.5F;
    std::vector<float> weighted(chances.begin(), chances.end());
    const ClassIndex ascending = classNamed(Profile::Dynamic, "ascending");
    if (weighted[ascending] > negligibleChance) {
        const float seen = markDynamic(tracks, core, ascending).clarity / plainRise;
        weighted[ascending] *= std::clamp(seen * seen * seen, negligibleChance, 1.0F);
    }
    Verdict verdict = verdictFrom(leaningTo(Profile::Dynamic, weighted, "complex", speech));
    const Marking marking = markDynamic(tracks, core, verdict.classIndex);
    verdict.strength = marking.strength;
    return {verdict, marking.change};
}

/// The model reports many false pitch movements, so those that no pitch track shows are discounted.
std::vector<float> withoutUnseenMoves(const Melody& melody, std::span<const float> chances) {
    constexpr float plainClarity = 0.16F;
    std::vector<float> weighted(chances.begin(), chances.end());
    for (std::size_t index = 0; index < weighted.size(); ++index) {
        if (weighted[index] > negligibleChance) {
            const float seen = std::min(
                markMelodic(melody, static_cast<ClassIndex>(index)).clarity / plainClarity, 1.0F);
            weighted[index] *= std::max(seen * seen, negligibleChance);
        }
    }
    return weighted;
}

Course judgePitch(const Melody& melody, std::span<const float> chances, float speech) {
    const ClassIndex stable = classNamed(Profile::Melodic, "stable");
    const ClassIndex complex = classNamed(Profile::Melodic, "complex");
    const auto courseOf = [&](Verdict verdict) -> Course {
        if (melody.lengthS < (verdict.classIndex == stable ? shortestContourS : shortestMoveS)) {
            return {};
        }
        const Marking marking = markMelodic(melody, verdict.classIndex);
        verdict.strength = marking.strength;
        return {verdict, marking.change};
    };
    const std::vector<float> probabilities =
        leaningTo(Profile::Melodic, withoutUnseenMoves(melody, chances), "complex", speech);
    const Course likeliest = courseOf(verdictFrom(probabilities));
    if (!likeliest.verdict || !isUnconvincing(*likeliest.verdict)) {
        return likeliest;
    }
    const ClassIndex plain = probabilities[stable] >= probabilities[complex] ? stable : complex;
    return courseOf({plain, probabilities[plain]});
}

/// Clean hits in groups of two or three, which count neither as a pulse nor as a rough surface.
bool isGallop(const Iteration& iteration) {
    constexpr float hitsThrob = 0.3F;
    return iteration.fastBeats.count >= fewestElements &&
           iteration.fastBeats.longestRun < fewestElements && iteration.grain.throb > hitsThrob;
}

/// Discounts pulses that are too shallow to hear. A repetition must also have room for four
/// elements, and separate them more deeply than a tremolo does.
std::vector<float> withoutUnheardPulses(const Iteration& iteration,
                                        std::span<const float> chances) {
    constexpr float grainThrob = 0.06F;
    constexpr float tremoloThrob = 0.12F;
    constexpr float repetitionThrob = 0.2F;
    constexpr float fewestCycles = 3.6F;
    const float heard =
        iteration.fastBeats.count >= fewestElements ? 1 : iteration.grain.throb / grainThrob;
    float parted =
        iteration.hardBeats.count >= fewestElements
            ? 1
            : (iteration.repetition.throb - tremoloThrob) / (repetitionThrob - tremoloThrob);
    if (std::max(iteration.softBeats.count, iteration.hardBeats.count) < fewestElements &&
        iteration.lengthS < fewestCycles * repetitionPeriodS(iteration)) {
        parted = 0;
    }
    std::vector<float> weighted(chances.begin(), chances.end());
    weighted[classNamed(Profile::Iteration, "grain")] *=
        isGallop(iteration) ? negligibleChance * negligibleChance
                            : std::clamp(heard * heard, negligibleChance, 1.0F);
    weighted[classNamed(Profile::Iteration, "repetition")] *=
        std::clamp(parted, negligibleChance, 1.0F);
    return weighted;
}

Verdict judgePulse(const Iteration& iteration, std::span<const float> chances, float noneShare) {
    const std::vector<float> probabilities =
        leaningTo(Profile::Iteration, withoutUnheardPulses(iteration, chances), "none", noneShare);
    Verdict verdict = verdictFrom(probabilities);
    verdict.strength = iterationStrength(iteration, verdict.classIndex);
    const ClassIndex none = classNamed(Profile::Iteration, "none");
    return isUnconvincing(verdict)
               ? Verdict{none, probabilities[none], iterationStrength(iteration, none)}
               : verdict;
}

void describeElement(Recording& recording, TimeSpan core, const ProfileModels& models,
                     Shape& shape) {
    const descriptors::Tracks& tracks = recording.tracks;
    const TimeSpan element =
        coreOf(tracks, typicalCycle(tracks, locateCycles(tracks, core, *shape.periodS)));
    const Melody melody = traceMelody(recording, element);
    shape.element = element;
    shape.verdicts[Profile::ElementDynamic] =
        judgeLevel(tracks, element,
                   models[Profile::Dynamic]->probabilities(dynamicFeatures(tracks, element)), 0)
            .verdict;
    shape.verdicts[Profile::ElementMelodic] =
        judgePitch(melody, models[Profile::Melodic]->probabilities(melodicFeatures(melody)), 0)
            .verdict;
}

void judgeCourse(Recording& recording, const Morphology& morphology, const ProfileModels& models,
                 Shape& shape) {
    const std::vector<float> kinds = inOpenWorld(Profile::Kind, morphology.chances[Profile::Kind]);
    const float speech = kinds[classNamed(Profile::Kind, "voice")];
    // A jingle or a loop may have one shape, but longer music is treated like speech.
    const auto pieceShare = static_cast<float>(
        std::clamp((morphology.core.lengthS() - longestJingleS) / longestJingleS, 0.0, 1.0));
    const float phrases = speech + pieceShare * kinds[classNamed(Profile::Kind, "music")];
    const Course level =
        judgeLevel(recording.tracks, morphology.core, morphology.chances[Profile::Dynamic], speech);
    shape.verdicts[Profile::Dynamic] = level.verdict;
    shape.changeDb = level.change;
    const Course pitch =
        judgePitch(morphology.melody, morphology.chances[Profile::Melodic], phrases);
    shape.verdicts[Profile::Melodic] = pitch.verdict;
    shape.changeSemitones = pitch.change;

    const Verdict iteration =
        judgePulse(morphology.iteration, morphology.chances[Profile::Iteration],
                   morphology.core.lengthS() < shortestPulseS ? 1 : phrases);
    shape.verdicts[Profile::Iteration] = iteration;
    shape.periodS = periodFor(morphology.iteration, iteration.classIndex);
    if (shape.periodS && iteration.classIndex == classNamed(Profile::Iteration, "repetition")) {
        describeElement(recording, morphology.core, models, shape);
    }
    if (morphology.core.lengthS() >= shortestSurfaceS) {
        Verdict surface =
            verdictFrom(leaningTo(Profile::Surface, morphology.chances[Profile::Surface], "smooth",
                                  isGallop(morphology.iteration) ? 1 : speech));
        surface.strength = surfaceStrength(morphology, surface.classIndex);
        shape.verdicts[Profile::Surface] = surface;
    }
}

} // namespace

Shape shapeOf(Recording& recording, const Morphology& morphology, const ProfileModels& models) {
    Shape shape;
    const float presence = presenceOf(recording.tracks, morphology.core);
    Verdict kind{classNamed(Profile::Kind, "effect"), 1, 0};
    if (presence > 0) {
        const std::vector<float> chances =
            inOpenWorld(Profile::Kind, morphology.chances[Profile::Kind]);
        kind = verdictFrom(chances);
        kind.strength = kindStrength(chances, morphology.core.lengthS());
        judgeCourse(recording, morphology, models, shape);
    }
    shape.verdicts[Profile::Kind] = kind;
    Traits traits = morphology.traits;
    if (kind.classIndex != classNamed(Profile::Kind, "effect")) {
        // Syllables and beats are not vibrato or tremolo.
        traits.vibrato = traits.tremolo = 0;
    }
    judgeTraits(traits, shape);
    for (std::optional<Verdict>& verdict : shape.verdicts.values) {
        if (verdict) {
            verdict->strength = presence * std::lerp(leastStrength, 1.0F,
                                                     std::clamp(verdict->strength, 0.0F, 1.0F));
        }
    }
    return shape;
}

void placeInBed(Shape& event, float salience) {
    constexpr float leastShapedSalience = 5;
    constexpr float plainSalience = 10;
    if (salience < leastShapedSalience) {
        for (const Profile profile :
             {Profile::Dynamic, Profile::Melodic, Profile::Iteration, Profile::Texture,
              Profile::Surface, Profile::ElementDynamic, Profile::ElementMelodic}) {
            event.verdicts[profile].reset();
        }
        event.changeDb = event.changeSemitones = event.periodS = std::nullopt;
        event.element.reset();
    }
    for (std::optional<Verdict>& verdict : event.verdicts.values) {
        if (verdict) {
            verdict->strength *= std::min(salience / plainSalience, 1.0F);
        }
    }
}

void placeInWhole(Shape& event, TimeSpan span, const Shape& whole) {
    const Verdict own = *event.verdicts[Profile::Kind];
    const Verdict kind = *whole.verdicts[Profile::Kind];
    const ClassIndex effect = classNamed(Profile::Kind, "effect");
    const double shortestS = own.classIndex == effect ? shortestOwnEffectS : shortestOwnKindS;
    if (own.classIndex != kind.classIndex && span.lengthS() >= shortestS &&
        own.confidence >= leastOwnKindConfidence) {
        return;
    }
    if (kind.classIndex == effect) {
        event.verdicts[Profile::Kind] = own.classIndex == kind.classIndex ? own : kind;
        return;
    }
    for (const Profile profile : {Profile::Kind, Profile::Dynamic, Profile::Melodic,
                                  Profile::Iteration, Profile::Texture, Profile::Surface}) {
        event.verdicts[profile] = whole.verdicts[profile];
    }
    event.changeDb = whole.changeDb;
    event.changeSemitones = whole.changeSemitones;
    event.periodS = whole.periodS;
    event.element.reset();
    event.verdicts[Profile::ElementDynamic].reset();
    event.verdicts[Profile::ElementMelodic].reset();
}

} // namespace sonomorph::morphology
