#include "core/decoding/OpenAudio.h"

#include "core/decoding/Binary.h"
#include "core/decoding/CheckedSource.h"
#include "core/decoding/ChunkedAudio.h"
#include "core/decoding/Damage.h"
#include "core/decoding/FfmpegDecoder.h"
#include "core/decoding/FlacBlocks.h"
#include "core/decoding/MpegDecoder.h"
#include "core/decoding/OggPages.h"
#include "core/decoding/SndfileDecoder.h"
#include "core/decoding/VorbisDecoder.h"
#include "core/decoding/WavPackDecoder.h"

namespace sonomorph::decoding {
namespace {

OpenedDecoder openWithEither(const Identity& file, DecoderOpener rescue = {}) {
    OpenedDecoder decoder = openWithSndfile(file.content, std::move(rescue));
    return decoder ? std::move(decoder) : openWithFfmpeg(file);
}

OpenedDecoder openFlac(const Identity& file) {
    // Stream info has the depth less one in five bits.
    if ((bigAt(file.content.read(20, 2), 0, 2) >> 4U & 31U) + 1 > 24) {
        OpenedDecoder decoder = openWithEither(file);
        return decoder ? std::move(decoder)
                       : Failure{"FLAC of more than 24 bits needs a newer libsndfile or FFmpeg"};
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
    // libsndfile reads only the first of several streams in a row, and leaks on a bad Vorbis
    // header.
    if (ending.isOtherStream || !holdsOpus(file.content)) {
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

OpenedDecoder openChunked(const Identity& file, Findings& findings) {
    const ChunkFile chunks = readChunks(file);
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

    const std::int64_t padding = (*decoder)->claimedFrames() - audio->statedFrames;
    if (audio->statedFrames > 0 && padding > 0 && padding < audio->blockFrames) {
        findings.frames = audio->statedFrames;
    }
    return decoder;
}

Result<std::unique_ptr<audio::AudioSource>> openBytes(const Bytes& bytes) {
    const Identity file = identify(bytes);
    if (file.kind == FileKind::Unknown) {
        return Failure{describeUnknown(bytes)};
    }
    Findings findings;
    OpenedDecoder decoder =
        hasChunks(file.kind) ? openChunked(file, findings) : openStream(file, findings);
    if (!decoder) {
        return decoder.failure();
    }
    return checkedSource(std::move(*decoder), bytes, findings);
}

} // namespace

Result<std::unique_ptr<audio::AudioSource>> openAudio(const std::filesystem::path& path) {
    const Result<Bytes> bytes = Bytes::open(path);
    if (!bytes) {
        return bytes.failure();
    }
    Result<std::unique_ptr<audio::AudioSource>> source = openBytes(*bytes);
    if (!source && !bytes->fault().empty()) {
        return Failure{"the file cannot be read: " + bytes->fault()};
    }
    return source;
}

} // namespace sonomorph::decoding
