#include "core/media/decoding/CoreAudioLayout.h"
#include "core/media/decoding/Damage.h"
#include "core/media/decoding/Decoders.h"

#include <sndfile.h>

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

namespace sonomorph::decoding {
namespace {

struct Encoding {
    int subtype;
    int bitDepth;
    std::string_view codec;
};

constexpr auto encodings = std::to_array<Encoding>({
    {SF_FORMAT_PCM_S8, 8, ""},       {SF_FORMAT_PCM_U8, 8, ""},
    {SF_FORMAT_PCM_16, 16, ""},      {SF_FORMAT_PCM_24, 24, ""},
    {SF_FORMAT_PCM_32, 32, ""},      {SF_FORMAT_FLOAT, 32, ""},
    {SF_FORMAT_DOUBLE, 64, ""},      {SF_FORMAT_ALAC_16, 16, "ALAC"},
    {SF_FORMAT_ALAC_20, 20, "ALAC"}, {SF_FORMAT_ALAC_24, 24, "ALAC"},
    {SF_FORMAT_ALAC_32, 32, "ALAC"}, {SF_FORMAT_DWVW_12, 12, "DWVW"},
    {SF_FORMAT_DWVW_16, 16, "DWVW"}, {SF_FORMAT_DWVW_24, 24, "DWVW"},
    {SF_FORMAT_ULAW, 0, "µ-law"},    {SF_FORMAT_ALAW, 0, "A-law"},
    {SF_FORMAT_GSM610, 0, "GSM"},    {SF_FORMAT_VORBIS, 0, "Vorbis"},
    {SF_FORMAT_OPUS, 0, "Opus"},
});

std::string containerName(int container) {
    SF_FORMAT_INFO info{container, nullptr, nullptr};
    sf_command(nullptr, SFC_GET_FORMAT_INFO, &info, sizeof info);
    const std::string name = info.name == nullptr ? "" : info.name;
    return container == SF_FORMAT_OGG ? "Ogg" : name.substr(0, name.find(" ("));
}

audio::AudioFormat formatOf(const SF_INFO& info) {
    const int subtype = info.format & SF_FORMAT_SUBMASK;
    const Encoding* found = std::ranges::find(encodings, subtype, &Encoding::subtype);
    const Encoding encoding = found == encodings.end() ? Encoding{subtype, 0, "ADPCM"} : *found;
    return {info.samplerate, info.channels, encoding.bitDepth,
            subtype == SF_FORMAT_FLOAT || subtype == SF_FORMAT_DOUBLE,
            formatName(containerName(info.format & SF_FORMAT_TYPEMASK), encoding.codec)};
}

class SndfileDecoder final : public Decoder {
public:
    SndfileDecoder(const Bytes& content, DecoderOpener rescue)
        : cursor_(content), rescue_(std::move(rescue)) {
        restart();
        format_ = formatOf(info_);
        claimedFrames_ = info_.frames == SF_COUNT_MAX ? 0 : info_.frames;
    }

    bool isOpen() const { return file_ != nullptr; }

    audio::ChannelLayout layout() const override {
        if (format_.name.ends_with("ALAC")) {
            return alacLayout(format_.channels);
        }
        const int container = info_.format & SF_FORMAT_TYPEMASK;
        return container == SF_FORMAT_FLAC || container == SF_FORMAT_OGG
                   ? audio::surroundLayout(format_.channels)
                   : Decoder::layout();
    }

    std::size_t read(std::span<float> interleaved) override {
        return readAs(interleaved, sf_readf_float);
    }

    std::size_t readExactly(std::span<double> interleaved) override {
        return format_.bitDepth > 24 ? readAs(interleaved, sf_readf_double)
                                     : Decoder::readExactly(interleaved);
    }

    template <class Sample>
    std::size_t readAs(std::span<Sample> interleaved,
                       sf_count_t (*readFrames)(SNDFILE*, Sample*, sf_count_t)) {
        if (!rescuer_ && !isAtEnd_) {
            const sf_count_t frames = readFrames(file_.get(), interleaved.data(),
                                                 std::ssize(interleaved) / format_.channels);
            const bool hasFailed = sf_error(file_.get()) != SF_ERR_NO_ERROR;
            // Frames that come with an error may have skipped the damage, and so be out of sync.
            if (frames > 0 && !(hasFailed && handOver())) {
                position_ += frames;
                reorder(interleaved.first(static_cast<std::size_t>(frames * format_.channels)));
                return static_cast<std::size_t>(frames);
            }
            noteEnd(hasFailed);
        }
        return rescuer_ ? audio::readFrom(*rescuer_, interleaved) : 0;
    }

