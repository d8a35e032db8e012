#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace sonomorph::audio {

/// What a channel carries. The first eighteen are the bits of WAV's channel mask, in order.
enum class Channel : std::uint8_t {
    Left,
    Right,
    Centre,
    Lfe,
    BackLeft,
    BackRight,
    LeftOfCentre,
    RightOfCentre,
    BackCentre,
    SideLeft,
    SideRight,
    Top,
    TopFrontLeft,
    TopFrontCentre,
    TopFrontRight,
    TopBackLeft,
    TopBackCentre,
    TopBackRight,
    WideLeft,
    WideRight,
    TopSideLeft,
    TopSideRight,
    Mid,
    Side,
    W, ///< ambisonics: all directions alike
    X, ///< to the front
    Y, ///< to the left
    Z, ///< upwards
    HigherOrder,
    Track, ///< not assigned to a speaker, as on a field recorder
};

/// How ambisonic channels are ordered and scaled. Only FuMa has the order W X Y Z.
enum class Ambisonics : std::uint8_t { Sn3d, N3d, Fuma };

/// What each channel of a source carries, in the order of its frames.
struct ChannelLayout {
    std::vector<Channel> channels;
    Ambisonics ambisonics = Ambisonics::Sn3d;

    bool has(Channel channel) const;

    /// Whether left and right come only from sums and differences: mid-side and ambisonics.
    bool isMatrixed() const { return has(Channel::Side) || has(Channel::W); }

    bool operator==(const ChannelLayout&) const = default;
};

/// The default if a file states no layout: mono, stereo, 5.0, 5.1 or 7.1 in WAV's order, or tracks.
ChannelLayout usualLayout(int channels);

/// What FLAC, Vorbis and Opus mean by up to eight channels, in WAV's order; beyond that, tracks.
ChannelLayout surroundLayout(int channels);

/// The speakers of WAV's channel mask, and tracks for the channels that it leaves over.
ChannelLayout maskLayout(std::uint64_t mask, int channels);

ChannelLayout ambisonicLayout(Ambisonics convention, int channels);

/// From short names between spaces, such as "L C R Ls Rs LFE". Any other word is a track.
ChannelLayout namedLayout(std::string_view names);

/// WAV's channel mask; 0 if none gives these channels in this order.
std::uint64_t maskOf(const ChannelLayout& layout);

/// The layout of a subset of the channels. One channel is mono, two are stereo unless they are mid
/// and side, and the remains of a mid-side or ambisonic set become tracks.
ChannelLayout chosenLayout(const ChannelLayout& layout, std::span<const std::size_t> places);

/// Such as "Ls"; empty for a track and for the higher orders of ambisonics.
std::string_view shortName(Channel channel);

/// -1 on the left, 1 on the right, and 0 for the rest.
int sideOf(Channel channel);

/// The channel's weight in loudness (ITU-R BS.1770-4): 1.41 from 60° to 120° to the side, 0 for the
/// LFE and for ambisonics other than W, and otherwise 1.
float loudnessWeight(const ChannelLayout& layout, Channel channel);

} // namespace sonomorph::audio
