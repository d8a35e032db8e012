#pragma once

#include <filesystem>

// The files that lie beside a library.

namespace sonomorph::db {

std::filesystem::path backupFolderOf(const std::filesystem::path& libraryFile);

/// Opens its backups, its index and the like to just those who may use the library itself.
void shareCompanionsAlike(const std::filesystem::path& libraryFile);

} // namespace sonomorph::db
