#pragma once

#include "core/media/decoding/FfmpegLibrary.h"
#include "core/signal/audio/AudioSource.h"

#include <span>
#include <string_view>

namespace sonomorph::decoding {

audio::AudioFormat formatOf(const AVFrame& frame, const AVCodecContext& codec,
                            std::string_view container);

audio::ChannelLayout layoutOf(const AVFrame& frame);

/// Fills `interleaved` with `channels` channels from the frame's sample `first` on. If the frame
/// has other channels, as in files that were joined, they are repeated or left out.
void copySamples(const AVFrame& frame, std::size_t first, std::size_t channels,
                 std::span<float> interleaved);
void copySamples(const AVFrame& frame, std::size_t first, std::size_t channels,
                 std::span<double> interleaved);

} // namespace sonomorph::decoding
