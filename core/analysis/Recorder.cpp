#include "core/analysis/Recorder.h"

#include "core/audio/MonoReader.h"
#include "core/descriptors/ChannelMeter.h"
#include "core/descriptors/EnvelopeDescriptors.h"
#include "core/descriptors/EnvelopeTracker.h"
#include "core/descriptors/FilterTracker.h"
#include "core/descriptors/FrameAnalyser.h"
#include "core/descriptors/LagFunction.h"
#include "core/descriptors/Modulation.h"
#include "core/descriptors/Summariser.h"
#include "core/descriptors/Tracing.h"
#include "core/descriptors/TwoSlopeModels.h"
#include "core/dsp/DcBlocker.h"
#include "core/dsp/Framer.h"
#include "core/dsp/VectorMath.h"
#include "core/duplicates/Fingerprinter.h"

namespace sonomorph::analysis {
namespace {

/// Passes a sound to `onBlock` block by block, scaled and without its offset, and keeps its fine
/// tracks and its excerpts. Returns false as soon as `onBlock` does.
template <class OnBlock>
bool stream(audio::MonoReader& reader, float gain, morphology::Recording& recording,
            OnBlock onBlock) {
    dsp::DcBlocker blocker;
    descriptors::EnvelopeTracker envelopes;
    std::vector<float> scaled;
    std::size_t count = 0;
    for (bool isLast = false; !isLast;) {
        std::span<const float> block = reader.next();
        isLast = block.empty();
        if (gain != 1) {
            scaled.resize(block.size());
            dsp::scaleAndFloor(block, gain, 0, -INFINITY, scaled);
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

/// The parts that take long to construct, kept by each thread from one sound to the next.
struct Machinery {
    explicit Machinery(const descriptors::FrameSettings& settings)
        : analyser(settings), filters(analyser.spectrum()) {}

    descriptors::FrameAnalyser analyser;
    descriptors::FilterTracker filters;
};

Machinery& freshMachinery(const descriptors::FrameSettings& settings) {
    thread_local std::unique_ptr<Machinery> machinery;
    if (!machinery || machinery->analyser.settings() != settings) {
        machinery = std::make_unique<Machinery>(settings);
    }
    machinery->analyser.interrupt();
    machinery->filters.finish();
    return *machinery;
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

} // namespace

Result<Pass> record(audio::AudioSource& source, const AnalysisOptions& options) {
    const float gain = options.normalise ? normalisingGain(source, options.region) : 1.0F;
    const double originS = originOf(options.region);
    Pass pass{{{}, audio::Excerpts(source, originS, gain)}};
    descriptors::Tracks& tracks = pass.recording.tracks;
    Machinery& machinery = freshMachinery({.temperedDivision = options.temperedDivision});
    descriptors::Summariser summariser;
    duplicates::Fingerprinter fingerprinter;
    const auto onFrame = [&](const dsp::Frame& frame) {
        const descriptors::FrameValues values = machinery.analyser.analyse(frame.samples);
        machinery.filters.add(machinery.analyser.spectrum());
        fingerprinter.add(machinery.analyser.spectrum());
        tracks.frames.push_back(descriptors::traceOf(values, machinery.analyser));
        summariser.add(values, frame.overhangs);
        if (options.onFrame) {
            options.onFrame(originS + static_cast<double>(frame.index) / descriptors::frameRateHz,
                            descriptors::asRow(values));
        }
    };

    descriptors::ChannelMeter meter(source.format());
    audio::MonoReader reader(source, options.region,
                             [&](std::span<const float> interleaved) { meter.add(interleaved); });
    dsp::Framer framer(descriptors::frameSamples, descriptors::hopSamples);
    if (!stream(reader, gain, pass.recording, [&](std::span<const float> samples) -> bool {
            fingerprinter.add(samples);
            framer.push(samples, onFrame);
            return !options.onProgress || options.onProgress(tracks.durationS);
        })) {
        return Failure{"the analysis was cancelled"};
    }
    if (meter.frames() == 0) {
        return Failure{options.region ? "the region holds no audio" : "the file holds no audio"};
    }
    framer.finish(onFrame);
    tracks.durationS = static_cast<double>(meter.frames()) / source.format().sampleRateHz;
    tracks.stereo = meter.takeStereo();
    pass.audioHash = meter.hash();
    pass.fingerprint = fingerprinter.finish(tracks);
    pass.descriptors = summariser.finish(measureGlobals(tracks, meter, machinery.filters.finish()));
    return pass;
}

morphology::Recording recordEnvelopes(audio::AudioSource& source, std::optional<TimeSpan> region) {
    morphology::Recording recording{{}, audio::Excerpts(source, originOf(region))};
    audio::MonoReader reader(source, region);
    stream(reader, 1, recording, [](std::span<const float> /*samples*/) { return true; });
    return recording;
}

} // namespace sonomorph::analysis
