#pragma once

#include <cstdint>

namespace sonomorph::db {

/// Stays with a sound through renames, moves and re-analysis, and is never given to another.
enum class SoundId : std::int64_t {};
enum class FolderId : std::int64_t {};

/// 0 is all that sounds in a file; 1 and up are its events, if it has more than one.
using PartNumber = std::uint32_t;
inline constexpr PartNumber wholePart = 0;

} // namespace sonomorph::db
