#include "core/analysis/morphology/Gesture.h"

#include "core/analysis/morphology/Arc.h"
#include "core/analysis/morphology/Level.h"
#include "core/analysis/morphology/Strength.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::morphology {
namespace {

enum Gesture : ClassIndex { Riser, Downer, Whoosh, Hit, Drone };

/// A contour's outline about its mean, and how far and how cleanly it rises, falls or turns.
void addSweep(Features& features, std::span<const float> contour, float unit) {
    const std::vector<float> outline = dsp::sliceMeans(contour, 24);
    const float mean = dsp::meanOf(outline);
    for (const float value : dsp::sliceMeans(outline, 6)) {
        features.push_back(std::asinh((value - mean) / unit));
    }
    const Arc rise = fitRise(outline);
    const Arc fall = fitRise(upsideDown(outline));
    const Arc arch = fitArc(outline);
    append(features, {std::asinh(rise.rise / unit), rise.fit, std::asinh(fall.rise / unit),
                      fall.fit, arch.fit, arch.turn, std::asinh(arch.misfit / unit)});
}

/// The centroid of the bands' loudness in each slice, in bands, which are about an octave wide.
std::vector<float> bandCentroids(const BandEnvelopes& envelopes, std::size_t slices) {
    std::vector<float> sums(slices, 1e-9F);
    std::vector<float> moments(slices);
    for (std::size_t band = 1; band < envelopes.size(); ++band) {
        std::vector<float> weights = dsp::sliceMeans(envelopes[band], slices);
        dsp::multiply(weights, weights, weights);
        dsp::addScaled(weights, 1, sums);
        dsp::addScaled(weights, static_cast<float>(band), moments);
    }
    std::ranges::transform(moments, sums, moments.begin(), std::divides());
    return moments;
}

/// The modulation spectrum of the loudness in each third of the body, from about 60 Hz down to 1
/// Hz in octaves, and the count of pulses. A pulse that speeds up moves through these bands.
void addPulseRates(Features& features, const std::vector<float>& levelsDb) {
    std::vector<float> finer = levelsDb;
    for (std::size_t reach = 4; reach <= 128; reach *= 2) {
        std::vector<float> coarser = dsp::movingMean(finer, reach);
        dsp::addScaled(coarser, -1, finer);
        dsp::multiply(finer, finer, finer);
        for (const float power : dsp::sliceMeans(finer, 3)) {
            features.push_back(std::log(power + 0.1F));
        }
        finer = std::move(coarser);
    }
    const std::vector<float> smooth = dsp::movingMean(levelsDb, 3);
    const std::size_t half = (smooth.size() + 1) / 2;
    for (const float depthDb : {5.0F, 10.0F}) {
        const auto early = static_cast<float>(countLegs(std::span(smooth).first(half), depthDb));
        const auto late = static_cast<float>(countLegs(std::span(smooth).last(half), depthDb));
        append(features, {std::log(early + late + 1), std::log((late + 2) / (early + 2))});
    }
}

double timeOfStep(TimeSpan span, std::size_t step) {
    return fineStretch(span, step, step).startS;
}

struct Jump {
    double timeS = 0;
    float size = 0; ///< as a share of the highest loudness
};

/// The largest jump in loudness up to the top: the mean of 15 ms less that of the 15 ms before.
Jump attackOf(const Body& body) {
    constexpr std::size_t window = 7;
    std::vector<float> loudness = loudnessDb(body.envelopes, 0);
    dsp::exponentials(loudness, 0.08F, loudness);
    loudness.resize(dsp::placeOfMaximum(dsp::movingMean(loudness, window)) + 1 + window);
    loudness.insert(loudness.begin(), window, 0.0F);
    std::vector<float> jumps(loudness.size() - 2 * window);
    for (std::size_t step = 0; step < jumps.size(); ++step) {
        jumps[step] =
            dsp::sum({&loudness[step + window], window}) - dsp::sum({&loudness[step], window});
    }
    const std::size_t largest = dsp::placeOfMaximum(jumps);
    return {timeOfStep(body.span, largest), jumps[largest] / window};
}

std::size_t loudestStepOf(std::span<const float> powers) {
    return dsp::placeOfMaximum(dsp::movingMean(powers, 4));
}

/// The top of the level, smoothed in proportion to the time that it takes to get there.
double topTimeOf(const descriptors::Tracks& tracks, TimeSpan core) {
    const std::vector<float> powers = descriptors::fineCurve(tracks, core);
    const std::size_t reach = std::clamp<std::size_t>(loudestStepOf(powers) / 14, 3, 200);
    return timeOfStep(core,
                      dsp::placeOfMaximum(dsp::movingMean(dsp::movingMean(powers, reach), reach)));
}

} // namespace

