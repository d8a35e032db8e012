#include "core/media/decoding/Damage.h"
#include "core/media/decoding/Decoders.h"

#define OV_EXCLUDE_STATIC_CALLBACKS
#include <vorbis/vorbisfile.h>

#include <algorithm>
#include <array>
#include <cerrno>

namespace sonomorph::decoding {
namespace {

class VorbisDecoder final : public Decoder {
public:
    explicit VorbisDecoder(const Bytes& pages) : cursor_(pages) {
        const ov_callbacks callbacks{
            [](void* destination, std::size_t size, std::size_t count, void* cursor) {
                errno = 0; // or libvorbisfile takes an empty read for an error
                return ByteCursor::at(cursor).read(destination, size * count) / size;
            },
            [](void* cursor, ogg_int64_t offset, int whence) {
                return ByteCursor::at(cursor).seek(offset, whence) < 0 ? -1 : 0;
            },
            nullptr,
            [](void* cursor) { return static_cast<long>(ByteCursor::at(cursor).position()); }};
        isOpen_ = ov_open_callbacks(&cursor_, &file_, nullptr, 0, callbacks) == 0;
        if (isOpen_) {
            const vorbis_info& info = *ov_info(&file_, 0);
            format_ = {static_cast<int>(info.rate), info.channels, 0, false, "Ogg Vorbis"};
            claimedFrames_ = std::max<std::int64_t>(ov_pcm_total(&file_, -1), 0);
        }
    }
    ~VorbisDecoder() override { ov_clear(&file_); }
    VorbisDecoder(const VorbisDecoder&) = delete;
    VorbisDecoder& operator=(const VorbisDecoder&) = delete;

    bool isOpen() const { return isOpen_; }
    audio::ChannelLayout layout() const override { return audio::surroundLayout(format_.channels); }

    std::size_t read(std::span<float> interleaved) override {
        const auto channels = static_cast<std::size_t>(format_.channels);
        std::size_t done = 0;
        while (!isAtEnd_ && done < interleaved.size() / channels) {
            done += readPacket(interleaved.subspan(done * channels));
        }
        toWaveOrder(interleaved.first(done * channels), format_.channels);
        return done;
    }

    void seek(std::int64_t frame) override {
        isAtEnd_ = (frame == 0 ? ov_raw_seek(&file_, 0) : ov_pcm_seek(&file_, frame)) != 0;
    }

private:
    std::size_t readPacket(std::span<float> interleaved) {
        const auto channels = static_cast<std::size_t>(format_.channels);
        const auto room =
            static_cast<int>(std::min<std::size_t>(interleaved.size() / channels, 8192));
        float** planes = nullptr;
        const long count = ov_read_float(&file_, &planes, room, nullptr);
        if (count <= 0) {
            warning_ = count == 0 ? warning_ : damage::gaps;
            isAtEnd_ = count != OV_HOLE;
            return 0;
        }
        // In files that were joined, each stream has its own format.
        const vorbis_info& info = *ov_info(&file_, -1);
        if (info.rate != format_.sampleRateHz) {
            warning_ = damage::rateChanges;
            isAtEnd_ = true;
            return 0;
        }
        const auto frames = static_cast<std::size_t>(count);
        for (std::size_t channel = 0; channel < channels; ++channel) {
            const float* plane = planes[channel % static_cast<std::size_t>(info.channels)];
            for (std::size_t frame = 0; frame < frames; ++frame) {
                interleaved[frame * channels + channel] = plane[frame];
            }
        }
        return frames;
    }

    ByteCursor cursor_;
    OggVorbis_File file_{};
    bool isOpen_ = false;
    bool isAtEnd_ = false;
};

} // namespace

OpenedDecoder openVorbis(const Bytes& pages) {
    auto decoder = std::make_unique<VorbisDecoder>(pages);
    if (!decoder->isOpen()) {
        return Failure{std::string(damage::badHeader)};
    }
    return std::unique_ptr<Decoder>(std::move(decoder));
}

void toWaveOrder(std::span<float> interleaved, int channels) {
    // For 3 to 8 channels, the Vorbis position of each WAV channel (Vorbis I specification, 4.3.9).
    constexpr std::array<std::array<std::size_t, 8>, 6> sources{{{0, 2, 1},
                                                                 {0, 1, 2, 3},
                                                                 {0, 2, 1, 3, 4},
                                                                 {0, 2, 1, 5, 3, 4},
                                                                 {0, 2, 1, 6, 5, 3, 4},
                                                                 {0, 2, 1, 7, 5, 6, 3, 4}}};
    if (channels < 3 || channels > 8) {
        return;
    }
    const auto count = static_cast<std::size_t>(channels);
    std::array<float, 8> frame{};
    for (std::size_t at = 0; at < interleaved.size(); at += count) {
        std::ranges::copy(interleaved.subspan(at, count), frame.begin());
        for (std::size_t channel = 0; channel < count; ++channel) {
            interleaved[at + channel] = frame[sources[count - 3][channel]];
        }
    }
}

} // namespace sonomorph::decoding
