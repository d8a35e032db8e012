#pragma once

#include "core/models/listening/EmbeddingTable.h"
#include "db/search/index/ColumnFile.h"
#include "db/store/sql/Database.h"

namespace sonomorph::db {

struct SoundColumns;

/// The embeddings of an index's parts, in the current model's space. Append-only, like the index.
class EmbeddingIndex {
public:
    using Row = listening::EmbeddingTable::Row;
    static constexpr Row noRow = std::numeric_limits<Row>::max();

    EmbeddingIndex();

    /// Appends the embeddings of new sounds, and centres the table on a sample of the live ones.
    void extend(Database& database, const SoundColumns& sounds);

    void save(ColumnWriter& writer);
    /// Loads the saved table; stays empty if the file is damaged.
    void load(ColumnReader& reader);

    const listening::EmbeddingTable& table() const { return table_; }
    /// Maps a part's index to its row; `noRow` if the part is silent or has no embedding.
    const std::vector<Row>& rows() const { return rows_; }

    /// How many live sounds have an embedding. Silent ones have none.
    std::size_t embeddedCount() const { return embeddedCount_; }

private:
    listening::EmbeddingTable table_;
    std::vector<Row> rows_;
    std::size_t embeddedCount_ = 0;
};

} // namespace sonomorph::db
