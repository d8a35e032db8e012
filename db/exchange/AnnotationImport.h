#pragma once

#include "db/library/Annotations.h"

#include <functional>
#include <stop_token>

namespace sonomorph::db {

struct ImportOptions {
    bool keepsUndo = true;
    /// Gets the rows done so far, and their share if that is known: first of reading the table,
    /// then of writing what it holds.
    std::function<void(bool isWriting, std::size_t rows, std::optional<double> share)> onProgress;
    /// Heeded, by throwing `Cancelled`, until the writing begins.
    std::stop_token stop;
};

struct AnnotationImport {
    static constexpr std::size_t mostNamedPaths = 100;

    std::size_t rows = 0;
    std::size_t changes = 0;
    std::size_t unknown = 0;               ///< paths of sounds that are not in this library
    std::vector<std::string> unknownPaths; ///< the first of them
    Edit undo;
    std::string warning; ///< for the user; empty if there is none
};

/// Adds what a table of `exportAnnotations` holds, also after a spreadsheet has saved it. A sound
/// is known by its path or else by its audio. The whole table is checked first, so on a failure,
/// which names the row, nothing is changed. It is then written in short steps, between which
/// others can write. Apart from the undo, memory does not grow with the table.
Result<AnnotationImport> importAnnotations(Library& library, const std::filesystem::path& file,
                                           const ImportOptions& options = {});

} // namespace sonomorph::db
