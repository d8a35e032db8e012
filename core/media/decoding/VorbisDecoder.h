#pragma once

#include "core/media/decoding/Bytes.h"
#include "core/media/decoding/Decoder.h"

namespace sonomorph::decoding {

/// Decodes Ogg Vorbis with libvorbisfile. libsndfile uses the same codec, but seeks to the wrong
/// sample and reads only the first of several streams in a row.
OpenedDecoder openVorbis(const Bytes& pages);

/// Reorders channels from the surround order of Vorbis and Opus to WAV's, which other codecs use.
void toWaveOrder(std::span<float> interleaved, int channels);

} // namespace sonomorph::decoding
