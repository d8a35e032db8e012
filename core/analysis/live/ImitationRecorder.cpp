#include "core/analysis/live/ImitationRecorder.h"

#include "core/analysis/live/Room.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::live {
namespace {

constexpr std::size_t stepsIn(double seconds) {
    return static_cast<std::size_t>(seconds * descriptors::frameRateHz);
}

/// The click that started the imitation has died away by then.
constexpr std::size_t settlingSteps = stepsIn(0.12);
/// Enough of the room for the analysis to recognise it.
constexpr std::size_t marginSteps = stepsIn(0.8);

constexpr float faintestSoundDb = -70;
constexpr float leastContrastDb = 12;
/// If the level has no contrast, anything louder than this is a held sound rather than room noise.
constexpr float heldSoundDb = -35;

} // namespace

ImitationRecorder::ImitationRecorder()
    : analyser_({.frame = {.stages = {descriptors::Stage::Fundamental, descriptors::Stage::Shape}}},
                [this](const LiveFrame& frame) { add(frame); }) {}

void ImitationRecorder::push(std::span<const float> samples) {
    for (std::size_t first = 0; first < samples.size() && !isOver_;
         first += descriptors::hopSamples) {
        std::vector<float> block(std::min(descriptors::hopSamples, samples.size() - first));
        std::ranges::transform(samples.subspan(first, block.size()), block.begin(),
                               [](float sample) { return std::isfinite(sample) ? sample : 0.0F; });
        samples_.insert(samples_.end(), block.begin(), block.end());
        rumbleFilter_.filter(rumbleFilter(), block);
        analyser_.push(block);
    }
}

analysis::Curves ImitationRecorder::curves() const {
    const float threshold =
        findSound().value_or(Bounds{.threshold = dsp::dbToPower(heldSoundDb)}).threshold;
    analysis::Curves curves;
    std::vector<analysis::CurvePoint> centres;
    for (std::size_t index = 0; index < steps_.size(); ++index) {
        const Step& step = steps_[index];
        const double timeS = static_cast<double>(index) / descriptors::frameRateHz;
        curves.levelDb.push_back({timeS, dsp::powerToDb(std::max(step.power, 1e-12F))});
        if (step.power > threshold && step.f0Hz) {
            curves.melodyHz.push_back({timeS, *step.f0Hz});
        }
        if (step.power > threshold && step.centreHz) {
            centres.push_back({timeS, *step.centreHz});
        }
    }
    if (3 * curves.melodyHz.size() < centres.size()) {
        curves.melodyHz = std::move(centres);
    }
    return curves;
}

std::vector<float> ImitationRecorder::imitation() const {
    std::optional<Bounds> sound = findSound();
    const auto held = std::ranges::count_if(
        steps_, [](const Step& step) { return step.power > dsp::dbToPower(heldSoundDb); });
    if (!sound && held > std::ssize(steps_) / 2) {
        sound = {0, steps_.size()};
    }
    if (!sound) {
        return {};
    }
    const std::size_t first =
        (std::max(sound->first, marginSteps) - marginSteps) * descriptors::hopSamples;
    const std::size_t end =
        std::min((sound->end + marginSteps) * descriptors::hopSamples, samples_.size());
    const std::span<const float> kept = std::span(samples_).subspan(first, end - first);
    std::vector<float> imitation(kept.size());
    dsp::scaleAndFloor(kept, dsp::dbToAmplitude(-3) / dsp::peakOf(kept), 0, -1, imitation);
    return imitation;
}

void ImitationRecorder::add(const LiveFrame& frame) {
    steps_.push_back({*frame.values.energy, frame.values.harmonic.f0Hz,
                      frame.values.spectral.overHz.power.centroid});
    const std::optional<Bounds> sound = findSound();
    isOver_ = isOver_ || steps_.size() >= stepsIn(sound ? longestS : longestWaitS) ||
              (sound && steps_.size() >= sound->end + stepsIn(closingSilenceS));
}

std::optional<ImitationRecorder::Bounds> ImitationRecorder::findSound() const {
    if (steps_.size() <= settlingSteps) {
        return std::nullopt;
    }
    std::vector<float> powers(steps_.size());
    std::ranges::transform(steps_, powers.begin(), &Step::power);
    const float peak = dsp::peakOf(std::span(powers).subspan(settlingSteps));
    const float room = roomPower(std::span(powers).subspan(settlingSteps), stepsIn(0.3));
    if (peak < dsp::dbToPower(faintestSoundDb) || peak < room * dsp::dbToPower(leastContrastDb)) {
        return std::nullopt;
    }
    Bounds sound{settlingSteps, powers.size(),
                 std::max(room * dsp::dbToPower(6), peak * dsp::dbToPower(-38))};
    while (powers[sound.first] < sound.threshold) {
        ++sound.first;
    }
    while (powers[sound.end - 1] < sound.threshold) {
        --sound.end;
    }
    return sound;
}

} // namespace sonomorph::live
