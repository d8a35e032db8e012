#include "core/media/decoding/Chunks.h"

#include "core/base/text/Ascii.h"
#include "core/media/decoding/Binary.h"
#include "core/media/decoding/ChunkSyntax.h"
#include "core/media/decoding/Damage.h"

#include <cstdlib>

namespace sonomorph::decoding {
namespace {

constexpr std::size_t mostChunks = 10000;
constexpr int mostSearches = 8;
constexpr std::uint64_t fourGibibytes = 1ULL << 32U;

/// The mean absolute difference between frames, for the smoothest byte position in a frame. Small
/// for audio, whose high bytes change slowly, and near 64 for random bytes.
std::uint64_t roughness(std::string_view bytes, std::size_t frameBytes) {
    std::uint64_t least = 64;
    for (std::size_t lane = 0; lane < frameBytes && 2 * frameBytes <= bytes.size(); ++lane) {
        std::uint64_t sum = 0;
        std::uint64_t count = 0;
        for (std::size_t at = lane + frameBytes; at < bytes.size(); at += frameBytes, ++count) {
            sum += static_cast<std::uint64_t>(
                std::abs(static_cast<signed char>(bytes[at] - bytes[at - frameBytes])));
        }
        least = std::min(least, sum / count);
    }
    return least;
}

class Walker {
public:
    explicit Walker(const Identity& file) : bytes_(file.content), syntax_(file) {
        result_.order = syntax_.order();
    }

    ChunkFile walk() {
        std::optional<ChunkHeader> chunk = syntax_.headerAt(syntax_.firstOffset());
        if (!chunk || !syntax_.isLikely(*chunk)) {
            chunk = syntax_.search(syntax_.firstOffset());
        }
        while (chunk && result_.chunks.size() < mostChunks) {
            if (chunk->id != syntax_.audioId() || hasAudio_) {
                chunk = takeOther(*chunk);
            } else {
                chunk = takeAudio(withoutFalseStart(*chunk));
            }
        }
        return std::move(result_);
    }

private:
    /// Other bytes can look like a chunk header by chance, but hardly like two in a row.
    std::optional<ChunkHeader> surelyFollowing(const ChunkHeader& chunk) const {
        std::optional<ChunkHeader> next = syntax_.following(chunk);
        const bool isSure =
            next && (syntax_.isKnown(*next) || syntax_.endsFile(*next) || syntax_.following(*next));
        return isSure ? next : std::nullopt;
    }

    /// A writer may leave an empty audio chunk and put the real one right after it.
    ChunkHeader withoutFalseStart(const ChunkHeader& chunk) const {
        const std::optional<ChunkHeader> next = syntax_.following(chunk);
        return chunk.size <= syntax_.emptyAudioSize() && next && next->id == chunk.id ? *next
                                                                                      : chunk;
    }

    /// `takeOther` and `takeAudio` record a chunk and return the header of the next.
    std::optional<ChunkHeader> takeOther(ChunkHeader chunk) {
        std::optional<ChunkHeader> next = surelyFollowing(chunk);
        const bool isLast = hasAudio_ && syntax_.endsFile(chunk);
        if (!next && !isLast && searches_++ < mostSearches) {
            next = syntax_.search(chunk.start);
            chunk.size = next ? std::min(chunk.size, next->offset - chunk.start) : chunk.size;
        }
        result_.chunks.push_back({chunk.id, bytes_.slice(chunk.start, chunk.size)});
        return next;
    }

    std::optional<ChunkHeader> takeAudio(ChunkHeader chunk) {
        hasAudio_ = true;
        const std::uint64_t room = bytes_.size() - chunk.start;
        if (const std::uint64_t wide = littleAt(result_.read("ds64", 16), 8, 8);
            wide > 0 && (chunk.size == fourGibibytes - 1 || chunk.size == 0)) {
            chunk.size = wide;
        } else if (chunk.size < room && room >= fourGibibytes && !surelyFollowing(chunk)) {
            // A 32-bit size that has wrapped round.
            chunk.size += (room - chunk.size) / fourGibibytes * fourGibibytes;
        }
        std::optional<ChunkHeader> next = surelyFollowing(chunk);
        if (!next && !syntax_.endsFile(chunk)) {
            next = syntax_.searchClosingChunks(chunk.start);
            const std::uint64_t realRoom = next ? next->offset - chunk.start : room;
            chunk.size = mendedSize(bytes_.slice(chunk.start, realRoom), chunk.size);
        }
        result_.chunks.push_back({chunk.id, bytes_.slice(chunk.start, chunk.size)});
        return next;
    }

