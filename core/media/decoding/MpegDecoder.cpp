#include "core/media/decoding/Damage.h"
#include "core/media/decoding/Decoders.h"
#include "core/media/decoding/FileKind.h"

#include <mpg123.h>

#include <algorithm>

namespace sonomorph::decoding {
namespace {

class MpegDecoder final : public Decoder {
public:
    explicit MpegDecoder(const Bytes& frames) : frames_(frames), cursor_(frames) {}

    bool open() {
        mpg123_handle* handle = handle_.get();
        mpg123_param(handle, MPG123_ADD_FLAGS,
                     MPG123_QUIET | MPG123_FORCE_FLOAT | MPG123_GAPLESS | MPG123_SKIP_ID3V2, 0);
        mpg123_param(handle, MPG123_RESYNC_LIMIT, -1, 0);
        // A frame's bits may lie up to 511 bytes back, which is many frames at a low bit rate.
        mpg123_param(handle, MPG123_PREFRAMES, 32, 0);
        mpg123_replace_reader_handle(
            handle,
            [](void* cursor, void* destination, std::size_t length) {
                return static_cast<ssize_t>(ByteCursor::at(cursor).read(destination, length));
            },
            [](void* cursor, off_t offset, int whence) -> off_t {
                return ByteCursor::at(cursor).seek(offset, whence);
            },
            nullptr);
        long rateHz = 0;
        int encoding = 0;
        mpg123_frameinfo info{};
        if (mpg123_open_handle(handle, &cursor_) != MPG123_OK ||
            mpg123_getformat(handle, &rateHz, &format_.channels, &encoding) != MPG123_OK ||
            encoding != MPG123_ENC_FLOAT_32 || mpg123_info(handle, &info) != MPG123_OK) {
            return false;
        }
        format_.sampleRateHz = static_cast<int>(rateHz);
        format_.name = "MP" + std::to_string(info.layer);

        // Concatenated files may change format midway; libmpg123 then converts to the first format.
        mpg123_format_none(handle);
        mpg123_format(handle, rateHz, format_.channels, encoding);

        long encoderDelay = -1;
        mpg123_getstate(handle, MPG123_ENC_DELAY, &encoderDelay, nullptr);
        hasStatedLength_ = encoderDelay >= 0;
        claimedFrames_ = std::max<off_t>(mpg123_length(handle), 0);
        return true;
    }

    std::size_t read(std::span<float> interleaved) override {
        const auto channels = static_cast<std::size_t>(format_.channels);
        std::size_t done = 0;
        while (done + channels <= interleaved.size() && (!decoded_.empty() || decodeFrame())) {
            const std::size_t count =
                std::min(decoded_.size(), (interleaved.size() - done) / channels * channels);
            std::ranges::copy(decoded_.first(count), &interleaved[done]);
            decoded_ = decoded_.subspan(count);
            done += count;
        }
        return done / channels;
    }

    void seek(std::int64_t frame) override {
        decoded_ = {};
        nextOffset_ = 0;
        // Audio past the stated length belongs to a file that was joined on, and libmpg123 counts
        // its samples differently when it seeks.
        const std::int64_t lastKnown = std::max<std::int64_t>(claimedFrames_ - 1, 0);
        const std::int64_t landing = hasStatedLength_ ? std::min(frame, lastKnown) : frame;
        isAtEnd_ = mpg123_seek(handle_.get(), landing, SEEK_SET) < 0;
        auto left = static_cast<std::size_t>((frame - landing) * format_.channels);
        while (left > 0 && decodeFrame()) {
            const std::size_t count = std::min(left, decoded_.size());
            decoded_ = decoded_.subspan(count);
            left -= count;
        }
    }

private:
    bool decodeFrame() {
        while (!isAtEnd_ && decoded_.empty()) {
            unsigned char* samples = nullptr;
            std::size_t bytes = 0;
            const int status = mpg123_decode_frame(handle_.get(), nullptr, &samples, &bytes);
            if (status == MPG123_OK) {
                decoded_ = {reinterpret_cast<const float*>(samples), bytes / sizeof(float)};
                noteFrame();
            } else if (status != MPG123_NEW_FORMAT) {
                noteEnd();
            }
        }
        return !decoded_.empty();
    }

    void noteFrame() {
        const auto offset = static_cast<std::uint64_t>(mpg123_framepos(handle_.get()));
        if (nextOffset_ > 0 && offset > nextOffset_ && !isTag(frames_.read(nextOffset_, 8))) {
            warning_ = damage::gaps;
        }
        mpg123_frameinfo info{};
        mpg123_info(handle_.get(), &info);
        nextOffset_ = offset + static_cast<std::uint64_t>(info.framesize);
    }

    void noteEnd() {
        isAtEnd_ = true;
        const bool endsInFrame = nextOffset_ > 0 && frames_.read(nextOffset_, 1) == "\xFF";
        const bool isEarly = hasStatedLength_ && mpg123_tell(handle_.get()) < claimedFrames_;
        if (warning_.empty() && (endsInFrame || isEarly)) {
            warning_ = damage::cutShort;
        }
    }

    Bytes frames_;
    ByteCursor cursor_;
    std::unique_ptr<mpg123_handle, void (*)(mpg123_handle*)> handle_{mpg123_new(nullptr, nullptr),
                                                                     mpg123_delete};
    bool hasStatedLength_ = false;
    std::span<const float> decoded_; ///< in libmpg123's buffer
    std::uint64_t nextOffset_ = 0;   ///< where the next frame should start; 0 if unknown
    bool isAtEnd_ = false;
};

} // namespace

OpenedDecoder openMpeg(const Bytes& frames) {
    auto decoder = std::make_unique<MpegDecoder>(frames);
    if (!decoder->open()) {
        return Failure{"the MPEG audio is too damaged or too short to decode"};
    }
    return std::unique_ptr<Decoder>(std::move(decoder));
}

} // namespace sonomorph::decoding
