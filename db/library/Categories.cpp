#include "db/library/Categories.h"

#include "core/text/Encoding.h"
#include "core/text/TextFile.h"
#include "db/store/CategoryTable.h"
#include "db/store/Revision.h"
#include "db/store/TextTable.h"

#include <algorithm>

namespace sonomorph::db {

Result<CategoryImport> importCategories(Library& library, const std::filesystem::path& file) {
    constexpr std::size_t mostMegabytes = 32;
    const Result<std::string> bytes = text::readTextFile(file, mostMegabytes);
    const Result<std::vector<metadata::UcsCategory>> list =
        bytes ? metadata::parseUcsList(*bytes) : bytes.failure();
    if (!list) {
        return Failure{file.string() + ": " + list.failure().reason};
    }
    Database& database = library.database();
    Revision revision(database);
    writeCategories(database, *list);
    indexCategories(revision);
    revision.commit();
    const bool hasSynonyms = std::ranges::any_of(
        *list, [](const metadata::UcsCategory& entry) { return !entry.synonyms.empty(); });
    return CategoryImport{list->size(),
                          hasSynonyms ? text::encodingWarning(*bytes)
                                      : "the list has no synonyms, so the thesaurus is empty"};
}

} // namespace sonomorph::db
