#include "core/analysis/live/Imitation.h"

#include "core/analysis/Analyse.h"
#include "core/analysis/descriptors/Timing.h"
#include "core/analysis/live/Room.h"
#include "core/analysis/similarity/VoiceMap.h"
#include "core/signal/audio/MemorySource.h"
#include "core/signal/audio/MonoReader.h"
#include "core/signal/dsp/Biquad.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>

namespace sonomorph::live {
namespace {

constexpr std::size_t longestImitationSamples = 60 * dsp::analysisRateHz;

/// A run of 20 ms steps above the threshold, with no more than brief dips.
struct Utterance {
    std::size_t first = 0;
    std::size_t end = 0;
    float energy = 0;
};

std::vector<float> stepPowers(std::span<const float> samples) {
    std::vector<float> powers;
    for (std::size_t first = 0; first < samples.size(); first += descriptors::hopSamples) {
        const std::span<const float> step =
            samples.subspan(first, std::min(descriptors::hopSamples, samples.size() - first));
        powers.push_back(dsp::dot(step, step) / descriptors::hopSamples);
    }
    return powers;
}

/// The steps that hold only room noise, concatenated. Empty for a tightly trimmed recording, whose
/// level only passes through its minimum and does not stay there.
std::vector<float> roomIn(std::span<const float> samples) {
    const std::vector<float> powers = stepPowers(samples);
    // A longer window estimates the floor better, but a short pause may be all that there is.
    const float floor = std::min(roomPower(powers, 10), roomPower(powers, 4) * dsp::dbToPower(2));
    std::vector<float> room;
    std::size_t passing = 0;
    for (std::size_t step = 0; step + 1 < powers.size(); ++step) {
        if (powers[step] > floor * dsp::dbToPower(3)) {
            passing += powers[step] < floor * dsp::dbToPower(8) ? descriptors::hopSamples : 0;
        } else if (powers[step] > floor * dsp::dbToPower(-10)) {
            const std::span<const float> block =
                samples.subspan(step * descriptors::hopSamples, descriptors::hopSamples);
            room.insert(room.end(), block.begin(), block.end());
        }
    }
    if (!(dsp::peakOf(powers) > floor * dsp::dbToPower(12))) {
        return {};
    }
    const bool surrounds =
        std::max(powers[0], powers[powers.size() - 2]) < floor * dsp::dbToPower(6);
    return room.size() > (surrounds ? passing / 2 : 3 * passing) ? room : std::vector<float>();
}

std::vector<Utterance> findUtterances(std::span<const float> powers, float threshold) {
    constexpr std::size_t longestDip = 3;
    std::vector<Utterance> found;
    for (std::size_t step = 0; step < powers.size(); ++step) {
        if (powers[step] > threshold) {
            if (found.empty() || step > found.back().end + longestDip) {
                found.push_back({step});
            }
            found.back().end = step + 1;
            found.back().energy += powers[step];
        }
    }
    return found;
}

/// The first utterance that belongs to the imitation. Earlier ones are dropped if together they
/// have under a tenth of its energy. That removes a breath or a click, but not the start of a
/// crescendo.
template <class Iterator>
Iterator firstMeant(const Iterator& begin, const Iterator& end) {
    constexpr float slight = 0.1F;
    Iterator meant = begin;
    float before = 0;
    for (Iterator next = begin; next != end; before += (next++)->energy) {
        meant = before < slight * next->energy ? next : meant;
    }
    return meant;
}

void delay(Imitation& imitation, double byS) {
    const auto shift = [byS](TimeSpan& span) { span = {span.startS + byS, span.endS + byS}; };
    shift(imitation.part.span);
    if (std::optional<morphology::Timing>& timing = imitation.part.shape.timing) {
        timing = timing->shiftedBy(byS);
    }
    if (imitation.part.shape.element) {
        shift(*imitation.part.shape.element);
    }
    for (std::vector<analysis::CurvePoint>* curve :
         {&imitation.curves.levelDb, &imitation.curves.melodyHz}) {
        for (analysis::CurvePoint& point : *curve) {
            point.timeS += byS;
        }
    }
}

} // namespace

Result<Imitation> analyseImitation(audio::AudioSource& source, std::optional<TimeSpan> region) {
    const Failure silent{"it is silent"};
    std::vector<float> samples;
    audio::MonoReader reader(source, region);
    for (std::span<const float> block = reader.next(); !block.empty(); block = reader.next()) {
        samples.insert(samples.end(), block.begin(), block.end());
        if (samples.size() > longestImitationSamples) {
            return Failure{"an imitation lasts a minute at most"};
        }
    }
    dsp::scaleAndFloor(samples, 1 / std::max(dsp::peakOf(samples), 1e-6F), 0, -1, samples);
    dsp::BiquadState().filter(rumbleFilter(), samples);
    const std::vector<float> room = roomIn(samples);
    samples = withoutRoom(samples, room);

    const std::vector<float> powers = stepPowers(samples);
    const float noise = room.empty() ? 0 : dsp::dot(room, room) / static_cast<float>(room.size());
    const std::vector<Utterance> utterances =
        findUtterances(powers, std::max(noise, dsp::peakOf(powers) * dsp::dbToPower(-40)));
    if (utterances.empty()) {
        return silent;
    }
    const auto timeOf = [](std::size_t step) {
        return static_cast<double>(step) / descriptors::frameRateHz;
    };
    const TimeSpan meant{timeOf(firstMeant(utterances.begin(), utterances.end())->first),
                         timeOf(firstMeant(utterances.rbegin(), utterances.rend())->end)};
    audio::MemorySource voice(std::move(samples), dsp::analysisRateHz, 1);
    const Result<analysis::Analysis> analysis =
        analysis::analyse(voice, {.region = meant, .isEffect = true});
    if (!analysis || analysis->events.empty()) {
        return silent;
    }
    Imitation imitation{analysis->whole, analysis::traceCurves(voice, analysis->whole.span),
                        analysis->descriptors};
    imitation.part.signature = similarity::shippedVoiceMap().soundOf(imitation.part.signature);
    delay(imitation, originOf(region));
    return imitation;
}

} // namespace sonomorph::live
