#include "core/analysis/Analyse.h"

#include "core/analysis/GivenEvents.h"
#include "core/analysis/Recorder.h"
#include "core/analysis/Section.h"
#include "core/analysis/descriptors/ChannelMeter.h"
#include "core/analysis/morphology/Judgement.h"
#include "core/analysis/morphology/Slate.h"
#include "core/analysis/similarity/Layout.h"
#include "core/analysis/similarity/SignatureFeatures.h"
#include "core/media/decoding/Bytes.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/media/metadata/ReadMetadata.h"
#include "core/signal/audio/SpanReader.h"
#include "core/signal/dsp/DenormalGuard.h"
#include "core/signal/dsp/VectorMath.h"

#include <numeric>

namespace sonomorph::analysis {
namespace {

Waveform waveformOf(std::span<const float> powers) {
    Waveform waveform{};
    const float peak = dsp::peakOf(powers);
    if (peak > 1e-20F) {
        std::ranges::transform(powers, waveform.begin(), [=](float power) {
            return static_cast<std::uint8_t>(std::lround(255 * std::sqrt(power / peak)));
        });
    }
    return waveform;
}

/// The whole of a file is described as the section that is most like the others.
Part typicalOf(std::span<const Part> wholes) {
    Part typical = std::ranges::min(wholes, {}, [&](const Part& part) -> float {
        float total = 0;
        for (const Part& other : wholes) {
            const similarity::AspectValues squares =
                similarity::squaredDistances(part.signature, other.signature);
            total += std::sqrt(std::reduce(squares.begin(), squares.end()));
        }
        return total;
    });
    typical.span = {wholes.front().span.startS, wholes.back().span.endS};
    typical.shape.timing->onsetS = wholes.front().shape.timing->onsetS;
    typical.shape.timing->endS = typical.span.endS;
    return typical;
}

/// Gathers the parts of a file as it is read.
class PartCollector {
public:
    PartCollector(const AnalysisOptions& options, std::span<const metadata::Marker> markers)
        : options_(options), markers_(markers), originS_(originOf(options.region)) {}

    /// Returns where the slate has died away, if there is one.
    std::optional<double> addSlate(morphology::Recording& head) {
        constexpr double releaseS = 0.03;
        const std::optional<TimeSpan> slate = morphology::findSlate(head);
        if (!slate) {
            return std::nullopt;
        }
        // A tone that the user has cut, or joined to something, is meant as a sound.
        for (const TimeSpan fixed : options_.splitting.fixedEvents) {
            if (fixed.startS < originS_ + slate->endS && fixed.endS > originS_ + slate->startS) {
                return std::nullopt;
            }
        }
        slate_ = describePart(head, *slate, originS_, options_);
        slate_->role = Role::Slate;
        return slate->endS + releaseS;
    }

    bool addSection(morphology::Recording& recording, double startS) {
        const double doneS = startS + recording.tracks.durationS;
        std::optional<Section> section = describeSection(
            recording, originS_ + startS, startS > 0 ? originS_ + startS : -INFINITY, markers_,
            options_, [&] { return !options_.onProgress || options_.onProgress(doneS); });
        if (!section) {
            return false;
        }
        std::ranges::copy(section->warnings, std::back_inserter(warnings_));
        if (section->whole) {
            wholes_.push_back(*section->whole);
        }
        for (Part& event : section->events) {
            if (section->whole && section->events.size() > 1 && event.role != Role::Inside &&
                event.shape.verdicts[morphology::Profile::Kind]) {
                morphology::placeInWhole(event.shape, event.span, section->whole->shape);
            }
            events_.push_back(event);
        }
        return true;
    }

