#include "db/engine/recovery/Rebuild.h"

#include "db/engine/exchange/HistoryMerge.h"
#include "db/engine/history/Editor.h"
#include "db/store/file/BackupFile.h"
#include "db/store/sounds/GroupDuplicates.h"
#include "db/store/sounds/Status.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

constexpr std::array<std::string_view, 9> analysisTables{
    "analysis", "part",   "vector",      "descriptor_key", "descriptor_values",
    "metadata", "marker", "fingerprint", "level_track"};

/// A library that a recovery reads.
struct Source {
    Source(Library& rebuilt, Library& own)
        : salvage(own.database()), history(salvage.history()),
          files(rebuilt.database(), salvage, history, {}, FileMerge::Mode::Rebuild),
          hasHistory(formatOf(own.database()) >= historyFormat) {
        succeeds([&] { mark = markOf(own.database()); });
    }

    Salvage salvage;
    History history;
    FileMerge files;
    bool hasHistory;
    std::optional<LibraryMark> mark;
};

/// Blanks the spelling of labels, which belongs to the library and not to a sound's fact.
std::set<Fact> comparable(std::span<const Fact> facts) {
    std::set<Fact> all;
    for (Fact fact : facts) {
        fact.value = isMark(fact.kind) && isOfRecording(fact.kind) ? "" : fact.value;
        all.insert(std::move(fact));
    }
    return all;
}

std::vector<Fact> allShown(Database& database, SoundId sound) {
    std::vector<Fact> facts;
    for (const FactTable& table : factTables()) {
        if (!table.table.empty() && isOfRecording(table.kind) == (sound != SoundId{})) {
            std::ranges::move(shownFacts(database, sound, table.kind), std::back_inserter(facts));
        }
    }
    return facts;
}

/// Edits one of our sounds, or the library itself, to match the damaged library's fact tables. A
/// fact that they lack is removed only if its table was read in full.
void catchUp(Editor& editor, Database& database, Salvage& damaged, SoundId ours,
             std::span<const Fact> theirs) {
    const auto slotOf = [&](const Fact& fact) {
        return ours == SoundId{} ? editor.slotOf(fact.kind, fact.name) : editor.slotOf(ours, fact);
    };
    const std::vector<Fact> shown = allShown(database, ours);
    const std::set<Fact> wanted = comparable(theirs);
    const std::set<Fact> there = comparable(shown);
    for (const Fact& fact : shown) {
        if (!damaged.lacks(fact.kind) && !wanted.contains(*comparable({&fact, 1}).begin())) {
            editor.set(slotOf(fact), std::nullopt);
        }
    }
    for (const Fact& fact : theirs) {
        if (!there.contains(*comparable({&fact, 1}).begin())) {
            const FactSlot slot = slotOf(fact);
            ours == SoundId{} ? editor.write(slot.fresh.change, fact.value, slot.entries)
                              : void(editor.set(slot, fact.value));
        }
    }
}

void catchUpWithTables(Library& library, Source& damaged) {
    Database& database = library.database();
    Revision revision(database);
    Step step = newStep(library, StepKind::Ordinary, "restore what the damaged history had lost");
    Editor editor(revision, step, step.timeUs);
    const std::map<SoundId, std::vector<Fact>>& facts = damaged.salvage.facts();
    std::vector<SoundId> sounds = damaged.salvage.sounds();
    sounds.emplace_back();
    std::set<SoundId> found;
    for (const SoundId sound : sounds) {
        if (const std::optional<SoundId> ours =
                sound == SoundId{} ? sound : damaged.files.soundAtPathOf(sound)) {
            catchUp(editor, database, damaged.salvage, *ours,
                    facts.contains(sound) ? facts.at(sound) : std::span<const Fact>());
            found.insert(sound);
        }
    }
    for (const auto& [sound, own] : facts) {
        if (!found.contains(sound)) {
            damaged.salvage.noteHomeless(own);
        }
    }
    editor.flush();
    damaged.files.keepAnalysesCurrent();
    revision.commit();
}

/// Old formats have no checksums, so a damaged table cannot be trusted. A backup of the same
/// revision is used instead; an older backup only adds to the damaged tables.
void weighEarlierFormats(Source& damaged, Source& backup) {
    const bool isCurrent = damaged.mark && damaged.mark == backup.mark;
    std::erase_if((isCurrent ? damaged : backup).history.changes, [&](const FactChange& change) {
        return isCurrent || !damaged.salvage.lacks(change.kind);
    });
    damaged.history.isWhole = isCurrent;
}

bool lacksFiles(Source& damaged) {
    Salvage& salvage = damaged.salvage;
    salvage.folders();
    return !salvage.isIntact("sound") || !salvage.isIntact("folder") ||
           salvage.losses().ofUserData.contains(std::string(lostFolders));
}

