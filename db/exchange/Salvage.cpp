#include "db/exchange/Salvage.h"

#include "core/descriptors/Catalogue.h"
#include "db/store/DescriptorTable.h"
#include "db/store/FingerprintTable.h"
#include "db/store/SoundTable.h"

#include <cmath>

namespace sonomorph::db {
namespace {

bool noteUnless(bool isRead, std::set<std::string>& losses, std::string_view what) {
    if (!isRead) {
        losses.emplace(what);
    }
    return isRead;
}

} // namespace

bool succeeds(const std::function<void()>& read) {
    try {
        read();
        return true;
    } catch (const LibraryError&) {
        return false;
    }
}

Salvage::Salvage(Library& library)
    : database_(library.database()), snapshot_(database_, Transaction::Mode::Read) {
    for (const char* sql :
         {"SELECT seq FROM sqlite_sequence WHERE name = 'sound'", "SELECT max(id) FROM sound",
          "SELECT page_count * 64 FROM pragma_page_count"}) {
        if (succeeds([&] { lastId_ = database_.integer(sql).value_or(0); }) && lastId_ > 0) {
            break;
        }
    }
    constexpr std::int64_t mostIds = 100'000'000; // the count itself may be damaged
    lastId_ = std::min(lastId_, mostIds);
}

bool Salvage::tryUserData(std::string_view what, const std::function<void()>& read) {
    return noteUnless(succeeds(read), losses_.ofUserData, what);
}

bool Salvage::tryAnalysis(std::string_view what, const std::function<void()>& read) {
    return noteUnless(succeeds(read), losses_.ofAnalyses, what);
}

// Paths stand in the table and again in its index, so they outlive either.
std::map<FolderId, std::filesystem::path> Salvage::folders() {
    std::map<FolderId, std::filesystem::path> folders;
    const auto readFrom = [&](const std::string& source) {
        for (Rows rows = database_.query("SELECT id, path FROM folder " + source); rows.next();) {
            folders.emplace(rows.integer<FolderId>(0), rows.text(1));
        }
    };
    if (!succeeds([&] { readFrom("NOT INDEXED"); })) {
        tryUserData("folders", [&] { readFrom("INDEXED BY sqlite_autoindex_folder_1"); });
    }
    return folders;
}

std::vector<SoundId> Salvage::sounds() {
    std::vector<SoundId> sounds;
    if (forEachRow("SELECT id FROM sound NOT INDEXED", "id",
                   [&](const Rows& row) { sounds.push_back(row.integer<SoundId>(0)); })) {
        return sounds;
    }
    losses_.ofAnalyses.emplace("records of files");
    std::set<SoundId> all(sounds.begin(), sounds.end());
    for (const auto& [sound, place] : placesFromIndex()) {
        all.insert(sound);
    }
    return {all.begin(), all.end()};
}

std::optional<SalvagedFile> Salvage::file(SoundId sound) {
    std::optional<SalvagedFile> file;
    const bool isRead = succeeds([&] {
        if (Rows row = database_.query(std::string(selectKnownFiles) + "id = ?", sound);
            row.next()) {
            file = {knownFileFrom(row), row.integer<std::uint64_t>(9), std::string(row.text(11))};
        }
    });
    if (!isRead && placesFromIndex().contains(sound)) {
        file = {placesFromIndex().at(sound), unknownAudioHash};
    }
    return file;
}

std::map<SoundId, std::vector<Fact>> Salvage::facts() {
    std::map<SoundId, std::vector<Fact>> facts;
    for (const FactKind& kind : factKinds()) {
        const bool isRead = forEachRow(kind.select, "sound_id", [&](const Rows& row) {
            facts[row.integer<SoundId>(0)].push_back(factFrom(row));
        });
        noteUnless(isRead, losses_.ofUserData, kind.plural);
    }
    return facts;
}

std::optional<analysis::Analysis> Salvage::analysisOf(SoundId sound, bool& isWhole) {
    std::optional<analysis::Analysis> analysis;
    isWhole = tryAnalysis("shapes", [&] { analysis = readShapes(database_, sound); });
    if (analysis) {
        analysis->descriptors.assign(descriptors::summaryKeys().size(), NAN);
        isWhole &= tryAnalysis("descriptors",
                               [&] { analysis->descriptors = readDescriptors(database_, sound); });
        isWhole &= tryAnalysis("fingerprints",
                               [&] { analysis->fingerprint = readFingerprint(database_, sound); });
        isWhole &=
            tryAnalysis("metadata", [&] { analysis->metadata = readMetadata(database_, sound); });
    }
    return analysis;
}

void Salvage::noteHomeless(std::span<const Fact> facts) {
    for (const Fact& fact : facts) {
        const FactKind* kind = kindOf(fact);
        losses_.ofUserData.emplace(kind != nullptr ? kind->plural : "corrections");
    }
}

// After an error it seeks anew, one id further each time, until it lands beyond the damage.
bool Salvage::forEachRow(std::string_view select, std::string_view key,
                         const std::function<void(const Rows&)>& visit) {
    const std::string sql = std::string(select) + " WHERE " + std::string(key) + " >= ? ORDER BY 1";
    if (!succeeds([&] { database_.query(sql); })) {
        return false;
    }
    std::int64_t from = 0;
    const auto readOn = [&] {
        for (Rows rows = database_.query(sql, from); rows.next();) {
            from = std::max(from, rows.integer(0));
            visit(rows);
        }
    };
    const bool isWhole = succeeds(readOn);
    while (!isWhole && from < lastId_) {
        ++from;
        if (succeeds(readOn)) {
            break;
        }
    }
    return isWhole;
}

const std::map<SoundId, KnownFile>& Salvage::placesFromIndex() {
    if (!places_) {
        places_.emplace();
        succeeds([this] {
            for (Rows rows = database_.query("SELECT id, folder_id, path FROM sound"
                                             " INDEXED BY sqlite_autoindex_sound_1");
                 rows.next();) {
                const SoundId sound = rows.integer<SoundId>(0);
                (*places_)[sound] = {sound, rows.integer<FolderId>(1), std::string(rows.text(2))};
            }
        });
    }
    return *places_;
}

std::optional<SoundDetails> salvageDetails(Library& library, SoundId sound, Losses& losses) {
    std::optional<SoundDetails> details;
    if (succeeds([&] { details = fetchOwnDetails(library, sound); })) {
        return details;
    }
    Salvage salvage(library);
    bool isWhole = true;
    if (std::optional<analysis::Analysis> analysis = salvage.analysisOf(sound, isWhole)) {
        salvage.tryAnalysis("shapes",
                            [&] { details = detailsFrom(library, sound, std::move(*analysis)); });
    }
    if (details) {
        salvage.tryUserData("tags, ratings and collections",
                            [&] { details->annotations = annotationsOf(library, sound); });
    }
    losses.ofUserData.insert(salvage.losses().ofUserData.begin(),
                             salvage.losses().ofUserData.end());
    losses.ofAnalyses.insert(salvage.losses().ofAnalyses.begin(),
                             salvage.losses().ofAnalyses.end());
    return details;
}

} // namespace sonomorph::db
