#pragma once

#include "core/signal/audio/ChannelLayout.h"

#include <optional>
#include <string_view>

namespace sonomorph::decoding {

/// From Apple's `AudioChannelLayout`, as CAF, AIFF and QuickTime hold it: a tag, a mask or a label
/// for each channel. None if it is unknown or is for another number of channels.
std::optional<audio::ChannelLayout> coreAudioLayout(std::string_view bytes, int channels);

/// The order in which ALAC codes its channels.
audio::ChannelLayout alacLayout(int channels);

} // namespace sonomorph::decoding
