#pragma once

#include "db/store/sounds/Ids.h"
#include "db/store/sql/Transaction.h"

#include <array>

namespace sonomorph::db {

/// A write transaction that raises the revision counter, so search indexes can sync incrementally.
class Revision {
public:
    explicit Revision(Database& database)
        : database_(database), transaction_(database, Transaction::Mode::Write),
          number_(
              *database.integer("UPDATE state SET revision = revision + 1 RETURNING revision")) {}

    Database& database() const { return database_; }
    std::int64_t number() const { return number_; }

    /// Marks a sound as changed, so that search indexes reload it.
    void touch(SoundId sound) {
        database_.run("UPDATE sound SET revision = ? WHERE id = ?", number_, sound);
    }

    /// Raises the generation counter, which makes search indexes rebuild. Required after sounds are
    /// deleted or the thesaurus is replaced.
    void touchAll() { database_.run("UPDATE state SET generation = generation + 1"); }

    void commit() { transaction_.commit(); }

private:
    Database& database_;
    Transaction transaction_;
    std::int64_t number_;
};

/// Changes when a sound comes, goes or changes, or is grouped; not when it is tagged or rated.
using SoundsMark = std::array<std::int64_t, 3>;

inline SoundsMark soundsMarkOf(Database& database) {
    return {database.integer("SELECT generation FROM state").value_or(0),
            database.integer("SELECT max(revision) FROM sound").value_or(0),
            database.integer("SELECT 1 FROM duplicate WHERE group_number IS NULL").value_or(0)};
}

struct LibraryState {
    std::int64_t revision = 0;
    std::int64_t generation = 0; ///< raised by `Revision::touchAll`
    std::int64_t indexMark = 0;  ///< a random token shared with the saved search index
};

inline LibraryState stateOf(Database& database) {
    Rows row = database.query("SELECT revision, generation, index_mark FROM state");
    if (!row.next()) {
        database.throwDamaged();
    }
    return {row.integer(0), row.integer(1), row.integer(2)};
}

inline void setIndexMark(Database& database, std::int64_t mark) {
    Transaction transaction(database, Transaction::Mode::Write);
    database.run("UPDATE state SET index_mark = ?", mark);
    transaction.commit();
}

} // namespace sonomorph::db
