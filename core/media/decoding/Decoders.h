#pragma once

#include "core/media/decoding/Decoder.h"
#include "core/media/decoding/FileKind.h"

#include <functional>
#include <vector>

// One decoder for each library, and why it is needed beside libsndfile.

namespace sonomorph::decoding {

using DecoderOpener = std::function<OpenedDecoder()>;

/// Decodes with libsndfile, which stops at the first damage and at the length that a header
/// claims. If that seems to have happened, the decoder from `rescue`, if given, carries on.
OpenedDecoder openWithSndfile(const Bytes& content, DecoderOpener rescue = {});

/// Decodes MPEG audio of layers I to III with libmpg123. libsndfile uses the same library, but
/// stops at a guessed length and lets it write to standard error.
OpenedDecoder openMpeg(const Bytes& frames);

/// Decodes Ogg Vorbis with libvorbisfile. libsndfile uses the same codec, but seeks to the wrong
/// sample and reads only the first of several streams in a row.
OpenedDecoder openVorbis(const Bytes& pages);

/// Reorders channels from the surround order of Vorbis and Opus to WAV's, which other codecs use.
void toWaveOrder(std::span<float> interleaved, int channels);

/// Decodes with libwavpack. FFmpeg 5.1 fails on channels that are not assigned to speakers, as in
/// ambisonics, and to seek it reads all of the file up to there.
OpenedDecoder openWavPack(const Bytes& blocks);

/// Whether this is FLAC of more than 24 bits, bare or in Ogg, which neither libsndfile 1.2 nor
/// FFmpeg 5.1 can decode.
bool isDeepFlac(const Identity& file);

/// Decodes with libFLAC. Lost frames become silence.
OpenedDecoder openDeepFlac(const Identity& file);

/// Decodes with FFmpeg's libraries, which the first call loads.
OpenedDecoder openWithFfmpeg(const Identity& file);

struct ContainerTags {
    std::vector<std::pair<std::string, std::string>> tags; ///< names and values
    std::vector<std::pair<double, std::string>> chapters;  ///< starts in seconds, and titles
};

/// For the containers that we do not parse ourselves. Empty if the file cannot be opened.
ContainerTags readTagsWithFfmpeg(const Identity& file);

} // namespace sonomorph::decoding
