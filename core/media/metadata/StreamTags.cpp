#include "core/media/decoding/Binary.h"
#include "core/media/decoding/Decoders.h"
#include "core/media/decoding/FlacBlocks.h"
#include "core/media/decoding/Limits.h"
#include "core/media/decoding/VorbisComments.h"
#include "core/media/metadata/TagReaders.h"

namespace sonomorph::metadata {
namespace {

void readComments(const decoding::Identity& file, Collectors& found) {
    for (const std::string& line : decoding::readVorbisComments(file)) {
        const std::string_view comment = line;
        if (const std::size_t equals = comment.find('='); equals == std::string_view::npos) {
            found.addTag("comment", comment);
        } else if (comment.starts_with("XMP=")) {
            readXmp(comment.substr(equals + 1), found);
        } else {
            found.addTag(comment.substr(0, equals), comment.substr(equals + 1));
        }
    }
}

/// Each track has an offset and its indices. The last has none, and marks the end.
void readCueBlock(std::string_view block, MarkerCollector& markers) {
    constexpr std::uint64_t trackBytes = 36;
    constexpr std::uint64_t indexBytes = 12;
    for (block = decoding::part(block, 396); block.size() >= trackBytes;) {
        const std::uint64_t indices = decoding::bigAt(block, trackBytes - 1, 1);
        for (std::uint64_t count = 0; count < indices; ++count) {
            const std::string_view index = decoding::part(block, trackBytes + count * indexBytes);
            if (decoding::bigAt(index, 8, 1) == 1) {
                const auto frame = static_cast<double>(decoding::bigAt(block, 0, 8) +
                                                       decoding::bigAt(index, 0, 8));
                markers.addFrames(MarkerOrigin::CueBlock, frame, frame, "");
            }
        }
        block = decoding::part(block, trackBytes + indices * indexBytes);
    }
}

void addChapters(const decoding::ContainerTags& container, MarkerCollector& markers) {
    for (const auto& [startS, title] : container.chapters) {
        markers.add(MarkerOrigin::Chapters, startS, startS, title);
    }
}

void readOtherContainer(const decoding::Identity& file, Collectors& found) {
    const decoding::ContainerTags container = decoding::readTagsWithFfmpeg(file);
    for (const auto& [name, value] : container.tags) {
        // Only Matroska's tag names are chosen by the user; the others have many technical ones.
        if (file.kind == decoding::FileKind::Matroska) {
            found.addTag(name, value);
        } else {
            found.fields.addIfKnown(FieldOrigin::Tags, name.substr(name.starts_with("WM/") ? 3 : 0),
                                    value);
        }
    }
    addChapters(container, found.markers);
}

} // namespace

void readStreamTags(const decoding::Identity& file, Collectors& found) {
    switch (file.kind) {
    case decoding::FileKind::Flac:
        for (const decoding::FlacBlock& block : decoding::readFlacBlocks(file.content)) {
            if (block.type == decoding::FlacBlock::cueSheet) {
                readCueBlock(block.body.read(0, 1'000'000), found.markers);
            }
        }
        [[fallthrough]];
    case decoding::FileKind::Ogg:
        readComments(file, found);
        break;
    case decoding::FileKind::Mp4:
        readMp4Tags(file.content, found);
        if (!found.markers.has(MarkerOrigin::Chapters) && hasChapterTrack(file.content)) {
            addChapters(decoding::readTagsWithFfmpeg(file), found.markers);
        }
        break;
    case decoding::FileKind::Matroska:
    case decoding::FileKind::Asf:
    case decoding::FileKind::Avi:
        readOtherContainer(file, found);
        break;
    default:
        break;
    }
}

void readApeTags(const decoding::Bytes& file, Collectors& found) {
    constexpr std::uint64_t mostItems = 2000 + 2 * mostMarkers; // a chapter takes one or two
    constexpr std::uint64_t footerBytes = 32;
    const std::string footer =
        file.read(file.size() - std::min(file.size(), footerBytes), footerBytes);
    const std::uint64_t size = decoding::littleAt(footer, 12, 4);
    if (!footer.starts_with("APETAGEX") || size < footerBytes || size > file.size()) {
        return;
    }
    const std::string tag = file.read(
        file.size() - size, std::min<std::uint64_t>(size - footerBytes, decoding::mostTagBytes));
    std::string_view rest = tag;
    for (std::uint64_t count = 0; count < mostItems && rest.size() > 8; ++count) {
        const std::string_view name = rest.substr(8, rest.find('\0', 8) - 8);
        std::string value(decoding::part(rest, 9 + name.size(), decoding::littleAt(rest, 0, 4)));
        const bool isText = (decoding::littleAt(rest, 4, 4) & 6U) == 0;
        if (isText) {
            std::ranges::replace(value, '\0', ' '); // between the items of a list
            found.addTag(name, value);
        }
        rest = decoding::part(rest, 9 + name.size() + value.size());
    }
}

} // namespace sonomorph::metadata
