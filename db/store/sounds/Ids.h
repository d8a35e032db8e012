#pragma once

#include <cstdint>

namespace sonomorph::db {

/// Stays with a sound through renames, moves and re-analysis, and is never given to another.
enum class SoundId : std::int64_t {};
enum class FolderId : std::int64_t {};
enum class StepId : std::int64_t {};
enum class RecordingId : std::int64_t {};

/// The recording id for facts about no sound, such as a saved search or an empty collection.
inline constexpr RecordingId libraryItself{};

/// The audio hash of a sound whose analysis and hash were lost.
inline constexpr std::uint64_t unknownAudioHash = 0;

constexpr bool mayBeSameAudio(std::uint64_t oneHash, std::uint64_t otherHash) {
    return oneHash == otherHash || oneHash == unknownAudioHash || otherHash == unknownAudioHash;
}

/// The time that names the whole sound.
inline constexpr double wholeSoundS = -1;

/// Part 0 is the audible span of a file; 1 and up are its events, if it has more than one.
using PartNumber = std::uint32_t;
inline constexpr PartNumber wholePart = 0;

} // namespace sonomorph::db
