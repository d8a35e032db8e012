#pragma once

#include "core/models/listening/EmbeddingTable.h"
#include "db/search/index/ColumnFile.h"
#include "db/store/sql/Database.h"

namespace sonomorph::db {

struct SoundColumns;

/// The embeddings of an index's parts, in the current model's space. Like the index it only grows.
class EmbeddingIndex {
public:
    using Row = listening::EmbeddingTable::Row;
    static constexpr Row noRow = std::numeric_limits<Row>::max();

    EmbeddingIndex();

    /// Reads the sounds that are new to it, and finds the middle of those that are live.
    void extend(Database& database, const SoundColumns& sounds);

    void save(ColumnWriter& writer);
    /// Starts from a file, unless that is broken.
    void load(ColumnReader& reader);

    const listening::EmbeddingTable& table() const { return table_; }
    /// By a part's place in the index; `noRow` for one that is silent or has not been heard.
    const std::vector<Row>& rows() const { return rows_; }

    /// Of the live sounds that are not silent.
    std::size_t embeddedCount() const { return embeddedCount_; }

private:
    listening::EmbeddingTable table_;
    std::vector<Row> rows_;
    std::size_t embeddedCount_ = 0;
};

} // namespace sonomorph::db
