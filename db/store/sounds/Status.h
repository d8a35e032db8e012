#pragma once

#include "db/store/file/Library.h"

#include <string>
#include <vector>

namespace sonomorph::db {

struct LibraryStatus {
    std::size_t sounds = 0; ///< that a search can find, which includes those offline
    std::size_t failed = 0;
    std::size_t missing = 0;
    std::size_t offline = 0;
    std::size_t outdated = 0; ///< analysed by an earlier version; the next scan redoes them
    std::size_t setAside = 0; ///< facts whose audio no file has

    bool operator==(const LibraryStatus&) const = default;
};

LibraryStatus statusOf(Library& library);

/// A file and what is the matter with it.
struct FileProblem {
    std::filesystem::path path;
    std::string reason;
};

/// The files that could not be read, by path. `ScanOptions::retryFailed` tries them again.
std::vector<FileProblem> listFailedFiles(Library& library);

/// The files that gave only part of their audio or of their events, by path.
std::vector<FileProblem> listDamagedFiles(Library& library);

std::vector<std::filesystem::path> listMissingFiles(Library& library);

/// Reads the whole library file and returns its faults; empty if it is intact.
std::vector<std::string> checkIntegrity(Library& library);

} // namespace sonomorph::db
