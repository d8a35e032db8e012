#pragma once

#include "db/engine/history/Edits.h"
#include "db/engine/history/FactText.h"

#include <functional>
#include <stop_token>

namespace sonomorph::db {

struct ImportOptions {
    bool overwrites = false; ///< the table's values win also over later ones
    /// Gets the rows done so far, and their share if that is known: first of reading the table,
    /// then of writing what it holds.
    std::function<void(bool isWriting, std::size_t rows, std::optional<double> share)> onProgress;
    /// Heeded, by throwing `Cancelled`, until the writing begins.
    std::stop_token stop;
};

struct AnnotationImport {
    static constexpr std::size_t mostNamed = 100;

    std::size_t rows = 0;
    Applied applied;
    std::size_t unknown = 0;               ///< paths of sounds that are not in this library
    std::vector<std::string> unknownPaths; ///< the first of them
    std::size_t outdated = 0;              ///< rows that lost to something later
    std::size_t replaced = 0;              ///< values that lost to a row
    std::vector<Conflict> conflicts;       ///< the first of both
    std::size_t setAside = 0;              ///< rows whose audio no file has
    std::string warning;                   ///< for the user; empty if there is none
};

/// Adds what a table of `exportAnnotations` holds, also after a spreadsheet has saved it, as one
/// step. A sound is known by its audio, or else by its path. A row counts as said when the table
/// was last saved. The whole table is checked first, so on a failure, which names the row, nothing
/// is changed. It is then stored in short writes, between which others can write. Memory does not
/// grow with the table.
Result<AnnotationImport> importAnnotations(Library& library, const std::filesystem::path& file,
                                           const ImportOptions& options = {});

} // namespace sonomorph::db
