#pragma once

#include "db/store/sounds/Folders.h"

namespace sonomorph::db {

/// A library folder, or something inside it.
struct Subtree {
    Folder folder;
    std::string path; ///< relative; empty for the whole folder

    std::filesystem::path absolute() const;
    bool holds(FolderId otherFolder, std::string_view otherPath) const;

    /// The half-open range of the relative paths inside it, for an index range scan.
    std::pair<std::string, std::string> pathRange() const;
};

/// Where a path lies among the folders, however links spell either. It need not exist.
std::optional<Subtree> locate(const std::vector<Folder>& folders,
                              const std::filesystem::path& path);

/// All that the folders hold at or below a path.
std::vector<Subtree> subtreesBelow(const std::vector<Folder>& folders,
                                   const std::filesystem::path& path);

/// Whether the library has any file below it, in whatever state.
bool holdsSounds(Library& library, const Subtree& subtree);

/// The path of `inner` relative to `outer`, with links resolved or else as spelt; none if outside.
std::optional<std::string> nesting(const std::filesystem::path& outer,
                                   const std::filesystem::path& inner);

} // namespace sonomorph::db
