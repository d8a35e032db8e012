#include "core/media/rendering/WavWriter.h"

#include "core/media/decoding/Binary.h"

#include <cassert>
#include <cmath>
#include <cstring>

namespace sonomorph::rendering {
namespace {

using decoding::toBytes;

constexpr std::uint64_t largestRiffSize = 0xFFFFFFFF;

std::uint64_t frameBytesOf(const audio::AudioFormat& format) {
    return static_cast<std::uint64_t>(format.channels * format.bitDepth / 8);
}

std::string formatChunk(const WavFormat& wav) {
    using namespace std::string_view_literals;
    const audio::AudioFormat& format = wav.audio;
    const auto rate = static_cast<std::uint64_t>(format.sampleRateHz);
    const std::string depth = toBytes(static_cast<std::uint64_t>(format.bitDepth), 2);
    const std::string codec = toBytes(format.isFloat ? 3 : 1, 2);
    const std::string frames = toBytes(static_cast<std::uint64_t>(format.channels), 2) +
                               toBytes(rate, 4) + toBytes(rate * frameBytesOf(format), 4) +
                               toBytes(frameBytesOf(format), 2) + depth;
    if (!wav.channelMask) {
        return riffChunk("fmt ", codec + frames + (format.isFloat ? toBytes(0, 2) : ""));
    }
    const std::string restOfGuid(wav.isBFormat ? "\0\0\x21\x07\xD3\x11\x86\x44\xC8\xC1\xCA\0\0\0"sv
                                               : "\0\0\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71"sv);
    return riffChunk("fmt ", toBytes(0xFFFE, 2) + frames + toBytes(22, 2) + depth +
                                 toBytes(*wav.channelMask, 4) + codec + restOfGuid);
}

} // namespace

std::string riffChunk(std::string_view id, std::string_view body) {
    return (std::string(id) + toBytes(body.size(), 4)).append(body).append(body.size() % 2, 0);
}

Result<WavWriter> WavWriter::create(const std::filesystem::path& folder, WavFormat format,
                                    std::string chunks) {
    assert(format.audio.sampleRateHz > 0 && format.audio.channels > 0);
    Result<system::NewFile> file = system::NewFile::createIn(folder);
    if (!file) {
        return file.failure();
    }
    return WavWriter(std::move(*file), std::move(format), std::move(chunks));
}

// The dither is seeded with a hash of the chunks, so renders are reproducible and different takes
// get different noise.
WavWriter::WavWriter(system::NewFile file, WavFormat format, std::string chunks)
    : file_(std::move(file)), format_(std::move(format)), chunks_(std::move(chunks)),
      dither_(static_cast<std::minstd_rand::result_type>(std::hash<std::string>()(chunks_))) {
    offset_ = header(0).size();
}

void WavWriter::write(std::span<const double> interleaved) {
    static_assert(std::endian::native == std::endian::little);
    assert(interleaved.size() % static_cast<std::size_t>(format_.audio.channels) == 0);
    const auto sampleBytes = static_cast<std::size_t>(format_.audio.bitDepth / 8);
    std::size_t end = pending_.size();
    pending_.resize(end + interleaved.size() * sampleBytes + sizeof(std::uint64_t));
    for (const double sample : interleaved) {
        const std::uint64_t bits = encoded(sample);
        std::memcpy(&pending_[end], &bits, sizeof bits);
        end += sampleBytes;
    }
    pending_.resize(end);
    dataBytes_ += interleaved.size() * sampleBytes;
    if (pending_.size() >= std::size_t{1} << 20U) {
        flush();
    }
}

Result<std::filesystem::path>
WavWriter::finish(const std::function<std::filesystem::path()>& nextName,
                  const std::string& chunks) {
    pending_.append(dataBytes_ % 2, 0).append(chunks);
    flush();
    offset_ = 0;
    pending_ = header(dataBytes_ % 2 + chunks.size());
    flush();
    while (!failure_) {
        std::filesystem::path path = nextName();
        const Result<bool> isNamed = file_.publishAs(path);
        if (!isNamed) {
            return isNamed.failure();
        }
        if (*isNamed) {
            return path;
        }
    }
    return *failure_;
}

std::uint64_t WavWriter::encoded(double sample) {
    const int bits = format_.audio.bitDepth;
    if (format_.audio.isFloat) {
        return bits == 64 ? std::bit_cast<std::uint64_t>(sample)
                          : std::bit_cast<std::uint32_t>(static_cast<float>(sample));
    }
    const auto fullScale = static_cast<double>(std::int64_t{1} << (bits - 1));
    const double exact = std::clamp(sample * fullScale, -fullScale, fullScale - 1);
    auto whole = static_cast<std::int64_t>(exact);
    if (static_cast<double>(whole) != exact) {
        const double first = static_cast<double>(dither_());
        const double noise = (first - static_cast<double>(dither_())) / std::minstd_rand::max();
        whole = std::llrint(std::clamp(exact + noise, -fullScale, fullScale - 1));
    }
    return static_cast<std::uint64_t>(bits == 8 ? whole + 128 : whole);
}

std::string WavWriter::header(std::uint64_t trailingBytes) const {
    const std::uint64_t frames = dataBytes_ / frameBytesOf(format_.audio);
    const std::string fact = riffChunk("fact", toBytes(std::min(frames, largestRiffSize), 4));
    const std::string chunks =
        formatChunk(format_) + (format_.audio.isFloat ? fact : "") + chunks_ + "data";
    // The JUNK chunk keeps room for the 64-bit sizes.
    const std::string room = riffChunk("JUNK", std::string(28, 0));
    const std::uint64_t size = 4 + room.size() + chunks.size() + 4 + dataBytes_ + trailingBytes;
    if (size < largestRiffSize) {
        return "RIFF" + toBytes(size, 4) + "WAVE" + room + chunks + toBytes(dataBytes_, 4);
    }
    const std::string unknown = toBytes(largestRiffSize, 4);
    return "RF64" + unknown + "WAVE" +
           riffChunk("ds64", toBytes(size, 8) + toBytes(dataBytes_, 8) + toBytes(frames, 8) +
                                 toBytes(0, 4)) +
           chunks + unknown;
}

void WavWriter::flush() {
    if (!failure_) {
        failure_ = file_.writeAt(offset_, pending_);
    }
    offset_ += pending_.size();
    pending_.clear();
}

} // namespace sonomorph::rendering
