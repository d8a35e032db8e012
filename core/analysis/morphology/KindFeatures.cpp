#include "core/analysis/morphology/KindFeatures.h"

#include "core/analysis/morphology/Arc.h"
#include "core/analysis/morphology/Groove.h"
#include "core/analysis/morphology/Level.h"
#include "core/signal/dsp/MatrixKernels.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <numbers>
#include <numeric>

namespace sonomorph::morphology {
namespace {

using descriptors::speechBandCount;

/// Only this much from the middle of a sound is used to judge its kind.
constexpr double longestJudgedS = 30;
constexpr float quietestSpeechDb = -45;
constexpr std::size_t formantOrders = 10;
/// The low cepstral orders hold the envelope of a vowel, and the others mostly single partials.
constexpr std::size_t vowelOrders = 6;

using SpeechBands = std::array<float, speechBandCount>;
using Formants = std::array<float, formantOrders>;

/// The frames of a sound in the band of speech.
struct Articulation {
    std::vector<Formants> formants; ///< cepstra, from order 1
    std::vector<float> levelsDb;
    std::vector<float> weights; ///< 1 for the loudest, falling to nearly 0 for pauses
};

/// The DCT basis, one row per cepstral order.
std::span<const float> formantCosines() {
    static const auto cosines = [] {
        std::array<float, formantOrders * speechBandCount> made{};
        for (std::size_t order = 0; order < formantOrders; ++order) {
            for (std::size_t band = 0; band < speechBandCount; ++band) {
                const auto phase = static_cast<float>((order + 1) * (2 * band + 1));
                made[order * speechBandCount + band] =
                    std::cos(std::numbers::pi_v<float> * phase / (2 * speechBandCount)) /
                    speechBandCount;
            }
        }
        return made;
    }();
    return cosines;
}

/// The part of a sound that is audible in the speech band, without the rumble before and after.
TimeSpan spokenPart(const descriptors::Tracks& tracks, TimeSpan span) {
    constexpr float rangeDb = 32;
    const std::vector<float> powers =
        descriptors::frameCurve(tracks, span, [](const descriptors::FrameTrace& frame) {
            return std::accumulate(frame.speechEnergies.begin(), frame.speechEnergies.end(), 0.0F);
        });
    const std::span<const float> heard = dsp::stretchAbove(powers, dsp::dbToPower(-rangeDb));
    if (heard.empty()) {
        return span;
    }
    const double startS =
        span.startS + static_cast<double>(heard.data() - powers.data()) / descriptors::frameRateHz;
    return {startS, startS + static_cast<double>(heard.size()) / descriptors::frameRateHz};
}

Articulation articulationOf(const descriptors::Tracks& tracks, TimeSpan span) {
    Articulation articulation;
    const std::vector<float> powers =
        descriptors::frameCurve(tracks, span, [&](const descriptors::FrameTrace& frame) -> float {
            SpeechBands bands{};
            std::ranges::copy(frame.speechEnergies, bands.begin());
            const float power = dsp::sum(bands);
            dsp::logarithms(bands, 1 / std::max(power, 1e-30F), dsp::dbToPower(quietestSpeechDb),
                            bands);
            dsp::dotRows(formantCosines(), bands, articulation.formants.emplace_back());
            return power;
        });
    articulation.levelsDb = relativeDb(powers, quietestSpeechDb);
    for (const float db : articulation.levelsDb) {
        articulation.weights.push_back(std::clamp(1 + db / 32, 1e-3F, 1.0F));
    }
    return articulation;
}

/// The mean change of each order between frames `lag` apart that both sound.
Formants formantChanges(const Articulation& articulation, std::size_t lag) {
    Formants changes{};
    float total = 1e-3F;
    for (std::size_t frame = lag; frame < articulation.formants.size(); ++frame) {
        const float weight =
            std::min(articulation.weights[frame], articulation.weights[frame - lag]);
        total += weight;
        for (std::size_t order = 0; order < formantOrders; ++order) {
            changes[order] += weight * std::abs(articulation.formants[frame][order] -
                                                articulation.formants[frame - lag][order]);
        }
    }
    dsp::scaleAndFloor(changes, 1 / total, 0, 0, changes);
    return changes;
}

void addFormants(Features& features, const Articulation& articulation) {
    constexpr float faintest = 0.02F;
    const float total = dsp::sum(articulation.weights);
    std::vector<float> curve(articulation.formants.size());
    for (std::size_t order = 0; order < formantOrders; ++order) {
        std::ranges::transform(articulation.formants, curve.begin(),
                               [=](const Formants& formants) { return formants[order]; });
        const float mean = dsp::dot(curve, articulation.weights) / total;
        const float variance = dsp::centralSums(curve, articulation.weights, mean)[0] / total;
        append(features, {mean, std::log(std::sqrt(variance) + faintest)});
    }
    for (const std::size_t lag : {1U, 2U, 4U, 8U, 16U}) {
        const Formants changes = formantChanges(articulation, lag);
        const std::span<const float> all = changes;
        for (const std::span<const float> orders :
             {all.first(1), all.subspan(1, 2), all.subspan(3, vowelOrders - 3),
              all.subspan(vowelOrders)}) {
            features.push_back(std::log(dsp::meanOf(orders) + faintest));
        }
    }
}

void addSyllables(Features& features, std::span<const float> levelsDb) {
    const auto frames = static_cast<float>(levelsDb.size());
    for (const float share : {0.1F, 0.3F, 0.5F, 0.8F}) {
        features.push_back(dsp::quantile({levelsDb.begin(), levelsDb.end()}, share));
    }
    for (const std::size_t lag : {1U, 3U, 8U}) {
        float rises = 0;
        float falls = 0;
        for (std::size_t frame = lag; frame < levelsDb.size(); ++frame) {
            const float step = levelsDb[frame] - levelsDb[frame - lag];
            (step > 0 ? rises : falls) += step * step / frames;
        }
        append(features, {std::log(rises + 0.1F), std::log(falls + 0.1F)});
    }
    for (const float depthDb : {3.0F, 8.0F, 18.0F}) {
        const auto legs = static_cast<float>(countLegs(levelsDb, depthDb));
        append(features, {saturated(legs, 6), std::sqrt(legs / frames)});
    }
    const Arc arc = fitArc(dsp::sliceMeans(levelsDb, 32));
    append(features, {arc.turn, std::log(arc.misfit + 0.3F)});
    append(features, dsp::sliceMeans(levelsDb, 4));
}

/// Speech glides all the time, in short runs; notes hold still and then leap.
void addIntonation(Features& features, std::span<const float> f0sHz,
                   std::span<const float> weights) {
    constexpr std::array<float, 6> stepLimits{0.04F, 0.12F, 0.3F, 0.8F, 2.5F, INFINITY};
    std::array<float, stepLimits.size()> steps{};
    std::vector<float> notes;
    float voiced = 0;
    float runs = 0;
    float glide = 0;
    float run = 0;
    float longestRun = 0;
    for (std::size_t frame = 0; frame < f0sHz.size(); ++frame) {
        run = f0sHz[frame] > 0 ? run + 1 : 0;
        longestRun = std::max(longestRun, run);
        runs += run == 3 ? 1.0F : 0.0F;
        if (run > 0) {
            notes.push_back(dsp::hzToMidi(f0sHz[frame]));
            voiced += weights[frame];
        }
        if (run > 1) {
            const float step = notes.back() - notes[notes.size() - 2];
            ++steps[static_cast<std::size_t>(std::ranges::lower_bound(stepLimits, std::abs(step)) -
                                             stepLimits.begin())];
            glide += std::abs(step) < 2 ? step : 0.0F;
        }
    }
    const float stepCount = dsp::sum(steps) + 2;
    for (const float count : steps) {
        features.push_back(std::sqrt(count / stepCount));
    }
    append(features, {voiced / dsp::sum(weights), saturated(runs, 4),
                      std::sqrt(runs / static_cast<float>(f0sHz.size())), std::log(longestRun + 1),
                      saturated(glide / stepCount, 0.3F)});
    // NaN is safe here: the network replaces undefined features by their mean.
    const auto noteAt = [&](float share) -> float {
        return notes.empty() ? NAN : dsp::quantile(notes, share);
    };
    append(features, {noteAt(0.2F), noteAt(0.5F), noteAt(0.8F),
                      std::log(noteAt(0.75F) - noteAt(0.25F) + 0.2F),
                      std::log(noteAt(0.92F) - noteAt(0.08F) + 0.2F)});
}

void addVoicing(Features& features, std::span<const float> tonalness,
                std::span<const float> weights) {
    for (const float share : {0.1F, 0.3F, 0.5F, 0.7F, 0.9F}) {
        features.push_back(std::sqrt(1 - dsp::weightedQuantile(tonalness, weights, share) + 1e-3F));
    }
}

} // namespace

Features kindFeatures(const descriptors::Tracks& tracks, TimeSpan core, const Melody& melody,
                      const Iteration& iteration, const Tones& tones) {
    const double excessS = std::max(core.lengthS() - longestJudgedS, 0.0);
    const TimeSpan span = spokenPart(tracks, {core.startS + excessS / 2, core.endS - excessS / 2});
    const Articulation articulation = articulationOf(tracks, span);
    // The length is capped at one phrase, since ambiences can be as long as speech or music.
    constexpr double phraseS = 4;
    Features features{logSeconds(std::min(span.lengthS(), phraseS))};
    addFormants(features, articulation);
    addSyllables(features, articulation.levelsDb);
    addIntonation(features, descriptors::frameCurve(tracks, span, &descriptors::FrameTrace::f0Hz),
                  articulation.weights);
    addVoicing(features, descriptors::frameCurve(tracks, span, &descriptors::FrameTrace::tonalness),
               articulation.weights);
    append(features,
           {melody.tuning, melody.partials.likeness, melody.partials.stillness,
            saturated(melody.partials.misfit, 3), melody.resonances.likeness,
            melody.resonances.stillness,
            saturated(static_cast<float>(countLegs(melody.partials.semitones, 1.5F)), 5),
            iteration.repetition.height, iteration.repetition.echo, iteration.repetition.breadth,
            iteration.grain.height, iteration.softBeats.unevenness});
    append(features, {tones.share, std::log1p(tones.count), tones.tuning, tones.constancy,
                      std::log(iteration.repetition.throb + 0.01F)});
    addGroove(features, tracks, span);
    return features;
}

} // namespace sonomorph::morphology
