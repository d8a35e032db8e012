#include "core/media/decoding/PcmDecoder.h"

#include "core/media/decoding/Damage.h"
#include "core/signal/dsp/SampleKernels.h"

#include <algorithm>
#include <cstring>
#include <vector>

namespace sonomorph::decoding {
namespace {

static_assert(std::endian::native == std::endian::little);

template <class Sample>
using Converter = void (*)(const char* bytes, std::span<Sample> samples);

template <class Stored, class Sample>
void convertPlain(const char* bytes, std::span<Sample> samples) {
    Sample scale = 1;
    if constexpr (std::is_integral_v<Stored>) {
        scale = -1 / static_cast<Sample>(std::numeric_limits<Stored>::min());
    }
    for (std::size_t index = 0; index < samples.size(); ++index) {
        Stored value = 0;
        std::memcpy(&value, bytes + index * sizeof value, sizeof value);
        samples[index] = static_cast<Sample>(value) * scale;
    }
}

template <class Sample>
void convertUnsigned(const char* bytes, std::span<Sample> samples) {
    for (std::size_t index = 0; index < samples.size(); ++index) {
        samples[index] = static_cast<Sample>(static_cast<unsigned char>(bytes[index]) - 128) / 128;
    }
}

/// Reads one byte past the last sample.
template <class Sample>
void convert24Bits(const char* bytes, std::span<Sample> samples) {
    for (std::size_t index = 0; index < samples.size(); ++index) {
        std::uint32_t value = 0;
        std::memcpy(&value, bytes + 3 * index, sizeof value);
        samples[index] = static_cast<Sample>(static_cast<std::int32_t>(value << 8U)) * 0x1p-31F;
    }
}

template <class Sample>
Converter<Sample> converterFor(const PcmLayout& layout) {
    const bool isFloat = layout.format.isFloat;
    if (layout.sampleBytes == 8) {
        return isFloat ? convertPlain<double, Sample> : convertPlain<std::int64_t, Sample>;
    }
    if (layout.sampleBytes == 4) {
        return isFloat ? convertPlain<float, Sample> : convertPlain<std::int32_t, Sample>;
    }
    if constexpr (std::is_same_v<Sample, float>) {
        if (!isFloat && (layout.sampleBytes == 2 || layout.sampleBytes == 3)) {
            return layout.sampleBytes == 2 ? dsp::convert16Bits : dsp::convert24Bits;
        }
    }
    switch (isFloat ? 0 : layout.sampleBytes) {
    case 1:
        return layout.isUnsigned ? convertUnsigned<Sample> : convertPlain<std::int8_t, Sample>;
    case 2:
        return convertPlain<std::int16_t, Sample>;
    case 3:
        return convert24Bits<Sample>;
    default:
        return nullptr;
    }
}

class PcmDecoder final : public Decoder {
public:
    PcmDecoder(Bytes samples, const PcmLayout& layout)
        : samples_(std::move(samples)), layout_(layout),
          channels_(static_cast<std::size_t>(layout.format.channels)),
          frameBytes_(channels_ * layout.sampleBytes) {
        format_ = layout.format;
        claimedFrames_ = static_cast<std::int64_t>(samples_.size() / frameBytes_);
    }

    std::size_t read(std::span<float> interleaved) override { return readAs(interleaved); }
    std::size_t readExactly(std::span<double> interleaved) override { return readAs(interleaved); }

    template <class Sample>
    std::size_t readAs(std::span<Sample> interleaved) {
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
        converterFor<Sample>(layout_)(buffer_.data(), interleaved.first(frames * channels_));
        return frames;
    }

    void seek(std::int64_t frame) override {
        position_ = static_cast<std::uint64_t>(std::min(frame, claimedFrames_)) * frameBytes_;
    }

private:
    Bytes samples_;
    PcmLayout layout_;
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
    if (converterFor<float>(layout) == nullptr) {
        return Failure{"samples of " + std::to_string(layout.format.bitDepth) + " bits" +
                       (layout.format.isFloat ? " in floating point" : "") + " are not supported"};
    }
    return std::unique_ptr<Decoder>(std::make_unique<PcmDecoder>(samples, layout));
}

} // namespace sonomorph::decoding
