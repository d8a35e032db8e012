#include "core/media/rendering/Render.h"

#include "core/base/Cancelled.h"
#include "core/base/Parallel.h"
#include "core/base/text/Numbers.h"
#include "core/media/decoding/Binary.h"
#include "core/media/decoding/DecoderProcess.h"
#include "core/media/decoding/KeptChunks.h"
#include "core/media/metadata/ReadMetadata.h"
#include "core/media/rendering/BroadcastChunks.h"
#include "core/media/rendering/Naming.h"
#include "core/media/rendering/Signal.h"
#include "core/signal/audio/SpanReader.h"

#include <mutex>
#include <utility>

namespace sonomorph::rendering {
namespace {

using NextName = std::function<std::filesystem::path()>;

constexpr double heldBackPeak = 0.9886; ///< -0.1 dBFS

double decibelsOf(double amplitude) {
    return 20 * std::log10(amplitude);
}

void addWarning(std::string& warning, const std::string& more) {
    warning.append(warning.empty() || more.empty() ? "" : "; ").append(more);
}

audio::AudioFormat withDepth(audio::AudioFormat format, Depth depth) {
    if (depth == Depth::Bits16 || depth == Depth::Bits24) {
        format.bitDepth = depth == Depth::Bits16 ? 16 : 24;
        format.isFloat = false;
    } else if (depth == Depth::Float32 || format.bitDepth == 0) {
        // Only floats hold what a lossy codec gives, which may pass full scale.
        format.bitDepth = 32;
        format.isFloat = true;
    } else if (!format.isFloat) {
        format.bitDepth = std::min((format.bitDepth + 7) / 8 * 8, 32);
    }
    return format;
}

Provenance readSource(const Clip& clip) {
    Provenance provenance{clip.files.path.filename().string()};
    if (const Result<decoding::Bytes> file = decoding::Bytes::open(clip.files.path)) {
        const decoding::Identity identity = decoding::identify(*file);
        provenance.chunks = decoding::hasChunks(identity.kind) ? decoding::readChunks(identity)
                                                               : decoding::readKeptChunks(identity);
        provenance.own = metadata::readMetadata(*file, clip.files.path.stem().string());
    }
    provenance.fields = clip.fields.value_or(provenance.own.fields);
    for (const std::filesystem::path& file : clip.files.split) {
        provenance.splitTrackNames.push_back(metadata::readMetadata(file).fields["track_names"]);
    }
    return provenance;
}

WavFormat wavFormatOf(const Provenance& provenance) {
    const audio::ChannelLayout& layout = provenance.layout;
    const int channels = provenance.format.channels;
    WavFormat wav{provenance.format};
    wav.isBFormat =
        channels > 2 && layout == audio::ambisonicLayout(audio::Ambisonics::Fuma, channels);
    const std::string own = provenance.chunks.read("fmt ", 40);
    const std::endian order = provenance.chunks.order;
    if (provenance.hasSameChannels && own.size() == 40 &&
        decoding::numberAt(own, 0, 2, order) == 0xFFFE) {
        wav.channelMask = decoding::numberAt(own, 20, 4, order);
    } else if (channels > 2 || (layout != audio::usualLayout(channels) && !layout.isMatrixed())) {
        wav.channelMask = audio::maskOf(layout);
    }
    return wav;
}

/// The render of one clip.
class Rendering {
public:
    Rendering(audio::AudioSource& source, Routing& routing, Provenance provenance, const Clip& clip,
              const Recipe& recipe, const RenderControl& control)
        : source_(source), routing_(routing), provenance_(std::move(provenance)), recipe_(recipe),
          signal_(source, routing, clip.span, recipe, control.goOn) {
        audio::AudioFormat& format = provenance_.format = withDepth(source.format(), recipe.depth);
        format.sampleRateHz = signal_.rateHz();
        format.channels = static_cast<int>(routing.layout().channels.size());
        provenance_.sourceRateHz = source.format().sampleRateHz;
        provenance_.firstFrame = signal_.begin();
        provenance_.layout = routing.layout();
        provenance_.origins.assign(routing.origins().begin(), routing.origins().end());
        provenance_.hasSameChannels = routing.changesNothing() && clip.files.split.empty();
        provenance_.hasSameTimeline =
            !clip.span && !recipe.reversed && recipe.semitones == 0 && signal_.stretch() == 1;
        provenance_.hasSameSamples = provenance_.hasSameChannels && !clip.span &&
                                     recipe == Recipe{.nameTemplate = recipe.nameTemplate};
        wav_ = wavFormatOf(provenance_);
        provenance_.isLayoutInFormat =
            wav_.isBFormat ||
            provenance_.layout == (wav_.channelMask
                                       ? audio::maskLayout(*wav_.channelMask, format.channels)
                                       : audio::usualLayout(format.channels));
    }

