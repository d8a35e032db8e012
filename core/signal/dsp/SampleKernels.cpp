#include "core/signal/dsp/SampleKernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/signal/dsp/SampleKernels.cpp"
#include <hwy/foreach_target.h>

#include "core/signal/dsp/Lanes-inl.h"

#include <algorithm>
#include <cassert>

HWY_BEFORE_NAMESPACE();
namespace sonomorph::dsp::HWY_NAMESPACE {

template <std::size_t Bytes>
HWY_INLINE void convertSingly(const char* bytes, std::span<float> samples, std::size_t first) {
    for (std::size_t at = first; at < samples.size(); ++at) {
        std::uint32_t value = 0;
        std::memcpy(&value, bytes + Bytes * at, Bytes);
        samples[at] =
            static_cast<float>(static_cast<std::int32_t>(value << (32 - 8 * Bytes))) * 0x1p-31F;
    }
}

void convert16Bits(const char* bytes, std::span<float> samples) {
    std::size_t at = 0;
    for (; at + laneCount <= samples.size(); at += laneCount) {
        const auto narrow = hn::LoadU(hn::Rebind<std::int16_t, Tag>(),
                                      reinterpret_cast<const std::int16_t*>(bytes) + at);
        const Vector whole = hn::ConvertTo(tag, hn::PromoteTo(hn::RebindToSigned<Tag>(), narrow));
        hn::StoreU(hn::Mul(whole, all(0x1p-15F)), tag, &samples[at]);
    }
    convertSingly<2>(bytes, samples, at);
}

void convert24Bits(const char* bytes, std::span<float> samples) {
    std::size_t at = 0;
#if HWY_TARGET != HWY_SCALAR
    // Byte shuffles stay within blocks of four words, so first move three words into each block.
    static constexpr std::array<std::int32_t, 16> words{0, 1, 2, 2, 3, 4,  5,  5,
                                                        6, 7, 8, 8, 9, 10, 11, 11};
    alignas(16) static constexpr std::array<std::uint8_t, 16> places{0, 0, 1, 2, 3, 3, 4,  5,
                                                                     6, 6, 7, 8, 9, 9, 10, 11};
    const hn::RebindToSigned<Tag> whole;
    const hn::Repartition<std::uint8_t, Tag> small;
    const auto wordOrder = hn::SetTableIndices(whole, words.data());
    const auto byteOrder = hn::LoadDup128(small, places.data());
    for (; 3 * at + 4 * laneCount <= 3 * samples.size(); at += laneCount) {
        const auto packed = hn::LoadU(small, reinterpret_cast<const std::uint8_t*>(bytes) + 3 * at);
        const auto blocks = hn::TableLookupLanes(hn::BitCast(whole, packed), wordOrder);
        const auto spread = hn::TableLookupBytes(hn::BitCast(small, blocks), byteOrder);
        const Vector values = hn::ConvertTo(tag, hn::ShiftRight<8>(hn::BitCast(whole, spread)));
        hn::StoreU(hn::Mul(values, all(0x1p-23F)), tag, &samples[at]);
    }
#endif
    convertSingly<3>(bytes, samples, at);
}

void deinterleave(std::span<const float> interleaved, std::size_t channels, std::span<float> out) {
    const std::size_t frames = interleaved.size() / channels;
    std::size_t at = 0;
    for (; channels == 2 && at + laneCount <= frames; at += laneCount) {
        Vector left;
        Vector right;
        hn::LoadInterleaved2(tag, &interleaved[2 * at], left, right);
        hn::StoreU(left, tag, &out[at]);
        hn::StoreU(right, tag, &out[frames + at]);
    }
    // Splitting by three leaves two channels in each vector, in its even and odd lanes.
    for (; channels == 6 && at + laneCount <= frames; at += laneCount) {
        std::array<Vector, 3> early;
        std::array<Vector, 3> late;
        hn::LoadInterleaved3(tag, &interleaved[6 * at], early[0], early[1], early[2]);
        hn::LoadInterleaved3(tag, &interleaved[6 * at + 3 * laneCount], late[0], late[1], late[2]);
        unrolled<3>([&](std::size_t third) HWY_ATTR {
            hn::StoreU(evenLanes(tag, early[third], late[third]), tag, &out[third * frames + at]);
            hn::StoreU(oddLanes(tag, early[third], late[third]), tag,
                       &out[(third + 3) * frames + at]);
        });
    }
    for (std::size_t channel = 0; channel < channels; ++channel) {
        for (std::size_t frame = at; frame < frames; ++frame) {
            out[channel * frames + frame] = interleaved[frame * channels + channel];
        }
    }
}

/// At a stride of one vector per channel, each lane always holds the same channel.
void channelEnergies(std::span<const float> interleaved, std::span<float> energies) {
    const std::size_t channels = energies.size();
    const std::size_t row = channels * laneCount;
    const std::size_t end = interleaved.size() / row * row;
    std::ranges::fill(energies, 0.0F);
    std::size_t channel = 0;
    const auto add = [&](float energy) HWY_ATTR {
        energies[channel] += energy;
        channel = channel + 1 == channels ? 0 : channel + 1;
    };
    for (std::size_t first = 0; first < row; first += laneCount) {
        Vector sums = all(0);
        for (std::size_t at = first; at < end; at += row) {
            const Vector samples = hn::LoadU(tag, &interleaved[at]);
            sums = hn::MulAdd(samples, samples, sums);
        }
        std::array<float, laneCount> lanes{};
        hn::StoreU(sums, tag, lanes.data());
        for (const float energy : lanes) {
            add(energy);
        }
    }
    for (const float sample : interleaved.subspan(end)) {
        add(sample * sample);
    }
}

void roundTo16Bits(std::span<const float> samples, float factor, std::span<std::int16_t> out) {
    const hn::Rebind<std::int16_t, Tag> narrow;
    for (Full at{0}; at.at < samples.size(); at.at += laneCount) {
        const auto whole = hn::NearestInt(hn::Mul(at.load(samples.data()), all(factor)));
        hn::StoreU(hn::DemoteTo(narrow, whole), narrow, &out[at.at]);
    }
}

} // namespace sonomorph::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sonomorph::dsp {

HWY_EXPORT(convert16Bits);
void convert16Bits(const char* bytes, std::span<float> samples) {
    HWY_DYNAMIC_DISPATCH(convert16Bits)(bytes, samples);
}

HWY_EXPORT(convert24Bits);
void convert24Bits(const char* bytes, std::span<float> samples) {
    HWY_DYNAMIC_DISPATCH(convert24Bits)(bytes, samples);
}

HWY_EXPORT(deinterleave);
void deinterleave(std::span<const float> interleaved, std::size_t channels, std::span<float> out) {
    assert(channels > 0 && out.size() >= interleaved.size());
    HWY_DYNAMIC_DISPATCH(deinterleave)(interleaved, channels, out);
}

HWY_EXPORT(channelEnergies);
void channelEnergies(std::span<const float> interleaved, std::span<float> energies) {
    assert(!energies.empty());
    HWY_DYNAMIC_DISPATCH(channelEnergies)(interleaved, energies);
}

HWY_EXPORT(roundTo16Bits);
void roundTo16Bits(std::span<const float> samples, float factor, std::span<std::int16_t> out) {
    assert(samples.size() % 16 == 0 && out.size() >= samples.size());
    HWY_DYNAMIC_DISPATCH(roundTo16Bits)(samples, factor, out);
}

} // namespace sonomorph::dsp
#endif
