#include "core/media/decoding/Binary.h"
#include "core/media/decoding/Damage.h"
#include "core/media/decoding/Decoders.h"
#include "core/media/decoding/OggPages.h"

#include <FLAC/stream_decoder.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <utility>
#include <vector>

namespace sonomorph::decoding {
namespace {

/// STREAMINFO's rate, channels - 1, depth - 1 and length, packed in 20, 3, 5 and 36 bits.
std::uint64_t packedStreamInfo(const Identity& file) {
    if (file.kind == FileKind::Flac) {
        return bigAt(file.content.read(18, 8), 0, 8);
    }
    const std::string packet = readOggPackets(file.content, 1, 35).front();
    return packet.starts_with("\177FLAC") ? bigAt(packet, 27, 8) : 0;
}

int flacDepth(std::uint64_t streamInfo) {
    return static_cast<int>(streamInfo >> 36U & 31U) + 1;
}

class DeepFlacDecoder final : public Decoder {
public:
    explicit DeepFlacDecoder(const Identity& file)
        : cursor_(file.content), isOgg_(file.kind == FileKind::Ogg) {
        const std::uint64_t info = packedStreamInfo(file);
        format_ = {static_cast<int>(info >> 44U), static_cast<int>(info >> 41U & 7U) + 1,
                   flacDepth(info), false, isOgg_ ? "Ogg FLAC" : "FLAC"};
        claimedFrames_ = static_cast<std::int64_t>(info & 0xFFFFFFFFFULL);
        restart();
    }

    bool isOpen() const { return !isAtEnd_; }
    audio::ChannelLayout layout() const override { return audio::surroundLayout(format_.channels); }

    std::size_t read(std::span<float> interleaved) override { return readAs(interleaved); }
    std::size_t readExactly(std::span<double> interleaved) override { return readAs(interleaved); }

    template <class Sample>
    std::size_t readAs(std::span<Sample> interleaved) {
        while (!isAtEnd_ && position_ >= endOfBlock()) {
            isAtEnd_ =
                FLAC__stream_decoder_process_single(flac_.get()) == 0 ||
                FLAC__stream_decoder_get_state(flac_.get()) >= FLAC__STREAM_DECODER_END_OF_STREAM;
        }
        if (position_ >= endOfBlock()) {
            warning_ = endOfBlock() < claimedFrames_ ? damage::cutShort : warning_;
            return 0;
        }
        const bool isGap = position_ < blockStart_;
        const std::int64_t frames = std::min(std::ssize(interleaved) / format_.channels,
                                             (isGap ? blockStart_ : endOfBlock()) - position_);
        if (isGap) {
            warning_ = damage::gaps;
            std::fill_n(interleaved.begin(), frames * format_.channels, 0.0F);
        } else {
            const auto first = block_.begin() + (position_ - blockStart_) * format_.channels;
            std::transform(first, first + frames * format_.channels, interleaved.begin(),
                           [](double sample) { return static_cast<Sample>(sample); });
        }
        position_ += frames;
        return static_cast<std::size_t>(frames);
    }

    void seek(std::int64_t frame) override {
        position_ = frame;
        const std::string_view warning = warning_;
        // A seek fails near damage and past the end. Reading then decodes from the start instead.
        if (isAtEnd_) {
            restart();
        }
        if (FLAC__stream_decoder_seek_absolute(flac_.get(), static_cast<FLAC__uint64>(frame)) ==
            0) {
            restart();
        }
        warning_ = warning;
    }

private:
    using Flac = const FLAC__StreamDecoder*;

    static DeepFlacDecoder& at(void* self) { return *static_cast<DeepFlacDecoder*>(self); }

    std::int64_t endOfBlock() const { return blockStart_ + std::ssize(block_) / format_.channels; }

