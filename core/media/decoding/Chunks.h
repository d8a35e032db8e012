#pragma once

#include "core/media/decoding/FileKind.h"

#include <bit>
#include <string>
#include <string_view>
#include <vector>

namespace sonomorph::decoding {

struct Chunk {
    std::string id; ///< four characters; in Wave64 the first four of the GUID
    Bytes body;
};

/// The chunks of a WAV, Wave64, AIFF or CAF file, with the sizes that they really have.
struct ChunkFile {
    std::endian order = std::endian::little;
    std::vector<Chunk> chunks;
    std::string warning; ///< set if the audio's size had to be corrected

    /// The first chunk with this id, or null.
    const Chunk* find(std::string_view id) const;

    /// Up to `mostBytes` of the first chunk with this id; empty if there is none.
    std::string read(std::string_view id, std::uint64_t mostBytes) const;
};

bool hasChunks(FileKind kind);

/// Walks to the real end of the file, past wrong sizes, missing pad bytes and rubbish.
ChunkFile readChunks(const Identity& file);

} // namespace sonomorph::decoding
