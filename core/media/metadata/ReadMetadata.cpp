#include "core/media/metadata/ReadMetadata.h"

#include "core/media/decoding/ChunkedAudio.h"
#include "core/media/decoding/KeptChunks.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/media/metadata/TagReaders.h"
#include "core/media/metadata/UcsName.h"

namespace sonomorph::metadata {
namespace {

void readName(std::string_view stem, FieldCollector& fields) {
    if (const std::optional<UcsName> name = parseUcsName(stem)) {
        fields.add(FieldOrigin::FileName, "category_id", name->categoryId);
        fields.add(FieldOrigin::FileName, "user_category", name->userCategory);
        fields.add(FieldOrigin::FileName, "vendor_category", name->vendorCategory);
        fields.add(FieldOrigin::FileName, "effect_name", name->effectName);
        fields.add(FieldOrigin::FileName, "creator_id", name->creatorId);
        fields.add(FieldOrigin::FileName, "source_id", name->sourceId);
        fields.add(FieldOrigin::FileName, "user_data", name->userData);
    }
}

/// Facts that a few tags need and only the decoder knows. All are 0 if the file cannot be decoded.
class AudioFacts {
public:
    explicit AudioFacts(const decoding::Bytes& file) : file_(file) {}

    int sampleRateHz() const {
        const Result<std::unique_ptr<audio::AudioSource>> source = decoding::openAudio(file_);
        return source ? (*source)->format().sampleRateHz : 0;
    }

    /// Decodes the whole sound, which is cheap for loops. 0 if it is too long to be a loop.
    double durationS() const {
        constexpr double longestLoopS = 1200;
        const Result<std::unique_ptr<audio::AudioSource>> source = decoding::openAudio(file_);
        if (!source) {
            return 0;
        }
        const audio::AudioFormat& format = (*source)->format();
        std::vector<float> block(4096 * static_cast<std::size_t>(format.channels));
        double frames = 0;
        while (const std::size_t count = (*source)->read(block)) {
            frames += static_cast<double>(count);
            if (frames > longestLoopS * format.sampleRateHz) {
                return 0;
            }
        }
        return frames / format.sampleRateHz;
    }

private:
    const decoding::Bytes& file_;
};

} // namespace

Reading readMetadataAndWarning(const decoding::Bytes& file, std::string_view stem) {
    const AudioFacts facts(file);
    Collectors found;
    readName(stem, found.fields);
    const decoding::Identity identity = decoding::identify(file);
    const decoding::ChunkFile chunks = decoding::hasChunks(identity.kind)
                                           ? decoding::readChunks(identity)
                                           : decoding::readKeptChunks(identity);
    int rateHz = 0;
    readStreamTags(identity, found);
    readChunkTags(chunks, found);
    readChunkMarkers(chunks, found.markers);
    readLoopTags(chunks, [&facts] { return facts.durationS(); }, found.fields);
    if (const Result<decoding::ChunkedAudio> audio = decoding::hasChunks(identity.kind)
                                                         ? decoding::findAudio(identity, chunks)
                                                         : Failure{}) {
        rateHz = audio->sampleRateHz;
        readStreamTags(audio->stream, found);
    }
    readId3v2(file, found);
    readApeTags(decoding::withoutId3v1(file), found);
    readId3v1(file, found.fields);
    Reading reading{
        {found.fields.fields(found.codePage),
         found.markers.markers([&] { return rateHz > 0 ? rateHz : facts.sampleRateHz(); },
                               found.codePage)}};
    if (found.markers.leavesSomeOut()) {
        reading.warning = "the file has too many markers, so only " +
                          std::to_string(reading.metadata.markers.size()) + " were read";
    }
    return reading;
}

Metadata readMetadata(const decoding::Bytes& file, std::string_view stem) {
    return readMetadataAndWarning(file, stem).metadata;
}

Metadata readMetadata(const std::filesystem::path& path) {
    const Result<decoding::Bytes> file = decoding::Bytes::open(path);
    return readMetadata(file ? *file : decoding::Bytes(""), path.stem().string());
}

} // namespace sonomorph::metadata
