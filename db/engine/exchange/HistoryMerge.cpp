#include "db/engine/exchange/HistoryMerge.h"

#include "db/engine/history/Placement.h"
#include "db/engine/history/StepEffects.h"
#include "db/store/facts/AlignmentTables.h"
#include "db/store/sounds/Paths.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

/// The steps to pass on to another library: all but merges, local steps, and what an undone merge
/// brought.
std::vector<Step> sharedSteps(const std::vector<Step>& steps) {
    std::set<std::int64_t> local;
    std::set<StepId> undoneMerges;
    for (const Step& step : steps) {
        if (step.kind == StepKind::Merge || step.kind == StepKind::Local) {
            local.insert(step.uid);
        }
        if (step.kind == StepKind::Merge && !step.isInEffect) {
            undoneMerges.insert(step.id);
        }
    }
    std::vector<Step> shared;
    std::ranges::copy_if(steps, std::back_inserter(shared), [&](const Step& step) {
        return !local.contains(step.targetUid.value_or(step.uid)) &&
               !(step.via && undoneMerges.contains(*step.via));
    });
    return shared;
}

class HistoryMerger {
public:
    HistoryMerger(Database& database, FileMerge& files, Step* merge)
        : database_(database), files_(files), merge_(merge), revision_(database),
          outcome_(revision_) {}

    Merged run(const History& theirs) {
        if (files_.hasBroughtFolder()) {
            storeMerge();
        }
        for (const Step& step : merge_ != nullptr ? sharedSteps(theirs.steps) : theirs.steps) {
            addStep(step);
        }
        addChanges(theirs);
        files_.noteSteps(steps_, merge_ != nullptr ? std::optional(merge_->id) : std::nullopt);
        carryOutSteps();

        Placement placement(revision_, outcome_);
        for (const RecordingId recording : moved_) {
            placement.place(readRecording(database_, recording));
        }
        placement.placeStrays();
        outcome_.apply();
        files_.keepAnalysesCurrent();
        if (merge_ != nullptr) {
            forEachSubject(database_, spokenOf_,
                           [this](const Subject& subject) { findConflicts(subject); });
        }
        revision_.commit();
        merged_.applied =
            outcome_.applied(isMergeStored_ ? std::optional(merge_->id) : std::nullopt);
        merged_.steps = newSteps_.size();
        return std::move(merged_);
    }

private:
    void storeMerge() {
        if (merge_ != nullptr && !std::exchange(isMergeStored_, true)) {
            writeStep(database_, *merge_);
        }
    }

    void addStep(Step step) {
        const StepId theirs = step.id;
        const std::optional<Step> known = readStepByUid(database_, step.uid);
        const bool wasTakenBack = known && known->via && merge_ != nullptr &&
                                  !readStep(database_, *known->via).value_or(Step()).isInEffect;
        const auto via = step.via ? steps_.find(*step.via) : steps_.end();
        step = known.value_or(step);
        if (!known || wasTakenBack) {
            storeMerge();
            step.id = known ? known->id : StepId{};
            step.via = via != steps_.end() ? std::optional(via->second) : std::nullopt;
            step.via = merge_ != nullptr ? merge_->id : step.via;
            step.isInEffect = false; // until `updateEffects`
            writeStep(database_, step);
            newSteps_.insert(step.id);
        }
        steps_.emplace(theirs, step.id);
        knownToThem_.insert(step.id);
    }

    void addChanges(const History& theirs) {
        std::map<RecordingId, const Recording*> waiting;
        for (const Recording& recording : theirs.recordings) {
            waiting.emplace(recording.id, &recording);
        }
        std::map<RecordingId, RecordingId> recordings{{libraryItself, libraryItself}};
        for (FactChange change : theirs.changes) {
            if (!steps_.contains(change.step)) {
                continue;
            }
            if (const auto recording = waiting.extract(change.recording)) {
                recordings.emplace(change.recording, addRecording(*recording.mapped()));
            }
            change.step = steps_.at(change.step);
            change.recording = recordings.at(change.recording);
            if (change.kind == FactKind::FolderRemoval || change.kind == FactKind::Purge) {
                change.name = files_.mapped(change.name);
            }
            if (addChange(database_, change) || newSteps_.contains(change.step)) {
                outcome_.noteChange(change);
                spokenOf_.push_back(change.recording);
                news_.emplace(change.recording, change.step);
            }
        }
        // A recovery must copy every row, even a recording that has no changes.
        for (const auto& [id, recording] : waiting) {
            if (merge_ == nullptr) {
                addRecording(*recording);
            }
        }
    }

