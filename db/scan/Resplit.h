#pragma once

#include "db/library/Library.h"
#include "db/store/Ids.h"

#include <span>
#include <stop_token>

namespace sonomorph::db {

/// Analyses sounds again at once, as their splitting now says, without waiting for any scan.
/// Returns how many are left to the next scan, since their files are out of reach or have changed.
std::size_t resplit(Library& library, std::span<const SoundId> sounds,
                    const std::stop_token& stop = {});

} // namespace sonomorph::db