Features gestureFeatures(const Morphology& morphology, const Tones& tones) {
    const Body& body = morphology.body;
    const Melody& melody = morphology.melody;
    const Iteration& iteration = morphology.iteration;
    const Jump attack = attackOf(body);
    const double leadS = body.kneeS - morphology.core.startS;
    Features features = morphology.features[Profile::Dynamic];
    append(features,
           {logSeconds(leadS), logSeconds(morphology.core.endS - body.kneeS),
            static_cast<float>(leadS / body.span.lengthS()), body.kneeDb, saturated(body.stepDb, 8),
            logSeconds(attack.timeS - body.span.startS), attack.size});

    // How it starts, on a fixed scale of time: a hit is at full loudness at once.
    const std::vector<float> levelsDb = loudnessDb(body.envelopes, 1);
    for (const std::size_t steps : {3U, 7U, 15U, 30U, 60U, 120U}) {
        features.push_back(std::ranges::max(
            std::span(levelsDb).first(std::min<std::size_t>(steps, levelsDb.size()))));
    }
    append(features, dsp::sliceMeans(levelsDb, 8));
    addPulseRates(features, levelsDb);

    const std::vector<float> centroids = bandCentroids(body.envelopes, 24);
    addSweep(features, centroids, 0.3F);
    for (const std::vector<float>* contour :
         {&melody.partials.semitones, &melody.resonances.semitones, &melody.strongest,
          &melody.centroid}) {
        addSweep(features, *contour, 3);
    }
    for (const Drift* drift : {&melody.partials, &melody.resonances}) {
        append(features, {drift->likeness, drift->stillness, saturated(drift->misfit, 1.5F)});
        for (const std::array<float, 4>& quarters : drift->leanings) {
            append(features, {saturated(quarters[0] + quarters[1], 0.6F),
                              saturated(quarters[2] + quarters[3], 0.6F)});
        }
    }
    append(features, {dsp::meanOf(centroids), tones.share, iteration.grain.height,
                      std::log(iteration.grain.throb + 0.01F), iteration.repetition.height,
                      std::log(iteration.repetition.throb + 0.01F)});
    return features;
}

float gestureStrength(const descriptors::Tracks& tracks, const Morphology& morphology,
                      ClassIndex gesture) {
    const auto level = [&](std::string_view name) -> float {
        return markDynamic(tracks, morphology.body.span, classNamed(Profile::Dynamic, name))
            .strength;
    };
    const auto pitch = [&](std::string_view name) -> float {
        return markMelodic(morphology.melody, classNamed(Profile::Melodic, name)).strength;
    };
    const double lengthS = morphology.body.span.lengthS();
    // The level and the pitch show only some of the ways to make a gesture, so none scores 0.
    const auto marked = [](float strength) { return std::lerp(0.25F, 1.0F, strength); };
    switch (gesture) {
    case Riser:
        return marked(1 - (1 - level("ascending")) * (1 - pitch("up"))) * lasting(lengthS, 0.6);
    case Downer:
        return marked(pitch("down")) * lasting(lengthS, 0.6);
    case Whoosh:
        return marked(level("ascending-descending")) * (1 - morphology.traits.tonalness / 2);
    case Hit:
        return marked(std::max(level("impulsive"), level("descending"))) *
               (1 - lasting(morphology.traits.attackS, 0.06)) * lasting(lengthS, 0.04);
    default:
        return marked(level("stable")) * lasting(lengthS, 2);
    }
}