    void restart() {
        flac_.reset(FLAC__stream_decoder_new());
        if (!flac_) {
            throw std::bad_alloc();
        }
        cursor_.seek(0, SEEK_SET);
        block_.clear();
        blockStart_ = 0;
        const auto begin =
            isOgg_ ? FLAC__stream_decoder_init_ogg_stream : FLAC__stream_decoder_init_stream;
        const FLAC__StreamDecoderInitStatus status = begin(
            flac_.get(),
            [](Flac, FLAC__byte* destination, std::size_t* length, void* self) {
                *length = at(self).cursor_.read(destination, *length);
                return *length > 0 ? FLAC__STREAM_DECODER_READ_STATUS_CONTINUE
                                   : FLAC__STREAM_DECODER_READ_STATUS_END_OF_STREAM;
            },
            [](Flac, FLAC__uint64 offset, void* self) {
                return at(self).cursor_.seek(static_cast<std::int64_t>(offset), SEEK_SET) < 0
                           ? FLAC__STREAM_DECODER_SEEK_STATUS_ERROR
                           : FLAC__STREAM_DECODER_SEEK_STATUS_OK;
            },
            [](Flac, FLAC__uint64* offset, void* self) {
                *offset = static_cast<FLAC__uint64>(at(self).cursor_.position());
                return FLAC__STREAM_DECODER_TELL_STATUS_OK;
            },
            [](Flac, FLAC__uint64* length, void* self) {
                *length = static_cast<FLAC__uint64>(at(self).cursor_.size());
                return FLAC__STREAM_DECODER_LENGTH_STATUS_OK;
            },
            [](Flac, void* self) -> FLAC__bool {
                return at(self).cursor_.position() >= at(self).cursor_.size() ? 1 : 0;
            },
            [](Flac, const FLAC__Frame* frame, const FLAC__int32* const* planes, void* self) {
                at(self).take(frame->header, planes);
                return FLAC__STREAM_DECODER_WRITE_STATUS_CONTINUE;
            },
            nullptr,
            [](Flac, FLAC__StreamDecoderErrorStatus, void* self) { at(self).hasFailed_ = true; },
            this);
        isAtEnd_ = status != FLAC__STREAM_DECODER_INIT_STATUS_OK ||
                   FLAC__stream_decoder_process_until_end_of_metadata(flac_.get()) == 0;
    }

    void take(const FLAC__FrameHeader& header, const FLAC__int32* const* planes) {
        const auto channels = static_cast<std::size_t>(format_.channels);
        const double scale = std::ldexp(1.0, 1 - static_cast<int>(header.bits_per_sample));
        // An error counts as damage only if audio follows; otherwise it is usually a trailing tag.
        warning_ = std::exchange(hasFailed_, false) ? damage::gaps : warning_;
        blockStart_ = static_cast<std::int64_t>(header.number.sample_number);
        block_.resize(header.blocksize * channels);
        for (std::size_t index = 0; index < block_.size(); ++index) {
            const FLAC__int32* plane = planes[index % channels % header.channels];
            const FLAC__int32 sample = plane[index / channels];
            block_[index] = sample * scale;
        }
    }

    ByteCursor cursor_;
    bool isOgg_;
    std::unique_ptr<FLAC__StreamDecoder, void (*)(FLAC__StreamDecoder*)> flac_{
        nullptr, FLAC__stream_decoder_delete};
    std::vector<double> block_;
    std::int64_t blockStart_ = 0;
    std::int64_t position_ = 0;
    bool isAtEnd_ = false;
    bool hasFailed_ = false;
};

} // namespace

bool isDeepFlac(const Identity& file) {
    return flacDepth(packedStreamInfo(file)) > 24;
}

OpenedDecoder openDeepFlac(const Identity& file) {
    auto decoder = std::make_unique<DeepFlacDecoder>(file);
    if (!decoder->isOpen()) {
        return Failure{std::string(damage::badHeader)};
    }
    return std::unique_ptr<Decoder>(std::move(decoder));
}

} // namespace sonomorph::decoding
