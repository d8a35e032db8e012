#include "core/media/decoding/StatedLayout.h"

#include "core/base/text/Ascii.h"
#include "core/media/decoding/Binary.h"
#include "core/media/decoding/Boxes.h"
#include "core/media/decoding/CoreAudioLayout.h"
#include "core/media/decoding/Ixml.h"
#include "core/media/decoding/KeptChunks.h"
#include "core/media/decoding/OggPages.h"
#include "core/media/decoding/TrackList.h"
#include "core/media/decoding/VorbisComments.h"

#include <charconv>
#include <cmath>

namespace sonomorph::decoding {
namespace {

using Statement = std::optional<audio::ChannelLayout>;

constexpr std::uint64_t mostLayoutBytes = 65536;

Statement waveStatement(const ChunkFile& chunks, int channels) {
    const std::string format = chunks.read("fmt ", 40);
    if (numberAt(format, 0, 2, chunks.order) != 0xFFFE || format.size() < 24) {
        return std::nullopt;
    }
    // B-format has GUIDs of its own.
    if (part(format, 28, 4) == "\x21\x07\xD3\x11") {
        return audio::ambisonicLayout(audio::Ambisonics::Fuma, channels);
    }
    const std::uint64_t mask = numberAt(format, 20, 4, chunks.order);
    // Wwise has no GUID, and packs the number of channels, a type and the mask together.
    if (format.size() == 24 && (mask & 0xFFU) == static_cast<std::uint64_t>(channels)) {
        return (mask >> 8U & 15U) == 2 ? audio::ambisonicLayout(audio::Ambisonics::Sn3d, channels)
                                       : audio::maskLayout(mask >> 12U, channels);
    }
    return audio::maskLayout(mask, channels);
}

/// These codecs have an order of their own, whatever speakers their container lists.
Statement unlessCodecKnows(std::string_view codec, const Statement& layout) {
    const bool knows = codec == "alac" || codec == "mp4a" || codec.starts_with("aac") ||
                       codec.ends_with("c-3") || text::lowerAscii(codec) == "opus";
    const bool listsSpeakers =
        layout && !layout->isMatrixed() && !layout->has(audio::Channel::Track);
    return knows && listsSpeakers ? std::nullopt : layout;
}

Statement chunkStatement(const ChunkFile& chunks, int channels) {
    if (chunks.find("fmt ") == nullptr) {
        const char* id = chunks.find("CHAN") != nullptr ? "CHAN" : "chan";
        return unlessCodecKnows(part(chunks.read("desc", 12), 8),
                                coreAudioLayout(chunks.read(id, mostLayoutBytes), channels));
    }
    const Statement adm = admLayout(chunks.read("chna", mostLayoutBytes), channels);
    return adm && *adm != audio::maskLayout(0, channels) ? adm : waveStatement(chunks, channels);
}

Statement mp4Statement(const Bytes& file, int channels) {
    // The boxes within a sample description start at a place that depends on its version.
    const std::string entry =
        findBox(findTrackBox(file, "soun"), "mdia/minf/stbl/stsd").read(8, mostLayoutBytes);
    if (entry.find("SA3D") != std::string::npos) {
        return audio::ambisonicLayout(audio::Ambisonics::Sn3d, channels);
    }
    const std::size_t at = std::min(entry.find("chan"), entry.size());
    return unlessCodecKnows(part(entry, 4, 4), coreAudioLayout(part(entry, at + 8), channels));
}

Statement commentStatement(const Identity& file, int channels) {
    constexpr std::string_view lead = "waveformatextensible_channel_mask=0x";
    for (const std::string& comment : readVorbisComments(file)) {
        if (text::lowerAscii(part(comment, 0, lead.size())) == lead) {
            std::uint64_t mask = 0;
            std::from_chars(comment.data() + lead.size(), comment.data() + comment.size(), mask,
                            16);
            return audio::maskLayout(mask, channels);
        }
    }
    return std::nullopt;
}

Statement oggStatement(const Identity& file, int channels) {
    const std::optional<int> family = opusMappingFamily(file.content);
    if (!family) {
        const bool isFlac = readOggPackets(file.content, 1, 5).front() == "\177FLAC";
        return isFlac ? commentStatement(file, channels) : std::nullopt;
    }
    if (*family < 2) {
        return audio::surroundLayout(channels);
    }
    if (*family != 2) {
        return audio::maskLayout(0, channels);
    }
    // A stereo pair may follow the components (RFC 8486).
    const auto orders = static_cast<int>(std::sqrt(channels));
    audio::ChannelLayout layout = audio::ambisonicLayout(audio::Ambisonics::Sn3d, orders * orders);
    layout.channels.push_back(audio::Channel::Left);
    layout.channels.resize(static_cast<std::size_t>(channels), audio::Channel::Right);
    return layout;
}

Statement containerStatement(const Identity& file, const ChunkFile& chunks, int channels) {
    switch (file.kind) {
    case FileKind::Flac:
        return commentStatement(file, channels);
    case FileKind::Ogg:
        return oggStatement(file, channels);
    case FileKind::Mp4:
        return mp4Statement(file.content, channels);
    case FileKind::WavPack: {
        // WavPack reorders the speakers of a CAF, and invents a mask for a WAV that has none.
        const Statement kept = chunkStatement(chunks, channels);
        return kept && kept->isMatrixed() ? kept : std::nullopt;
    }
    default:
        return chunkStatement(chunks, channels);
    }
}

/// One pair of surrounds may be called either back or side.
audio::ChannelLayout withSurroundsAtSides(audio::ChannelLayout layout) {
    std::ranges::replace(layout.channels, audio::Channel::BackLeft, audio::Channel::SideLeft);
    std::ranges::replace(layout.channels, audio::Channel::BackRight, audio::Channel::SideRight);
    return layout;
}

audio::ChannelLayout settledLayout(const Identity& file, const ChunkFile& chunks,
                                   const audio::ChannelLayout& ofCodec) {
    const auto channels = static_cast<int>(ofCodec.channels.size());
    const auto ixml = std::ranges::find(
        chunks.chunks, "ixml", [](const Chunk& chunk) { return text::lowerAscii(chunk.id); });
    const Statement tracks = ixml == chunks.chunks.end()
                                 ? std::nullopt
                                 : ixmlLayout(ixml->body.read(0, mostXmlBytes), channels);
    const Statement stated = containerStatement(file, chunks, channels);
    if (tracks && (tracks->isMatrixed() || !tracks->has(audio::Channel::Track))) {
        const bool agrees = stated && !stated->has(audio::Channel::SideLeft) &&
                            withSurroundsAtSides(*stated) == *tracks;
        return agrees ? *stated : *tracks;
    }
    const bool isMadeUp = file.kind == FileKind::WavPack && chunks.find("fmt ") != nullptr &&
                          !waveStatement(chunks, channels);
    if (stated && !(tracks && *stated == audio::maskLayout(0, channels))) {
        return *stated;
    }
    return tracks.value_or(isMadeUp ? audio::usualLayout(channels) : ofCodec);
}

} // namespace

audio::ChannelLayout statedLayout(const Identity& file, const ChunkFile& chunks,
                                  const audio::ChannelLayout& ofCodec) {
    if (ofCodec.channels.size() < 2) {
        return audio::usualLayout(1);
    }
    audio::ChannelLayout layout =
        settledLayout(file, hasChunks(file.kind) ? chunks : readKeptChunks(file), ofCodec);
    const bool isVaguePair = layout.channels.size() == 2 &&
                             (layout.has(audio::Channel::Track) || layout.has(audio::Channel::W) ||
                              layout.channels[0] == layout.channels[1]);
    return isVaguePair ? audio::usualLayout(2) : layout;
}

} // namespace sonomorph::decoding
