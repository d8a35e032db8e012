#pragma once

#include "db/engine/history/Edits.h"
#include "db/engine/history/FactText.h"

#include <functional>
#include <stop_token>

namespace sonomorph::db {

struct ImportOptions {
    bool overwrites = false; ///< the table's values also replace newer ones
    /// Gets the number of rows done and, if known, the fraction done: first while the table is
    /// read, then while it is written to the library.
    std::function<void(bool isWriting, std::size_t rows, std::optional<double> share)> onProgress;
    /// A stop throws `Cancelled`; it is ignored once writing has begun.
    std::stop_token stop;
};

struct AnnotationImport {
    static constexpr std::size_t mostNamed = 100;

    std::size_t rows = 0;
    Applied applied;
    std::size_t unknown = 0;               ///< paths of sounds that are not in this library
    std::vector<std::string> unknownPaths; ///< the first of them
    std::size_t outdated = 0;              ///< rows that lost to a newer value
    std::size_t replaced = 0;              ///< values that lost to a row
    std::vector<Conflict> conflicts;       ///< the first of both
    std::size_t setAside = 0;              ///< rows whose audio no file has
    std::string warning;                   ///< for the user; empty if there is none
};

/// Imports a table from `exportAnnotations`, even one saved by a spreadsheet, as one step. Sounds
/// are matched by audio hash, or else by path. Rows are dated by the table's modification time. The
/// whole table is validated first, so a failure, which names the row, changes nothing. It is then
/// stored in short transactions, between which others can write. Memory use does not grow with the
/// table.
Result<AnnotationImport> importAnnotations(Library& library, const std::filesystem::path& file,
                                           const ImportOptions& options = {});

} // namespace sonomorph::db
