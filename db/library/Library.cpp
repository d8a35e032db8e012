#include "db/library/Library.h"

#include "core/system/Files.h"
#include "db/library/Paths.h"
#include "db/library/Schema.h"

namespace sonomorph::db {

namespace fs = std::filesystem;

Result<Library> Library::open(const fs::path& file) {
    try {
        const fs::path path = absolutePath(file);
        if (const std::optional<system::FileStamp> stamp = system::stampOf(path);
            stamp && stamp->kind != system::EntryKind::Regular) {
            return Failure{path.string() + " is not a file; name a library file with --library"};
        }
        if (std::error_code error; !fs::create_directories(path.parent_path(), error) && error) {
            return Failure{"cannot make the folder of the library " + path.string() + " (" +
                           error.message() + "); choose another place with --library"};
        }
        auto database = std::make_unique<Database>(path);
        prepareSchema(*database, libraryMigrations());
        return Library(std::move(database));
    } catch (const std::runtime_error& error) {
        return Failure{error.what()};
    }
}

fs::path Library::defaultFile() {
    return system::userDataFolder() / "sonomorph" / "library.db";
}

Library::Library(std::unique_ptr<Database> database) : database_(std::move(database)) {}
Library::Library(Library&&) noexcept = default;
Library& Library::operator=(Library&&) noexcept = default;
Library::~Library() = default;

const fs::path& Library::file() const {
    return database_->file();
}

} // namespace sonomorph::db
