#include "db/exchange/AnnotationExport.h"

#include "core/table/Csv.h"
#include "core/text/Numbers.h"
#include "db/library/Paths.h"
#include "db/store/SoundTable.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

struct SpokenOf {
    std::string path; ///< empty for the library itself
    std::uint64_t audioHash = unknownAudioHash;
    std::vector<Fact> facts;
};

std::string hashText(std::uint64_t hash) {
    std::string bytes;
    for (int shift = 56; shift >= 0; shift -= 8) {
        bytes += static_cast<char>(hash >> shift);
    }
    return hash == unknownAudioHash ? "" : audioHashMark + text::formatHex(bytes);
}

std::vector<SpokenOf> gatherFacts(Salvage& salvage) {
    const std::map<FolderId, std::filesystem::path> folders = salvage.folders();
    std::vector<SpokenOf> all(1);
    std::set<std::string> filledCollections;
    for (auto& [sound, facts] : salvage.facts()) {
        const std::optional<SalvagedFile> file = salvage.file(sound);
        if (!file || !folders.contains(file->known.folder)) {
            salvage.noteHomeless(facts);
            continue;
        }
        for (const Fact& fact : facts) {
            if (fact.kind == "collection") {
                filledCollections.insert(fact.value);
            }
        }
        all.push_back({joinPath(textOf(folders.at(file->known.folder)), file->known.path),
                       file->audioHash, std::move(facts)});
    }
    salvage.tryUserData("collections", [&] {
        for (Rows rows = salvage.database().query("SELECT name FROM collection"); rows.next();) {
            if (const std::string name(rows.text(0)); !filledCollections.contains(name)) {
                all.front().facts.push_back({"collection", name});
            }
        }
    });
    return all;
}

} // namespace

AnnotationExport exportAnnotations(Library& library, std::ostream& out) {
    Salvage salvage(library);
    std::vector<SpokenOf> all = gatherFacts(salvage);
    std::ranges::sort(all, {}, &SpokenOf::path);

    out << "path,kind,value,at_s,audio\n";
    std::size_t rows = 0;
    for (auto& [path, audioHash, facts] : all) {
        std::ranges::sort(facts);
        for (const Fact& fact : facts) {
            // Four decimals, since a spreadsheet may take three for a group of thousands.
            out << table::csvCell(path) << ',' << table::csvCell(fact.kind) << ','
                << table::csvCell(fact.value) << ','
                << (fact.atS ? text::formatFixed(*fact.atS, 4) : "") << ',' << hashText(audioHash)
                << '\n';
        }
        rows += facts.size();
    }
    return {rows, salvage.losses()};
}

} // namespace sonomorph::db
