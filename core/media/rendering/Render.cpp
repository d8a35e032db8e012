#include "core/media/rendering/Render.h"

#include "core/base/Cancelled.h"
#include "core/base/Parallel.h"
#include "core/base/text/Numbers.h"
#include "core/media/decoding/Binary.h"
#include "core/media/decoding/KeptChunks.h"
#include "core/media/decoding/OpenSound.h"
#include "core/media/metadata/ReadMetadata.h"
#include "core/media/rendering/BroadcastChunks.h"
#include "core/media/rendering/Naming.h"
#include "core/signal/audio/IntegratedLoudness.h"
#include "core/signal/audio/SpanReader.h"
#include "core/signal/chain/Chain.h"

#include <mutex>
#include <sndfile.h>
#include <utility>

namespace sonomorph::rendering {
namespace {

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
        // Lossy codecs can decode to beyond full scale, which only floats can hold.
        format.bitDepth = 32;
        format.isFloat = true;
    } else if (!format.isFloat) {
        format.bitDepth = std::min((format.bitDepth + 7) / 8 * 8, 32);
    }
    return format;
}

Provenance readSource(const NamedClip& clip) {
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

/// Whether editors can take the file as it is. Ardour reads with libsndfile, which finds no audio
/// in some files that Sonomorph can play.
bool suitsEditors(const std::filesystem::path& file, const audio::AudioFormat& format) {
    if (format.name != "WAV" && format.name != "AIFF" && format.name != "FLAC") {
        return false;
    }
    SF_INFO info{};
    const std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> sound(
        sf_open(file.string().c_str(), SFM_READ, &info), sf_close);
    return !sound || info.frames > 0;
}

/// The linear gain that brings a clip to `lufs`; none for silence. A clip under 400 ms is padded
/// with silence to that length.
std::optional<double> gainFor(chain::Chain& chain, double lufs) {
    // Near the -70 LUFS gate, gain changes which blocks count, so quiet clips are boosted first.
    constexpr double clearOfGateLufs = -55;
    constexpr double shortestS = 0.4;
    const audio::ChannelLayout& layout = chain.routing().layout();
    for (const double gain : {1.0, 30.0, 900.0}) {
        audio::IntegratedLoudness meter(chain.rateHz(), layout);
        std::vector<float> narrow;
        std::size_t lacking = static_cast<std::size_t>(std::ceil(shortestS * chain.rateHz())) *
                              layout.channels.size();
        chain.start({gain});
        for (std::span<const double> block = chain.next(); !block.empty(); block = chain.next()) {
            narrow.assign(block.begin(), block.end());
            meter.add(narrow);
            lacking -= std::min(lacking, block.size());
        }
        meter.add(std::vector<float>(lacking));
        if (const std::optional<float> measured = meter.lufs(); measured > clearOfGateLufs) {
            return gain * std::pow(10.0, (lufs - *measured) / 20);
        }
    }
    return std::nullopt;
}

class Rendering {
public:
    /// `clip` is the task's, with its recipe applied.
    Rendering(audio::AudioSource& source, chain::Chain& chain, Provenance provenance,
              const chain::Clip& clip, const RenderTask& task)
        : source_(source), chain_(chain), provenance_(std::move(provenance)), clip_(clip),
          task_(task) {
        const chain::Routing& routing = chain.routing();
        Recipe recipe = task.recipe;
        recipe.nameTemplate.clear();
        audio::AudioFormat& format = provenance_.format = withDepth(source.format(), recipe.depth);
        format.sampleRateHz = chain_.rateHz();
        format.channels = static_cast<int>(routing.layout().channels.size());
        provenance_.sourceRateHz = source.format().sampleRateHz;
        provenance_.firstFrame = chain_.begin();
        provenance_.layout = routing.layout();
        provenance_.origins.assign(routing.origins().begin(), routing.origins().end());
        provenance_.hasSameChannels = routing.changesNothing() && clip.files.split.empty();
        provenance_.hasSameTimeline =
            !clip.span && !clip.reversed && clip.semitones == 0 && chain_.stretch() == 1;
        provenance_.hasSameSamples = provenance_.hasSameChannels && isUnchanged(task.clip, recipe);
        wav_ = wavFormatOf(provenance_);
        provenance_.isLayoutInFormat =
            wav_.isBFormat ||
            provenance_.layout == (wav_.channelMask
                                       ? audio::maskLayout(*wav_.channelMask, format.channels)
                                       : audio::usualLayout(format.channels));
    }

    Result<Rendered> run() {
        Rendered rendered;
        double gain = std::pow(10.0, clip_.gainDb / 20);
        if (task_.recipe.loudnessLufs) {
            const std::optional<double> needed = gainFor(chain_, *task_.recipe.loudnessLufs);
            addWarning(rendered.warning,
                       needed ? ""
                              : "it has no loudness to set: it is silent, below 4 kHz in rate, "
                                "or has over 64 channels");
            gain = needed.value_or(1);
        }
        std::optional<Result<WavWriter>> writer(write(gain));
        rendered.wouldClip = peak_ > 1;
        if (*writer && rendered.wouldClip && !wav_.audio.isFloat) {
            addWarning(rendered.warning,
                       "it would clip, so it is " +
                           text::formatFixed(decibelsOf(peak_ / heldBackPeak), 1) +
                           " dB quieter than was asked; 32-bit float has room");
            gain *= heldBackPeak / peak_;
            writer.reset();
            writer.emplace(write(gain));
        } else if (rendered.wouldClip && !provenance_.hasSameSamples) {
            addWarning(rendered.warning, "it peaks at +" + text::formatFixed(decibelsOf(peak_), 1) +
                                             " dBFS, and will clip wherever it becomes integers");
        }
        if (!*writer) {
            return writer->failure();
        }
        if (chain_.end() <= chain_.begin()) {
            return Failure{"the part holds no audio; it may begin after the end of the sound"};
        }
        FreeNames others(task_.file.parent_path());
        bool isFirst = true;
        const auto nextName = [&] {
            return std::exchange(isFirst, false) ? task_.file : others.take(task_.stem);
        };
        const Result<std::filesystem::path> path = (*writer)->finish(
            nextName, markerChunks(provenance_, chain_.end(), chain_.stretch(), clip_.reversed));
        if (!path) {
            return path.failure();
        }
        addWarning(rendered.warning, chain_.routing().cancels()
                                         ? "its channels cancel when mixed; choose one of them"
                                         : "");
        addWarning(rendered.warning, source_.warning());
        const double rateHz = provenance_.sourceRateHz;
        rendered.path = *path;
        rendered.span = {static_cast<double>(chain_.begin()) / rateHz,
                         static_cast<double>(chain_.end()) / rateHz};
        rendered.gainDb = decibelsOf(gain);
        rendered.peakDbfs = peak_ > 0 ? std::optional(decibelsOf(peak_)) : std::nullopt;
        return rendered;
    }

private:
    Result<WavWriter> write(double gain) {
        Result<WavWriter> writer =
            WavWriter::create(task_.file.parent_path(), wav_, descriptiveChunks(provenance_));
        peak_ = 0;
        chain_.start({gain});
        for (std::span<const double> block;
             writer && !writer->hasFailed() && !(block = chain_.next()).empty();) {
            for (const double sample : block) {
                peak_ = std::max(peak_, std::abs(sample));
            }
            writer->write(block);
        }
        return writer;
    }

    audio::AudioSource& source_;
    chain::Chain& chain_;
    Provenance provenance_;
    const chain::Clip& clip_;
    const RenderTask& task_;
    WavFormat wav_;
    double peak_ = 0;
};

} // namespace

