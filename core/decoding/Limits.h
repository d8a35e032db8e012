#pragma once

namespace sonomorph::decoding {

// What `openAudio` accepts. docs/files.md repeats these.
inline constexpr int lowestRateHz = 1000;
inline constexpr int highestRateHz = 768000;
inline constexpr int mostChannels = 256;
inline constexpr int longestHours = 24;

} // namespace sonomorph::decoding
