#include "db/store/sql/Database.h"

#include "core/base/Cancelled.h"
#include "core/base/system/Paths.h"
#include "core/base/text/Numbers.h"

#include <algorithm>
#include <sqlite3.h>
#include <utility>

namespace sonomorph::db {
namespace {

constexpr int busyTimeoutMs = 30'000;

std::string adviceFor(int code, const char* detail) {
    switch (code & 0xFF) {
    case SQLITE_FULL:
        return "cannot grow, because the disk is full; free some space and try again";
    case SQLITE_IOERR:
        return "cannot be read or written; check that its disk is attached and not full";
    case SQLITE_CANTOPEN:
    case SQLITE_PERM:
    case SQLITE_READONLY:
        return "cannot be opened; check its permissions and those of its folder";
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
        return "is locked by another program; close that and try again";
    default:
        return "cannot be used (" + std::string(detail) + "); try 'sonomorph-cli recover'";
    }
}

/// Where SQLite keeps a companion of the file, such as "-wal": beside it, with links followed.
std::filesystem::path companionOf(const std::filesystem::path& file, const char* suffix) {
    return system::realPath(file) += suffix;
}

bool hasLoggedWrites(const std::filesystem::path& file) {
    return system::stampOf(companionOf(file, "-wal")).value_or(system::FileStamp{}).sizeBytes > 0;
}

std::string lockFreeVfs() {
    return std::string(sqlite3_vfs_find(nullptr)->zName) + "-none";
}

std::string uriOf(const std::filesystem::path& file) {
    const std::string path = system::textOf(file);
    std::string uri = path.starts_with('/') ? "file://" : "file:";
    for (const char byte : path) {
        uri += byte == '%' || byte == '?' || byte == '#' ? "%" + text::formatHex({&byte, 1})
                                                         : std::string(1, byte);
    }
    return uri;
}

} // namespace

Rows::Rows(Database& database, std::string_view sql) : database_(&database) {
    auto entry = database.idleStatements_.find(sql);
    if (entry == database.idleStatements_.end()) {
        entry = database.idleStatements_.try_emplace(std::string(sql)).first;
    }
    idle_ = &entry->second;
    if (idle_->empty()) {
        database.check(sqlite3_prepare_v3(database.connection_.get(), entry->first.c_str(), -1,
                                          SQLITE_PREPARE_PERSISTENT, &statement_, nullptr));
    } else {
        statement_ = idle_->back();
        idle_->pop_back();
    }
}

Rows::Rows(Rows&& other) noexcept
    : database_(other.database_), idle_(other.idle_),
      statement_(std::exchange(other.statement_, nullptr)) {}

Rows::~Rows() {
    if (statement_ != nullptr) {
        sqlite3_reset(statement_);
        idle_->push_back(statement_);
    }
}

bool Rows::next() {
    const int code = sqlite3_step(statement_);
    if (code != SQLITE_ROW && code != SQLITE_DONE) {
        database_->check(code);
    }
    return code == SQLITE_ROW;
}

bool Rows::isNull(int column) const {
    return sqlite3_column_type(statement_, column) == SQLITE_NULL;
}

std::int64_t Rows::wholeNumber(int column) const {
    return sqlite3_column_int64(statement_, column);
}

double Rows::real(int column) const {
    return sqlite3_column_double(statement_, column);
}

std::string_view Rows::text(int column) const {
    const Blob bytes = blob(column);
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

Blob Rows::blob(int column) const {
    const auto* bytes = static_cast<const std::byte*>(sqlite3_column_blob(statement_, column));
    return {bytes, static_cast<std::size_t>(sqlite3_column_bytes(statement_, column))};
}

int Rows::columnCount() const {
    return sqlite3_column_count(statement_);
}

void Rows::bindAll(const Rows& row) {
    for (int column = 0; column < row.columnCount(); ++column) {
        database_->check(sqlite3_bind_value(statement_, column + 1,
                                            sqlite3_column_value(row.statement_, column)));
    }
}

void Rows::bindNull(int place) {
    database_->check(sqlite3_bind_null(statement_, place));
}

void Rows::bindInteger(int place, std::int64_t value) {
    database_->check(sqlite3_bind_int64(statement_, place, value));
}

void Rows::bindReal(int place, double value) {
    database_->check(sqlite3_bind_double(statement_, place, value));
}

// A null pointer would bind NULL, so an empty value points to an empty literal.
void Rows::bindText(int place, std::string_view value) {
    database_->check(sqlite3_bind_text64(statement_, place, value.empty() ? "" : value.data(),
                                         value.size(), SQLITE_TRANSIENT, SQLITE_UTF8));
}

void Rows::bindBlob(int place, Blob value) {
    const void* bytes = value.empty() ? "" : static_cast<const void*>(value.data());
    database_->check(sqlite3_bind_blob64(statement_, place, bytes, value.size(), SQLITE_TRANSIENT));
}

Database::Database(std::filesystem::path file, Access access)
    : file_(std::move(file)), access_(access), connection_(nullptr, sqlite3_close),
      writeLock_(companionOf(file_, "-lock"), writeLockSlot) {
    reconnect();
}

Database::~Database() {
    forgetStatements();
}

void Database::reconnect() {
    forgetStatements();
    unlockedStamp_.reset();
    if (file_.empty()) {
        connect("", SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
        return;
    }
    if (isReadOnly()) {
        connectToRead();
    } else {
        // SQLite gives its own files beside this one the same permissions.
        system::makePrivateFile(system::realPath(file_));
        connect("", SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
    }
    // Network shares may renumber inodes at any time.
    if (const std::optional<system::FileStamp> stamp = system::stampOf(file_);
        stamp && !system::isOnNetworkShare(file_)) {
        inode_ = stamp->inode;
    }
}

void Database::requireInPlace() const {
    const std::optional<system::FileStamp> stamp = system::stampOf(file_);
    if (stamp && inode_ && stamp->inode != inode_) {
        throw LibraryError("the library " + file_.string() +
                           " was replaced by another file; start this program again");
    }
    if (!file_.empty() && system::isGone(file_)) {
        throw DamagedLibrary(file_, "was deleted or moved", "put it back, or");
    }
}

void Database::forgetStatements() {
    for (const auto& [sql, statements] : std::exchange(idleStatements_, {})) {
        std::ranges::for_each(statements, sqlite3_finalize);
    }
}

void Database::connect(const std::string& parameters, int flags) {
    sqlite3* opened = nullptr;
    const int code = sqlite3_open_v2((uriOf(file_) + parameters).c_str(), &opened,
                                     flags | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, nullptr);
    connection_.reset(opened);
    check(code);
    sqlite3_busy_timeout(opened, busyTimeoutMs);
}

// Readers of a write-ahead log share the -wal and -shm files. SQLite creates them on opening, and
// only a connection that may write removes them again.
void Database::connectToRead() {
    const bool hasLog = hasLoggedWrites(file_);
    if (canBeWritten(file_)) {
        connect("", SQLITE_OPEN_READWRITE);
        sqlite3_db_config(connection_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, hasLog ? 1 : 0,
                          nullptr);
        return;
    }
    connect("", SQLITE_OPEN_READONLY);
    constexpr std::size_t journalField = 19;
    const std::string header = readHeader();
    const bool usesLog = header.size() > journalField && header[journalField] == 2;
    if (usesLog && !(system::stampOf(companionOf(file_, "-wal")) &&
                     system::stampOf(companionOf(file_, "-shm")))) {
        // No other connection has it open, so it is read without locks.
        unlockedStamp_ = system::stampOf(file_);
        connect(hasLog ? "?vfs=" + lockFreeVfs() : "?immutable=1", SQLITE_OPEN_READONLY);
        sqlite3_db_config(connection_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
        execute("PRAGMA locking_mode = EXCLUSIVE"); // keeps the log's index in memory
    }
}

bool Database::isStale() const {
    return unlockedStamp_ &&
           (system::stampOf(file_) != unlockedStamp_ ||
            (hasLoggedWrites(file_) && system::stampOf(companionOf(file_, "-shm"))));
}

Database::Interruptible::Interruptible(Database& database, std::stop_token stop)
    : database_(database), stop_(std::move(stop)) {
    constexpr int stepsBetweenLooks = 10'000;
    const auto look = [](void* token) -> int {
        return static_cast<const std::stop_token*>(token)->stop_requested() ? 1 : 0;
    };
    sqlite3_progress_handler(database.connection_.get(), stepsBetweenLooks, look, &stop_);
}

Database::Interruptible::~Interruptible() {
    sqlite3_progress_handler(database_.connection_.get(), 0, nullptr, nullptr);
}

void Database::execute(const std::string& script) {
    check(sqlite3_exec(connection_.get(), script.c_str(), nullptr, nullptr, nullptr));
}

std::int64_t Database::lastInsertedId() const {
    return sqlite3_last_insert_rowid(connection_.get());
}

// Closing our own descriptor on the file would drop the POSIX locks of all connections in this
// process, so this borrows SQLite's.
std::string Database::readHeader() {
    sqlite3_file* open = nullptr;
    check(sqlite3_file_control(connection_.get(), "main", SQLITE_FCNTL_FILE_POINTER,
                               static_cast<void*>(&open)));
    // SQLite reports a one-byte file as empty, so ask the file system.
    const std::uintmax_t size = std::filesystem::file_size(file_);
    std::string header(std::min<std::size_t>(size, 100), '\0');
    if (!header.empty()) {
        check(open->pMethods->xRead(open, header.data(), static_cast<int>(header.size()), 0));
    }
    return header;
}

void Database::throwDamaged() const {
    if (isStale()) {
        throw LibraryError("the library " + file_.string() +
                           " was changed by someone else while it was read; try again");
    }
    throw DamagedLibrary(file_);
}

void Database::throwReadOnly() const {
    throw LibraryError("the library " + file_.string() +
                       " is read-only, so it can be searched but not changed; check its "
                       "permissions and those of its folder");
}

system::FileLock Database::makeLock(int slot) const {
    if (isReadOnly()) {
        throwReadOnly();
    }
    return {companionOf(file_, "-lock"), slot};
}

std::size_t Database::changedRows() const {
    return static_cast<std::size_t>(sqlite3_changes(connection_.get()));
}

void Database::check(int code) const {
    switch (code & 0xFF) {
    case SQLITE_OK:
        return;
    case SQLITE_INTERRUPT:
        throw Cancelled();
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
        throwDamaged();
    default:
        throw LibraryError(
            (file_.empty() ? "a temporary file " : "the library " + file_.string() + " ") +
            adviceFor(code, sqlite3_errmsg(connection_.get())));
    }
}

int formatOf(Database& database) {
    return database.integer<int>("PRAGMA main.user_version").value_or(0);
}

bool succeeds(const std::function<void()>& read) {
    try {
        read();
        return true;
    } catch (const LibraryError&) {
        return false;
    }
}

bool canBeWritten(const std::filesystem::path& file) {
    return (system::isGone(file) || system::isWritable(file)) &&
           system::isWritable(companionOf(file, "-wal").parent_path());
}

std::size_t insertEach(Database& database, std::string_view insert, Rows rows) {
    const std::int64_t before = *database.integer("SELECT total_changes()");
    while (rows.next()) {
        Rows inserting(database, insert);
        inserting.bindAll(rows);
        inserting.next();
    }
    return static_cast<std::size_t>(*database.integer("SELECT total_changes()") - before);
}

std::int64_t randomNumber(Database& database) {
    return *database.integer("SELECT random()");
}

} // namespace sonomorph::db
