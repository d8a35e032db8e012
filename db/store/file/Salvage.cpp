#include "db/store/file/Salvage.h"

#include "core/analysis/descriptors/Catalogue.h"
#include "core/base/text/Numbers.h"
#include "db/store/facts/AlignmentTables.h"
#include "db/store/facts/EarlierHistory.h"
#include "db/store/facts/HistoryTables.h"
#include "db/store/sounds/DescriptorTable.h"
#include "db/store/sounds/FingerprintTable.h"
#include "db/store/sounds/Paths.h"
#include "db/store/sounds/SoundTable.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::db {
namespace {

bool noteUnless(bool isRead, std::set<std::string>& losses, std::string_view what) {
    if (!isRead) {
        losses.emplace(what);
    }
    return isRead;
}

bool hasZero(std::string_view text) {
    return text.find('\0') != std::string_view::npos;
}

bool isAbsentFromFormat(std::string_view table, int format) {
    constexpr std::array<std::string_view, 4> sinceFormat2{"vector", "splitting", "fixed_event",
                                                           "metadata_edit"};
    return (format < 2 && std::ranges::count(sinceFormat2, table) > 0) ||
           (format < historyFormat && table == "level_track");
}

/// Detects zeroed bytes, which leave values that no edit writes.
bool isPlausible(const Fact& fact) {
    if (hasZero(fact.name) || hasZero(fact.value) || !std::isfinite(fact.atS) ||
        (fact.value.empty() && fact.kind != FactKind::Metadata)) {
        return false;
    }
    const double number = text::parseNumber(fact.value).value_or(NAN);
    switch (fact.kind) {
    case FactKind::Rating:
        return number >= 1 && number <= maxRating;
    case FactKind::Splitting:
        return number >= morphology::Splitting::coarsest && number <= morphology::Splitting::finest;
    case FactKind::FixedEvent:
        return number > fact.atS;
    default:
        return fact.kind == FactKind::Favourite || !fact.name.empty();
    }
}

} // namespace

// The fallback bound on ids is the file size / 8: a row takes 8 bytes or more, and gaps are few.
Salvage::Salvage(Database& database)
    : database_(database), snapshot_(database_, Transaction::Mode::Read),
      lastId_(system::stampOf(database.file()).value_or(system::FileStamp{}).sizeBytes / 8) {
    constexpr std::int64_t mostIds = 100'000'000; // the count itself may be damaged
    succeeds([&] {
        lastId_ = std::max(*database_.integer("SELECT max(id) + 0 FROM sound UNION ALL SELECT 0"
                                              " ORDER BY 1 DESC"),
                           static_cast<std::int64_t>(historyRowCount(database_).value_or(0)));
    });
    lastId_ = std::min(lastId_, mostIds);
}

bool Salvage::tryUserData(std::string_view what, const std::function<void()>& read) {
    return noteUnless(succeeds(read), losses_.ofUserData, what);
}

bool Salvage::tryAnalysis(std::string_view what, const std::function<void()>& read) {
    return noteUnless(succeeds(read), losses_.ofAnalyses, what);
}

bool Salvage::isIntact(std::string_view table) {
    auto known = intact_.find(table);
    if (known == intact_.end()) {
        known = intact_.emplace(table, false).first;
        succeeds([&] {
            known->second =
                database_.integer("SELECT 1 FROM main.sqlite_schema WHERE name = ?", table)
                    ? database_.column<std::string>("PRAGMA main.integrity_check(" + known->first +
                                                    ")") == std::vector<std::string>{"ok"}
                    : isAbsentFromFormat(table, formatOf(database_));
        });
    }
    return known->second;
}

// Paths are stored in both the table and its index, so they survive damage to either.
const std::map<FolderId, Folder>& Salvage::folders() {
    if (folders_) {
        return *folders_;
    }
    folders_.emplace();
    const auto add = [&](const Folder& folder) {
        if (!folder.path.empty() && !hasZero(textOf(folder.path))) {
            folders_->emplace(folder.id, folder);
        }
    };
    const bool isRead = succeeds([&] { std::ranges::for_each(listAllFolders(database_), add); }) &&
                        isIntact("folder");
    for (const char* source : {"NOT INDEXED", "INDEXED BY sqlite_autoindex_folder_1"}) {
        succeeds([&] {
            for (Rows rows =
                     database_.query(std::string("SELECT id, path FROM main.folder ") + source);
                 !isRead && rows.next();) {
                add({rows.integer<FolderId>(0), system::pathOf(rows.text(1))});
            }
        });
    }
    std::optional<std::size_t> everAdded;
    succeeds([&] {
        everAdded =
            database_.integer<std::size_t>("SELECT seq FROM sqlite_sequence WHERE name = 'folder'");
    });
    noteUnless(isRead || everAdded == folders_->size(), losses_.ofUserData, lostFolders);
    return *folders_;
}

