#include "db/store/sql/Transaction.h"

#include <cassert>
#include <sqlite3.h>

namespace sonomorph::db {

Transaction::Transaction(Database& database, Mode mode) : database_(database) {
    if (sqlite3_get_autocommit(database.connection_.get()) == 0) {
        assert(mode == Mode::Read);
        return;
    }
    if (mode == Mode::Write && database.isReadOnly()) {
        database.throwReadOnly();
    }
    if (mode == Mode::Write) {
        database.requireInPlace();
        lock_ = std::unique_lock(database.writeLock_);
    }
    database.run(mode == Mode::Write ? "BEGIN IMMEDIATE" : "BEGIN");
    open_ = true;
}

Transaction::~Transaction() {
    if (open_) {
        // This fails, harmlessly, if an error has already rolled it back.
        sqlite3_exec(database_.connection_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
    }
}

void Transaction::commit() {
    assert(lock_);
    database_.run("COMMIT");
    open_ = false;
    lock_.unlock();
}

} // namespace sonomorph::db
