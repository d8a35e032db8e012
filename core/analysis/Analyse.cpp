#include "core/analysis/Analyse.h"

#include "core/analysis/Recorder.h"
#include "core/decoding/OpenAudio.h"
#include "core/dsp/DenormalGuard.h"
#include "core/dsp/Statistics.h"
#include "core/dsp/VectorMath.h"
#include "core/metadata/ReadMetadata.h"
#include "core/morphology/Events.h"
#include "core/morphology/Judgement.h"
#include "core/similarity/SignatureFeatures.h"

namespace sonomorph::analysis {
namespace {

Waveform waveformOf(const descriptors::Tracks& tracks) {
    Waveform waveform{};
    const std::vector<float> powers =
        descriptors::curveOf(tracks.power, descriptors::powerRateHz, tracks.all());
    const float peak = dsp::peakOf(powers);
    if (peak > 1e-20F) {
        std::ranges::transform(
            dsp::sliceMaxima(powers, waveform.size()), waveform.begin(), [=](float power) {
                return static_cast<std::uint8_t>(std::lround(255 * std::sqrt(power / peak)));
            });
    }
    return waveform;
}

Part describePart(morphology::Recording& recording, TimeSpan span, const AnalysisOptions& options) {
    const double originS = originOf(options.region);
    const auto inFile = [=](TimeSpan local) -> TimeSpan {
        return {originS + local.startS, originS + local.endS};
    };
    const morphology::ProfileModels& models =
        options.models != nullptr ? *options.models : morphology::shippedModels();
    morphology::Morphology morphology = morphology::measureMorphology(recording, span, models);
    if (options.isEffect) {
        std::vector<float>& kinds = morphology.chances[morphology::Profile::Kind];
        std::ranges::fill(kinds, 0.0F);
        kinds[morphology::classNamed(morphology::Profile::Kind, "effect")] = 1;
    }
    Part part{inFile(span), morphology::shapeOf(recording, morphology, models)};
    part.signature =
        similarity::signatureOf(similarity::signatureFeaturesOf(recording.tracks, morphology));
    if (part.shape.element) {
        part.shape.element = inFile(*part.shape.element);
    }
    return part;
}

} // namespace

Result<Analysis> analyse(audio::AudioSource& source, const AnalysisOptions& options) {
    const dsp::DenormalGuard guard;
    Result<Pass> pass = record(source, options);
    if (!pass) {
        return pass.failure();
    }
    morphology::Recording& recording = pass->recording;
    Analysis analysis{source.format(), recording.tracks.durationS, pass->audioHash,
                      waveformOf(recording.tracks), std::move(pass->descriptors)};
    analysis.fingerprint = pass->fingerprint;
    analysis.warning = source.warning();

    const double originS = originOf(options.region);
    const std::vector<TimeSpan> events = morphology::findEvents(recording.tracks);
    for (const TimeSpan event : events) {
        analysis.events.push_back(describePart(recording, event, options));
        if (options.onProgress && !options.onProgress(analysis.durationS)) {
            return Failure{"the analysis was cancelled"};
        }
    }
    if (events.empty()) {
        analysis.whole = {
            {originS, originS + analysis.durationS}, {}, similarity::silentSignature()};
    } else if (events.size() == 1) {
        analysis.whole = analysis.events.front();
    } else {
        analysis.whole = describePart(recording, morphology::spanOfAll(events), options);
        for (Part& event : analysis.events) {
            morphology::placeInWhole(event.shape, event.span, analysis.whole.shape);
        }
    }
    return analysis;
}

Result<Analysis> analyseFile(const std::filesystem::path& path, const AnalysisOptions& options) {
    const Result<std::unique_ptr<audio::AudioSource>> source = decoding::openAudio(path);
    if (!source) {
        return source.failure();
    }
    Result<Analysis> analysis = analyse(**source, options);
    if (analysis) {
        analysis->metadata = metadata::readMetadata(path);
    }
    return analysis;
}

} // namespace sonomorph::analysis
