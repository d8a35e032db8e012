#pragma once

#include "db/store/sounds/Ids.h"
#include "db/store/sql/Database.h"

// Values are stored with their descriptors' names, so they survive changes to the catalogue. They
// are read by the current names, with NaN for any that an earlier analysis lacked.

namespace sonomorph::db {

/// `values` are in the order of `summaryKeys()`.
void writeDescriptors(Database& database, SoundId sound, std::span<const float> values);
std::vector<float> readDescriptors(Database& database, SoundId sound);

/// One descriptor of many sounds.
std::vector<float> readDescriptor(Database& database, std::string_view key,
                                  std::span<const SoundId> sounds);

} // namespace sonomorph::db
