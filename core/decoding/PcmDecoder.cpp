#include "core/decoding/PcmDecoder.h"

#include "core/decoding/Damage.h"

#include <algorithm>
#include <cstring>
#include <vector>

namespace sonomorph::decoding {
namespace {

static_assert(std::endian::native == std::endian::little);

using Converter = void (*)(const char* bytes, std::span<float> samples);

template <class Stored>
void convertPlain(const char* bytes, std::span<float> samples) {
    float scale = 1;
    if constexpr (std::is_integral_v<Stored>) {
        scale = -1 / static_cast<float>(std::numeric_limits<Stored>::min());
    }
    for (std::size_t index = 0; index < samples.size(); ++index) {
        Stored value = 0;
        std::memcpy(&value, bytes + index * sizeof value, sizeof value);
        samples[index] = static_cast<float>(value) * scale;
    }
}

void convertUnsigned(const char* bytes, std::span<float> samples) {
    for (std::size_t index = 0; index < samples.size(); ++index) {
        samples[index] = static_cast<float>(static_cast<unsigned char>(bytes[index]) - 128) / 128;
    }
}

/// Reads one byte past the last sample.
void convert24Bits(const char* bytes, std::span<float> samples) {
    for (std::size_t index = 0; index < samples.size(); ++index) {
        std::uint32_t value = 0;
        std::memcpy(&value, bytes + 3 * index, sizeof value);
        samples[index] = static_cast<float>(static_cast<std::int32_t>(value << 8U)) * 0x1p-31F;
    }
}

Converter converterFor(const PcmLayout& layout) {
    const bool isFloat = layout.format.isFloat;
    if (layout.sampleBytes == 8) {
        return isFloat ? convertPlain<double> : convertPlain<std::int64_t>;
    }
    if (layout.sampleBytes == 4) {
        return isFloat ? convertPlain<float> : convertPlain<std::int32_t>;
    }
    switch (isFloat ? 0 : layout.sampleBytes) {
    case 1:
        return layout.isUnsigned ? convertUnsigned : convertPlain<std::int8_t>;
    case 2:
        return convertPlain<std::int16_t>;
    case 3:
        return convert24Bits;
    default:
        return nullptr;
    }
}

class PcmDecoder final : public Decoder {
public:
    PcmDecoder(Bytes samples, const PcmLayout& layout)
        : samples_(std::move(samples)), layout_(layout), convert_(converterFor(layout)),
          channels_(static_cast<std::size_t>(layout.format.channels)),
          frameBytes_(channels_ * layout.sampleBytes) {}

    const audio::AudioFormat& format() const override { return layout_.format; }

    std::int64_t claimedFrames() const override {
        return static_cast<std::int64_t>(samples_.size() / frameBytes_);
    }

    std::size_t read(std::span<float> interleaved) override {
        const std::size_t wanted = interleaved.size() / channels_ * frameBytes_;
        buffer_.resize(std::max(buffer_.size(), wanted + 1));
        const std::size_t frames =
            samples_.readInto(position_, std::span(buffer_).first(wanted)) / frameBytes_;
        position_ += frames * frameBytes_;
        if (layout_.order == std::endian::big) {
            for (std::size_t at = 0; at < frames * frameBytes_; at += layout_.sampleBytes) {
                std::reverse(&buffer_[at], &buffer_[at + layout_.sampleBytes]);
            }
        }
        convert_(buffer_.data(), interleaved.first(frames * channels_));
        return frames;
    }

    void seek(std::int64_t frame) override {
        position_ = static_cast<std::uint64_t>(std::min(frame, claimedFrames())) * frameBytes_;
    }

private:
    Bytes samples_;
    PcmLayout layout_;
    Converter convert_;
    std::size_t channels_;
    std::size_t frameBytes_;
    std::uint64_t position_ = 0;
    std::vector<char> buffer_;
};

} // namespace

OpenedDecoder openPcm(const Bytes& samples, const PcmLayout& layout) {
    if (layout.format.channels <= 0) {
        return Failure{std::string(damage::badHeader) + ": it gives no channels"};
    }
    if (converterFor(layout) == nullptr) {
        return Failure{"samples of " + std::to_string(layout.format.bitDepth) + " bits" +
                       (layout.format.isFloat ? " in floating point" : "") + " are not supported"};
    }
    return std::unique_ptr<Decoder>(std::make_unique<PcmDecoder>(samples, layout));
}

} // namespace sonomorph::decoding
