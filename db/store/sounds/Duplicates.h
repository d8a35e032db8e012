#pragma once

#include "db/store/sounds/Sounds.h"

#include <functional>
#include <map>

// Files of one recording. Missing and unreadable ones are left out. The best of a group is in
// reach, then lossless, then has the highest rate, the most channels and the most bits.

namespace sonomorph::db {

/// Every group of two or more, each with its best file first, in the order of those files' paths.
/// What a scan has not grouped yet is grouped for this call alone.
std::vector<std::vector<Copy>> listDuplicates(Library& library);

/// The stored groups, one at a time and in no order. Internal to db/.
void forEachGroup(Database& database, const std::function<void(std::vector<Copy>)>& visit);

/// The other files in a sound's group, the best first.
std::vector<Copy> duplicatesOf(Library& library, SoundId sound);

/// Counts what `duplicatesOf` would return, caching the size of each group. Use it within one
/// transaction.
class DuplicateCounter {
public:
    explicit DuplicateCounter(Library& library) : database_(library.database()) {}

    std::size_t countOf(SoundId sound);

private:
    Database& database_;
    std::map<std::int64_t, std::size_t> groupSizes_;
};

} // namespace sonomorph::db
