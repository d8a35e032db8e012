#pragma once

#include "core/analysis/duplicates/Fingerprint.h"
#include "db/search/rank/Matches.h"

namespace sonomorph::db {

/// Each comparison reads a row of the library.
inline constexpr std::size_t mostComparedRecordings = 16;

/// Raises to over 0.99 those of the best matches that hold the example's own recording. A codec can
/// move a signature as far as the next note of an instrument lies, but not a fingerprint.
void favourSameRecording(Database& database, const SoundIndex& index,
                         const duplicates::Fingerprint& example, std::span<Match> matches);

} // namespace sonomorph::db