/// Returns whether the history is complete.
bool restoreHistory(Library& library, Source& damaged, Source* backup) {
    Database& database = library.database();
    if (backup != nullptr && !damaged.hasHistory) {
        weighEarlierFormats(damaged, *backup);
    }
    if (backup != nullptr && !(damaged.hasHistory && damaged.history.isWhole)) {
        mergeHistory(database, backup->history, backup->files, nullptr);
    }
    mergeHistory(database, damaged.history, damaged.files, nullptr);
    return damaged.history.isWhole ||
           (damaged.hasHistory && backup != nullptr && backup->hasHistory && damaged.mark &&
            backup->mark && damaged.mark->libraryId == backup->mark->libraryId &&
            damaged.history.rowCount > 0U && historyRowCount(database) == damaged.history.rowCount);
}

void restore(Library& library, Source& damaged, Source* backup, Recovery& recovery) {
    Database& database = library.database();
    Salvage& salvage = damaged.salvage;
    damaged.files.run();
    const bool takesFiles = backup != nullptr && lacksFiles(damaged);
    if (takesFiles) {
        backup->files.run();
    }
    const bool isComplete = restoreHistory(library, damaged, backup);
    salvage.facts();
    if (!isComplete && damaged.hasHistory) {
        catchUpWithTables(library, damaged);
        salvage.tryUserData(lostAside, [&] {
            if (!salvage.isIntact("aside") ||
                countAside(salvage.database()) > countAside(database)) {
                salvage.database().throwDamaged();
            }
        });
    }
    if (!std::ranges::all_of(analysisTables,
                             [&](std::string_view table) { return salvage.isIntact(table); })) {
        Revision revision(database);
        markAllOutdated(database); // there is no telling which sounds lost a row
        revision.commit();
    }
    recovery.unreadable = salvage.losses();
    recovery.lost = isComplete ? std::set<std::string>() : recovery.unreadable.ofUserData;
    if (const std::string folders(lostFolders); recovery.unreadable.ofUserData.contains(folders)) {
        recovery.lost.erase(folders);
        if (!takesFiles || damaged.mark != backup->mark) {
            recovery.lost.insert(folders);
        }
    }
}

} // namespace

bool isWholeAndTrue(Library& library) {
    Database& database = library.database();
    bool isTrue = false;
    succeeds([&] {
        Salvage salvage(database);
        markOf(database);
        std::map<SoundId, std::vector<Fact>> shown = salvage.facts();
        isTrue = checkIntegrity(library).empty() && salvage.losses().empty();
        // Skip backups: they lack the events that place facts, and only their history is read.
        if (!isTrue || formatOf(database) < historyFormat || isBackup(database)) {
            return;
        }
        shown.erase(SoundId{});
        for (const SoundId sound : soundsWithRecordings(database)) {
            std::vector<Fact> held;
            for (const Entry& entry : Subject{sound}.entries(database)) {
                if (entry.holds() && entry.isPlaced) {
                    held.push_back(entry.fact());
                }
            }
            isTrue = isTrue && comparable(held) == comparable(shown[sound]);
            shown.erase(sound);
        }
        isTrue = isTrue && shown.empty();
    });
    return isTrue;
}

void rebuild(Library& library, Library* damaged, const std::vector<Backup>& backups,
             Recovery& recovery) {
    std::optional<Source> own;
    if (damaged != nullptr) {
        own.emplace(library, *damaged);
    }
    std::optional<Library> backupFile;
    std::optional<Source> backup;
    for (auto next = backups.begin(); next != backups.end() && !recovery.backup &&
                                      (!own || !own->history.isWhole || lacksFiles(*own));
         ++next) {
        if (Result<Library> file = Library::open(next->file, Library::Use::Salvage);
            file && isWholeAndTrue(*file)) {
            backup.emplace(library, backupFile.emplace(std::move(*file)));
            recovery.backup = *next;
        }
    }
    if (own) {
        restore(library, *own, backup ? &*backup : nullptr, recovery);
    } else {
        recovery.unreadable = {{"all of your data"}, {"all analyses"}};
        recovery.isBackupAlone = backup.has_value();
        recovery.lost = backup ? std::set<std::string>() : recovery.unreadable.ofUserData;
        if (backup) {
            backup->files.run();
            mergeHistory(library.database(), backup->history, backup->files, nullptr);
        }
    }
    groupDuplicates(library.database());
    // Keeps the library's id, so that its series of backups continues.
    std::optional<LibraryMark> mark = own ? own->mark : std::nullopt;
    mark = !mark && backup ? backup->mark : mark;
    if (mark && mark->libraryId != 0 && !recovery.hasLostUserData()) {
        setMark(library.database(), mark->libraryId, mark->revision + 1);
    }
}

} // namespace sonomorph::db
