#pragma once

#include "core/analysis/similarity/Signature.h"
#include "db/search/index/ColumnFile.h"
#include "db/store/sql/Database.h"

namespace sonomorph::db {

struct SoundColumns;

/// The signatures of an index's parts. They make up most of its size and many searches need none,
/// so they are loaded lazily from the index file.
class SignatureColumn {
public:
    void reserve(std::size_t parts) { values_.reserve(parts); }
    void append(const similarity::Signature& signature) { values_.push_back(signature); }

    /// Remembers the reader's next column for lazy loading, and skips it.
    void startFrom(ColumnReader& reader);

    /// Should the file turn out damaged, those of the live sounds are read from the library.
    std::span<const similarity::Signature> values(Database& database, const SoundColumns& sounds);

private:
    void readRows(Database& database, const SoundColumns& sounds);

    LargeColumn<similarity::Signature> values_;
    std::optional<ColumnReader> unread_;
    std::size_t savedCount_ = 0;
};

} // namespace sonomorph::db
