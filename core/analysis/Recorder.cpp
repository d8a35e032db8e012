#include "core/analysis/Recorder.h"

#include "core/analysis/Analysis.h"
#include "core/analysis/Digest.h"
#include "core/analysis/FramePipeline.h"
#include "core/analysis/descriptors/ChannelMeter.h"
#include "core/analysis/descriptors/EnvelopeDescriptors.h"
#include "core/analysis/descriptors/EnvelopeTracker.h"
#include "core/analysis/descriptors/LagFunction.h"
#include "core/analysis/descriptors/Modulation.h"
#include "core/analysis/descriptors/Summariser.h"
#include "core/analysis/descriptors/TwoSlopeModels.h"
#include "core/analysis/morphology/Slate.h"
#include "core/signal/audio/MonoReader.h"
#include "core/signal/dsp/DcBlocker.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <utility>

namespace sonomorph::analysis {
namespace {

/// Streams a sound to `onBlock`, scaled by `gain`, without DC offset and with its first `mutedS`
/// zeroed. Stores the fine tracks and the excerpts. Returns false as soon as `onBlock` does.
template <class OnBlock>
bool stream(audio::MonoReader& reader, float gain, double mutedS, morphology::Recording& recording,
            OnBlock onBlock) {
    dsp::DcBlocker blocker;
    descriptors::EnvelopeTracker envelopes;
    std::vector<float> scaled;
    auto muted = static_cast<std::size_t>(mutedS * dsp::analysisRateHz);
    std::size_t count = 0;
    for (bool isLast = false; !isLast;) {
        std::span<const float> block = reader.next();
        isLast = block.empty();
        if (gain != 1 || muted > 0) {
            scaled.resize(block.size());
            dsp::scaleAndFloor(block, gain, 0, -INFINITY, scaled);
            std::fill_n(scaled.begin(), std::min(muted, scaled.size()), 0.0F);
            muted -= std::min(muted, scaled.size());
            block = scaled;
        }
        const std::span<const float> samples = isLast ? blocker.finish() : blocker.push(block);
        recording.audio.keep(samples);
        envelopes.push(samples, recording.tracks);
        count += samples.size();
        recording.tracks.durationS = static_cast<double>(count) / dsp::analysisRateHz;
        if (!onBlock(samples)) {
            return false;
        }
    }
    envelopes.finish(recording.tracks);
    return true;
}

/// The gain that brings the mixed sound to a peak of 1 (Lerch, 3.1.3.1). Rewinds the source.
float normalisingGain(audio::AudioSource& source, std::optional<TimeSpan> region) {
    float peak = 0;
    audio::MonoReader reader(source, region);
    for (std::span<const float> block = reader.next(); !block.empty(); block = reader.next()) {
        peak = std::max(peak, dsp::peakOf(block));
    }
    source.seek(0);
    return peak > 1e-20F ? 1 / peak : 1.0F;
}

descriptors::GlobalValues measureGlobals(const descriptors::Tracks& tracks,
                                         const descriptors::ChannelMeter& meter,
                                         std::span<const float> filters) {
    const std::vector<float> energies =
        descriptors::frameCurve(tracks, tracks.all(), &descriptors::FrameTrace::energy);
    const std::vector<float> loudness =
        descriptors::frameCurve(tracks, tracks.all(), &descriptors::FrameTrace::loudness);
    return {meter.peakDbfs(),
            meter.loudnessLufs(),
            descriptors::measureEnvelope(
                descriptors::curveOf(tracks.power, descriptors::powerRateHz, tracks.all())),
            descriptors::strongestModulation(descriptors::sustainedLevel(tracks, tracks.all()), 1,
                                             10, 0.005F),
            descriptors::strongestModulation(descriptors::sustainedPitch(tracks, tracks.all()), 1,
                                             10, 1),
            descriptors::lowEnergyShare(energies),
            descriptors::dynamicSlopes(loudness),
            descriptors::relativeEffectiveDuration(loudness),
            descriptors::melodicSlopes(filters, energies),
            descriptors::measureLagFunction(tracks)};
}

/// What a restarted pass keeps from the first attempt.
struct Restart {
    double mutedS = 0;
    std::size_t framesShown = 0;
    std::vector<float> mutedPowers;
    duplicates::LevelTracker levels;
};

/// One attempt to read a sound to its end.
class Recorder {
public:
    Recorder(audio::AudioSource& source, const AnalysisOptions& options, const PassHooks& hooks,
             Restart earlier)
        : source_(source), options_(options), hooks_(hooks), earlier_(std::move(earlier)),
          originS_(originOf(options.region)), gain_(gainFor(source, options, earlier_.mutedS)),
          pass_{{{}, audio::Excerpts(source, originS_, gain_)}},
          frames_({.temperedDivision = options.temperedDivision}, options.threads,
                  [this](const FrameResult& frame) { addFrame(frame); }),
          meter_(source, static_cast<std::size_t>(earlier_.mutedS * source.format().sampleRateHz)),
          isHeadSeen_(!hooks.onHead || earlier_.mutedS > 0) {
        pass_.levels = std::move(earlier_.levels);
    }

