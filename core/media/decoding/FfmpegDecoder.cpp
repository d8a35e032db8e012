#include "core/media/decoding/Boxes.h"
#include "core/media/decoding/Damage.h"
#include "core/media/decoding/Decoders.h"
#include "core/media/decoding/FfmpegFrame.h"
#include "core/media/decoding/FfmpegStream.h"

#include <algorithm>
#include <array>

namespace sonomorph::decoding {
namespace {

struct Container {
    FileKind kind;
    const char* demuxer;
    std::string_view name;
    bool hasExactStamps; ///< if not, a seek decodes from the start
};

constexpr auto containers = std::to_array<Container>({
    {FileKind::Mp4, "mov", "M4A", true},
    {FileKind::Flac, "flac", "FLAC", true},
    {FileKind::Caf, "caf", "CAF", true},
    {FileKind::TrueAudio, "tta", "TTA", true},
    {FileKind::MonkeysAudio, "ape", "APE", false},
    {FileKind::Adts, "aac", "AAC", false},
    {FileKind::Ac3, "ac3", "AC-3", false},
    {FileKind::Ogg, "ogg", "Ogg", false},
    {FileKind::Wave, "wav", "WAV", false},
    {FileKind::Aiff, "aiff", "AIFF", false},
    {FileKind::Asf, "asf", "WMA", false},
    {FileKind::Matroska, "matroska", "Matroska", false},
    {FileKind::Avi, "avi", "AVI", false},
    {FileKind::Mxf, "mxf", "MXF", false},
    {FileKind::TransportStream, "mpegts", "MPEG-TS", false},
});

class FfmpegDecoder final : public Decoder {
public:
    FfmpegDecoder(Bytes content, const Container& container)
        : content_(std::move(content)), container_(container) {}

    std::optional<Failure> open() {
        if (std::optional<Failure> failure = restart()) {
            return failure;
        }
        const bool isMovie =
            container_.kind == FileKind::Mp4 && findTrackBox(content_, "vide").size() > 0;
        format_ = formatOf(*frame_, stream_->codec(), isMovie ? "MP4" : container_.name);
        layout_ = layoutOf(*frame_);
        origin_ = frame_->pts;
        hasExactStamps_ =
            origin_ != AV_NOPTS_VALUE && format_.sampleRateHz > 0 && container_.hasExactStamps;
        if (hasExactStamps_ && stream_->track().duration > 0) {
            claimedFrames_ = framesIn(stream_->track().duration);
        }
        end_ = endOfFrame();
        return std::nullopt;
    }

    audio::ChannelLayout layout() const override { return layout_; }

    std::size_t read(std::span<float> interleaved) override { return readAs(interleaved); }
    std::size_t readExactly(std::span<double> interleaved) override { return readAs(interleaved); }

    template <class Sample>
    std::size_t readAs(std::span<Sample> interleaved) {
        const auto channels = static_cast<std::size_t>(format_.channels);
        std::size_t done = 0;
        while (interleaved.size() >= channels && reachPosition()) {
            const bool isGap = position_ < start_;
            const std::size_t frames =
                std::min(interleaved.size() / channels,
                         static_cast<std::size_t>((isGap ? start_ : end_) - position_));
            const std::span<Sample> target = interleaved.first(frames * channels);
            if (isGap) {
                std::ranges::fill(target, 0.0F);
            } else {
                copySamples(*frame_, static_cast<std::size_t>(position_ - start_), channels,
                            target);
            }
            interleaved = interleaved.subspan(target.size());
            position_ += static_cast<std::int64_t>(frames);
            done += frames;
        }
        return done;
    }

    void seek(std::int64_t frame) override {
        // Pre-roll: a lossy codec must decode some frames before the one that is wanted.
        const std::int64_t lead = std::max(format_.sampleRateHz / 4, 8192);
        const bool isBehind = frame < start_;
        position_ = frame;
        if (!isBehind && (!hasExactStamps_ || frame < end_ + 2 * lead)) {
            return;
        }
        if (!hasExactStamps_ || !(jumpBefore(frame - lead) || jumpBefore(claimedFrames_ - lead))) {
            restart();
        }
    }

private:
    std::int64_t framesIn(std::int64_t ticks) const {
        return ffmpegLibrary()->rescale(ticks, stream_->track().time_base,
                                        {1, format_.sampleRateHz});
    }

    /// The frame's position according to its time stamp; negative if the stamp is unreliable.
    std::int64_t stampedStart() const {
        std::int64_t ticks = 0;
        const bool isUsable = hasExactStamps_ && frame_->pts != AV_NOPTS_VALUE &&
                              !__builtin_sub_overflow(frame_->pts, origin_, &ticks);
        return isUsable ? framesIn(ticks) : -1;
    }