Result<Rendered> render(const RenderTask& task, const std::function<bool()>& goOn) {
    const auto onBlock = [&goOn] {
        if (goOn && !goOn()) {
            throw Cancelled();
        }
    };
    const NamedClip clip = applied(task.clip, task.recipe);
    const Result<std::unique_ptr<audio::AudioSource>> source = decoding::openSound(clip.files);
    if (!source) {
        return source.failure();
    }
    const audio::AudioFormat& format = (*source)->format();
    if (task.reusesSource && isUnchanged(task.clip, task.recipe) &&
        suitsEditors(clip.files.path, format)) {
        const auto frames =
            static_cast<double>(audio::countFrames(**source, 0, INT64_MAX, onBlock));
        return Rendered{clip.files.path, {0, frames / format.sampleRateHz}};
    }
    Provenance provenance = readSource(clip);
    // A WAV source keeps its channel order, which its iXML describes.
    const Result<chain::Routing> routing =
        chain::Routing::plan((*source)->layout(), clip, provenance.chunks.find("fmt ") == nullptr);
    if (!routing) {
        return routing.failure();
    }
    chain::Chain chain(**source, *routing, clip, task.recipe.rateHz, onBlock);
    return Rendering(**source, chain, std::move(provenance), clip, task).run();
}

bool isUnchanged(const chain::Clip& clip, const Recipe& recipe) {
    return clip == chain::Clip{clip.files.path} && recipe == Recipe{.handlesS = recipe.handlesS};
}

void renderClips(std::span<const NamedClip> clips, const Recipe& recipe,
                 const std::filesystem::path& folder, const RenderControl& control) {
    // Names are assigned before the parallel part, so that duplicates are numbered in clip order.
    FreeNames freeNames(folder);
    std::vector<std::pair<ClipName, std::filesystem::path>> names;
    for (const NamedClip& clip : clips) {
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
        const auto& [name, file] = names[place];
        const RenderTask task{clips[place], recipe, file, name.stem, control.reusesSources};
        Result<Rendered> result =
            control.perform ? control.perform(task) : render(task, control.goOn);
        if (result) {
            addWarning(result->warning, name.warning);
        }
        const std::scoped_lock lock(mutex);
        waiting.emplace(place, std::move(result));
        for (; waiting.contains(reported); ++reported) {
            control.onResult(reported, waiting.extract(reported).mapped());
        }
    });
}

} // namespace sonomorph::rendering
