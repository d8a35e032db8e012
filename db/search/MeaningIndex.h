#pragma once

#include "core/listening/MeaningTable.h"
#include "db/search/ColumnFile.h"
#include "db/sql/Database.h"

namespace sonomorph::db {

struct SoundColumns;

/// The meanings of an index's parts, in the current model's space. Like the index it only grows.
class MeaningIndex {
public:
    using Row = listening::MeaningTable::Row;
    static constexpr Row noRow = std::numeric_limits<Row>::max();

    MeaningIndex();

    /// Reads the sounds that are new to it, and finds the middle of those that are live.
    void extend(Database& database, const SoundColumns& sounds);

    void save(ColumnWriter& writer);
    /// Starts from a file, unless that is broken.
    void load(ColumnReader& reader);

    const listening::MeaningTable& table() const { return table_; }
    /// By a part's place in the index; `noRow` for one that is silent or has not been heard.
    const std::vector<Row>& rows() const { return rows_; }

    /// Of the live sounds that are not silent.
    std::size_t heardCount() const { return heardCount_; }

private:
    listening::MeaningTable table_;
    std::vector<Row> rows_;
    std::size_t heardCount_ = 0;
};

} // namespace sonomorph::db
