#pragma once

#include "db/store/file/Library.h"
#include "db/store/sounds/Ids.h"

#include <functional>
#include <span>
#include <stop_token>

// Analysing single sounds at once, without waiting for any scan.

namespace sonomorph::db {

/// Splits sounds as their splitting now says. Returns how many are left to the next scan, since
/// their files are out of reach or have changed.
std::size_t resplit(Library& library, std::span<const SoundId> sounds,
                    const std::stop_token& stop = {});

/// The same without the listening model's pass. It gives up once `goOn` returns false.
std::size_t analyseAgain(Database& database, std::span<const SoundId> sounds,
                         const std::function<bool()>& goOn);

/// Takes in the new audio of those whose files have another size or date than the last scan saw, so
/// that what the user says next is said of that.
void catchUpWithFiles(Library& library, std::span<const SoundId> sounds);

} // namespace sonomorph::db
