#pragma once

#include "core/media/decoding/Bytes.h"

#include <string>

namespace sonomorph::decoding {

enum class FileKind {
    Unknown,
    Wave, ///< RIFF, RIFX, RF64 or BW64
    Wave64,
    Aiff,
    Caf,
    Flac,
    Ogg,
    Mpeg,
    Mp4,
    WavPack,
    Adts,
    Ac3,
    Asf,
    Matroska,
    Avi,
    Mxf,
    TransportStream,
    MonkeysAudio,
    TrueAudio,
    Legacy ///< Sun, Creative Voice, Amiga and NIST files
};

struct Identity {
    FileKind kind;
    Bytes content; ///< without the ID3 tags or other bytes in front of the format's own start
};

/// Tells the format from the content alone.
Identity identify(const Bytes& file);

/// Without the ID3v1 tag that taggers put at the end of any format.
Bytes withoutId3v1(const Bytes& file);

/// Whether these bytes start an ID3 or APE tag.
bool isTag(std::string_view bytes);

/// Describes what an unrecognised file seems to be, as the reason for refusing it.
std::string describeUnknown(const Bytes& file);

} // namespace sonomorph::decoding
