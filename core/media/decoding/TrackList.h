#pragma once

#include "core/signal/audio/ChannelLayout.h"

#include <optional>
#include <span>
#include <string>
#include <string_view>

/// Layouts from the lists of tracks in a broadcast WAV. None if the chunk lists no track.
namespace sonomorph::decoding {

/// From each iXML track's function, such as `M-MID_SIDE`, or else its name, such as "Ls".
std::optional<audio::ChannelLayout> ixmlLayout(std::string_view chunk, int channels);

/// From track names such as "Ls", one for each channel.
audio::ChannelLayout layoutOfNames(std::span<const std::string> names);

/// By ADM's `chna` chunk, as far as it uses the common definitions of ITU-R BS.2094.
std::optional<audio::ChannelLayout> admLayout(std::string_view chunk, int channels);

} // namespace sonomorph::decoding
