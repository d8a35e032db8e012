#include "core/analysis/morphology/Judgement.h"

#include "core/analysis/morphology/Cycles.h"
#include "core/analysis/morphology/DynamicFeatures.h"
#include "core/analysis/morphology/Gesture.h"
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

/// The outcome for one modelled profile.
struct Course {
    std::optional<Verdict> verdict;
    Chances chances;
    std::optional<float> change;

    /// Returns the change.
    std::optional<float> storeIn(Shape& shape, Profile profile) const {
        shape.verdicts[profile] = verdict;
        shape.chances[profile] = chances;
        return change;
    }
};

Course courseOf(std::span<const float> probabilities) {
    return {verdictFrom(probabilities), Chances::from(probabilities)};
}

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
    Course course = courseOf(leaningTo(Profile::Dynamic, weighted, "complex", speech));
    const Marking marking = markDynamic(tracks, core, course.verdict->classIndex);
    course.verdict->strength = marking.strength;
    course.change = marking.change;
    return course;
}

/// The model reports many false pitch movements, so those that no pitch track shows are discounted.
std::vector<float> withoutUnseenMoves(const Melody& melody, std::span<const float> chances) {
    constexpr float plainClarity = 0.09F;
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
    Course course = courseOf(
        leaningTo(Profile::Melodic, withoutUnseenMoves(melody, chances), "complex", speech));
    const bool isStable = course.verdict->classIndex == classNamed(Profile::Melodic, "stable");
    if (melody.lengthS < (isStable ? shortestContourS : shortestMoveS)) {
        return {};
    }
    const Marking marking = markMelodic(melody, course.verdict->classIndex);
    course.verdict->strength = marking.strength;
    course.change = marking.change;
    return course;
}

/// Clean hits in groups of two or three, which count neither as a pulse nor as a rough surface.
bool isGallop(const Iteration& iteration) {
    constexpr float hitsThrob = 0.3F;
    return iteration.fastBeats.count >= fewestElements &&
           iteration.fastBeats.longestRun < fewestElements && iteration.grain.throb > hitsThrob;
}

/// A grain must be deep enough to hear, and no gallop. A repetition must be so too, if only in one
/// band as with crickets, and in a tone deeper than a tremolo. It needs four even beats, or else a
/// clear period with room for four elements.
std::vector<float> withoutBrokenPulses(const Iteration& iteration, float tonalness,
                                       std::span<const float> chances) {
    constexpr float fewestCycles = 3.6F;
    constexpr float mostUnevenness = 0.5F;
    constexpr float clearHeight = 0.3F;
    const auto areEven = [](const Beats& beats) -> bool {
        return beats.longestRun >= fewestElements && beats.unevenness < mostUnevenness;
    };
    const bool isIrregular =
        iteration.hardBeats.count >= fewestElements && iteration.repetition.height < clearHeight;
    std::vector<float> weighted(chances.begin(), chances.end());
    const auto heard = [](float depth, float shallowest, float clear) -> float {
        return std::clamp((depth - shallowest) / (clear - shallowest), negligibleChance, 1.0F);
    };
    if (isGallop(iteration)) {
        weighted[classNamed(Profile::Iteration, "grain")] *= negligibleChance * negligibleChance;
    } else if (iteration.fastBeats.count < fewestElements) {
        weighted[classNamed(Profile::Iteration, "grain")] *=
            heard(iteration.grain.bandThrob, 0.04F, 0.12F);
    }
    if (iteration.hardBeats.count < fewestElements) {
        weighted[classNamed(Profile::Iteration, "repetition")] *=
            heard(iteration.repetition.bandThrob - 0.12F * tonalness, 0.07F, 0.15F);
    }
    if (!areEven(iteration.softBeats) && !areEven(iteration.hardBeats) &&
        (isIrregular || iteration.lengthS < fewestCycles * repetitionPeriodS(iteration))) {
        weighted[classNamed(Profile::Iteration, "repetition")] *= negligibleChance;
    }
    return weighted;
}

Course judgePulse(const Morphology& morphology, std::span<const float> chances, float noneShare) {
    const Iteration& iteration = morphology.iteration;
    Course course = courseOf(leaningTo(
        Profile::Iteration, withoutBrokenPulses(iteration, morphology.traits.tonalness, chances),
        "none", noneShare));
    course.verdict->strength = iterationStrength(iteration, course.verdict->classIndex);
    return course;
}

/// A gesture that is nearly as likely as none still counts.
Course judgeGesture(const descriptors::Tracks& tracks, const Morphology& morphology, float speech) {
    std::vector<float> probabilities =
        inOpenWorld(Profile::Gesture, morphology.chances[Profile::Gesture]);
    dsp::scaleAndFloor(probabilities, 1 - speech, 0, 0, probabilities);
    Course course = courseOf(std::span(probabilities).first(noGesture));
    if (course.verdict->confidence <
        std::min(secondClassChance, probabilities[noGesture] + speech)) {
        course.verdict.reset();
    } else {
        course.verdict->strength = gestureStrength(tracks, morphology, course.verdict->classIndex);
    }
    return course;
}

