#include "core/analysis/morphology/Slate.h"

#include "core/analysis/morphology/Level.h"
#include "core/signal/dsp/AnalysisRate.h"
#include "core/signal/dsp/Fourier.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <cmath>

namespace sonomorph::morphology {
namespace {

constexpr double shortestSlateS = 0.2;
constexpr double latestSlateS = 15;

/// The first sounding frames, for as long as they stay even and tonal; the frames at the attack are
/// not checked. A slate may lie as far as `faintestDb` below the loudest frame.
std::optional<TimeSpan> firstEvenTone(const descriptors::Tracks& tracks, TimeSpan span) {
    constexpr float faintestDb = -32;
    constexpr std::size_t edgeFrames = 4;
    constexpr float evenDb = 0.7F;
    constexpr float evenOctaves = 0.03F;
    constexpr float leastTonalness = 0.9F;
    const std::vector<float> levels = relativeDb(
        descriptors::frameCurve(tracks, span, &descriptors::FrameTrace::energy), 2 * faintestDb);
    const auto first = static_cast<std::size_t>(
        std::ranges::find_if(levels, [](float db) { return db > faintestDb; }) - levels.begin());
    const auto origin =
        static_cast<std::size_t>(std::lround(span.startS * descriptors::frameRateHz));
    const std::size_t held = first + edgeFrames;
    std::size_t end = held;
    for (; end < levels.size() && origin + end < tracks.frames.size(); ++end) {
        const descriptors::FrameTrace& frame = tracks.frames[origin + end];
        if (std::abs(levels[end] - levels[held]) > evenDb || frame.tonalness < leastTonalness ||
            std::abs(frame.powerCentreOctaves - tracks.frames[origin + held].powerCentreOctaves) >
                evenOctaves) {
            break;
        }
    }
    const TimeSpan tone{static_cast<double>(origin + first) / descriptors::frameRateHz,
                        static_cast<double>(origin + end) / descriptors::frameRateHz};
    return tone.lengthS() >= shortestSlateS ? std::optional(tone) : std::nullopt;
}

/// The frequency of a tone, if nearly all the power is in one spectral peak.
std::optional<double> pureToneHz(audio::Excerpts& audio, TimeSpan tone) {
    constexpr std::size_t size = 4096;
    constexpr std::size_t lobeBins = 3;
    constexpr float leastShare = 0.98F;
    std::vector<float> samples(size);
    audio.read(tone, tone.startS + std::min(tone.lengthS() / 2, 1.0), samples);
    std::vector<float> powers = dsp::amplitudeSpectrum(samples, size);
    dsp::multiply(powers, powers, powers);
    const std::size_t peak = dsp::placeOfMaximum(powers);
    if (peak < lobeBins || peak + lobeBins >= powers.size() ||
        dsp::sum(std::span(powers).subspan(peak - lobeBins, 2 * lobeBins + 1)) <
            leastShare * dsp::sum(powers)) {
        return std::nullopt;
    }
    return static_cast<double>(peak * dsp::analysisRateHz) / size;
}

} // namespace

std::optional<TimeSpan> findSlate(Recording& recording) {
    constexpr double lowestHz = 300;
    constexpr double highestHz = 3200;
    constexpr double releaseS = 0.08;
    constexpr double shortestRestS = 0.1;
    constexpr float restDb = 20;
    constexpr float faintestSoundDb = 45;
    constexpr double lineUpHz = 1000;
    constexpr double lineUpToleranceHz = 15;
    const descriptors::Tracks& tracks = recording.tracks;
    const std::optional<TimeSpan> tone = firstEvenTone(tracks, tracks.all());
    if (!tone || tone->startS > latestSlateS ||
        tone->endS + releaseS + 2 * shortestRestS > tracks.durationS) {
        return std::nullopt;
    }
    const std::optional<double> hz = pureToneHz(recording.audio, *tone);
    if (!hz || *hz < lowestHz || *hz > highestHz) {
        return std::nullopt;
    }
    const TimeSpan after{tone->endS + releaseS, tracks.durationS};
    const float power = dsp::meanOf(descriptors::fineCurve(tracks, *tone));
    const std::vector<float> following = dsp::movingMean(descriptors::fineCurve(tracks, after), 4);
    const float rest =
        dsp::meanOf(descriptors::fineCurve(tracks, {after.startS, after.startS + shortestRestS}));
    const bool hasRest = rest < power * dsp::dbToPower(-restDb);
    // A lone beep over a noise floor is no slate: another sound or a lasting bed must follow.
    const bool isFollowed = dsp::peakOf(following) > power * dsp::dbToPower(-faintestSoundDb) &&
                            (dsp::peakOf(following) > rest * dsp::dbToPower(restDb / 2) ||
                             after.lengthS() > 2 * tone->lengthS() + 2);
    // Without a rest, a tone may be a first note, unless it is at 1 kHz and stops abruptly.
    const float stillTonal = dsp::meanOf(descriptors::frameCurve(
        tracks, {after.startS, after.startS + shortestRestS}, &descriptors::FrameTrace::tonalness));
    const bool isLineUp = std::abs(*hz - lineUpHz) < lineUpToleranceHz && stillTonal < 0.9F;
    if (!isFollowed || (!hasRest && !isLineUp) || firstEvenTone(tracks, after)) {
        return std::nullopt;
    }
    const TimeSpan around{std::max(tone->startS - releaseS, 0.0), after.startS};
    return TimeSpan{coreOf(tracks, around, restDb).startS,
                    hasRest ? coreOf(tracks, around, restDb).endS : tone->endS + releaseS / 2};
}

} // namespace sonomorph::morphology