Timing timingOf(const descriptors::Tracks& tracks, TimeSpan span, const Morphology& morphology,
                const Shape& shape) {
    const std::optional<Verdict>& verdict = shape.verdicts[Profile::Gesture];
    const ClassIndex gesture = verdict ? verdict->classIndex : noGesture;
    constexpr float fadeInRangeDb = 50;
    constexpr float startRangeDb = 15;
    constexpr float topRangeDb = 4;
    const TimeSpan core = morphology.core;
    const Body& body = morphology.body;
    const bool fadesIn = gesture == Riser || gesture == Whoosh;
    Timing timing{fadesIn ? coreOf(tracks, span, fadeInRangeDb).startS : core.startS, std::nullopt,
                  body.kneeS, span.endS};
    // A riser or a whoosh that may end in a hit peaks at that.
    constexpr float leastHitChance = 0.15F;
    constexpr float leastJump = 0.25F;
    const bool mayStrike =
        gesture == Hit || (fadesIn && shape.chances[Profile::Gesture][Hit] >= leastHitChance);
    const Jump attack = mayStrike ? attackOf(body) : Jump();
    const bool strikes = gesture == Hit || attack.size >= leastJump;
    if (strikes && core.lengthS() <= longestEnvelopesS) {
        timing.peakS = attack.timeS;
    } else if (gesture == Riser) {
        timing.peakS = body.kneeS;
    } else if (gesture == Downer) {
        timing.peakS = coreOf(tracks, core, startRangeDb).startS;
    } else if (gesture == Whoosh) {
        timing.peakS = topTimeOf(tracks, core);
    } else if (gesture != Drone) {
        timing.peakS = timeOfStep(core, loudestStepOf(descriptors::fineCurve(tracks, core)));
    }
    if (gesture == Hit || gesture == Whoosh) {
        timing.releaseS = coreOf(tracks, core, topRangeDb).endS;
    }
    timing.onsetS = std::clamp(timing.onsetS, span.startS, span.endS);
    if (timing.peakS) {
        timing.peakS = std::clamp(*timing.peakS, timing.onsetS, span.endS);
    }
    timing.releaseS = std::clamp(timing.releaseS, timing.peakS.value_or(timing.onsetS), span.endS);
    return timing;
}

PartTracks tracksOf(const descriptors::Tracks& tracks, const Melody& melody, const Timing& timing) {
    constexpr std::size_t points = PartTracks::points;
    const TimeSpan span{timing.onsetS, timing.endS};
    PartTracks thin;
    const auto store = [&thin](Track track, std::span<const float> values, float scale,
                               float offset) {
        std::ranges::transform(values, thin[track].begin(), [=](float value) {
            return static_cast<std::uint8_t>(
                std::fmin(std::fmax(value * scale + offset + 0.5F, 0), 255));
        });
    };
    store(
        Track::Level,
        relativeDb(
            dsp::sliceMeans(dsp::movingMean(descriptors::fineCurve(tracks, span), 2), points), -90),
        PartTracks::stepsPerDb, 255);

    const std::vector<float> contour = contourOf(melody);
    const double reachS = melody.lengthS / snapshotCount + span.lengthS() / points;
    std::vector<float> curve(points);
    for (std::size_t point = 0; point < points; ++point) {
        const double timeS =
            span.startS + span.lengthS() * (static_cast<double>(point) + 0.5) / points;
        const auto next =
            std::upper_bound(melody.timesS.begin() + 1, melody.timesS.end() - 1, timeS);
        const double share = std::clamp((timeS - next[-1]) / (*next - next[-1] + 1e-9), 0.0, 1.0);
        const bool isTraced =
            timeS > melody.timesS.front() - reachS && timeS < melody.timesS.back() + reachS;
        curve[point] =
            isTraced ? std::max(dsp::interpolate(
                                    contour,
                                    static_cast<double>(next - melody.timesS.begin() - 1) + share),
                                1.0F)
                     : 0;
    }
    store(Track::Pitch, curve, PartTracks::stepsPerSemitone, 0);

    // Frames count by their loudness, so that the gaps of a pulse do not.
    const std::vector<float> weights = dsp::sliceMeans(
        descriptors::frameCurve(tracks, span, &descriptors::FrameTrace::loudness), points);
    curve = dsp::sliceMeans(descriptors::frameCurve(tracks, span,
                                                    [](const descriptors::FrameTrace& frame) {
                                                        return frame.loudness *
                                                               frame.heardCentreOctaves;
                                                    }),
                            points);
    std::ranges::transform(curve, weights, curve.begin(),
                           [](float sum, float weight) { return sum / (weight + 1e-20F); });
    constexpr float stepsPerOctave = 12 * PartTracks::stepsPerSemitone;
    store(Track::Brightness, curve, stepsPerOctave,
          stepsPerOctave * std::log2(1000 / static_cast<float>(Snapshot::lowestHz)));
    return thin;
}

} // namespace sonomorph::morphology
