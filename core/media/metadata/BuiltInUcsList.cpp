#include "core/base/text/Ascii.h"
#include "core/media/metadata/UcsList.h"

#include <unordered_set>

namespace sonomorph::metadata {
namespace {

/// The synonyms are stored already normalised by `searchKey`, which saves work in each search.
constexpr std::string_view builtInTable =
#include "vocabulary/ucs.tsv.inc"
    ;

} // namespace

const std::vector<UcsCategory>& builtInUcsList() {
    static const std::vector<UcsCategory> list = [] {
        std::vector<UcsCategory> entries;
        const std::string_view rows = builtInTable.substr(builtInTable.find('\n'));
        for (const std::string_view line : text::split(rows, '\n')) {
            if (const std::vector<std::string_view> cells = text::split(line, '\t');
                cells.size() == 4) {
                std::vector<std::string_view> synonyms = text::split(cells[3], ',');
                std::erase(synonyms, "");
                entries.push_back({std::string(cells[0]),
                                   std::string(cells[1]),
                                   std::string(cells[2]),
                                   {synonyms.begin(), synonyms.end()}});
            }
        }
        return entries;
    }();
    return list;
}

bool isUcsWord(std::string_view word) {
    static const std::unordered_set<std::string> words = [] {
        std::unordered_set<std::string> all;
        for (const UcsCategory& entry : builtInUcsList()) {
            all.insert(entry.synonyms.begin(), entry.synonyms.end());
            all.insert({text::lowerAscii(entry.category), text::lowerAscii(entry.subCategory)});
        }
        return all;
    }();
    return words.contains(std::string(word));
}

} // namespace sonomorph::metadata
