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

namespace sonomorph {
namespace {

/// Passes a sound to `take` block by block, scaled and without its offset, and keeps its fine
/// tracks and its excerpts. Returns false as soon as `take` does.
template <class Take>
bool stream(MonoReader& reader, float gain, Recording& recording, Take take) {
    DcBlocker blocker;
    EnvelopeTracker envelopes;
    std::vector<float> scaled;
    std::size_t count = 0;
    for (bool isLast = false; !isLast;) {
        std::span<const float> block = reader.next();
        isLast = block.empty();
        if (gain != 1) {
            scaled.resize(block.size());
            scaleAndFloor(block, gain, 0, -INFINITY, scaled);
            block = scaled;
        }
        const std::span<const float> samples = isLast ? blocker.finish() : blocker.push(block);
        recording.audio.keep(samples);
        envelopes.push(samples, recording.tracks);
        count += samples.size();
        recording.tracks.durationS = static_cast<double>(count) / analysisRateHz;
        if (!take(samples)) {
            return false;
        }
    }
    envelopes.finish(recording.tracks);
    return true;
}

/// The gain that brings the mixed sound to a peak of 1 (Lerch, 3.1.3.1). Rewinds the source.
float normalisingGain(AudioSource& source, std::optional<TimeSpan> region) {
    float peak = 0;
    MonoReader reader(source, region);
    for (std::span<const float> block = reader.next(); !block.empty(); block = reader.next()) {
        peak = std::max(peak, peakOf(block));
    }
    source.seek(0);
    return peak > 1e-20F ? 1 / peak : 1.0F;
}

/// The parts that take long to construct, kept by each thread from one sound to the next.
struct Machinery {
    explicit Machinery(const FrameSettings& settings)
        : analyser(settings), filters(analyser.spectrum()) {}

    FrameAnalyser analyser;
    FilterTracker filters;
};

Machinery& freshMachinery(const FrameSettings& settings) {
    thread_local std::unique_ptr<Machinery> machinery;
    if (!machinery || machinery->analyser.settings() != settings) {
        machinery = std::make_unique<Machinery>(settings);
    }
    machinery->analyser.interrupt();
    machinery->filters.finish();
    return *machinery;
}

GlobalValues measureGlobals(const Tracks& tracks, const ChannelMeter& meter,
                            std::span<const float> filters) {
    const std::vector<float> energies = frameCurve(tracks, tracks.all(), &FrameTrace::energy);
    const std::vector<float> loudness = frameCurve(tracks, tracks.all(), &FrameTrace::loudness);
    return {meter.peakDbfs(),
            meter.loudnessLufs(),
            measureEnvelope(curveOf(tracks.power, powerRateHz, tracks.all())),
            strongestModulation(sustainedLevel(tracks, tracks.all()), 1, 10, 0.005F),
            strongestModulation(sustainedPitch(tracks, tracks.all()), 1, 10, 1),
            lowEnergyShare(energies),
            dynamicSlopes(loudness),
            relativeEffectiveDuration(loudness),
            melodicSlopes(filters, energies),
            measureLagFunction(tracks)};
}

} // namespace

Result<Pass> record(AudioSource& source, const AnalysisOptions& options) {
    const float gain = options.normalise ? normalisingGain(source, options.region) : 1.0F;
    const double originS = originOf(options.region);
    Pass pass{{{}, Excerpts(source, originS, gain)}};
    Tracks& tracks = pass.recording.tracks;
    Machinery& machinery = freshMachinery({.temperedDivision = options.temperedDivision});
    Summariser summariser;
    Fingerprinter fingerprinter;
    const auto onFrame = [&](const Frame& frame) {
        const FrameValues values = machinery.analyser.analyse(frame.samples);
        machinery.filters.add(machinery.analyser.spectrum());
        fingerprinter.add(machinery.analyser.spectrum());
        tracks.frames.push_back(traceOf(values, machinery.analyser));
        summariser.add(values, frame.overhangs);
        if (options.onFrame) {
            options.onFrame(originS + static_cast<double>(frame.index) / frameRateHz,
                            asRow(values));
        }
    };

    ChannelMeter meter(source.format());
    MonoReader reader(source, options.region,
                      [&](std::span<const float> interleaved) { meter.add(interleaved); });
    Framer framer(frameSamples, hopSamples);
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

Recording recordEnvelopes(AudioSource& source, std::optional<TimeSpan> region) {
    Recording recording{{}, Excerpts(source, originOf(region))};
    MonoReader reader(source, region);
    stream(reader, 1, recording, [](std::span<const float> /*samples*/) { return true; });
    return recording;
}

} // namespace sonomorph
