#include "core/metadata/ReadMetadata.h"

#include "core/decoding/ChunkedAudio.h"
#include "core/metadata/ChunkTags.h"
#include "core/metadata/Id3.h"
#include "core/metadata/StreamTags.h"
#include "core/metadata/UcsName.h"

namespace sonomorph::metadata {
namespace {

void readName(std::string_view stem, FieldCollector& fields) {
    if (const std::optional<UcsName> name = parseUcsName(stem)) {
        fields.add(FieldOrigin::FileName, "category_id", name->categoryId);
        fields.add(FieldOrigin::FileName, "user_category", name->userCategory);
        fields.add(FieldOrigin::FileName, "effect_name", name->effectName);
        fields.add(FieldOrigin::FileName, "creator_id", name->creatorId);
        fields.add(FieldOrigin::FileName, "source_id", name->sourceId);
        fields.add(FieldOrigin::FileName, "user_data", name->userData);
    }
}

void readStream(const decoding::Identity& stream, FieldCollector& fields) {
    if (stream.kind == decoding::FileKind::Flac) {
        readFlacTags(stream.content, fields);
    } else if (stream.kind == decoding::FileKind::Ogg) {
        readOggTags(stream.content, fields);
    } else if (stream.kind == decoding::FileKind::Mp4) {
        readMp4Tags(stream.content, fields);
    }
}

} // namespace

Metadata readMetadata(const decoding::Bytes& file, std::string_view stem) {
    Metadata metadata;
    FieldCollector fields;
    readName(stem, fields);
    const decoding::Identity identity = decoding::identify(file);
    if (decoding::hasChunks(identity.kind)) {
        const decoding::ChunkFile chunks = decoding::readChunks(identity);
        readChunkTags(chunks, fields);
        if (const Result<decoding::ChunkedAudio> audio = decoding::findAudio(identity, chunks);
            audio && audio->sampleRateHz > 0) {
            metadata.markers = readMarkers(chunks, audio->sampleRateHz);
            readStream(audio->stream, fields);
        }
    } else {
        readStream(identity, fields);
    }
    readId3v2(file, fields);
    readApeTags(decoding::withoutId3v1(file), fields);
    readId3v1(file, fields);
    metadata.fields = fields.fields();
    return metadata;
}

Metadata readMetadata(const std::filesystem::path& path) {
    const Result<decoding::Bytes> file = decoding::Bytes::open(path);
    return readMetadata(file ? *file : decoding::Bytes(""), path.stem().string());
}

} // namespace sonomorph::metadata