    /// Also fails if the pass must begin again; `restart()` is then set.
    Result<Pass> run() {
        descriptors::Tracks& tracks = pass_.recording.tracks;
        audio::MonoReader reader(source_, options_.region, [&](std::span<const float> interleaved) {
            meter_.add(interleaved);
        });
        dsp::Framer framer(descriptors::frameSamples, descriptors::hopSamples);
        const auto onFrame = [&](const dsp::Frame& frame) { frames_.add(frame); };
        if (!stream(reader, gain_, earlier_.mutedS, pass_.recording,
                    [&](std::span<const float> samples) -> bool {
                        const double doneS = tracks.durationS;
                        tracks.durationS -= pass_.sectionStartS;
                        fingerprinter_.add(samples);
                        framer.push(samples, onFrame);
                        return (doneS < morphology::slateHeadS || showHead()) &&
                               handOverFullSection() &&
                               (!options_.onProgress || options_.onProgress(doneS));
                    })) {
            return Failure{"the analysis was cancelled"};
        }
        if (meter_.frames() == 0) {
            return Failure{options_.region ? "the region holds no audio"
                                           : "the file holds no audio"};
        }
        framer.finish(onFrame);
        frames_.flush();
        pass_.durationS = static_cast<double>(meter_.frames()) / source_.format().sampleRateHz;
        tracks.durationS = pass_.durationS - pass_.sectionStartS;
        tracks.stereo = meter_.takeStereo();
        if (!showHead()) {
            return Failure{"the analysis was cancelled"};
        }
        summarise();
        return std::move(pass_);
    }

    const std::optional<Restart>& restart() const { return restart_; }

private:
    static float gainFor(audio::AudioSource& source, const AnalysisOptions& options,
                         double mutedS) {
        std::optional<TimeSpan> heard = options.region;
        if (mutedS > 0) {
            heard = {originOf(heard) + mutedS, heard ? heard->endS : INFINITY};
        }
        return options.normalise ? normalisingGain(source, heard) : 1.0F;
    }

    void addFrame(const FrameResult& frame) {
        filters_.add(frame.excitation);
        fingerprinter_.addFrame(frame.powers);
        if (frame.index >= earlier_.framesShown) {
            pass_.levels.addFrame(frame.powers, gain_);
        }
        pass_.recording.tracks.frames.push_back(frame.trace);
        summariser_.add(frame.values, frame.overhangs);
        if (options_.onFrame && frame.index >= earlier_.framesShown) {
            options_.onFrame(originS_ + static_cast<double>(frame.index) / descriptors::frameRateHz,
                             descriptors::asRow(frame.values));
        }
    }

    /// Calls `onHead` once, and returns false if it asks for a restart.
    bool showHead() {
        if (!std::exchange(isHeadSeen_, true)) {
            frames_.flush();
            if (const std::optional<double> mutedS = hooks_.onHead(pass_.recording)) {
                const descriptors::Tracks& tracks = pass_.recording.tracks;
                restart_ = {
                    *mutedS, tracks.frames.size(),
                    descriptors::curveOf(tracks.power, descriptors::powerRateHz, {0, *mutedS}),
                    pass_.levels};
            }
        }
        return !restart_;
    }

    /// Ends a section at the quietest boundary between the digest's blocks.
    double sectionEndS() const {
        constexpr double aroundS = 0.5;
        double bestS = 0;
        float least = INFINITY;
        for (std::size_t laterS = 0; laterS < sectionSlackS; laterS += Digest::blockS) {
            const double atS = hooks_.sectionLengthS + static_cast<double>(laterS);
            const float power = dsp::peakOf(
                descriptors::fineCurve(pass_.recording.tracks, {atS - aroundS, atS + aroundS}));
            if (bestS == 0 || power < least) {
                bestS = atS;
                least = power;
            }
        }
        return bestS;
    }