std::vector<SoundId> Salvage::sounds() {
    std::set<SoundId> all;
    if (!forEachRow("SELECT id FROM main.sound NOT INDEXED", "id",
                    [&](const Rows& row) { all.insert(all.end(), row.integer<SoundId>(0)); }) ||
        !isIntact("sound")) {
        losses_.ofAnalyses.emplace(lostFiles);
        for (const auto& [sound, place] : placesFromIndex()) {
            all.insert(sound);
        }
    }
    return {all.begin(), all.end()};
}

std::optional<SalvagedFile> Salvage::file(SoundId sound) {
    std::optional<SalvagedFile> file;
    succeeds([&] {
        if (std::optional<KnownFile> known = readKnownFile(database_, sound)) {
            file = {std::move(*known)};
        }
    });
    if (file && file->known.isRemoved) {
        tryUserData(tableOf(FactKind::Purge).plural, [&] {
            Rows row = database_.query(
                "SELECT step_id, presence FROM removed_sound WHERE sound_id = ?", sound);
            if (row.next()) {
                file->removedBy = row.integer<StepId>(0);
                file->known.presence = presenceNamed(row.text(1));
            }
        });
    }
    // The version is stored after the hashes, so a version of 0 may mean that they are zeroed too.
    if (file && file->known.analysisVersion == 0 && !isIntact("sound")) {
        file = {{sound, file->known.folder, file->known.path}};
    }
    if (!(file && isPlace(file->known)) && !isIntact("sound") &&
        placesFromIndex().contains(sound)) {
        file = {placesFromIndex().at(sound)};
    }
    if (file && !isPlace(file->known)) {
        return std::nullopt;
    }
    return file;
}

std::string Salvage::pathOf(const SalvagedFile& file) {
    return joinPath(textOf(folders().at(file.known.folder).path), file.known.path);
}

const std::map<SoundId, std::vector<Fact>>& Salvage::facts() {
    if (facts_) {
        return *facts_;
    }
    facts_.emplace();
    for (const FactTable& table : factTables()) {
        const auto add = [&](const Rows& row) {
            Fact fact = factFrom(table.kind, row);
            if (!isPlausible(fact)) {
                database_.throwDamaged();
            }
            (*facts_)[row.integer<SoundId>(0)].push_back(std::move(fact));
        };
        if (!table.table.empty()) {
            noteUnless(forEachRow(table.select, "sound_id", add) && isIntact(table.table),
                       losses_.ofUserData, table.plural);
        }
    }
    return *facts_;
}

History Salvage::history() {
    if (formatOf(database_) < historyFormat) {
        return earlierHistory(*this);
    }
    History history;
    std::set<StepId> steps;
    std::set<RecordingId> recordings{libraryItself};
    succeeds([&] { history.rowCount = historyRowCount(database_); });
    const std::array isRead{
        forEachRow(selectSteps, "id",
                   [&](const Rows& row) {
                       steps.insert(history.steps.emplace_back(stepFrom(database_, row)).id);
                   }),
        forEachRow(selectRecordings, "id",
                   [&](const Rows& row) {
                       recordings.insert(
                           history.recordings.emplace_back(recordingFrom(database_, row)).id);
                   }),
        forEachRow(selectChanges, "recording_id", [&](const Rows& row) {
            FactChange change = changeFrom(database_, row);
            if (!steps.contains(change.step) || !recordings.contains(change.recording)) {
                database_.throwDamaged();
            }
            history.changes.push_back(std::move(change));
        })};
    const std::size_t count =
        history.steps.size() + history.recordings.size() + history.changes.size();
    history.isWhole =
        std::ranges::all_of(isRead, std::identity()) &&
        (history.rowCount > 0U ? count == history.rowCount
                               : isIntact("step") && isIntact("recording") && isIntact("change"));
    noteUnless(history.isWhole, losses_.ofUserData, lostHistory);
    return history;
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
        isWhole &= tryAnalysis("level tracks", [&] {
            analysis->levelTrack = readLevelTrack(database_, analysis->audioHash);
        });
    }
    return analysis;
}

void Salvage::noteHomeless(std::span<const Fact> facts) {
    for (const Fact& fact : facts) {
        losses_.ofUserData.emplace(tableOf(fact.kind).plural);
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
    bool isEachWhole = true;
    const auto readOn = [&] {
        for (Rows rows = database_.query(sql, from); rows.next();) {
            from = std::max(from, rows.integer(0));
            isEachWhole &= succeeds([&] { visit(rows); });
        }
    };
    const bool isWhole = succeeds(readOn);
    while (!isWhole && from < lastId_) {
        ++from;
        if (succeeds(readOn)) {
            break;
        }
    }
    return isWhole && isEachWhole;
}

bool Salvage::isPlace(const KnownFile& file) {
    return folders().contains(file.folder) && !file.path.empty() && !hasZero(file.path);
}

const std::map<SoundId, KnownFile>& Salvage::placesFromIndex() {
    if (!places_) {
        places_.emplace();
        succeeds([this] {
            for (Rows rows = database_.query("SELECT id, folder_id, path FROM main.sound"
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
    Salvage salvage(library.database());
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
