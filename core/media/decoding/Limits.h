#pragma once

#include <cstddef>

namespace sonomorph::decoding {

// What `openAudio` accepts. docs/reference/files.md repeats these.
inline constexpr int lowestRateHz = 1000;
inline constexpr int highestRateHz = 768000;
inline constexpr int mostChannels = 256;
inline constexpr int longestHours = 24;

/// The most that is read of one tag or chunk. Pictures can make them large.
inline constexpr std::size_t mostTagBytes = 16'000'000;

} // namespace sonomorph::decoding