    /// `room` runs from the start of the audio to the next chunk or the end of the file.
    std::uint64_t mendedSize(const Bytes& room, std::uint64_t claimed) {
        const bool isUnset = claimed <= syntax_.emptyAudioSize() || claimed >= INT64_MAX - 24 ||
                             (claimed >> 24U >= 0x7E && claimed >> 24U <= 0x80) ||
                             claimed >> 16U == 0xFFFF;
        if (claimed > room.size()) {
            // Some writers count headers into the size, and nothing is missing.
            if (isUnset || claimed - room.size() > 64) {
                result_.warning = isUnset ? damage::unfinished : damage::cutShort;
            }
            return room.size();
        }
        if (claimed > syntax_.emptyAudioSize() && !audioGoesOn(room, claimed)) {
            return claimed;
        }
        result_.warning = damage::unfinished;
        return room.size();
    }

    /// Whether the bytes start an unknown chunk that the end of the file has cut off.
    bool startsCutChunk(std::string_view bytes) const {
        const auto isIdCharacter = [](char each) {
            return text::isUpper(each) || text::isLower(each) || text::isDigit(each) ||
                   each == ' ' || each == '_';
        };
        return std::ranges::all_of(part(bytes, 0, 4), isIdCharacter) &&
               numberAt(bytes, 4, 4, result_.order) < (1U << 24U);
    }

    /// Whether the bytes from `from` on are audio that a recorder wrote after its last update of
    /// the header, rather than tags, padding or rubbish that other programs append.
    bool audioGoesOn(const Bytes& room, std::uint64_t from) const {
        constexpr std::uint64_t probeBytes = 4096;
        const std::string after = room.read(from, probeBytes);
        if (after.size() < 256 || isTag(after) || isTag(part(after, 1)) || startsCutChunk(after) ||
            (from % 2 == 1 && startsCutChunk(part(after, 1)))) {
            return false;
        }
        const auto isFiller = [](std::string_view bytes) {
            return std::ranges::all_of(bytes, [](unsigned char byte) {
                return byte == 0 || byte == '\n' || byte == '\r' || (byte >= ' ' && byte < 0x7F);
            });
        };
        const std::uint64_t excess = room.size() - from;
        if (isFiller(after)) {
            return !isFiller(room.read(from + excess / 2, probeBytes)) ||
                   !isFiller(room.read(room.size() - std::min(excess, probeBytes), probeBytes));
        }
        const std::uint64_t blockBytes = numberAt(result_.read("fmt ", 14), 12, 2, result_.order);
        const std::size_t frameBytes = blockBytes > 0 && blockBytes <= 256 ? blockBytes : 12;
        const std::uint64_t lead = std::min(from, probeBytes);
        return roughness(after, frameBytes) < 44 ||
               roughness(room.read(from - lead, lead), frameBytes) >= 36;
    }

    Bytes bytes_;
    ChunkSyntax syntax_;
    ChunkFile result_;
    bool hasAudio_ = false;
    int searches_ = 0;
};

} // namespace

const Chunk* ChunkFile::find(std::string_view id) const {
    const auto found = std::ranges::find(chunks, id, &Chunk::id);
    return found == chunks.end() ? nullptr : &*found;
}

std::string ChunkFile::read(std::string_view id, std::uint64_t mostBytes) const {
    const Chunk* chunk = find(id);
    return chunk == nullptr ? "" : chunk->body.read(0, mostBytes);
}

bool hasChunks(FileKind kind) {
    return kind == FileKind::Wave || kind == FileKind::Wave64 || kind == FileKind::Aiff ||
           kind == FileKind::Caf;
}

ChunkFile readChunks(const Identity& file) {
    return Walker(file).walk();
}

} // namespace sonomorph::decoding
