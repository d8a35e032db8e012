#include "core/media/decoding/ChunkSyntax.h"

#include "core/media/decoding/Binary.h"

#include <array>

namespace sonomorph::decoding {
namespace {

constexpr std::uint64_t searchBytes = 4U << 20U;
constexpr std::size_t guidBytes = 16;

bool isPrintable(char byte) {
    return byte >= ' ' && byte <= '~';
}

bool isKnownId(std::string_view id) {
    constexpr auto ids = std::to_array<std::string_view>(
        {"fmt ", "data", "fact", "ds64", "bext", "iXML", "LIST", "cue ", "smpl", "id3 ", "ID3 ",
         "JUNK", "_PMX", "axml", "COMM", "SSND", "MARK", "COMT", "ANNO", "desc", "pakt"});
    return id.size() == 4 && std::ranges::all_of(id, isPrintable) &&
           std::ranges::find(ids, id) != ids.end();
}

} // namespace

ChunkSyntax::ChunkSyntax(const Identity& file) : bytes_(file.content) {
    if (file.kind == FileKind::Wave64) {
        firstOffset_ = 40;
        idBytes_ = guidBytes;
        sizeBytes_ = 8;
        alignment_ = 8;
    } else if (file.kind == FileKind::Caf) {
        order_ = std::endian::big;
        firstOffset_ = 8;
        sizeBytes_ = 8;
        alignment_ = 1;
        emptyAudioSize_ = 4;
    } else if (file.kind == FileKind::Aiff) {
        order_ = std::endian::big;
        audioId_ = "SSND";
        emptyAudioSize_ = 8;
    } else if (bytes_.read(0, 4) == "RIFX") {
        order_ = std::endian::big;
    }
}

std::optional<ChunkHeader> ChunkSyntax::headerAt(std::uint64_t offset) const {
    const std::size_t length = idBytes_ + sizeBytes_;
    const std::string header = bytes_.read(offset, length);
    if (header.size() < length) {
        return std::nullopt;
    }
    std::uint64_t size = numberAt(header, idBytes_, sizeBytes_, order_);
    if (idBytes_ == guidBytes) {
        // Wave64 counts the header too. Too small a size wraps round to one that cannot fit.
        size -= length;
    }
    return ChunkHeader{header.substr(0, 4), offset, offset + length, size};
}

bool ChunkSyntax::fits(const ChunkHeader& chunk) const {
    return chunk.size <= bytes_.size() - chunk.start;
}

bool ChunkSyntax::isKnown(const ChunkHeader& chunk) const {
    return isKnownId(chunk.id);
}

bool ChunkSyntax::isLikely(const ChunkHeader& chunk) const {
    return isKnown(chunk) ||
           (fits(chunk) && (idBytes_ == guidBytes || std::ranges::all_of(chunk.id, isPrintable)));
}

bool ChunkSyntax::endsFile(const ChunkHeader& chunk) const {
    return fits(chunk) && bytes_.size() - chunk.start - chunk.size < alignment_;
}

std::optional<ChunkHeader> ChunkSyntax::following(const ChunkHeader& chunk) const {
    if (!fits(chunk)) {
        return std::nullopt;
    }
    const std::uint64_t end = chunk.start + chunk.size;
    const std::uint64_t padding = (alignment_ - chunk.size % alignment_) % alignment_;
    std::optional<ChunkHeader> padded = headerAt(end + padding);
    std::optional<ChunkHeader> unpadded = padding > 0 ? headerAt(end) : std::nullopt;
    if (padded && isLikely(*padded) && !(unpadded && isKnown(*unpadded))) {
        return padded;
    }
    return unpadded && isLikely(*unpadded) ? unpadded : std::nullopt;
}

template <class Predicate>
std::optional<ChunkHeader> ChunkSyntax::findKnown(std::uint64_t from, Predicate accepts) const {
    constexpr int mostTrials = 256;
    const std::string window = bytes_.read(from, searchBytes);
    int trials = 0;
    for (std::size_t at = 0; at < window.size() && trials < mostTrials; ++at) {
        if (isKnownId(part(window, at, 4))) {
            ++trials;
            if (std::optional<ChunkHeader> chunk = headerAt(from + at); chunk && accepts(*chunk)) {
                return chunk;
            }
        }
    }
    return std::nullopt;
}

std::optional<ChunkHeader> ChunkSyntax::search(std::uint64_t from) const {
    // An id may also be a word in a text, so first look for an id with a plausible size.
    if (std::optional<ChunkHeader> chunk = findKnown(
            from, [this](const ChunkHeader& each) { return each.size > 0 && fits(each); })) {
        return chunk;
    }
    return findKnown(from, [this](const ChunkHeader& each) {
        return each.id == audioId_ && !std::ranges::all_of(toBytes(each.size, 4), isPrintable);
    });
}

std::optional<ChunkHeader> ChunkSyntax::searchClosingChunks(std::uint64_t from) const {
    const std::uint64_t nearEnd = bytes_.size() - std::min(bytes_.size(), searchBytes);
    return findKnown(std::max(from, nearEnd), [this](const ChunkHeader& first) {
        std::optional<ChunkHeader> chunk = first;
        for (int count = 0; chunk && count < 32; ++count, chunk = following(*chunk)) {
            if (endsFile(*chunk)) {
                return true;
            }
        }
        return false;
    });
}

} // namespace sonomorph::decoding
