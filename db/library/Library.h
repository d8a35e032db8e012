#pragma once

#include "core/base/Result.h"

#include <filesystem>
#include <memory>

namespace sonomorph::db {

class Database;

/// One connection to a library file, for one thread at a time. Any number of threads and processes
/// may each have their own. The functions that take a Library throw std::runtime_error, with words
/// for the user, if the disk is full or the file turns out damaged; nothing is then half written.
class Library {
public:
    /// Opens a library, creating or upgrading it as needed. A newer library, a damaged one and
    /// any other file are refused and left untouched.
    static Result<Library> open(const std::filesystem::path& file);

    /// The library in the user's data folder, which both programs use unless told otherwise.
    static std::filesystem::path defaultFile();

    Library(Library&&) noexcept;
    Library& operator=(Library&&) noexcept;
    ~Library();

    const std::filesystem::path& file() const;

    /// For db/ alone.
    Database& database() { return *database_; }

private:
    explicit Library(std::unique_ptr<Database> database);

    std::unique_ptr<Database> database_;
};

} // namespace sonomorph::db