void describeElement(Recording& recording, TimeSpan core, const ProfileModels& models,
                     Shape& shape) {
    const descriptors::Tracks& tracks = recording.tracks;
    const TimeSpan element =
        coreOf(tracks, typicalCycle(tracks, locateCycles(tracks, core, *shape.periodS)));
    const Melody melody = traceMelody(recording, element);
    shape.element = element;
    judgeLevel(tracks, element,
               models[Profile::Dynamic]->probabilities(dynamicFeatures(tracks, element)), 0)
        .storeIn(shape, Profile::ElementDynamic);
    judgePitch(melody, models[Profile::Melodic]->probabilities(melodicFeatures(melody)), 0)
        .storeIn(shape, Profile::ElementMelodic);
}

void judgeCourse(Recording& recording, const Morphology& morphology, const ProfileModels& models,
                 Shape& shape) {
    const std::vector<float> kinds = inOpenWorld(Profile::Kind, morphology.chances[Profile::Kind]);
    // Chirps and blasts often sound a little like words, so only a clear voice overrules a shape.
    const float speech =
        std::clamp((kinds[classNamed(Profile::Kind, "voice")] - 0.5F) / 0.45F, 0.0F, 1.0F);
    // A jingle or a loop may have one shape, but longer music is treated like speech.
    const auto pieceShare = static_cast<float>(
        std::clamp((morphology.core.lengthS() - longestJingleS) / longestJingleS, 0.0, 1.0));
    const float phrases = speech + pieceShare * kinds[classNamed(Profile::Kind, "music")];
    const TimeSpan body = morphology.body.span;
    judgeGesture(recording.tracks, morphology, speech).storeIn(shape, Profile::Gesture);
    shape.changeDb =
        judgeLevel(recording.tracks, body, morphology.chances[Profile::Dynamic], speech)
            .storeIn(shape, Profile::Dynamic);
    // A sweep of noise looks much like highs that die first, unless it makes a gesture.
    std::vector<float> moves = morphology.chances[Profile::Melodic];
    for (const auto& [move, gesture] : {std::pair{"up", "riser"}, std::pair{"down", "downer"}}) {
        constexpr float largestFavour = 12;
        const float chance = shape.chances[Profile::Gesture][classNamed(Profile::Gesture, gesture)];
        moves[classNamed(Profile::Melodic, move)] *= 1 + largestFavour * chance * chance;
    }
    shape.changeSemitones =
        judgePitch(morphology.melody, moves, phrases).storeIn(shape, Profile::Melodic);

    judgePulse(morphology, morphology.chances[Profile::Iteration],
               body.lengthS() < shortestPulseS ? 1 : phrases)
        .storeIn(shape, Profile::Iteration);
    const ClassIndex iteration = shape.verdicts[Profile::Iteration]->classIndex;
    shape.periodS = periodFor(morphology.iteration, iteration);
    if (shape.periodS && iteration == classNamed(Profile::Iteration, "repetition")) {
        describeElement(recording, body, models, shape);
    }
    if (body.lengthS() >= shortestSurfaceS) {
        Course surface = courseOf(leaningTo(Profile::Surface, morphology.chances[Profile::Surface],
                                            "smooth", isGallop(morphology.iteration) ? 1 : speech));
        surface.verdict->strength = surfaceStrength(morphology, surface.verdict->classIndex);
        surface.storeIn(shape, Profile::Surface);
    }
}

} // namespace

Shape shapeOf(Recording& recording, TimeSpan span, const Morphology& morphology,
              const ProfileModels& models) {
    Shape shape;
    const float presence = presenceOf(recording.tracks, morphology.core);
    Verdict kind{classNamed(Profile::Kind, "effect"), 1, 0};
    shape.chances[Profile::Kind] = Chances::around(Profile::Kind, kind);
    if (presence > 0) {
        const std::vector<float> chances =
            inOpenWorld(Profile::Kind, morphology.chances[Profile::Kind]);
        kind = verdictFrom(chances);
        shape.chances[Profile::Kind] = Chances::from(chances);
        kind.strength = kindStrength(chances, morphology.core.lengthS());
        judgeCourse(recording, morphology, models, shape);
    }
    shape.verdicts[Profile::Kind] = kind;
    shape.timing = timingOf(recording.tracks, span, morphology, shape);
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
        for (const Profile profile : {Profile::Dynamic, Profile::Melodic, Profile::Iteration,
                                      Profile::Texture, Profile::Surface, Profile::ElementDynamic,
                                      Profile::ElementMelodic, Profile::Gesture}) {
            event.forget(profile);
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
        const Shape& judge = own.classIndex == effect ? event : whole;
        event.verdicts[Profile::Kind] = judge.verdicts[Profile::Kind];
        event.chances[Profile::Kind] = judge.chances[Profile::Kind];
        return;
    }
    for (const Profile profile :
         {Profile::Kind, Profile::Dynamic, Profile::Melodic, Profile::Iteration, Profile::Texture,
          Profile::Surface, Profile::Gesture}) {
        event.verdicts[profile] = whole.verdicts[profile];
        event.chances[profile] = whole.chances[profile];
    }
    event.changeDb = whole.changeDb;
    event.changeSemitones = whole.changeSemitones;
    event.periodS = whole.periodS;
    event.element.reset();
    event.forget(Profile::ElementDynamic);
    event.forget(Profile::ElementMelodic);
}

} // namespace sonomorph::morphology