    /// AAC pads its last frame, and only the container knows where the sound ends.
    std::int64_t endOfFrame() const {
        const std::int64_t end = start_ + frame_->nb_samples;
        const bool isPadded = container_.kind == FileKind::Mp4 && format_.bitDepth == 0 &&
                              start_ < claimedFrames_ && claimedFrames_ < end;
        return isPadded ? claimedFrames_ : end;
    }

    std::optional<Failure> restart() {
        frame_ = nullptr;
        Result<std::unique_ptr<FfmpegStream>> opened =
            FfmpegStream::open(content_, container_.demuxer);
        if (!opened) {
            return opened.failure();
        }
        stream_ = std::move(*opened);
        frame_ = stream_->next();
        if (frame_ == nullptr) {
            return Failure{"the file holds no audio that can be decoded"};
        }
        start_ = 0;
        end_ = endOfFrame();
        return std::nullopt;
    }

    bool jumpBefore(std::int64_t frame) {
        if (frame <= 0 || frame > position_) {
            return false;
        }
        const std::int64_t ticks =
            ffmpegLibrary()->rescale(frame, {1, format_.sampleRateHz}, stream_->track().time_base);
        std::int64_t stamp = 0;
        frame_ = !__builtin_add_overflow(origin_, ticks, &stamp) && stream_->seek(stamp)
                     ? stream_->next()
                     : nullptr;
        start_ = frame_ == nullptr ? -1 : stampedStart();
        if (start_ < 0 || start_ > frame) {
            return false;
        }
        end_ = endOfFrame();
        return true;
    }

    /// Decodes until the position lies in or before the current frame; false at the end.
    bool reachPosition() {
        while (frame_ != nullptr && position_ >= end_) {
            frame_ = stream_->next();
            if (frame_ == nullptr) {
                noteEnd();
            } else if (frame_->sample_rate != format_.sampleRateHz) {
                warning_ = damage::rateChanges;
                frame_ = nullptr;
            } else {
                placeFrame();
            }
        }
        if (frame_ == nullptr) {
            start_ = end_;
        }
        return frame_ != nullptr;
    }

    /// Lost frames become silence, so that what follows keeps its time.
    void placeFrame() {
        const std::int64_t gap = std::max(stampedStart(), end_) - end_;
        const bool isLoss = gap >= frame_->nb_samples && gap < 600LL * format_.sampleRateHz;
        if (isLoss || stream_->hasSkippedDamage()) {
            warning_ = damage::gaps;
        }
        start_ = end_ + (isLoss ? gap : 0);
        end_ = endOfFrame();
    }

    void noteEnd() {
        // A claimed length may count the encoder's delay or padding.
        const std::int64_t slack =
            format_.bitDepth == 0 || container_.kind == FileKind::Caf ? 4096 : 0;
        if (warning_.empty() && end_ + slack < claimedFrames_) {
            warning_ = damage::cutShort;
        }
    }

    Bytes content_;
    Container container_;
    std::unique_ptr<FfmpegStream> stream_;
    audio::ChannelLayout layout_;
    bool hasExactStamps_ = false;
    std::int64_t origin_ = 0; ///< the first frame's time stamp

    const AVFrame* frame_ = nullptr; ///< holds the samples from `start_` to `end_`
    std::int64_t start_ = 0;
    std::int64_t end_ = 0;
    std::int64_t position_ = 0;
};

} // namespace

OpenedDecoder openWithFfmpeg(const Identity& file) {
    const Container* container = std::ranges::find(containers, file.kind, &Container::kind);
    if (container == containers.end()) {
        return Failure{"the file's header is damaged, or its codec is not supported"};
    }
    auto decoder = std::make_unique<FfmpegDecoder>(file.content, *container);
    if (std::optional<Failure> failure = decoder->open()) {
        return std::move(*failure);
    }
    return std::unique_ptr<Decoder>(std::move(decoder));
}

ContainerTags readTagsWithFfmpeg(const Identity& file) {
    const Container* container = std::ranges::find(containers, file.kind, &Container::kind);
    if (container == containers.end()) {
        return {};
    }
    const Result<std::unique_ptr<FfmpegStream>> stream =
        FfmpegStream::open(file.content, container->demuxer);
    if (!stream) {
        return {};
    }
    ContainerTags found;
    const AVFormatContext& context = (*stream)->container();
    const auto nextTag = ffmpegLibrary()->findTag;
    for (const AVDictionaryEntry* tag = nullptr;
         (tag = nextTag(context.metadata, "", tag, AV_DICT_IGNORE_SUFFIX)) != nullptr;) {
        found.tags.emplace_back(tag->key, tag->value);
    }
    for (const AVChapter* chapter : std::span(context.chapters, context.nb_chapters)) {
        const AVDictionaryEntry* title = nextTag(chapter->metadata, "title", nullptr, 0);
        found.chapters.emplace_back(static_cast<double>(chapter->start) *
                                        av_q2d(chapter->time_base),
                                    title == nullptr ? "" : title->value);
    }
    return found;
}

} // namespace sonomorph::decoding
