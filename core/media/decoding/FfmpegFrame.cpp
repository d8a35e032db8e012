#include "core/media/decoding/FfmpegFrame.h"

#include "core/media/decoding/Decoder.h"

#include <algorithm>
#include <array>
#include <limits>

namespace sonomorph::decoding {
namespace {

std::string_view codecName(AVCodecID codec) {
    constexpr auto names = std::to_array<std::pair<AVCodecID, std::string_view>>({
        {AV_CODEC_ID_AAC, "AAC"},
        {AV_CODEC_ID_ALAC, "ALAC"},
        {AV_CODEC_ID_FLAC, "FLAC"},
        {AV_CODEC_ID_VORBIS, "Vorbis"},
        {AV_CODEC_ID_OPUS, "Opus"},
        {AV_CODEC_ID_SPEEX, "Speex"},
        {AV_CODEC_ID_WAVPACK, "WavPack"},
        {AV_CODEC_ID_MP3, "MP3"},
        {AV_CODEC_ID_AC3, "AC-3"},
    });
    for (const auto& [id, name] : names) {
        if (id == codec) {
            return name;
        }
    }
    return codec >= AV_CODEC_ID_ADPCM_IMA_QT && codec < AV_CODEC_ID_AMR_NB ? "ADPCM" : "";
}

template <class Real, class Sample>
Real toReal(Sample sample) {
    if constexpr (std::is_floating_point_v<Sample>) {
        return static_cast<Real>(sample);
    } else if constexpr (std::is_unsigned_v<Sample>) {
        return static_cast<Real>(sample - 128) / 128;
    } else {
        return static_cast<Real>(sample) / -static_cast<Real>(std::numeric_limits<Sample>::min());
    }
}

template <class Sample, bool isPlanar, class Real>
void copyAs(const AVFrame& frame, std::size_t first, std::size_t channels,
            std::span<Real> interleaved) {
    const auto frameChannels = static_cast<std::size_t>(frame.ch_layout.nb_channels);
    const std::size_t step = isPlanar ? 1 : frameChannels;
    for (std::size_t channel = 0; channel < channels; ++channel) {
        const std::size_t source = channel % frameChannels;
        const auto* samples =
            reinterpret_cast<const Sample*>(frame.extended_data[isPlanar ? source : 0]);
        std::size_t from = first * step + (isPlanar ? 0 : source);
        for (std::size_t to = channel; to < interleaved.size(); to += channels, from += step) {
            interleaved[to] = toReal<Real>(samples[from]);
        }
    }
}

template <class Real>
struct SampleType {
    AVSampleFormat format;
    int bitDepth;
    bool isFloat;
    void (*copy)(const AVFrame&, std::size_t, std::size_t, std::span<Real>);
};

template <class Real>
constexpr auto sampleTypes = std::to_array<SampleType<Real>>({
    {AV_SAMPLE_FMT_U8, 8, false, copyAs<std::uint8_t, false, Real>},
    {AV_SAMPLE_FMT_U8P, 8, false, copyAs<std::uint8_t, true, Real>},
    {AV_SAMPLE_FMT_S16, 16, false, copyAs<std::int16_t, false, Real>},
    {AV_SAMPLE_FMT_S16P, 16, false, copyAs<std::int16_t, true, Real>},
    {AV_SAMPLE_FMT_S32, 32, false, copyAs<std::int32_t, false, Real>},
    {AV_SAMPLE_FMT_S32P, 32, false, copyAs<std::int32_t, true, Real>},
    {AV_SAMPLE_FMT_S64, 64, false, copyAs<std::int64_t, false, Real>},
    {AV_SAMPLE_FMT_S64P, 64, false, copyAs<std::int64_t, true, Real>},
    {AV_SAMPLE_FMT_FLT, 32, true, copyAs<float, false, Real>},
    {AV_SAMPLE_FMT_FLTP, 32, true, copyAs<float, true, Real>},
    {AV_SAMPLE_FMT_DBL, 64, true, copyAs<double, false, Real>},
    {AV_SAMPLE_FMT_DBLP, 64, true, copyAs<double, true, Real>},
});
static_assert(sampleTypes<float>.size() == AV_SAMPLE_FMT_NB);

template <class Real>
const SampleType<Real>& typeOf(const AVFrame& frame) {
    return *std::ranges::find(sampleTypes<Real>, frame.format, &SampleType<Real>::format);
}

} // namespace

audio::AudioFormat formatOf(const AVFrame& frame, const AVCodecContext& codec,
                            std::string_view container) {
    audio::AudioFormat format{frame.sample_rate, frame.ch_layout.nb_channels, 0, false,
                              formatName(container, codecName(codec.codec_id))};
    const AVCodecDescriptor* descriptor = ffmpegLibrary()->describeCodec(codec.codec_id);
    if (descriptor != nullptr && (descriptor->props & AV_CODEC_PROP_LOSSLESS) != 0) {
        const SampleType<float>& type = typeOf<float>(frame);
        format.isFloat = type.isFloat;
        format.bitDepth = codec.bits_per_raw_sample > 0 && !type.isFloat ? codec.bits_per_raw_sample
                                                                         : type.bitDepth;
    }
    return format;
}

audio::ChannelLayout layoutOf(const AVFrame& frame) {
    const AVChannelLayout& theirs = frame.ch_layout;
    if (theirs.order == AV_CHANNEL_ORDER_AMBISONIC) {
        return audio::ambisonicLayout(audio::Ambisonics::Sn3d, theirs.nb_channels);
    }
    return theirs.order == AV_CHANNEL_ORDER_NATIVE
               ? audio::maskLayout(theirs.u.mask, theirs.nb_channels)
               : audio::usualLayout(theirs.nb_channels);
}

void copySamples(const AVFrame& frame, std::size_t first, std::size_t channels,
                 std::span<float> interleaved) {
    typeOf<float>(frame).copy(frame, first, channels, interleaved);
}

void copySamples(const AVFrame& frame, std::size_t first, std::size_t channels,
                 std::span<double> interleaved) {
    typeOf<double>(frame).copy(frame, first, channels, interleaved);
}

} // namespace sonomorph::decoding
