#include "core/base/text/Ascii.h"
#include "core/media/decoding/Binary.h"
#include "core/media/decoding/Limits.h"
#include "core/media/metadata/Broadcast.h"
#include "core/media/metadata/RiffLists.h"
#include "core/media/metadata/TagReaders.h"

namespace sonomorph::metadata {
namespace {

void readAiffComments(std::string_view bytes, FieldCollector& fields) {
    std::uint64_t count = decoding::bigAt(bytes, 0, 2);
    for (bytes = decoding::part(bytes, 2); count > 0 && !bytes.empty(); --count) {
        const std::uint64_t length = decoding::bigAt(bytes, 6, 2);
        fields.add(FieldOrigin::Tags, "comment", decoding::part(bytes, 8, length));
        bytes = decoding::part(bytes, 8 + length + length % 2);
    }
}

void readCafInfo(std::string_view bytes, FieldCollector& fields) {
    const std::vector<std::string_view> texts =
        text::split(decoding::part(bytes, 4, 1'000'000), '\0');
    for (std::size_t index = 0; index + 1 < texts.size(); index += 2) {
        fields.add(FieldOrigin::Tags, texts[index], texts[index + 1]);
    }
}

} // namespace

void readChunkTags(const decoding::ChunkFile& file, Collectors& found) {
    FieldCollector& fields = found.fields;
    for (const decoding::Chunk& chunk : file.chunks) {
        const std::string id = text::lowerAscii(chunk.id);
        const auto content = [&chunk] { return chunk.body.read(0, decoding::mostTagBytes); };
        if (id == "bext") {
            readBext(content(), fields);
        } else if (id == "ixml") {
            readIxml(content(), fields);
        } else if (id.starts_with("id3")) {
            readId3v2(chunk.body, found);
        } else if (id == "_pmx" || id == "xmp ") {
            readXmp(content(), found);
        } else if (chunk.id == "APPL" && chunk.body.read(0, 4) == "XMP ") {
            readXmp(chunk.body.read(4, decoding::mostTagBytes), found);
        } else if (id == "guan") {
            readGuano(content(), fields);
        } else if (chunk.id == "CSET") {
            found.codePage = static_cast<int>(decoding::numberAt(content(), 0, 2, file.order));
        } else if (chunk.id == "NAME" || chunk.id == "(c) ") {
            fields.add(FieldOrigin::Tags, chunk.id == "NAME" ? "title" : "copyright", content());
        } else if (chunk.id == "AUTH" || chunk.id == "ANNO") {
            fields.add(FieldOrigin::Tags, id, content());
        } else if (chunk.id == "COMT") {
            readAiffComments(content(), fields);
        } else if (chunk.id == "info") {
            readCafInfo(content(), fields);
        }
    }
    for (const ListItem& item : listItems(file, "info")) {
        fields.addIfKnown(FieldOrigin::Tags, item.id, item.body);
    }
}

} // namespace sonomorph::metadata
