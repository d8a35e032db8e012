#pragma once

#include "db/store/sounds/Ids.h"
#include "db/store/sql/Database.h"

#include <filesystem>
#include <functional>

namespace sonomorph::db {

/// The mono files that are the channels of one sound, in their order.
struct SplitSet {
    std::vector<SoundId> sounds;
    std::vector<std::filesystem::path> paths;
};

/// Notes whether a sound may be one of a set. Call it when its name or its analysis has changed.
void noteSplitFile(Database& database, SoundId sound, std::string_view path);

/// Empty if it is in none.
SplitSet splitSetOf(Database& database, SoundId sound);

void forEachSplitSet(Database& database, const std::function<void(const SplitSet&)>& visit);

/// The sounds that may be channels of a split set, by id.
std::vector<SoundId> possibleSplitFiles(Database& database);

} // namespace sonomorph::db
