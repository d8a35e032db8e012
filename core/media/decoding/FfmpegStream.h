#pragma once

#include "core/base/Result.h"
#include "core/media/decoding/Bytes.h"
#include "core/media/decoding/FfmpegLibrary.h"

#include <memory>
#include <optional>

namespace sonomorph::decoding {

/// The first audio track of a container, as FFmpeg's decoded frames. FFmpeg gets only the given
/// bytes and the one demuxer that we name, and can open nothing else.
class FfmpegStream {
public:
    static Result<std::unique_ptr<FfmpegStream>> open(const Bytes& content, const char* demuxer);

    FfmpegStream(const FfmpegLibrary& library, const Bytes& content)
        : library_(library), cursor_(content) {}
    ~FfmpegStream();
    FfmpegStream(const FfmpegStream&) = delete;
    FfmpegStream& operator=(const FfmpegStream&) = delete;

    const AVFormatContext& container() const { return *container_; }
    const AVStream& track() const { return *track_; }
    const AVCodecContext& codec() const { return *codec_; }

    /// The next frame that can be decoded, valid until the next call; null at the end.
    const AVFrame* next();

    /// Goes to a packet at or before a time stamp of the track.
    bool seek(std::int64_t stamp);

    bool hasSkippedDamage() const { return hasSkippedDamage_; }

private:
    bool openContainer(const char* demuxer);
    std::optional<Failure> openCodec();
    AVStream* findTrack() const;
    bool readPacket();

    const FfmpegLibrary& library_;
    ByteCursor cursor_;
    AVIOContext* io_ = nullptr;
    AVFormatContext* container_ = nullptr;
    AVStream* track_ = nullptr;
    AVCodecContext* codec_ = nullptr;
    AVPacket* packet_ = library_.newPacket();
    AVFrame* frame_ = library_.newFrame();
    bool hasPacket_ = false; ///< read, but not yet sent to the codec
    bool hasFailed_ = false; ///< whether an error occurred since the last frame
    bool hasSkippedDamage_ = false;
};

} // namespace sonomorph::decoding