    RecordingId addRecording(const Recording& theirs) {
        copyAlignments(files_.other().database(), database_, theirs.audioHash);
        const std::optional<Recording> known =
            readRecordingByUid(database_, theirs.audioHash, theirs.uid);
        if (known && known->home && merge_ != nullptr) {
            return known->id;
        }
        Recording recording = files_.translated(revision_, theirs);
        if (!known) {
            insertRecording(database_, recording);
        } else if (recording.home) {
            if (known->sound) {
                outcome_.noteSound(*known->sound, true);
            }
            recording.id = known->id;
            updateRecording(database_, recording);
            showAside(database_, recording.id, {});
        } else {
            return known->id;
        }
        outcome_.noteRecording(recording.id);
        moved_.push_back(recording.id);
        return recording.id;
    }

    // In a recovery, sounds and folders are already hidden and placed, so only facts are updated.
    void carryOutSteps() {
        const std::vector<StepId> changed = updateEffects(database_);
        if (merge_ == nullptr) {
            for (const StepId step : changed) {
                for (const FactChange& change : changesOf(database_, step)) {
                    outcome_.noteChange(change);
                }
            }
            return;
        }
        const std::vector<Folder> before = listAllFolders(database_);
        carryOut(revision_, outcome_, changed, files_.lastOwnSound());
        for (const Folder& folder : listAllFolders(database_)) {
            const auto earlier = std::ranges::find(before, folder.id, &Folder::id);
            if (folder.removedBy && earlier != before.end() && !earlier->removedBy) {
                merged_.removedFolders.push_back(textOf(folder.path));
            }
        }
    }

    bool isNews(const Entry& entry) const {
        return news_.contains({entry.change.recording, entry.change.step});
    }

    /// For each fact, reports the losing side's latest value if it conflicts with the winner's.
    void findConflicts(const Subject& subject) {
        const std::vector<Entry> entries = subject.entries(database_);
        for (const Entry& kept : entries) {
            if (!kept.isLast || kept.isOverruled || kept.change.kind > FactKind::Category) {
                continue;
            }
            const auto nameOf = [](const Entry& entry) {
                return std::tie(entry.change.kind, entry.change.name);
            };
            const Entry* lost = nullptr;
            for (const Entry& other : std::ranges::equal_range(entries, nameOf(kept), {}, nameOf)) {
                if (other.change.isInEffect && isSameFact(kept, other) &&
                    isNews(other) != isNews(kept) &&
                    (lost == nullptr || isLater(other.change, lost->change))) {
                    lost = &other;
                }
            }
            if (lost != nullptr && isWorthTelling(*lost, kept)) {
                merged_.conflicts.push_back({subject.path(database_),
                                             {lost->fact(), !lost->change.value},
                                             {kept.fact(), !kept.change.value}});
            }
        }
    }

    /// It is no conflict if they merely removed or restored a tag whose state they knew.
    bool isWorthTelling(const Entry& lost, const Entry& kept) const {
        const bool isMere = isMark(lost.change.kind) || !lost.change.value;
        const bool differs = isMere || !kept.change.value
                                 ? lost.change.value.has_value() != kept.change.value.has_value()
                                 : lost.fact().value != kept.fact().value;
        return differs && (!isMere || isNews(lost) || !knownToThem_.contains(lost.change.step));
    }

    Database& database_;
    FileMerge& files_;
    Step* merge_;
    bool isMergeStored_ = false;
    Revision revision_;
    Outcome outcome_;
    std::map<StepId, StepId> steps_; ///< from theirs to ours
    std::set<StepId> knownToThem_;
    std::set<StepId> newSteps_;
    std::set<std::pair<RecordingId, StepId>> news_;
    std::vector<RecordingId> spokenOf_;
    std::vector<RecordingId> moved_;
    Merged merged_;
};

} // namespace

Merged mergeHistory(Database& database, const History& theirs, FileMerge& files, Step* merge) {
    return HistoryMerger(database, files, merge).run(theirs);
}

} // namespace sonomorph::db