    void fill(Analysis& analysis) {
        if (slate_) {
            // A marker on the tone has made a take of the silence that replaced it.
            std::erase_if(events_, [&](const Part& event) {
                return event.span.startS < slate_->span.endS &&
                       !event.shape.verdicts[morphology::Profile::Kind];
            });
            events_.insert(
                std::ranges::upper_bound(events_, slate_->span.startS, {},
                                         [](const Part& part) { return part.span.startS; }),
                *slate_);
        }
        if (events_.size() == 1) {
            events_.front().role = Role::Take;
            analysis.whole = events_.front();
        } else if (wholes_.empty()) {
            analysis.whole = {
                {originS_, originS_ + analysis.durationS}, {}, similarity::silentSignature()};
        } else {
            analysis.whole = typicalOf(wholes_);
        }
        analysis.events = std::move(events_);
        for (const std::string& warning : warnings_) {
            addWarning(analysis.warning, warning);
        }
    }

private:
    const AnalysisOptions& options_;
    std::span<const metadata::Marker> markers_;
    double originS_;
    std::optional<Part> slate_;
    std::vector<Part> wholes_;
    std::vector<Part> events_;
    std::vector<std::string> warnings_;
};

std::uint64_t layoutHashOf(const audio::ChannelLayout& layout) {
    Hasher hasher(static_cast<std::uint64_t>(layout.ambisonics));
    hasher.add(std::as_bytes(std::span(layout.channels)));
    return hasher.hash();
}

/// Call it before reading the source, whose warning may then grow.
std::uint64_t headersHashOf(const audio::AudioSource& source, const metadata::Reading& reading) {
    const audio::AudioFormat& format = source.format();
    Hasher hasher(layoutHashOf(source.layout()));
    const auto add = [&hasher](const auto& values) {
        hasher.add(std::as_bytes(std::span(values)));
    };
    add(std::array{format.sampleRateHz, format.bitDepth, format.isFloat ? 1 : 0});
    add(format.name + source.warning() + reading.warning);
    for (const metadata::Marker& marker : reading.metadata.markers) {
        add(std::array{marker.startS, marker.endS, isLoop(marker) ? 1.0 : 0.0});
    }
    return hasher.hash();
}

} // namespace

Result<Analysis> analyse(audio::AudioSource& source, const AnalysisOptions& options,
                         std::span<const metadata::Marker> markers) {
    const dsp::DenormalGuard guard;
    PartCollector parts(options, markers);
    Result<Pass> pass = record(source, options,
                               {[&](morphology::Recording& head) { return parts.addSlate(head); },
                                [&](morphology::Recording& section, double startS) {
                                    return parts.addSection(section, startS);
                                }});
    if (!pass) {
        return pass.failure();
    }
    Analysis analysis{source.format(), pass->durationS, pass->audioHash, waveformOf(pass->powers),
                      std::move(pass->descriptors)};
    analysis.fingerprint = pass->fingerprint;
    analysis.levelTrack = pass->levels.finish(analysis.waveform, analysis.durationS);
    analysis.warning = source.warning();
    analysis.layoutHash = layoutHashOf(source.layout());
    if (!parts.addSection(pass->recording, pass->sectionStartS)) {
        return Failure{"the analysis was cancelled"};
    }
    parts.fill(analysis);
    return analysis;
}

Result<Analysis> analyseFile(const std::filesystem::path& path, const AnalysisOptions& options) {
    const Result<decoding::Bytes> content = decoding::Bytes::openWhole(path);
    return content ? analyseFile(*content, path, options) : content.failure();
}

Result<Analysis> analyseFile(const decoding::Bytes& content, const std::filesystem::path& path,
                             const AnalysisOptions& options) {
    const Result<std::unique_ptr<audio::AudioSource>> source = decoding::openAudio(content, path);
    if (!source) {
        return source.failure();
    }
    metadata::Reading reading = metadata::readMetadataAndWarning(content, path.stem().string());
    const std::uint64_t headersHash = headersHashOf(**source, reading);
    Result<Analysis> analysis = analyse(**source, options, reading.metadata.markers);
    if (analysis) {
        analysis->headersHash = headersHash;
        analysis->metadata = std::move(reading.metadata);
        addWarning(analysis->warning, reading.warning);
    }
    return analysis;
}

std::optional<metadata::Metadata> metadataIfAnalysisHolds(const decoding::Bytes& content,
                                                          const std::filesystem::path& path,
                                                          const AnalysisKey& key,
                                                          const std::function<bool()>& goOn) {
    const Result<std::unique_ptr<audio::AudioSource>> source = decoding::openAudio(content, path);
    metadata::Reading reading = metadata::readMetadataAndWarning(content, path.stem().string());
    if (!source || headersHashOf(**source, reading) != key.headersHash) {
        return std::nullopt;
    }
    if (key.audioHash) {
        const dsp::DenormalGuard guard; // as in the analysis, since it changes what a codec gives
        Hasher hasher = descriptors::sampleHasherFor((*source)->format());
        audio::SpanReader<float> reader(**source, 0, INT64_MAX);
        for (std::span<float> block = reader.next(); !block.empty() && goOn();
             block = reader.next()) {
            hasher.add(std::as_bytes(block));
        }
        if (hasher.hash() != key.audioHash) {
            return std::nullopt;
        }
    }
    return std::move(reading.metadata);
}

} // namespace sonomorph::analysis
