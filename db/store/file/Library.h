#pragma once

#include "core/base/Result.h"
#include "db/store/sql/LibraryError.h"

#include <cstdint>
#include <filesystem>
#include <memory>

namespace sonomorph::db {

class Database;

/// One connection to a library file, which the programs reach only through `Engine`. It is for one
/// thread at a time. Any number of threads and processes may each have their own. The functions
/// that take a Library throw a LibraryError, with words for the user, if the disk is full or the
/// file turns out damaged; nothing is then half written.
class Library {
public:
    /// What a library is opened for. The first two upgrade one of an earlier format; the others
    /// never write, never wait for a writer, and work on a read-only file or folder.
    enum class Use : std::uint8_t {
        Create, ///< makes one if the file is absent or empty
        Write,
        Read,
        ReadUnchecked, ///< skips the integrity check, which another connection has done
        Salvage,       ///< reads one that may be damaged
    };

    /// Throws a LibraryError for a newer library, a damaged one and any other file, and leaves
    /// them untouched.
    Library(const std::filesystem::path& file, Use use);

    /// The same, with the error as a failure.
    static Result<Library> open(const std::filesystem::path& file, Use use = Use::Create);

    /// One with nothing in it and no file, to be read.
    static Library empty();

    /// The library in the user's data folder, which both programs use unless told otherwise.
    static std::filesystem::path defaultFile();

    Library(Library&&) noexcept;
    Library& operator=(Library&&) noexcept;
    ~Library();

    const std::filesystem::path& file() const;

    bool isReadOnly() const;

    /// Whether it must be reopened to see others' writes. That happens only to a library in a place
    /// that this user cannot write to.
    bool isStale() const;

    /// Reopens a stale library. References to it stay valid.
    void reopen();

    /// Throws if its file has been deleted or replaced since it was opened.
    void requireInPlace() const;

    /// The author recorded in the history for this connection's steps: "ann@studio, window".
    std::string origin() const;
    void setProgram(std::string program) { program_ = std::move(program); }

    /// Internal to db/.
    Database& database() { return *database_; }

private:
    explicit Library(std::unique_ptr<Database> database);

    std::unique_ptr<Database> database_;
    std::string program_ = "command line";
};

} // namespace sonomorph::db
