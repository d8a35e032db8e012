#include "db/sql/Database.h"

#include <sqlite3.h>

namespace sonomorph::db {
namespace {

constexpr int busyTimeoutMs = 30'000;
constexpr std::string_view damagedAdvice =
    "is damaged; restore it from a backup, or move it away and scan again";

std::string adviceFor(int code, const char* detail) {
    switch (code & 0xFF) {
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
        return std::string(damagedAdvice);
    case SQLITE_FULL:
        return "cannot grow, because the disk is full; free some space and try again";
    case SQLITE_IOERR:
        return "cannot be read or written; check that its disk is attached and not full";
    case SQLITE_CANTOPEN:
    case SQLITE_PERM:
    case SQLITE_READONLY:
        return "cannot be opened for writing; check its permissions and those of its folder";
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
        return "is locked by another program; close that and try again";
    default:
        return "cannot be used (" + std::string(detail) + "); restore it from a backup";
    }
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

Database::Database(std::filesystem::path file)
    : file_(std::move(file)), connection_(nullptr, sqlite3_close),
      writeLock_(makeLock(writeLockSlot)) {
    sqlite3* opened = nullptr;
    const int code =
        sqlite3_open_v2(file_.c_str(), &opened,
                        SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX, nullptr);
    connection_.reset(opened);
    check(code);
    sqlite3_busy_timeout(opened, busyTimeoutMs);
}

Database::~Database() {
    for (const auto& [sql, statements] : idleStatements_) {
        for (sqlite3_stmt* statement : statements) {
            sqlite3_finalize(statement);
        }
    }
}

void Database::execute(const std::string& script) {
    check(sqlite3_exec(connection_.get(), script.c_str(), nullptr, nullptr, nullptr));
}

std::int64_t Database::lastInsertedId() const {
    return sqlite3_last_insert_rowid(connection_.get());
}

// Closing a descriptor of our own on the file would drop the locks of all connections in this
// process, so this borrows SQLite's.
std::string Database::readHeader() {
    sqlite3_file* open = nullptr;
    check(sqlite3_file_control(connection_.get(), "main", SQLITE_FCNTL_FILE_POINTER,
                               static_cast<void*>(&open)));
    // SQLite's own measure of a file of one byte is 0.
    const std::uintmax_t size = std::filesystem::file_size(file_);
    std::string header(std::min<std::size_t>(size, 100), '\0');
    if (!header.empty()) {
        check(open->pMethods->xRead(open, header.data(), static_cast<int>(header.size()), 0));
    }
    return header;
}

void Database::throwDamaged() const {
    throw std::runtime_error("the library " + file_.string() + " " + std::string(damagedAdvice));
}

system::FileLock Database::makeLock(int slot) const {
    std::error_code error;
    const std::filesystem::path real = std::filesystem::weakly_canonical(file_, error);
    return {(error ? file_ : real).string() + "-lock", slot};
}

std::size_t Database::changedRows() const {
    return static_cast<std::size_t>(sqlite3_changes(connection_.get()));
}

void Database::check(int code) const {
    if (code != SQLITE_OK) {
        throw std::runtime_error("the library " + file_.string() + " " +
                                 adviceFor(code, sqlite3_errmsg(connection_.get())));
    }
}

} // namespace sonomorph::db
