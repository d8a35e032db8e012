#pragma once

#include <string_view>

/// What decoders say about damaged files.
namespace sonomorph::decoding::damage {

inline constexpr std::string_view cutShort =
    "the file is cut short, and the end of its audio is missing";
inline constexpr std::string_view unfinished =
    "the header does not give the audio's length, as in a recording that was never closed; all "
    "the audio that is there was read";
inline constexpr std::string_view gaps = "parts of the audio are damaged and could not be decoded";
inline constexpr std::string_view rateChanges =
    "the sample rate changes midway, and only the part before was read";
inline constexpr std::string_view badHeader = "the file's header is damaged or cut short";
/// Not damage: the start of the message for when FFmpeg is missing or of another version.
inline constexpr std::string_view needsFfmpeg = "this file needs FFmpeg's libavformat";
inline constexpr std::string_view noAudio = "the file holds no audio";

} // namespace sonomorph::decoding::damage