    Result<Rendered> into(const std::filesystem::path& folder, const NextName& nextName) {
        Rendered rendered;
        double gain = std::pow(10.0, recipe_.gainDb / 20);
        if (recipe_.loudnessLufs) {
            const std::optional<double> needed = signal_.gainFor(*recipe_.loudnessLufs);
            addWarning(rendered.warning,
                       needed ? ""
                              : "it has no loudness to set: it is silent, below 4 kHz in rate, "
                                "or has over 64 channels");
            gain = needed.value_or(1);
        }
        std::optional<Result<WavWriter>> writer(write(folder, gain));
        rendered.wouldClip = peak_ > 1;
        if (*writer && rendered.wouldClip && !wav_.audio.isFloat) {
            addWarning(rendered.warning,
                       "it would clip, so it is " +
                           text::formatFixed(decibelsOf(peak_ / heldBackPeak), 1) +
                           " dB quieter than was asked; 32-bit float has room");
            gain *= heldBackPeak / peak_;
            writer.reset();
            writer.emplace(write(folder, gain));
        } else if (rendered.wouldClip && !provenance_.hasSameSamples) {
            addWarning(rendered.warning, "it peaks at +" + text::formatFixed(decibelsOf(peak_), 1) +
                                             " dBFS, and will clip wherever it becomes integers");
        }
        if (!*writer) {
            return writer->failure();
        }
        if (signal_.end() <= signal_.begin()) {
            return Failure{"the part holds no audio; it may begin after the end of the sound"};
        }
        const Result<std::filesystem::path> path =
            (*writer)->finish(nextName, markerChunks(provenance_, signal_.end(), signal_.stretch(),
                                                     recipe_.reversed));
        if (!path) {
            return path.failure();
        }
        addWarning(rendered.warning,
                   routing_.cancels() ? "its channels cancel when mixed; choose one of them" : "");
        addWarning(rendered.warning, source_.warning());
        const double rateHz = provenance_.sourceRateHz;
        rendered.path = *path;
        rendered.span = {static_cast<double>(signal_.begin()) / rateHz,
                         static_cast<double>(signal_.end()) / rateHz};
        rendered.gainDb = decibelsOf(gain);
        rendered.peakDbfs = peak_ > 0 ? std::optional(decibelsOf(peak_)) : std::nullopt;
        return rendered;
    }

private:
    Result<WavWriter> write(const std::filesystem::path& folder, double gain) {
        Result<WavWriter> writer = WavWriter::create(folder, wav_, descriptiveChunks(provenance_));
        peak_ = 0;
        if (writer) {
            signal_.run(gain, [&](std::span<const double> block) {
                for (const double sample : block) {
                    peak_ = std::max(peak_, std::abs(sample));
                }
                writer->write(block);
                return !writer->hasFailed();
            });
        }
        return writer;
    }

    audio::AudioSource& source_;
    Routing& routing_;
    Provenance provenance_;
    const Recipe& recipe_;
    Signal signal_;
    WavFormat wav_;
    double peak_ = 0;
};

Result<Rendered> renderClip(const Clip& clip, const Recipe& recipe,
                            const std::filesystem::path& folder, const NextName& nextName,
                            const RenderControl& control) try {
    const Result<std::unique_ptr<audio::AudioSource>> source = control.open(clip.files);
    if (!source) {
        return source.failure();
    }
    const std::string& kind = (*source)->format().name;
    if (control.reusesSources && isUnchanged(clip, recipe) &&
        (kind == "WAV" || kind == "AIFF" || kind == "FLAC")) {
        const auto frames = static_cast<double>(audio::countFrames(**source));
        return Rendered{clip.files.path, {0, frames / (*source)->format().sampleRateHz}};
    }
    Provenance provenance = readSource(clip);
    // A WAV file keeps its order, which its iXML gives.
    Result<Routing> routing =
        Routing::plan((*source)->layout(), recipe, provenance.chunks.find("fmt ") == nullptr);
    if (!routing) {
        return routing.failure();
    }
    return Rendering(**source, *routing, std::move(provenance), clip, recipe, control)
        .into(folder, nextName);
} catch (const decoding::DecoderLost& lost) {
    return Failure{lost.what()};
}

} // namespace

bool isUnchanged(const Clip& clip, const Recipe& recipe) {
    return !clip.span && clip.files.split.empty() && recipe == Recipe{.handlesS = recipe.handlesS};
}

void renderClips(std::span<const Clip> clips, const Recipe& recipe,
                 const std::filesystem::path& folder, const RenderControl& control) {
    // Names are given beforehand, so that equal ones are numbered in order.
    FreeNames freeNames(folder);
    std::vector<std::pair<ClipName, std::filesystem::path>> names;
    for (const Clip& clip : clips) {
        if (control.goOn && !control.goOn()) {
            throw Cancelled();
        }
        const bool needsOwn = !clip.fields && !recipe.nameTemplate.empty();
        const Fields own = needsOwn ? metadata::readMetadata(clip.files.path).fields : Fields();
        const ClipName name = nameClip(clip, clip.fields.value_or(own), recipe, names.size() + 1);
        names.emplace_back(name, freeNames.take(name.stem));
    }
    std::mutex mutex;
    std::map<std::size_t, Result<Rendered>> waiting;
    std::size_t reported = 0;
    forEachInParallel(clips.size(), [&](std::size_t place) {
        const auto nextName = [&] {
            const std::scoped_lock lock(mutex);
            auto& [name, given] = names[place];
            return given.empty() ? freeNames.take(name.stem) : std::exchange(given, {});
        };
        Result<Rendered> result = renderClip(clips[place], recipe, folder, nextName, control);
        if (result) {
            addWarning(result->warning, names[place].first.warning);
        }
        const std::scoped_lock lock(mutex);
        waiting.emplace(place, std::move(result));
        for (; waiting.contains(reported); ++reported) {
            control.onResult(reported, waiting.extract(reported).mapped());
        }
    });
}

} // namespace sonomorph::rendering
