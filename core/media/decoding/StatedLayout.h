#pragma once

#include "core/media/decoding/Chunks.h"
#include "core/signal/audio/ChannelLayout.h"

namespace sonomorph::decoding {

/// The one place that decides a file's channel layout. iXML's tracks win if they all name a speaker
/// or are matrixed, then what the container states, and last `ofCodec`, the decoder's answer. One
/// channel is always mono, and two are stereo unless both have another assignment.
///
/// `chunks` are the file's own; this function finds the chunks preserved in FLAC and WavPack.
audio::ChannelLayout statedLayout(const Identity& file, const ChunkFile& chunks,
                                  const audio::ChannelLayout& ofCodec);

} // namespace sonomorph::decoding
