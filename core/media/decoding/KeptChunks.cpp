#include "core/media/decoding/KeptChunks.h"

#include "core/media/decoding/Binary.h"
#include "core/media/decoding/ChunkSyntax.h"
#include "core/media/decoding/FlacBlocks.h"
#include "core/media/decoding/Limits.h"

namespace sonomorph::decoding {
namespace {

/// One chunk per block. The first is the original's file header; the audio chunk has no body.
ChunkFile keptInFlac(const Bytes& file) {
    ChunkFile kept;
    for (const FlacBlock& block : readFlacBlocks(file)) {
        const std::string head = block.type == FlacBlock::application ? block.body.read(0, 28) : "";
        const std::string_view owner = part(head, 0, 4);
        const std::string id(part(head, 4, 4));
        if (id == "data" || id == "SSND") {
            continue;
        }
        if (owner == "riff" || owner == "aiff") {
            kept.order = owner == "aiff" ? std::endian::big : std::endian::little;
            kept.chunks.push_back({id, block.body.slice(12, numberAt(head, 8, 4, kept.order))});
        } else if (owner == "w64 ") {
            kept.chunks.push_back({id, block.body.slice(28, littleAt(head, 20, 8) - 24)});
        }
    }
    return kept;
}

constexpr std::uint64_t wavPackHeaderBytes = 32;

/// What the original had before and after its audio.
struct Wrapper {
    std::string header;
    std::string trailer;
};

/// Reads the block that the bytes start with, and returns its size; 0 if there is none.
std::uint64_t readWrapperBlock(const Bytes& bytes, Wrapper& wrapper) {
    const std::string head = bytes.read(0, wavPackHeaderBytes);
    const std::uint64_t size = littleAt(head, 4, 4) + 8;
    if (!head.starts_with("wvpk") || size < wavPackHeaderBytes) {
        return 0;
    }
    constexpr int mostItems = 64;
    Bytes rest = bytes.slice(wavPackHeaderBytes, size - wavPackHeaderBytes);
    for (int count = 0; count < mostItems && rest.size() > 0; ++count) {
        // An id with flags for a long size and an odd one, then the size in words.
        const std::string item = rest.read(0, 4);
        const std::uint64_t id = littleAt(item, 0, 1);
        const std::size_t sizeBytes = (id & 0x80U) != 0 ? 3 : 1;
        const std::uint64_t length = 2 * littleAt(item, 1, sizeBytes);
        // The header and the trailer each have one id for RIFF and one for the other formats.
        if (const std::uint64_t kind = id & 0x3FU; kind >= 0x21 && kind <= 0x24) {
            std::string& side = kind % 2 == 1 ? wrapper.header : wrapper.trailer;
            const std::uint64_t used = length - std::min<std::uint64_t>(length, id >> 6U & 1U);
            side += rest.read(1 + sizeBytes, std::min(used, mostTagBytes - side.size()));
        }
        rest = rest.slice(1 + sizeBytes + length);
    }
    return size;
}

bool startsBlockWithoutAudio(std::string_view head) {
    return head.starts_with("wvpk") && head.size() >= wavPackHeaderBytes &&
           littleAt(head, 9, 1) == 4 && littleAt(head, 20, 4) == 0;
}

/// The header ends in the first block with audio. The trailer has blocks of its own at the end.
Wrapper readWrapper(const Bytes& file) {
    constexpr int mostBlocks = 64;
    Wrapper wrapper;
    Bytes rest = withoutId3v1(file);
    for (int count = 0; count < mostBlocks; ++count) {
        const bool isLast = !startsBlockWithoutAudio(rest.read(0, wavPackHeaderBytes));
        rest = rest.slice(readWrapperBlock(rest, wrapper));
        if (isLast) {
            break;
        }
    }
    if (wrapper.header.empty()) {
        return wrapper;
    }
    const std::string footer =
        rest.read(rest.size() - std::min<std::uint64_t>(rest.size(), 32), 32);
    const std::uint64_t tagBytes = footer.starts_with("APETAGEX") ? littleAt(footer, 12, 4) : 0;
    const std::uint64_t end = rest.size() - std::min(rest.size(), tagBytes);
    // In RIFF, the original's header tells how many bytes followed the audio.
    const std::string_view header = wrapper.header;
    const std::uint64_t following =
        littleAt(header, 4, 4) + 8 - header.size() - littleAt(header, header.size() - 4, 4);
    const bool isStated = header.starts_with("RIFF") && following < mostTagBytes;
    const std::uint64_t reach = std::min(end, 65536 + (isStated ? following : 1U << 20U));
    const std::string tail = rest.read(end - reach, reach);
    int blocks = 0;
    for (std::size_t at = 0; (at = tail.find("wvpk", at)) != std::string::npos; ++at) {
        if (startsBlockWithoutAudio(part(tail, at)) && blocks++ < mostBlocks) {
            readWrapperBlock(rest.slice(end - reach + at), wrapper);
        }
    }
    return wrapper;
}

void appendChunks(const Identity& file, std::optional<ChunkHeader> chunk, ChunkFile& kept) {
    constexpr std::size_t mostKept = 1000;
    const ChunkSyntax syntax(file);
    for (; chunk && chunk->id != syntax.audioId() && kept.chunks.size() < mostKept;
         chunk = syntax.following(*chunk)) {
        kept.chunks.push_back({chunk->id, file.content.slice(chunk->start, chunk->size)});
    }
}

ChunkFile keptInWavPack(const Bytes& file) {
    const Wrapper wrapper = readWrapper(file);
    const Identity original = identify(Bytes(wrapper.header + wrapper.trailer));
    ChunkFile kept;
    if (hasChunks(original.kind)) {
        const ChunkSyntax syntax(original);
        kept.order = syntax.order();
        appendChunks(original, syntax.headerAt(syntax.firstOffset()), kept);
        // The audio's padding may come first.
        const std::size_t padding =
            std::min(wrapper.trailer.find_first_not_of('\0'), std::size_t{8});
        appendChunks(original, syntax.headerAt(wrapper.header.size() + padding), kept);
    }
    return kept;
}

} // namespace

ChunkFile readKeptChunks(const Identity& file) {
    if (file.kind == FileKind::Flac) {
        return keptInFlac(file.content);
    }
    return file.kind == FileKind::WavPack ? keptInWavPack(file.content) : ChunkFile();
}

} // namespace sonomorph::decoding
