#include "core/media/decoding/CheckedSource.h"
#include "core/media/decoding/ChunkedAudio.h"
#include "core/media/decoding/FlacBlocks.h"
#include "core/media/decoding/Gapless.h"
#include "core/media/decoding/OggPages.h"
#include "core/media/decoding/SoundDesigner.h"
#include "core/media/decoding/StatedLayout.h"
#include "tests/fuzz/Fuzzing.h"

#include <algorithm>
#include <cmath>

using namespace sonomorph;
using namespace sonomorph::audio;
using namespace sonomorph::decoding;
using namespace sonomorph::testing;

namespace {

void readAll(AudioSource& source, std::size_t fileBytes) {
    const auto channels = static_cast<std::size_t>(source.format().channels);
    std::vector<float> block(500 * channels);
    std::size_t total = 0;
    while (const std::size_t frames = source.read(block)) {
        require(std::ranges::all_of(block, [](float sample) { return std::isfinite(sample); }),
                "samples are finite");
        total += frames;
    }
    require(total > 0 && total * channels <= fileBytes, "the audio comes from the file");
    source.seek(static_cast<std::int64_t>(total) - 1);
    require(source.read(block) == 1, "a seek is exact");
}

void checkStatements(const Bytes& bytes, const Identity& file, const ChunkFile& chunks) {
    for (const int channels : {2, 4, 6, 9}) {
        require(std::ssize(statedLayout(file, chunks, usualLayout(channels)).channels) == channels,
                "a layout has each channel");
    }
    constexpr std::int64_t claimedFrames = 100'000;
    if (const std::optional<TrueExtent> extent =
            readGaplessData(bytes, file, chunks, claimedFrames)) {
        require(extent->leadFrames >= 0 && extent->frames > 0 &&
                    extent->leadFrames + extent->frames <= claimedFrames,
                "gapless data only trims");
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const Bytes bytes(inputOf(data, size));
    const Identity file = identify(bytes);
    if (file.kind == FileKind::Ogg) {
        readOggEnding(file.content);
        opusMappingFamily(file.content);
        hasUnevenOpusTimes(file.content);
        hasAudioOnHeaderPage(file.content);
    }
    if (file.kind == FileKind::Flac) {
        require(withMendedFlacHeader(file.content).size() <= size, "mending a header adds nothing");
    }
    if (!hasChunks(file.kind)) {
        requireUtf8(describeUnknown(bytes));
        checkStatements(bytes, file, {});
        if (const std::optional<PcmLayout> format = readSoundDesignerFormat(bytes)) {
            require(static_cast<bool>(openPcm(bytes, *format)), "a fork's format can be read");
        }
        return 0;
    }
    const ChunkFile chunks = readChunks(file);
    checkStatements(bytes, file, chunks);
    std::uint64_t covered = 0;
    for (const Chunk& chunk : chunks.chunks) {
        covered += chunk.body.size();
    }
    require(covered <= size, "chunks do not overlap");

    const Result<ChunkedAudio> audio = findAudio(file, chunks);
    if (!audio) {
        return 0;
    }
    const Bytes& stream = audio->stream.content;
    require(stream.read(0, UINT64_MAX).size() == stream.size(), "the stream is all there");
    if (OpenedDecoder decoder = audio->pcm ? openPcm(stream, *audio->pcm) : Failure{}) {
        if (const auto source = checkedSource(std::move(*decoder), bytes, {})) {
            readAll(**source, size);
        }
    }
    return 0;
}
