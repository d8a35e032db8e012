#include "core/metadata/StreamTags.h"

#include "core/decoding/Binary.h"
#include "core/decoding/FlacBlocks.h"
#include "core/decoding/OggPages.h"
#include "core/text/Encoding.h"

#include <array>

namespace sonomorph::metadata {
namespace {

constexpr std::uint64_t mostItems = 2000;

void readVorbisComments(std::string_view bytes, FieldCollector& fields) {
    bytes = decoding::part(bytes, 4 + decoding::littleAt(bytes, 0, 4));
    const std::uint64_t count = std::min(decoding::littleAt(bytes, 0, 4), mostItems);
    bytes = decoding::part(bytes, 4);
    for (std::uint64_t index = 0; index < count && !bytes.empty(); ++index) {
        const std::string_view comment = decoding::part(bytes, 4, decoding::littleAt(bytes, 0, 4));
        if (const std::size_t equals = comment.find('='); equals != std::string_view::npos) {
            fields.add(FieldOrigin::Tags, comment.substr(0, equals), comment.substr(equals + 1));
        } else {
            fields.add(FieldOrigin::Tags, "comment", comment);
        }
        bytes = decoding::part(bytes, 4 + comment.size());
    }
}

struct Box {
    std::string type;
    decoding::Bytes body;
};

std::vector<Box> boxesIn(decoding::Bytes rest) {
    std::vector<Box> boxes;
    while (rest.size() >= 8 && boxes.size() < mostItems) {
        const std::string header = rest.read(0, 16);
        std::uint64_t size = decoding::bigAt(header, 0, 4);
        const std::uint64_t headerBytes = size == 1 ? 16 : 8;
        if (size < 2) {
            size = size == 0 ? rest.size() : decoding::bigAt(header, 8, 8);
        }
        if (size < headerBytes) {
            break;
        }
        boxes.push_back({std::string(decoding::part(header, 4, 4)),
                         rest.slice(headerBytes, size - headerBytes)});
        rest = rest.slice(size);
    }
    return boxes;
}

/// Empty if there is none.
decoding::Bytes findBox(const decoding::Bytes& parent, std::string_view type) {
    const std::vector<Box> boxes = boxesIn(parent);
    const auto found = std::ranges::find(boxes, type, &Box::type);
    return found == boxes.end() ? decoding::Bytes("") : found->body;
}

std::string mp4Name(const Box& item) {
    constexpr auto names =
        std::to_array<std::pair<std::string_view, std::string_view>>({{"©nam", "title"},
                                                                      {"©ART", "artist"},
                                                                      {"aART", "album_artist"},
                                                                      {"©alb", "album"},
                                                                      {"©cmt", "comment"},
                                                                      {"desc", "description"},
                                                                      {"ldes", "notes"},
                                                                      {"©gen", "genre"},
                                                                      {"©day", "date"},
                                                                      {"©wrt", "composer"},
                                                                      {"cprt", "copyright"},
                                                                      {"keyw", "keywords"},
                                                                      {"catg", "category"},
                                                                      {"©grp", "grouping"}});
    for (const auto& [type, name] : names) {
        if (type == text::repairUtf8(item.type)) {
            return std::string(name);
        }
    }
    return item.type == "----" ? findBox(item.body, "name").read(4, 256) : "";
}

} // namespace

void readFlacTags(const decoding::Bytes& file, FieldCollector& fields) {
    constexpr std::uint64_t commentBlock = 4;
    for (const decoding::FlacBlock& block : decoding::readFlacBlocks(file)) {
        if (block.type == commentBlock) {
            readVorbisComments(block.body.read(0, mostTagBytes), fields);
        }
    }
}

void readOggTags(const decoding::Bytes& file, FieldCollector& fields) {
    // By the start of the first packet: how much stands before the comments in the second.
    constexpr auto codecs = std::to_array<std::pair<std::string_view, std::size_t>>(
        {{"\1vorbis", 7}, {"OpusHead", 8}, {"\177FLAC", 4}, {"Speex", 0}});
    const std::vector<std::string> packets = decoding::readOggPackets(file, 2, mostTagBytes);
    for (const auto& [magic, lead] : codecs) {
        if (packets[0].starts_with(magic)) {
            readVorbisComments(decoding::part(packets[1], lead), fields);
        }
    }
}

void readMp4Tags(const decoding::Bytes& file, FieldCollector& fields) {
    constexpr std::uint64_t mostValueBytes = 65536;
    const decoding::Bytes meta = findBox(findBox(findBox(file, "moov"), "udta"), "meta");
    // MP4 has a version and flags here, and QuickTime has not.
    const decoding::Bytes list = findBox(meta.slice(meta.read(4, 4) == "hdlr" ? 0 : 4), "ilst");
    for (const Box& item : boxesIn(list)) {
        const std::string name = mp4Name(item);
        for (const Box& box : name.empty() ? std::vector<Box>() : boxesIn(item.body)) {
            const std::uint64_t type = decoding::bigAt(box.body.read(0, 4), 1, 3);
            if (box.type == "data" && (type == 1 || type == 2)) {
                const std::string value = box.body.read(8, mostValueBytes);
                fields.add(FieldOrigin::Tags, name,
                           type == 2 ? text::fromUtf16(value, std::endian::big) : value);
            }
        }
    }
}

void readApeTags(const decoding::Bytes& file, FieldCollector& fields) {
    constexpr std::uint64_t footerBytes = 32;
    const std::string footer =
        file.read(file.size() - std::min(file.size(), footerBytes), footerBytes);
    const std::uint64_t size = decoding::littleAt(footer, 12, 4);
    if (!footer.starts_with("APETAGEX") || size < footerBytes || size > file.size()) {
        return;
    }
    const std::string tag =
        file.read(file.size() - size, std::min<std::uint64_t>(size - footerBytes, mostTagBytes));
    std::string_view rest = tag;
    for (std::uint64_t count = 0; count < mostItems && rest.size() > 8; ++count) {
        const std::string_view name = rest.substr(8, rest.find('\0', 8) - 8);
        std::string value(decoding::part(rest, 9 + name.size(), decoding::littleAt(rest, 0, 4)));
        const bool isText = (decoding::littleAt(rest, 4, 4) & 6U) == 0;
        if (isText) {
            std::ranges::replace(value, '\0', ' '); // between the items of a list
            fields.add(FieldOrigin::Tags, name, value);
        }
        rest = decoding::part(rest, 9 + name.size() + value.size());
    }
}

} // namespace sonomorph::metadata
