#pragma once

#include "core/base/system/FileLock.h"
#include "core/base/system/Files.h"
#include "db/store/sql/LibraryError.h"

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

struct sqlite3;
struct sqlite3_stmt;

namespace sonomorph::db {

using Blob = std::span<const std::byte>;

class Database;

/// A statement being run. Text and blobs that it returns last until the next row.
class Rows {
public:
    Rows(Database& database, std::string_view sql);
    Rows(Rows&& other) noexcept;
    ~Rows();

    /// Steps to the next row; false after the last.
    bool next();

    bool isNull(int column) const;
    double real(int column) const;
    std::string_view text(int column) const;
    Blob blob(int column) const;

    /// As any integer or enumeration.
    template <class Value = std::int64_t>
    Value integer(int column) const {
        return static_cast<Value>(wholeNumber(column));
    }

    /// None for NULL.
    template <class Value = std::int64_t>
    std::optional<Value> optionalInteger(int column) const {
        return isNull(column) ? std::nullopt : std::optional(integer<Value>(column));
    }

    int columnCount() const;

    /// Binds all the values of another statement's present row.
    void bindAll(const Rows& row);

    template <class Value>
    void bind(int place, const Value& value) {
        if constexpr (requires { value.has_value(); }) {
            value ? bind(place, *value) : bindNull(place);
        } else if constexpr (std::is_integral_v<Value> || std::is_enum_v<Value>) {
            bindInteger(place, static_cast<std::int64_t>(value));
        } else if constexpr (std::is_floating_point_v<Value>) {
            bindReal(place, value);
        } else if constexpr (std::is_same_v<Value, Blob>) {
            bindBlob(place, value);
        } else {
            bindText(place, value);
        }
    }

private:
    std::int64_t wholeNumber(int column) const;
    void bindNull(int place);
    void bindInteger(int place, std::int64_t value);
    void bindReal(int place, double value);
    void bindText(int place, std::string_view value);
    void bindBlob(int place, Blob value);

    Database* database_;
    std::vector<sqlite3_stmt*>* idle_; ///< the cache that the statement returns to
    sqlite3_stmt* statement_ = nullptr;
};

/// One SQLite connection, with a cache of prepared statements. Every error is thrown as a
/// LibraryError.
class Database {
public:
    enum class Access : std::uint8_t {
        Write, ///< makes the file if there is none
        /// Needs no right to write, changes no byte of the file, and leaves none beside it.
        Read,
    };

    /// With an empty path, a private database that spills to a temporary file.
    explicit Database(std::filesystem::path file, Access access = Access::Write);
    ~Database();
    Database(const Database&) = delete;
    Database& operator=(const Database&) = delete;

    const std::filesystem::path& file() const { return file_; }

    bool isReadOnly() const { return access_ == Access::Read; }

    /// Whether the file was opened without locks and another connection has since written to it.
    bool isStale() const;

    /// Opens the file afresh. No statement may be running.
    void reconnect();

    /// Throws if the file was deleted, moved or replaced since it was opened.
    void requireInPlace() const;

    /// Binds the values to the statement's parameters, in order.
    template <class... Values>
    Rows query(std::string_view sql, const Values&... values) {
        Rows rows(*this, sql);
        [[maybe_unused]] int place = 0;
        (rows.bind(++place, values), ...);
        return rows;
    }

    /// The first column of the first row, unless there is none or it is NULL.
    template <class Value = std::int64_t, class... Values>
    std::optional<Value> integer(std::string_view sql, const Values&... values) {
        Rows rows = query(sql, values...);
        return rows.next() && !rows.isNull(0) ? std::optional(rows.integer<Value>(0))
                                              : std::nullopt;
    }

    /// The first column of every row.
    template <class Value, class... Values>
    std::vector<Value> column(std::string_view sql, const Values&... values) {
        std::vector<Value> found;
        for (Rows rows = query(sql, values...); rows.next();) {
            if constexpr (std::is_constructible_v<Value, std::string_view>) {
                found.emplace_back(rows.text(0));
            } else {
                found.push_back(rows.integer<Value>(0));
            }
        }
        return found;
    }

    /// Runs an INSERT, UPDATE or DELETE, and returns the number of rows that it changed.
    template <class... Values>
    std::size_t run(std::string_view sql, const Values&... values) {
        query(sql, values...).next();
        return changedRows();
    }

    /// Runs any number of statements that take no values.
    void execute(const std::string& script);

    /// Turns off fsync. Only for a new file that is flushed after closing, before it is used.
    void waitForDiskOnlyAtEnd() { execute("PRAGMA synchronous = OFF"); }

    std::int64_t lastInsertedId() const;

    /// The first bytes of the file as they are on disk, read without SQLite acting on them.
    std::string readHeader();

    [[noreturn]] void throwDamaged() const;
    [[noreturn]] void throwReadOnly() const;

    /// While it lives, a long statement throws `Cancelled` once `stop` is requested. Make it
    /// inside the transaction.
    class Interruptible {
    public:
        Interruptible(Database& database, std::stop_token stop);
        ~Interruptible();
        Interruptible(const Interruptible&) = delete;
        Interruptible& operator=(const Interruptible&) = delete;

    private:
        Database& database_;
        std::stop_token stop_;
    };

    static constexpr int writeLockSlot = 0;
    /// Held for a whole scan or merge, so that its plan is still valid when it writes.
    static constexpr int scanLockSlot = 1;
    static constexpr int backupLockSlot = 2;

    /// An inter-process lock, shared with all other connections that write.
    system::FileLock makeLock(int slot) const;

private:
    friend class Rows;
    friend class Transaction;

    void connect(const std::string& parameters, int flags);
    void connectToRead();
    void forgetStatements();
    std::size_t changedRows() const;
    void check(int code) const;

    std::filesystem::path file_;
    Access access_;
    std::optional<system::FileStamp> unlockedStamp_;
    std::optional<std::int64_t> inode_;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
    std::map<std::string, std::vector<sqlite3_stmt*>, std::less<>> idleStatements_;
    system::FileLock writeLock_;
};

/// The number of a library's format.
int formatOf(Database& database);

/// Runs `read`; false if that meets a LibraryError.
bool succeeds(const std::function<void()>& read);

/// Whether this user may write to a library file and make those that belong beside it.
bool canBeWritten(const std::filesystem::path& file);

/// Runs `insert` with each of the rows as its values; returns how many rows that changed.
std::size_t insertEach(Database& database, std::string_view insert, Rows rows);

/// 64 bits from SQLite's generator, which the system seeds.
std::int64_t randomNumber(Database& database);

} // namespace sonomorph::db
