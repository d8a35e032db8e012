#include "db/engine/history/StepEffects.h"

#include "db/engine/history/Placement.h"
#include "db/store/facts/RemovalTables.h"
#include "db/store/sounds/Folders.h"
#include "db/store/sounds/Paths.h"

namespace sonomorph::db {
namespace {

std::optional<Folder> liveFolderAt(Database& database, const std::string& path) {
    for (Folder& folder : listAllFolders(database)) {
        if (!folder.removedBy && textOf(folder.path) == path) {
            return folder;
        }
    }
    return std::nullopt;
}

class EffectMaker {
public:
    EffectMaker(Revision& revision, std::optional<SoundId> lastPurgeable)
        : revision_(revision), database_(revision.database()), lastPurgeable_(lastPurgeable) {}

    /// `redoneUs` is when its step was last undone or redone.
    void make(const FactChange& change, std::int64_t redoneUs) {
        if (change.kind == FactKind::Relocation) {
            relocate(change);
        } else if (change.kind == FactKind::Purge && change.isInEffect) {
            purge(change);
        } else if (change.kind == FactKind::FolderRemoval && change.isInEffect) {
            if (const std::optional<Folder> folder = liveFolderAt(database_, change.name);
                folder && folder->addedUs < std::max(change.clock, redoneUs)) {
                sounds_ += hideFolder(revision_, folder->id, change.step);
            }
        }
    }

    /// A merge hides what it brought when it is undone, and any other step when it is in effect.
    void make(const Step& step) {
        const bool isMerge = step.kind == StepKind::Merge;
        for (const Folder& folder : listAllFolders(database_)) {
            if (isMerge && !step.isInEffect && folder.mergedBy == step.id && !folder.removedBy) {
                sounds_ += hideFolder(revision_, folder.id, step.id);
            }
        }
        if (isMerge != step.isInEffect) {
            return;
        }
        sounds_ += unhideSounds(revision_, step.id);
        for (const Folder& folder : listAllFolders(database_)) {
            if (folder.removedBy == step.id) {
                restoreFolder(revision_, folder.id);
            }
        }
    }

    std::size_t sounds() const { return sounds_; }

private:
    void purge(const FactChange& change) {
        if (!missing_) {
            missing_.emplace();
            for (auto& [sound, path] : missingSounds(database_)) {
                missing_->emplace(std::move(path), sound);
            }
        }
        if (const auto found = missing_->extract(change.name);
            found && found.mapped() <= lastPurgeable_.value_or(found.mapped())) {
            hideSound(revision_, found.mapped(), change.step);
            ++sounds_;
        }
    }

    void relocate(const FactChange& change) {
        const std::string& from = change.isInEffect ? change.name : *change.value;
        const std::string& to = change.isInEffect ? *change.value : change.name;
        if (const std::optional<Folder> folder = liveFolderAt(database_, from)) {
            if (const Result<Folder> moved = moveFolder(revision_, *folder, system::pathOf(to));
                !moved) {
                throw std::runtime_error(moved.failure().reason);
            }
        }
    }

    Revision& revision_;
    Database& database_;
    std::optional<SoundId> lastPurgeable_;
    std::optional<std::map<std::string, SoundId>> missing_;
    std::size_t sounds_ = 0;
};

} // namespace

std::size_t carryOut(Revision& revision, Outcome& outcome, std::span<const StepId> steps,
                     std::optional<SoundId> lastPurgeable) {
    Database& database = revision.database();
    EffectMaker maker(revision, lastPurgeable);
    for (const StepId id : steps) {
        const Step step = readStep(database, id).value();
        const std::int64_t redoneUs = lastUndoOrRedoUs(database, step.uid);
        bool mayHide = step.kind == StepKind::Merge;
        for (const FactChange& change : changesOf(database, id)) {
            outcome.noteChange(change);
            maker.make(change, redoneUs);
            mayHide |= change.kind == FactKind::Purge || change.kind == FactKind::FolderRemoval;
        }
        if (mayHide) {
            maker.make(step);
        }
    }
    return maker.sounds();
}

Applied conclude(Revision& revision, std::span<const StepId> steps) {
    Outcome outcome(revision);
    const std::size_t sounds = carryOut(revision, outcome, steps);
    if (sounds > 0) {
        Placement(revision, outcome).placeStrays();
    }
    outcome.apply();
    Applied applied = outcome.applied();
    applied.changed = sounds > 0 ? sounds : applied.changed;
    revision.commit();
    return applied;
}

} // namespace sonomorph::db
