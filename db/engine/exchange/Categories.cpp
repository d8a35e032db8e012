#include "db/engine/exchange/Categories.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/Encoding.h"
#include "core/base/text/TextFile.h"
#include "db/engine/history/Editor.h"
#include "db/store/facts/FactTables.h"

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
    Step step =
        newStep(library, StepKind::Ordinary, "import the UCS list " + file.filename().string());
    Editor editor(revision, step, step.timeUs);
    std::map<std::string, std::optional<std::string>> wanted;
    for (const metadata::UcsCategory& category : *list) {
        wanted.emplace(text::lowerAscii(category.id), categoryText(category));
    }
    for (const Fact& earlier : shownFacts(database, SoundId{}, FactKind::Category)) {
        wanted.emplace(earlier.name, std::nullopt);
    }
    bool isNews = false;
    for (const auto& [id, value] : wanted) {
        isNews |= editor.set(editor.slotOf(FactKind::Category, id), value);
    }
    if (isNews) {
        editor.flush();
        revision.commit();
    }
    const bool hasSynonyms = std::ranges::any_of(
        *list, [](const metadata::UcsCategory& entry) { return !entry.synonyms.empty(); });
    return CategoryImport{list->size(),
                          hasSynonyms ? text::encodingWarning(*bytes)
                                      : "the list has no synonyms, so the thesaurus is empty",
                          isNews ? std::optional(step.id) : std::nullopt};
}

} // namespace sonomorph::db
