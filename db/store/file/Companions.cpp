#include "db/store/file/Companions.h"

#include "core/base/system/Files.h"
#include "core/base/system/Paths.h"
#include "db/store/file/Schema.h"

namespace sonomorph::db {

namespace fs = std::filesystem;

fs::path backupFolderOf(const fs::path& libraryFile) {
    return system::realPath(libraryFile) += "-backups";
}

void shareCompanionsAlike(const fs::path& libraryFile) {
    const fs::path real = system::realPath(libraryFile);
    const auto share = [&real](const fs::path& path) {
        if (std::error_code ignored; !fs::is_symlink(path, ignored)) {
            system::shareLike(path, real);
        }
    };
    for (const char* suffix : {"-wal", "-shm", "-lock", "-backups", ".damaged"}) {
        share(fs::path(real) += suffix);
    }
    for (const char* suffix : {"-index", "-meanings"}) {
        share(fs::path(libraryFile) += suffix);
    }
    for (std::size_t format = 1; format < libraryMigrations().size(); ++format) {
        share(fs::path(libraryFile) += ".v" + std::to_string(format) + ".backup");
    }
    std::error_code ignored;
    for (const fs::directory_entry& backup :
         fs::directory_iterator(backupFolderOf(real), ignored)) {
        share(backup.path());
    }
}

} // namespace sonomorph::db
