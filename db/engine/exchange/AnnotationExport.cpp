#include "db/engine/exchange/AnnotationExport.h"

#include "core/base/table/Csv.h"
#include "core/base/text/Numbers.h"
#include "db/engine/history/FactText.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

struct SpokenOf {
    std::string path; ///< empty for the library itself
    std::uint64_t audioHash = unknownAudioHash;
    std::vector<FactRow> facts;
};

std::vector<SpokenOf> gatherFacts(Salvage& salvage) {
    std::vector<SpokenOf> all(1);
    std::map<std::string, Fact> emptyCollections;
    for (const auto& [sound, facts] : salvage.facts()) {
        if (sound == SoundId{}) {
            for (const Fact& fact : facts) {
                if (fact.kind == FactKind::Collection) {
                    emptyCollections.emplace(fact.name, fact);
                }
            }
        } else if (const std::optional<SalvagedFile> file = salvage.file(sound)) {
            all.push_back({salvage.pathOf(*file), file->known.audioHash});
            for (const Fact& fact : facts) {
                all.back().facts.push_back(rowOf(fact));
                if (fact.kind == FactKind::Membership) {
                    emptyCollections.erase(fact.name);
                }
            }
        } else {
            salvage.noteHomeless(facts);
        }
    }
    for (const auto& [key, collection] : emptyCollections) {
        all.front().facts.push_back(rowOf(collection));
    }
    return all;
}

void addAside(Salvage& salvage, std::vector<SpokenOf>& all) {
    std::map<std::uint64_t, std::set<FactRow>> byAudio;
    salvage.tryUserData(lostAside, [&] {
        for (const AsideFact& aside : readAside(salvage.database())) {
            byAudio[aside.audioHash].insert(rowOf(aside.fact));
        }
    });
    byAudio.erase(unknownAudioHash); // with neither path nor hash, nothing identifies them
    for (const auto& [audioHash, rows] : byAudio) {
        all.push_back({"", audioHash, {rows.begin(), rows.end()}});
    }
}

} // namespace

std::string audioHashText(std::uint64_t hash) {
    std::string bytes;
    for (int shift = 56; shift >= 0; shift -= 8) {
        bytes += static_cast<char>(hash >> shift);
    }
    return hash == unknownAudioHash ? "" : audioHashMark + text::formatHex(bytes);
}

AnnotationExport exportAnnotations(Library& library, std::ostream& out) {
    Salvage salvage(library.database());
    std::vector<SpokenOf> all = gatherFacts(salvage);
    std::ranges::sort(all, {}, &SpokenOf::path);
    addAside(salvage, all);

    out << "path,kind,value,at_s,audio\n";
    std::size_t rows = 0;
    for (auto& [path, audioHash, facts] : all) {
        std::ranges::sort(facts);
        for (const FactRow& fact : facts) {
            // Four decimals, since a spreadsheet may take three for a group of thousands.
            out << table::csvCell(path) << ',' << table::csvCell(fact.kind) << ','
                << table::csvCell(fact.value) << ','
                << (fact.atS ? text::formatFixed(*fact.atS, 4) : "") << ','
                << audioHashText(audioHash) << '\n';
        }
        rows += facts.size();
    }
    return {rows, salvage.losses()};
}

} // namespace sonomorph::db
