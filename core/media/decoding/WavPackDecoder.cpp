#include "core/media/decoding/Damage.h"
#include "core/media/decoding/Decoders.h"

#include <wavpack/wavpack.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <vector>

namespace sonomorph::decoding {
namespace {

WavpackStreamReader64 cursorReader() {
    WavpackStreamReader64 reader{};
    reader.read_bytes = [](void* cursor, void* destination, std::int32_t length) {
        return static_cast<std::int32_t>(
            ByteCursor::at(cursor).read(destination, static_cast<std::size_t>(length)));
    };
    reader.get_pos = [](void* cursor) { return ByteCursor::at(cursor).position(); };
    reader.get_length = [](void* cursor) { return ByteCursor::at(cursor).size(); };
    reader.set_pos_abs = [](void* cursor, std::int64_t offset) {
        return ByteCursor::at(cursor).seek(offset, SEEK_SET) < 0 ? -1 : 0;
    };
    reader.set_pos_rel = [](void* cursor, std::int64_t offset, int whence) {
        return ByteCursor::at(cursor).seek(offset, whence) < 0 ? -1 : 0;
    };
    reader.push_back_byte = [](void* cursor, int byte) {
        return ByteCursor::at(cursor).seek(-1, SEEK_CUR) < 0 ? EOF : byte;
    };
    reader.can_seek = [](void* /*cursor*/) { return 1; };
    return reader;
}

class WavPackDecoder final : public Decoder {
public:
    explicit WavPackDecoder(const Bytes& blocks) : cursor_(blocks) {
        restart();
        if (WavpackContext* file = file_.get()) {
            isFloat_ = (WavpackGetMode(file) & MODE_FLOAT) != 0;
            const bool isLossless = (WavpackGetMode(file) & MODE_LOSSLESS) != 0;
            format_ = {static_cast<int>(WavpackGetSampleRate(file)), WavpackGetNumChannels(file),
                       isLossless ? WavpackGetBitsPerSample(file) : 0, isLossless && isFloat_,
                       "WavPack"};
            mask_ = static_cast<std::uint32_t>(WavpackGetChannelMask(file));
            scale_ = std::ldexp(1.0F, 1 - 8 * WavpackGetBytesPerSample(file));
            claimedFrames_ = std::max<std::int64_t>(WavpackGetNumSamples64(file), 0);
        }
    }

    bool isOpen() const { return file_ != nullptr; }
    audio::ChannelLayout layout() const override {
        return audio::maskLayout(mask_, format_.channels);
    }

    std::size_t read(std::span<float> interleaved) override { return readAs(interleaved); }
    std::size_t readExactly(std::span<double> interleaved) override { return readAs(interleaved); }

    template <class Sample>
    std::size_t readAs(std::span<Sample> interleaved) {
        const std::size_t frames = unpack(std::ssize(interleaved) / format_.channels);
        std::ranges::transform(unpacked_, interleaved.begin(), [this](std::int32_t sample) {
            return isFloat_ ? std::bit_cast<float>(sample) : static_cast<Sample>(sample) * scale_;
        });
        return frames;
    }

    void seek(std::int64_t frame) override {
        if (isAtEnd_) {
            restart();
        }
        isAtEnd_ = isAtEnd_ || (claimedFrames_ > 0 && frame >= claimedFrames_);
        if (isAtEnd_ || WavpackSeekSample64(file_.get(), frame) != 0) {
            return;
        }
        // A seek fails near damage, and leaves the library's state undefined.
        restart();
        while (frame > 0 && !isAtEnd_) {
            frame -= static_cast<std::int64_t>(unpack(frame));
        }
    }

private:
    void restart() {
        std::array<char, 128> error{};
        cursor_.seek(0, SEEK_SET);
        file_.reset(WavpackOpenFileInputEx64(&reader_, &cursor_, nullptr, error.data(),
                                             OPEN_NORMALIZE | OPEN_DSD_AS_PCM, 0));
        isAtEnd_ = !file_;
    }

    std::size_t unpack(std::int64_t mostFrames) {
        const auto channels = static_cast<std::size_t>(format_.channels);
        const auto room = static_cast<std::uint32_t>(std::min<std::int64_t>(mostFrames, 8192));
        unpacked_.resize(room * channels);
        const std::size_t frames =
            isAtEnd_ ? 0 : WavpackUnpackSamples(file_.get(), unpacked_.data(), room);
        unpacked_.resize(frames * channels);
        if (frames > 0 && WavpackGetNumErrors(file_.get()) > 0) {
            warning_ = damage::gaps;
        } else if (frames == 0 && !isAtEnd_ &&
                   WavpackGetSampleIndex64(file_.get()) < claimedFrames_) {
            warning_ = damage::cutShort;
        }
        isAtEnd_ = frames == 0;
        return frames;
    }

    ByteCursor cursor_;
    WavpackStreamReader64 reader_ = cursorReader();
    std::unique_ptr<WavpackContext, decltype(&WavpackCloseFile)> file_{nullptr, WavpackCloseFile};
    bool isFloat_ = false;
    std::uint32_t mask_ = 0;
    float scale_ = 1;
    std::vector<std::int32_t> unpacked_;
    bool isAtEnd_ = false;
};

} // namespace

OpenedDecoder openWavPack(const Bytes& blocks) {
    auto decoder = std::make_unique<WavPackDecoder>(blocks);
    if (!decoder->isOpen()) {
        return Failure{std::string(damage::badHeader)};
    }
    return std::unique_ptr<Decoder>(std::move(decoder));
}

} // namespace sonomorph::decoding
