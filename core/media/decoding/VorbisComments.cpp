#include "core/media/decoding/VorbisComments.h"

#include "core/media/decoding/Binary.h"
#include "core/media/decoding/FlacBlocks.h"
#include "core/media/decoding/Limits.h"
#include "core/media/decoding/OggPages.h"

#include <array>

namespace sonomorph::decoding {
namespace {

void appendComments(std::string_view bytes, std::vector<std::string>& comments) {
    constexpr std::size_t mostComments = 14000; // room for 5,000 chapters of two each
    bytes = part(bytes, 4 + littleAt(bytes, 0, 4));
    std::uint64_t count = littleAt(bytes, 0, 4);
    for (bytes = part(bytes, 4); count > 0 && !bytes.empty() && comments.size() < mostComments;
         --count) {
        comments.emplace_back(part(bytes, 4, littleAt(bytes, 0, 4)));
        bytes = part(bytes, 4 + comments.back().size());
    }
}

} // namespace

std::vector<std::string> readVorbisComments(const Identity& file) {
    std::vector<std::string> comments;
    if (file.kind == FileKind::Flac) {
        std::size_t room = mostTagBytes;
        for (const FlacBlock& block : readFlacBlocks(file.content)) {
            if (block.type == FlacBlock::comments) {
                const std::string bytes = block.body.read(0, room);
                appendComments(bytes, comments);
                room -= bytes.size();
            }
        }
    } else if (file.kind == FileKind::Ogg) {
        // For each codec: the start of packet 1, and the offset of the comments in packet 2.
        constexpr auto codecs = std::to_array<std::pair<std::string_view, std::size_t>>(
            {{"\1vorbis", 7}, {"OpusHead", 8}, {"\177FLAC", 4}, {"Speex", 0}, {"\200theora", 7}});
        const std::vector<std::string> packets = readOggPackets(file.content, 2, mostTagBytes);
        for (const auto& [start, lead] : codecs) {
            if (packets[0].starts_with(start)) {
                appendComments(part(packets[1], lead), comments);
            }
        }
    }
    return comments;
}

} // namespace sonomorph::decoding
