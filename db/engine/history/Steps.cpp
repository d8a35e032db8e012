#include "db/engine/history/Steps.h"

#include "db/engine/history/Editor.h"
#include "db/engine/history/StepEffects.h"

#include <algorithm>
#include <chrono>
#include <cstdio>

namespace sonomorph::db {
namespace {

std::string numberOf(StepId step) {
    return std::to_string(static_cast<std::int64_t>(step));
}

Result<Step> listedStep(Database& database, StepId id) {
    std::optional<Step> step = readStep(database, id);
    if (!step || step->kind == StepKind::Earlier) {
        return Failure{"there is no step " + numberOf(id) + "; the history lists them"};
    }
    return std::move(*step);
}

/// The step that an undo or a redo refers to; for any other step, the step itself.
Result<Step> targetOf(Database& database, const Step& step) {
    std::optional<Step> target = step.targetUid ? readStepByUid(database, *step.targetUid) : step;
    if (!target) {
        return Failure{"the step that " + numberOf(step.id) + " is about was lost with damage"};
    }
    return std::move(*target);
}

PastChange pastChangeOf(const Entry& entry, Step step, std::string path) {
    using State = PastChange::State;
    State state = entry.change.isInEffect ? State::Replaced : State::Undone;
    if (entry.isLast && !entry.isOverruled) {
        state = entry.isPlaced ? State::Holds : State::SetAside;
    }
    return {std::move(step), std::move(path), {entry.fact(), !entry.change.value}, state};
}

Result<Reversal> reverse(Library& library, std::optional<StepId> id, bool undoes) {
    Database& database = library.database();
    Revision revision(database);
    if (!id) {
        id = undoes ? lastStepInEffect(database) : lastUndoInEffect(database);
    }
    if (!id) {
        return Failure{undoes ? "there is nothing to undo" : "there is nothing to redo"};
    }
    const Result<Step> named = listedStep(database, *id);
    const Result<Step> target = named ? targetOf(database, *named) : named;
    if (!target) {
        return target.failure();
    }
    undoes = undoes && named->kind != StepKind::Undo;
    if (target->via && !readStep(database, *target->via).value_or(Step()).isInEffect) {
        return Failure{"step " + numberOf(target->id) + " came with the merge of step " +
                       numberOf(*target->via) + ", which is undone; redo that first"};
    }
    if (target->isInEffect != undoes) {
        return Failure{"step " + numberOf(target->id) +
                       (undoes ? " is undone already" : " is not undone")};
    }
    Step mark = newStep(library, undoes ? StepKind::Undo : StepKind::Redo,
                        (undoes ? "undo: " : "redo: ") + target->what);
    mark.targetUid = target->uid;
    mark.timeUs = std::max(mark.timeUs, lastUndoOrRedoUs(database, target->uid) + 1);
    writeStep(database, mark);
    Reversal reversal{conclude(revision, updateEffects(database, target->kind == StepKind::Merge
                                                                     ? std::nullopt
                                                                     : std::optional(target->id))),
                      *target};
    reversal.applied.step = mark.id;
    return reversal;
}

} // namespace

std::vector<Step> listSteps(Library& library, std::optional<std::size_t> limit) {
    return readSteps(library.database(), limit);
}

Result<std::vector<PastChange>> changesOfStep(Library& library, StepId step, std::size_t limit) {
    Database& database = library.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    const Result<Step> named = listedStep(database, step);
    const Result<Step> target = named ? targetOf(database, *named) : named;
    if (!target) {
        return target.failure();
    }
    std::map<StepId, Step> steps{{target->id, *target}};
    for (Step& brought : stepsBroughtBy(database, target->id)) {
        steps.emplace(brought.id, std::move(brought));
    }
    std::vector<RecordingId> recordings;
    for (const auto& [id, one] : steps) {
        for (const RecordingId recording : recordingsIn(database, id, limit - recordings.size())) {
            recordings.push_back(recording);
        }
    }
    std::vector<PastChange> changes;
    forEachSubject(database, recordings, [&](const Subject& subject) {
        for (const Entry& entry : subject.entries(database)) {
            if (steps.contains(entry.change.step) && entry.change.kind != FactKind::TagName &&
                changes.size() < limit) {
                changes.push_back(
                    pastChangeOf(entry, steps.at(entry.change.step), subject.path(database)));
            }
        }
    });
    return changes;
}

std::vector<PastChange> changesOfSound(Library& library, SoundId sound) {
    Database& database = library.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    const Subject subject{sound};
    std::vector<Entry> entries = subject.entries(database);
    std::ranges::stable_sort(entries, isLater, &Entry::change);
    std::vector<PastChange> changes;
    changes.reserve(entries.size());
    for (const Entry& entry : entries) {
        changes.push_back(pastChangeOf(entry, readStep(database, entry.change.step).value(),
                                       subject.path(database)));
    }
    return changes;
}

Result<Reversal> undoStep(Library& library, std::optional<StepId> step) {
    return reverse(library, step, true);
}

Result<Reversal> redoStep(Library& library, std::optional<StepId> step) {
    return reverse(library, step, false);
}

std::string utcTextOf(std::int64_t sinceEpochUs) {
    using namespace std::chrono;
    const auto time = floor<seconds>(sys_time<microseconds>(microseconds(sinceEpochUs)));
    const year_month_day date(floor<days>(time));
    const hh_mm_ss clock(time - floor<days>(time));
    std::array<char, 64> text{};
    std::snprintf(
        text.data(), text.size(), "%04d-%02u-%02uT%02d:%02d:%02dZ", int{date.year()},
        unsigned{date.month()}, unsigned{date.day()}, static_cast<int>(clock.hours().count()),
        static_cast<int>(clock.minutes().count()), static_cast<int>(clock.seconds().count()));
    return text.data();
}

} // namespace sonomorph::db
