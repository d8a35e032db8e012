#pragma once

#include "db/store/sql/Database.h"

#include <mutex>

namespace sonomorph::db {

/// A scoped transaction: it sees one snapshot of the database, and rolls back unless committed.
class Transaction {
public:
    enum class Mode : std::uint8_t {
        Read, ///< joins a transaction that is already open
        Write,
    };

    Transaction(Database& database, Mode mode);
    ~Transaction();
    Transaction(const Transaction&) = delete;
    Transaction& operator=(const Transaction&) = delete;

    void commit();

private:
    Database& database_;
    /// SQLite checkpoints after a commit, outside its own write lock. In Debian 12's, a write by
    /// another connection at that moment can corrupt the file, so this lock covers both.
    std::unique_lock<system::FileLock> lock_;
    bool open_ = false;
};

} // namespace sonomorph::db
