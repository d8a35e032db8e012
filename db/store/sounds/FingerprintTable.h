#pragma once

#include "core/analysis/duplicates/Fingerprint.h"
#include "db/store/sounds/Ids.h"
#include "db/store/sql/Database.h"

#include <algorithm>

namespace sonomorph::db {

/// Replaces a sound's fingerprint. If it has changed, the sound is ungrouped until the next
/// `groupDuplicates`.
void writeFingerprint(Database& database, SoundId sound,
                      const std::optional<duplicates::Fingerprint>& fingerprint);

std::optional<duplicates::Fingerprint> readFingerprint(Database& database, SoundId sound);

/// Reinterprets a blob as a value. None if the size differs, as for data from an earlier analysis
/// version.
template <class Value>
std::optional<Value> fromBlob(Blob bytes) {
    Value value{};
    if (bytes.size() != sizeof value) {
        return std::nullopt;
    }
    std::ranges::copy(bytes, std::as_writable_bytes(std::span(&value, 1)).begin());
    return value;
}

} // namespace sonomorph::db
