#include "core/media/decoding/ChunkedAudio.h"

#include "core/base/text/Ascii.h"
#include "core/media/decoding/Binary.h"
#include "core/media/decoding/Damage.h"

#include <cmath>

namespace sonomorph::decoding {
namespace {

constexpr std::uint64_t mostFormatBytes = 65536;

/// Clamps absurd values to ones that the limits will refuse.
int toInt(double value) {
    return value >= 0 ? static_cast<int>(std::lround(std::min(value, 2e9))) : 0;
}

int toInt(std::uint64_t value) {
    return toInt(static_cast<double>(value));
}

/// A file of just these two chunks, with correct sizes.
Bytes rebuilt(std::string_view outerId, std::string_view type, const Chunk& format,
              const Chunk& audio, std::endian order) {
    const auto sized = [order](std::string_view id, std::uint64_t size) {
        return std::string(id) + toBytes(std::min<std::uint64_t>(size, UINT32_MAX), 4, order);
    };
    std::string description = format.body.read(0, mostFormatBytes);
    description.resize(description.size() + description.size() % 2);
    const std::string inner = std::string(type) + sized(format.id, description.size()) +
                              description + sized(audio.id, audio.body.size());
    return audio.body.withPrefix(sized(outerId, inner.size() + audio.body.size()) + inner);
}

/// Writers get the block size wrong more often than the bit depth, so the block size is used only
/// to detect 24 bits stored in four bytes, or when the depth is missing.
std::size_t waveSampleBytes(std::uint64_t bits, std::uint64_t blockBytes, std::uint64_t channels) {
    if (bits == 0 && channels > 0) {
        return blockBytes / channels;
    }
    return bits > 16 && bits <= 24 && blockBytes == 4 * channels ? 4 : (bits + 7) / 8;
}

ChunkedAudio waveAudio(const Identity& file, const ChunkFile& chunks, const Chunk& format,
                       const Chunk& data) {
    const std::string fields = format.body.read(0, 40);
    const auto field = [&](std::size_t offset, std::size_t width) {
        return numberAt(fields, offset, width, chunks.order);
    };
    const std::string magic = file.content.read(0, 4);
    ChunkedAudio audio{{FileKind::Unknown, data.body}, {}, "WAV", toInt(field(4, 4))};
    if (magic != "RIFF" && magic != "RIFX") {
        audio.container = file.kind == FileKind::Wave64 ? "Wave64" : magic;
    }
    const bool isExtensible = field(0, 2) == 0xFFFE;
    // An extensible header that is truncated before its codec field is read as integer PCM.
    const std::uint64_t codec =
        isExtensible ? std::max<std::uint64_t>(field(24, 2), 1) : field(0, 2);
    if (data.body.read(0, 6) == std::string_view("OggS\0\2", 6)) {
        audio.stream.kind = FileKind::Ogg;
    } else if (codec == 1 || codec == 3) {
        const std::size_t sampleBytes = waveSampleBytes(field(14, 2), field(12, 2), field(2, 2));
        std::uint64_t bits = isExtensible && codec == 1 ? field(18, 2) : field(14, 2);
        bits = bits == 0 || bits > 8 * sampleBytes ? 8 * sampleBytes : bits;
        audio.pcm = {{audio.sampleRateHz, toInt(field(2, 2)), toInt(bits), codec == 3},
                     sampleBytes,
                     chunks.order,
                     true};
    } else if (codec == 0x50 || codec == 0x55) {
        audio.stream.kind = FileKind::Mpeg;
    } else {
        const char* outerId = chunks.order == std::endian::big ? "RIFX" : "RIFF";
        audio.stream = {FileKind::Wave, rebuilt(outerId, "WAVE", format, data, chunks.order)};
        audio.statedFrames = toInt(numberAt(chunks.read("fact", 4), 0, 4, chunks.order));
        audio.blockFrames = isExtensible ? 0 : toInt(field(18, 2));
    }
    return audio;
}

ChunkedAudio aiffAudio(const Identity& file, const Chunk& common, const Chunk& sound) {
    const std::string fields = common.body.read(0, 22);
    const bool isCompressible = file.content.read(8, 4) == "AIFC";
    const std::string codec = text::lowerAscii(isCompressible ? part(fields, 18) : "");
    // The rate is an 80-bit float.
    const int rateHz = toInt(std::ldexp(static_cast<double>(bigAt(fields, 10, 8)),
                                        toInt(bigAt(fields, 8, 2)) - 16383 - 63));
    const std::uint64_t lead = bigAt(sound.body.read(0, 4), 0, 4);
    ChunkedAudio audio{
        {FileKind::Unknown, sound.body.slice(8 + (lead < sound.body.size() ? lead : 0))},
        {},
        isCompressible ? "AIFC" : "AIFF",
        rateHz};

    std::uint64_t bits = bigAt(fields, 6, 2);
    const bool isFloat = codec == "fl32" || codec == "fl64";
    const bool isSwapped = codec == "sowt" || codec == "42ni" || codec == "23ni";
    if (codec == "in24" || codec == "42ni") {
        bits = 24;
    } else if (codec == "in32" || codec == "23ni" || isFloat) {
        bits = codec == "fl64" ? 64 : 32;
    } else if (!codec.empty() && codec != "none" && codec != "twos" && codec != "raw " &&
               !isSwapped) {
        audio.stream = {FileKind::Aiff, rebuilt("FORM", "AIFC", common, sound, std::endian::big)};
        return audio;
    }
    const std::size_t sampleBytes = (bits + 7) / 8;
    audio.pcm = {{rateHz, toInt(bigAt(fields, 0, 2)), toInt(bits), isFloat},
                 sampleBytes,
                 isSwapped ? std::endian::little : std::endian::big,
                 codec == "raw "};
    // Some writers count the pad byte into the chunk, or pad the chunk to a whole block.
    audio.statedFrames = toInt(bigAt(fields, 2, 4));
    audio.blockFrames = std::max(toInt(bigAt(sound.body.read(4, 4), 0, 4)), 2);
    return audio;
}

ChunkedAudio cafAudio(const Identity& file, const Chunk& description, const Chunk& data) {
    const std::string fields = description.body.read(0, 32);
    const int rateHz = toInt(std::bit_cast<double>(bigAt(fields, 0, 8)));
    if (part(fields, 8, 4) != "lpcm") {
        return {file, {}, "CAF", rateHz};
    }
    const std::uint64_t flags = bigAt(fields, 12, 4);
    const std::uint64_t channels = bigAt(fields, 24, 4);
    const PcmLayout layout{
        {rateHz, toInt(channels), toInt(bigAt(fields, 28, 4)), (flags & 1U) != 0},
        bigAt(fields, 16, 4) / std::max<std::uint64_t>(channels, 1),
        (flags & 2U) != 0 ? std::endian::little : std::endian::big};
    return {{FileKind::Unknown, data.body.slice(4)}, layout, "CAF", rateHz};
}

/// Why a codec that only its maker's programs can decode is refused; empty for any other.
std::string_view closedCodec(const ChunkFile& chunks) {
    if (part(chunks.read("COMM", 22), 18) == "able") {
        return "this sound is protected by Ableton, and only Live can decode it; export it from "
               "there";
    }
    const std::string format = chunks.read("fmt ", 18);
    const std::uint64_t codec = numberAt(format, 0, 2, chunks.order);
    // Wwise's ADPCM uses the codec number of Microsoft's, but lacks its table of coefficients.
    const bool isWwise = codec == 0xFFFF || codec == 0x3039 || codec == 0x3040 || codec == 0x3041 ||
                         codec == 0x8311 ||
                         (codec == 2 && numberAt(format, 16, 2, chunks.order) == 6);
    return isWwise ? "the audio is in one of Wwise's own codecs; only its PCM is supported" : "";
}

} // namespace

Result<ChunkedAudio> findAudio(const Identity& file, const ChunkFile& chunks) {
    const bool isAiff = file.kind == FileKind::Aiff;
    const bool isCaf = file.kind == FileKind::Caf;
    const Chunk* format = isAiff ? chunks.find("COMM") : chunks.find(isCaf ? "desc" : "fmt ");
    const Chunk* data = chunks.find(isAiff ? "SSND" : "data");
    if (format == nullptr || format->body.size() < 14) {
        return Failure{std::string(damage::badHeader) + ": it does not give the audio's format"};
    }
    if (data == nullptr) {
        return Failure{std::string(damage::noAudio)};
    }
    if (const std::string_view refusal = closedCodec(chunks); !refusal.empty()) {
        return Failure{std::string(refusal)};
    }
    if (isAiff) {
        return aiffAudio(file, *format, *data);
    }
    return isCaf ? cafAudio(file, *format, *data) : waveAudio(file, chunks, *format, *data);
}

} // namespace sonomorph::decoding