    bool handOverFullSection() {
        descriptors::Tracks& tracks = pass_.recording.tracks;
        if (!hooks_.onSection || tracks.durationS < hooks_.sectionLengthS + sectionSlackS) {
            return true;
        }
        frames_.flush();
        const double endS = sectionEndS();
        descriptors::Tracks rest{tracks.durationS - endS,
                                 cutOff(tracks.frames, endS * descriptors::frameRateHz),
                                 cutOff(tracks.fine, endS * descriptors::fineRateHz),
                                 cutOff(tracks.power, endS * descriptors::powerRateHz)};
        tracks.durationS = endS;
        tracks.stereo = meter_.takeStereo(tracks.frames.size());
        digestSection();
        if (!hooks_.onSection(pass_.recording, pass_.sectionStartS)) {
            return false;
        }
        tracks = std::move(rest);
        pass_.sectionStartS += endS;
        pass_.recording.audio.advance(endS);
        // Reading excerpts has moved the source's position, so restore it.
        source_.seek(std::llround(originS_ * source_.format().sampleRateHz) +
                     static_cast<std::int64_t>(meter_.frames()));
        return true;
    }

    /// The section's power curve, with the muted start restored.
    std::vector<float> sectionPowers() const {
        const descriptors::Tracks& tracks = pass_.recording.tracks;
        std::vector<float> powers =
            descriptors::curveOf(tracks.power, descriptors::powerRateHz, tracks.all());
        if (pass_.sectionStartS == 0) {
            std::copy_n(earlier_.mutedPowers.begin(),
                        std::min(earlier_.mutedPowers.size(), powers.size()), powers.begin());
        }
        // A few samples at a high rate leave none at the analysis rate.
        powers.resize(std::max<std::size_t>(powers.size(), 1));
        return powers;
    }

    void digestSection() {
        const descriptors::Tracks& tracks = pass_.recording.tracks;
        digest_.add(tracks);
        std::ranges::copy(dsp::sliceMaxima(sectionPowers(),
                                           static_cast<std::size_t>(std::ceil(tracks.durationS))),
                          std::back_inserter(pass_.powers));
    }

    void summarise() {
        const descriptors::Tracks& tracks = pass_.recording.tracks;
        const std::vector<float> filters = filters_.finish();
        pass_.audioHash = meter_.hash();
        if (digest_.empty()) {
            pass_.fingerprint = fingerprinter_.finish(tracks);
            pass_.descriptors = summariser_.finish(measureGlobals(tracks, meter_, filters));
            pass_.powers = dsp::sliceMaxima(sectionPowers(), std::tuple_size_v<Waveform>);
            return;
        }
        digestSection();
        const descriptors::Tracks digest = digest_.tracks();
        const double stretch = pass_.durationS / digest.durationS;
        pass_.fingerprint = fingerprinter_.finish(digest);
        if (pass_.fingerprint) {
            pass_.fingerprint->spreadMs =
                static_cast<std::uint32_t>(pass_.fingerprint->spreadMs * stretch);
        }
        descriptors::GlobalValues globals = measureGlobals(digest, meter_, digest_.pick(filters));
        for (descriptors::Reading* const timeS :
             {&globals.envelope.centroidS, &globals.envelope.effectiveDurationS}) {
            *timeS = **timeS * stretch;
        }
        pass_.descriptors = summariser_.finish(globals);
        pass_.powers = dsp::sliceMaxima(pass_.powers, std::tuple_size_v<Waveform>);
    }

    template <class Entry>
    static std::vector<Entry> cutOff(std::vector<Entry>& track, double keptCount) {
        const auto kept = track.begin() + std::lround(keptCount);
        std::vector<Entry> rest(kept, track.end());
        track.erase(kept, track.end());
        return rest;
    }

    static constexpr std::size_t sectionSlackS = 120;

    audio::AudioSource& source_;
    const AnalysisOptions& options_;
    const PassHooks& hooks_;
    Restart earlier_;
    double originS_;
    float gain_;
    Pass pass_;
    FramePipeline frames_;
    descriptors::FilterTracker filters_;
    descriptors::ChannelMeter meter_;
    descriptors::Summariser summariser_;
    duplicates::Fingerprinter fingerprinter_;
    Digest digest_;
    bool isHeadSeen_;
    std::optional<Restart> restart_;
};

} // namespace

Result<Pass> record(audio::AudioSource& source, const AnalysisOptions& options,
                    const PassHooks& hooks) {
    for (Restart earlier;; source.seek(0)) {
        Recorder recorder(source, options, hooks, std::move(earlier));
        Result<Pass> pass = recorder.run();
        if (!recorder.restart()) {
            return pass;
        }
        earlier = *recorder.restart();
    }
}

morphology::Recording recordEnvelopes(audio::AudioSource& source, std::optional<TimeSpan> region) {
    morphology::Recording recording{{}, audio::Excerpts(source, originOf(region))};
    audio::MonoReader reader(source, region);
    stream(reader, 1, 0, recording, [](std::span<const float> /*samples*/) { return true; });
    return recording;
}

} // namespace sonomorph::analysis
