#include "core/media/decoding/OpenAudio.h"

#include "core/base/text/Ascii.h"
#include "core/media/decoding/CheckedSource.h"
#include "core/media/decoding/ChunkedAudio.h"
#include "core/media/decoding/Damage.h"
#include "core/media/decoding/Decoders.h"
#include "core/media/decoding/FlacBlocks.h"
#include "core/media/decoding/Gapless.h"
#include "core/media/decoding/Limits.h"
#include "core/media/decoding/OggPages.h"
#include "core/media/decoding/SoundDesigner.h"
#include "core/media/decoding/StatedLayout.h"

namespace sonomorph::decoding {
namespace {

OpenedDecoder openWithEither(const Identity& file, DecoderOpener rescue = {}) {
    OpenedDecoder decoder = openWithSndfile(file.content, std::move(rescue));
    return decoder ? std::move(decoder) : openWithFfmpeg(file);
}

OpenedDecoder openFlac(const Identity& file) {
    if (isDeepFlac(file)) {
        return openDeepFlac(file);
    }
    return openWithEither(file, [file] { return openWithFfmpeg(file); });
}

OpenedDecoder openOgg(const Identity& file, Findings& findings) {
    const OggEnding ending = readOggEnding(file.content);
    if (ending.isCutShort) {
        findings.warning = damage::cutShort;
    }
    if (OpenedDecoder vorbis = openVorbis(file.content)) {
        // Early encoders began the audio on the last page of the header. Only FFmpeg reads that
        // part, which may be the whole attack.
        if (hasAudioOnHeaderPage(file.content)) {
            if (OpenedDecoder whole = openWithFfmpeg(file)) {
                return whole;
            }
        }
        return vorbis;
    }
    if (isDeepFlac(file)) {
        return openDeepFlac(file);
    }
    // libsndfile reads only the first of several chained streams, treats all Opus channels as
    // speakers, and leaks memory on a bad Vorbis header.
    const std::optional<int> family = opusMappingFamily(file.content);
    if (ending.isOtherStream || !family || *family > 1) {
        return openWithFfmpeg(file);
    }
    if (hasUnevenOpusTimes(file.content)) {
        if (OpenedDecoder whole = openWithFfmpeg(file)) {
            return whole;
        }
    }
    return openWithEither(file);
}

OpenedDecoder openStream(const Identity& file, Findings& findings) {
    switch (file.kind) {
    case FileKind::Mpeg:
        return openMpeg(file.content);
    case FileKind::Ogg:
        return openOgg(file, findings);
    case FileKind::Flac:
        return openFlac({file.kind, withMendedFlacHeader(file.content)});
    case FileKind::WavPack:
        return openWavPack(file.content);
    case FileKind::Wave:
    case FileKind::Aiff:
    case FileKind::Caf:
    case FileKind::Legacy:
        return openWithEither(file);
    default:
        return openWithFfmpeg(file);
    }
}

OpenedDecoder openChunked(const Identity& file, const ChunkFile& chunks, Findings& findings) {
    const Result<ChunkedAudio> audio = findAudio(file, chunks);
    if (!audio) {
        return audio.failure();
    }
    findings.warning = chunks.warning;
    OpenedDecoder decoder = audio->pcm ? openPcm(audio->stream.content, *audio->pcm)
                                       : openStream(audio->stream, findings);
    if (!decoder) {
        return decoder;
    }
    // The last word of the decoder's name is the codec, unless it is the container again.
    const std::string& name = (*decoder)->format().name;
    const std::size_t space = name.rfind(' ');
    const bool namesCodec = space != std::string::npos || !hasChunks(audio->stream.kind);
    findings.name = formatName(audio->container, namesCodec ? name.substr(space + 1) : "");

    const std::int64_t padding = (*decoder)->expectedFrames() - audio->statedFrames;
    if (audio->statedFrames > 0 && padding > 0 && padding < audio->blockFrames) {
        findings.frames = audio->statedFrames;
    }
    return decoder;
}

using OpenedSource = Result<std::unique_ptr<audio::AudioSource>>;

OpenedSource openKnown(const Bytes& bytes, const Identity& file) {
    Findings findings;
    const ChunkFile chunks = hasChunks(file.kind) ? readChunks(file) : ChunkFile();
    OpenedDecoder decoder =
        hasChunks(file.kind) ? openChunked(file, chunks, findings) : openStream(file, findings);
    if (!decoder) {
        return decoder.failure();
    }
    if (const std::optional<TrueExtent> extent =
            readGaplessData(bytes, file, chunks, (*decoder)->expectedFrames())) {
        findings.leadFrames = extent->leadFrames;
        findings.frames = extent->frames;
    }
    if ((*decoder)->format().channels <= mostChannels) {
        findings.layout = statedLayout(file, chunks, (*decoder)->layout());
    }
    return checkedSource(std::move(*decoder), bytes, findings);
}

OpenedSource openFile(const Bytes& bytes, const std::filesystem::path& path) {
    const Identity file = identify(bytes);
    // Raw Sound Designer II samples can be mistaken for formats with a short magic number.
    const bool mayBeBare = file.kind == FileKind::Unknown || file.kind == FileKind::Mpeg ||
                           file.kind == FileKind::Adts || file.kind == FileKind::Ac3;
    const bool isNamedSo = text::lowerAscii(path.extension().string()) == ".sd2";
    if (file.kind == FileKind::Unknown || (mayBeBare && isNamedSo)) {
        if (const std::optional<PcmLayout> format = findSoundDesignerFormat(path)) {
            OpenedDecoder decoder = openPcm(bytes, *format);
            return decoder ? checkedSource(std::move(*decoder), bytes, {}) : decoder.failure();
        }
    }
    if (file.kind == FileKind::Unknown) {
        return Failure{isNamedSo && bytes.size() > 0
                           ? "this Sound Designer II file has lost the resource fork that gives "
                             "its format; copy it again with its ._ file"
                           : describeUnknown(bytes)};
    }
    return openKnown(bytes, file);
}

} // namespace

Result<std::unique_ptr<audio::AudioSource>> openAudio(const Bytes& content) {
    const Identity file = identify(content);
    return file.kind == FileKind::Unknown ? Failure{describeUnknown(content)}
                                          : openKnown(content, file);
}

Result<std::unique_ptr<audio::AudioSource>> openAudio(const std::filesystem::path& path) {
    const Result<Bytes> bytes = Bytes::open(path);
    return bytes ? openAudio(*bytes, path) : bytes.failure();
}

Result<std::unique_ptr<audio::AudioSource>> openAudio(const Bytes& content,
                                                      const std::filesystem::path& path) {
    OpenedSource source = openFile(content, path);
    if (!source && !content.fault().empty()) {
        return Failure{"the file cannot be read: " + content.fault()};
    }
    return source;
}

bool isForLackOfFfmpeg(const Failure& failure) {
    return failure.reason.find(damage::needsFfmpeg) != std::string::npos;
}

} // namespace sonomorph::decoding
