#pragma once

#include "db/engine/history/SetAside.h"
#include "db/store/sounds/Status.h"

namespace sonomorph::db {

/// The files and facts that need the user's attention.
struct Problems {
    std::vector<FileProblem> failed;
    std::vector<FileProblem> damaged;
    std::vector<std::filesystem::path> missing;
    std::vector<AsideFact> aside;
};

inline Problems listProblems(Library& library) {
    return {listFailedFiles(library), listDamagedFiles(library), listMissingFiles(library),
            listAside(library)};
}

} // namespace sonomorph::db
