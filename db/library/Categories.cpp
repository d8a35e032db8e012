#include "db/library/Categories.h"

#include "core/text/TextFile.h"
#include "db/library/Revision.h"
#include "db/store/CategoryTable.h"
#include "db/store/TextTable.h"

namespace sonomorph {

Result<std::size_t> importCategories(Library& library, const std::filesystem::path& file) {
    const Result<std::string> bytes = readTextFile(file);
    const Result<std::vector<UcsCategory>> list = bytes ? parseUcsList(*bytes) : bytes.failure();
    if (!list) {
        return Failure{file.string() + ": " + list.failure().reason};
    }
    Database& database = library.database();
    Revision revision(database);
    writeCategories(database, *list);
    for (const SoundId sound : database.column<SoundId>(
             "SELECT sound_id FROM metadata WHERE name = ?", categoryIdField)) {
        indexSound(database, sound);
    }
    revision.touchAll();
    revision.commit();
    return list->size();
}

std::size_t countCategories(Library& library) {
    return *library.database().integer<std::size_t>("SELECT count(*) FROM category");
}

} // namespace sonomorph
