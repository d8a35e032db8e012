#pragma once

#include "core/media/decoding/Chunks.h"
#include "core/signal/audio/ChannelLayout.h"

namespace sonomorph::decoding {

/// The one place that settles what a file's channels carry. iXML's tracks come first if they all
/// have a place or are matrixed, then what the container states, and last `ofCodec`, which is the
/// decoder's answer. One channel is always mono, and two are stereo unless both have another place.
///
/// `chunks` are the file's own; those that FLAC and WavPack keep are looked for here.
audio::ChannelLayout statedLayout(const Identity& file, const ChunkFile& chunks,
                                  const audio::ChannelLayout& ofCodec);

} // namespace sonomorph::decoding
