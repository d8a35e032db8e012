#pragma once

#include "db/store/file/Library.h"
#include "db/store/sounds/Ids.h"

#include <functional>
#include <span>
#include <stop_token>

// Analysing single sounds at once, without waiting for any scan.

namespace sonomorph::db {

/// Reanalyses sounds with their current splitting. Returns how many are left to the next scan,
/// because their files are unreachable or have changed.
std::size_t resplit(Library& library, std::span<const SoundId> sounds,
                    const std::stop_token& stop = {});

/// The same without computing embeddings. It stops once `goOn` returns false.
std::size_t analyseAgain(Database& database, std::span<const SoundId> sounds,
                         const std::function<bool()>& goOn);

/// Reanalyses the sounds whose size or date has changed since the last scan, so that the user's
/// next edit attaches to the new audio.
void catchUpWithFiles(Library& library, std::span<const SoundId> sounds);

} // namespace sonomorph::db
