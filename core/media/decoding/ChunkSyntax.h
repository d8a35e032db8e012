#pragma once

#include "core/media/decoding/FileKind.h"

#include <bit>
#include <optional>
#include <string>
#include <string_view>

namespace sonomorph::decoding {

struct ChunkHeader {
    std::string id;
    std::uint64_t offset = 0; ///< of the header
    std::uint64_t start = 0;  ///< of the body, within the file
    std::uint64_t size = 0;   ///< of the body, as claimed
};

/// Recognises chunk headers in a WAV, Wave64, AIFF or CAF file, also at unexpected offsets.
class ChunkSyntax {
public:
    explicit ChunkSyntax(const Identity& file);

    std::endian order() const { return order_; }
    std::uint64_t firstOffset() const { return firstOffset_; }
    std::string_view audioId() const { return audioId_; }

    /// The size of an audio chunk that holds no audio.
    std::uint64_t emptyAudioSize() const { return emptyAudioSize_; }

    /// Reads the bytes at `offset` as a header, without validation; none at the end of the file.
    std::optional<ChunkHeader> headerAt(std::uint64_t offset) const;

    bool isKnown(const ChunkHeader& chunk) const;

    /// Whether the chunk has a known id, or a printable id and a size that fits the file.
    bool isLikely(const ChunkHeader& chunk) const;

    bool endsFile(const ChunkHeader& chunk) const;

    /// The likely chunk right behind this one, with or without padding between.
    std::optional<ChunkHeader> following(const ChunkHeader& chunk) const;

    /// The first known chunk in the next few megabytes.
    std::optional<ChunkHeader> search(std::uint64_t from) const;

    /// The first of a run of chunks that ends exactly with the file. Searches only near the end.
    std::optional<ChunkHeader> searchClosingChunks(std::uint64_t from) const;

private:
    bool fits(const ChunkHeader& chunk) const;

    template <class Predicate>
    std::optional<ChunkHeader> findKnown(std::uint64_t from, Predicate accepts) const;

    Bytes bytes_;
    std::endian order_ = std::endian::little;
    std::uint64_t firstOffset_ = 12;
    std::size_t idBytes_ = 4;
    std::size_t sizeBytes_ = 4;
    std::uint64_t alignment_ = 2;
    std::string_view audioId_ = "data";
    std::uint64_t emptyAudioSize_ = 0;
};

} // namespace sonomorph::decoding
