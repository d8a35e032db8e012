#pragma once

#include "core/analysis/duplicates/Fingerprint.h"
#include "db/search/rank/Matches.h"

namespace sonomorph::db {

/// Each comparison reads a row of the library.
inline constexpr std::size_t mostComparedRecordings = 16;

/// Raises above 0.99 the top matches whose fingerprint is the example's. Lossy coding can shift a
/// signature as far as an instrument's next note does, but fingerprints are robust to it.
void favourSameRecording(Database& database, const SoundIndex& index,
                         const duplicates::Fingerprint& example, std::span<Match> matches);

} // namespace sonomorph::db
