#include "core/media/decoding/FfmpegStream.h"

#include "core/media/decoding/Damage.h"

#include <utility>

namespace sonomorph::decoding {
namespace {

constexpr int mostFailuresInARow = 10000;

int readBytes(void* cursor, std::uint8_t* destination, int length) {
    const std::size_t count =
        ByteCursor::at(cursor).read(destination, static_cast<std::size_t>(length));
    return count == 0 ? AVERROR_EOF : static_cast<int>(count);
}

std::int64_t seekBytes(void* self, std::int64_t offset, int whence) {
    ByteCursor& cursor = ByteCursor::at(self);
    return (whence & AVSEEK_SIZE) != 0 ? cursor.size()
                                       : cursor.seek(offset, whence & ~AVSEEK_FORCE);
}

int refuseToOpen(AVFormatContext* /*container*/, AVIOContext** /*io*/, const char* /*url*/,
                 int /*flags*/, AVDictionary** /*options*/) {
    return AVERROR(EPERM);
}

} // namespace

Result<std::unique_ptr<FfmpegStream>> FfmpegStream::open(const Bytes& content,
                                                         const char* demuxer) {
    const Result<FfmpegLibrary>& library = ffmpegLibrary();
    if (!library) {
        return library.failure();
    }
    auto stream = std::make_unique<FfmpegStream>(*library, content);
    if (!stream->openContainer(demuxer)) {
        return Failure{std::string_view(demuxer) == "mov"
                           ? "the file's index is missing or damaged, as when it is cut short"
                           : std::string(damage::badHeader)};
    }
    if (std::optional<Failure> failure = stream->openCodec()) {
        return std::move(*failure);
    }
    return stream;
}

FfmpegStream::~FfmpegStream() {
    library_.freeFrame(&frame_);
    library_.freePacket(&packet_);
    library_.freeCodec(&codec_);
    library_.closeContainer(&container_);
    if (io_ != nullptr) {
        library_.release(io_->buffer);
        library_.freeIo(&io_);
    }
}

bool FfmpegStream::openContainer(const char* demuxer) {
    constexpr int bufferBytes = 32768;
    io_ = library_.newIo(static_cast<unsigned char*>(library_.allocate(bufferBytes)), bufferBytes,
                         0, &cursor_, readBytes, nullptr, seekBytes);
    container_ = library_.newContainer();
    if (io_ == nullptr || container_ == nullptr || packet_ == nullptr || frame_ == nullptr) {
        throw std::bad_alloc();
    }
    container_->pb = io_;
    container_->io_open = refuseToOpen;
    const AVInputFormat* format = library_.findDemuxer(demuxer);
    return format != nullptr && library_.openContainer(&container_, "", format, nullptr) >= 0;
}

AVStream* FfmpegStream::findTrack() const {
    AVStream* found = nullptr;
    for (AVStream* track : std::span(container_->streams, container_->nb_streams)) {
        if (found == nullptr && track->codecpar->codec_type == AVMEDIA_TYPE_AUDIO) {
            found = track;
        } else {
            track->discard = AVDISCARD_ALL;
        }
    }
    return found;
}

std::optional<Failure> FfmpegStream::openCodec() {
    track_ = findTrack();
    if (track_ == nullptr) {
        return Failure{container_->nb_streams > 0
                           ? "this video has no sound, or none in a known codec"
                           : std::string(damage::noAudio)};
    }
    // Some demuxers know the codec only after the first packet.
    hasPacket_ = readPacket();
    const AVCodec* decoder = library_.findCodec(track_->codecpar->codec_id);
    if (decoder == nullptr || decoder->type != AVMEDIA_TYPE_AUDIO) {
        return Failure{"the audio is in a codec that is not supported, or is copy-protected"};
    }
    codec_ = library_.newCodec(decoder);
    if (codec_ == nullptr || library_.configureCodec(codec_, track_->codecpar) < 0) {
        throw std::bad_alloc();
    }
    codec_->pkt_timebase = track_->time_base;
    codec_->err_recognition = AV_EF_CRCCHECK | AV_EF_EXPLODE;
    if (library_.openCodec(codec_, decoder, nullptr) < 0) {
        return Failure{std::string(damage::badHeader)};
    }
    return std::nullopt;
}

bool FfmpegStream::readPacket() {
    for (int failures = 0; failures < mostFailuresInARow;) {
        library_.clearPacket(packet_);
        const int status = library_.readPacket(container_, packet_);
        if (status >= 0 && packet_->stream_index == track_->index && packet_->size > 0) {
            return true;
        }
        if (status == AVERROR_EOF || (status < 0 && io_->eof_reached != 0)) {
            break;
        }
        if (status < 0) {
            hasFailed_ = true;
            ++failures;
        }
    }
    return false;
}

const AVFrame* FfmpegStream::next() {
    for (int failures = 0; failures < mostFailuresInARow;) {
        int status = library_.receiveFrame(codec_, frame_);
        if (status >= 0) {
            // An error counts as damage only if audio follows; otherwise it is usually a final tag.
            hasSkippedDamage_ = std::exchange(hasFailed_, false) || hasSkippedDamage_;
            return frame_;
        }
        if (status == AVERROR(EAGAIN)) {
            const bool hasMore = std::exchange(hasPacket_, false) || readPacket();
            status = library_.sendPacket(codec_, hasMore ? packet_ : nullptr);
        }
        if (status == AVERROR_EOF) {
            break;
        }
        if (status < 0) {
            hasFailed_ = true;
            ++failures;
        }
    }
    return nullptr;
}

bool FfmpegStream::seek(std::int64_t stamp) {
    hasPacket_ = false;
    hasFailed_ = false;
    library_.flushCodec(codec_);
    return library_.seek(container_, track_->index, stamp, AVSEEK_FLAG_BACKWARD) >= 0;
}

} // namespace sonomorph::decoding
