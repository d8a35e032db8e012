#pragma once

#include <filesystem>

// The files that lie beside a library.

namespace sonomorph::db {

std::filesystem::path backupFolderOf(const std::filesystem::path& libraryFile);

/// Gives the backups, index files and the like the same permissions as the library file.
void shareCompanionsAlike(const std::filesystem::path& libraryFile);

} // namespace sonomorph::db
