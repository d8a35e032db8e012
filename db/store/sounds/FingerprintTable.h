#pragma once

#include "core/analysis/duplicates/Fingerprint.h"
#include "db/store/sounds/Ids.h"
#include "db/store/sql/Database.h"

#include <algorithm>

namespace sonomorph::db {

/// Replaces a sound's fingerprint. If that differs, it leaves its group until `groupDuplicates` has
/// seen it.
void writeFingerprint(Database& database, SoundId sound,
                      const std::optional<duplicates::Fingerprint>& fingerprint);

std::optional<duplicates::Fingerprint> readFingerprint(Database& database, SoundId sound);

/// The value that a blob holds the bytes of. None if it has another size, as after an earlier
/// analysis.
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