    void seek(std::int64_t frame) override {
        if (rescuer_) {
            rescuer_->seek(frame);
        } else if (frame == position_) {
            return;
        } else if (info_.seekable == 0 || frame == 0) {
            decodeUpTo(frame);
        } else {
            jumpTo(frame);
        }
    }

    std::string warning() const override {
        return rescuer_ && !rescuer_->warning().empty() ? rescuer_->warning() : Decoder::warning();
    }

private:
    void reorder(std::span<float> interleaved) const {
        if ((info_.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG) {
            toWaveOrder(interleaved, format_.channels);
        }
    }
    /// No reordering: the codecs with their own channel order never have more than 24 bits.
    static void reorder(std::span<double> /*interleaved*/) {}

    void restart() {
        // libsndfile keeps the cause of a failed open in a global variable, so we never ask for it.
        SF_VIRTUAL_IO callbacks{
            [](void* self) -> sf_count_t { return ByteCursor::at(self).size(); },
            [](sf_count_t offset, int whence, void* self) -> sf_count_t {
                return ByteCursor::at(self).seek(offset, whence);
            },
            [](void* destination, sf_count_t length, void* self) {
                return static_cast<sf_count_t>(
                    ByteCursor::at(self).read(destination, static_cast<std::size_t>(length)));
            },
            nullptr, [](void* self) -> sf_count_t { return ByteCursor::at(self).position(); }};
        file_.reset();
        cursor_.seek(0, SEEK_SET);
        info_ = {};
        file_.reset(sf_open_virtual(&callbacks, SFM_READ, &info_, &cursor_));
        // libsndfile would decode Opus at the encoder's input rate, which is only informational.
        if (int rateHz = 48000; file_ && (info_.format & SF_FORMAT_SUBMASK) == SF_FORMAT_OPUS &&
                                info_.samplerate != rateHz) {
            sf_command(file_.get(), SFC_SET_ORIGINAL_SAMPLERATE, &rateHz, sizeof rateHz);
            sf_command(file_.get(), SFC_GET_CURRENT_SF_INFO, &info_, sizeof info_);
        }
        position_ = 0;
        isAtEnd_ = !file_;
    }

    void jumpTo(std::int64_t frame) {
        if (isAtEnd_) {
            restart(); // a failure leaves some codecs stuck
        }
        position_ = frame;
        isAtEnd_ = !file_ || sf_seek(file_.get(), frame, SEEK_SET) != frame;
        if (isAtEnd_ && !handOver() && frame < claimedFrames_) {
            decodeUpTo(frame);
        }
    }

    void decodeUpTo(std::int64_t frame) {
        if (frame < position_ || isAtEnd_) {
            restart();
        }
        constexpr sf_count_t blockFrames = 1024;
        std::vector<float> block(static_cast<std::size_t>(blockFrames * format_.channels));
        while (position_ < frame && !isAtEnd_) {
            const sf_count_t frames =
                sf_readf_float(file_.get(), block.data(), std::min(blockFrames, frame - position_));
            position_ += frames;
            isAtEnd_ = frames <= 0;
        }
    }

    void noteEnd(bool hasFailed) {
        isAtEnd_ = true;
        // FFmpeg may write a late time stamp on the last Opus page, by less than one packet.
        const bool isOpus = (info_.format & SF_FORMAT_SUBMASK) == SF_FORMAT_OPUS;
        const bool isEarly = position_ + (isOpus ? info_.samplerate / 50 - 1 : 0) < claimedFrames_;
        if (isEarly || (hasFailed && claimedFrames_ == 0)) {
            warning_ = damage::gaps;
        }
        if (hasFailed || isEarly || cursor_.position() < cursor_.size()) {
            handOver();
        }
    }

    bool handOver() {
        if (rescue_) {
            OpenedDecoder other = std::exchange(rescue_, {})();
            if (other && (*other)->format().channels == format_.channels &&
                (*other)->format().sampleRateHz == format_.sampleRateHz) {
                rescuer_ = std::move(*other);
                rescuer_->seek(position_);
            }
        }
        return rescuer_ != nullptr;
    }

    ByteCursor cursor_;
    DecoderOpener rescue_;
    std::unique_ptr<Decoder> rescuer_;
    std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file_{nullptr, sf_close};
    SF_INFO info_{};
    std::int64_t position_ = 0;
    bool isAtEnd_ = false;
};

} // namespace

OpenedDecoder openWithSndfile(const Bytes& content, DecoderOpener rescue) {
    auto decoder = std::make_unique<SndfileDecoder>(content, std::move(rescue));
    if (!decoder->isOpen()) {
        return Failure{std::string(damage::badHeader)};
    }
    return std::unique_ptr<Decoder>(std::move(decoder));
}

} // namespace sonomorph::decoding
