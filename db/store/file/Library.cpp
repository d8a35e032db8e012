#include "db/store/file/Library.h"

#include "core/base/system/Files.h"
#include "db/store/file/Companions.h"
#include "db/store/file/Schema.h"
#include "db/store/sounds/Paths.h"

namespace sonomorph::db {

namespace fs = std::filesystem;

Library::Library(const fs::path& file, Use use) {
    const fs::path path = absolutePath(file);
    const std::optional<system::FileStamp> stamp = system::stampOf(path);
    if (stamp && stamp->kind != system::EntryKind::Regular) {
        throw LibraryError(path.string() + " is not a file; name a library file with --library");
    }
    if (use != Use::Create && stamp && stamp->sizeBytes == 0) {
        throw DamagedLibrary(path, "is an empty file");
    }
    if (use != Use::Create && system::isGone(path)) {
        throw LibraryError("there is no library " + path.string() + "; check the path");
    }
    if (use != Use::Create && use != Use::Write) {
        database_ = std::make_unique<Database>(path, Database::Access::Read);
        prepareReading(*database_, use == Use::Salvage);
        if (use == Use::Read && !seemsWhole(*database_)) {
            database_->throwDamaged();
        }
        return;
    }
    if (std::error_code error; !fs::create_directories(path.parent_path(), error) && error) {
        throw LibraryError("cannot make the folder of the library " + path.string() + " (" +
                           error.message() + "); choose another place with --library");
    }
    if (stamp && !canBeWritten(path)) {
        Database(path, Database::Access::Read).throwReadOnly();
    }
    database_ = std::make_unique<Database>(path);
    prepareSchema(*database_, libraryMigrations());
    database_->makeLock(Database::backupLockSlot).tryLock(); // makes the file of locks
    shareCompanionsAlike(path);
}

Result<Library> Library::open(const fs::path& file, Use use) {
    try {
        return Library(file, use);
    } catch (const std::runtime_error& error) {
        return Failure{error.what()};
    }
}

Library Library::empty() {
    auto database = std::make_unique<Database>("", Database::Access::Read);
    createSchema(*database);
    return Library(std::move(database));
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

bool Library::isReadOnly() const {
    return database_->isReadOnly();
}

bool Library::isStale() const {
    return database_->isStale();
}

void Library::reopen() {
    database_->reconnect();
    prepareReading(*database_, false);
}

void Library::requireInPlace() const {
    database_->requireInPlace();
}

std::string Library::origin() const {
    static const std::string user = system::userAtHost();
    return user + ", " + program_;
}

} // namespace sonomorph::db
