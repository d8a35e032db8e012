#include "ui/session/Records.h"

#include "core/analysis/descriptors/Catalogue.h"
#include "ui/session/ConflictLines.h"
#include "ui/style/Wording.h"

#include <cmath>

namespace sonomorph::ui {
namespace {

enum FocusPurpose { MovingFocus, RefreshingFocus };

std::shared_ptr<const db::SoundDetails> sharedDetails(db::Engine& library, db::SoundId sound) {
    std::optional<db::SoundDetails> details = library.read(db::fetchDetails, sound);
    return details ? std::make_shared<db::SoundDetails>(std::move(*details)) : nullptr;
}

QString importOutcome(const db::AnnotationImport& import) {
    QString outcome = Records::tr("Rows imported: %1.").arg(countText(import.rows));
    if (import.unknown > 0) {
        outcome +=
            ' ' + Records::tr("Not in this library: %1, such as %2.")
                      .arg(soundCountText(import.unknown), toQString(import.unknownPaths.front()));
    }
    if (import.setAside > 0) {
        outcome += ' ' + Records::tr("Set aside, since no file has their audio: %1.")
                             .arg(countText(import.setAside));
    }
    if (!import.warning.empty()) {
        outcome += ' ' + capitalised(toQString(import.warning)) + '.';
    }
    return outcome;
}

} // namespace

const analysis::Part& Focus::shownPart() const {
    const analysis::Analysis& analysis = sound->analysis;
    return part == db::wholePart || part > analysis.events.size() ? analysis.whole
                                                                  : analysis.events[part - 1];
}

std::size_t Focus::channelCount() const {
    return std::max(sound->splitFiles.size(),
                    static_cast<std::size_t>(sound->analysis.format.channels));
}

db::Annotations Focus::annotations() const {
    if (!hit().isAlone) {
        return sound->annotations;
    }
    const auto found = sound->eventAnnotations.find(part);
    return found != sound->eventAnnotations.end() ? found->second : db::Annotations();
}

std::optional<float> Focus::descriptor(std::string_view key) const {
    const std::optional<std::size_t> index = descriptors::findSummaryKey(key);
    const std::vector<float>& values = sound->analysis.descriptors;
    if (!index || *index >= values.size() || std::isnan(values[*index])) {
        return std::nullopt;
    }
    return values[*index];
}

Records::Records(LibraryFile& file) : pages_(file), details_(file), edits_(file) {
    for (LibraryThread* thread : {&pages_, &details_, &edits_}) {
        connect(thread, &JobThread::failed, this, &Records::failed);
    }
}

void Records::fetch(std::vector<db::Hit> hits, std::function<void(const Rows&)> done) {
    pages_.postDispensable([hits = std::move(hits), done = std::move(done)](db::Engine& library) {
        return [done, rows = library.read(db::fetchRows, hits)] { done(rows); };
    });
}

void Records::fetchClips(std::vector<db::Hit> hits, std::string collection,
                         std::function<void(const db::ClipChoice&)> done) {
    pages_.postDispensable([this, hits = std::move(hits), collection = std::move(collection),
                            done = std::move(done)](db::Engine& library) {
        db::ClipChoice choice =
            collection.empty()
                ? library.read(db::clipsOf, hits, true)
                : library.read(db::clipsIn, collection, true).value_or(db::ClipChoice());
        choice.softensCuts = true;
        choice.refresh(pages_.closing());
        return [done, choice = std::move(choice)] { done(choice); };
    });
}

void Records::moveFocus(db::Hit hit, bool wantsToPlay) {
    details_.postLatest(MovingFocus, [this, hit, wantsToPlay](db::Engine& library) {
        return [this, wantsToPlay,
                focus = Focus{sharedDetails(library, hit.sound), hit.part, hit.isAlone}] {
            focus_ = focus;
            emit focusMoved(focus_, wantsToPlay);
        };
    });
}

void Records::focusPart(db::PartNumber part) {
    focus_.part = part;
    emit focusUpdated(focus_);
}

void Records::refreshFocus() {
    if (!focus_.sound) {
        return;
    }
    details_.postLatest(RefreshingFocus, [this, id = focus_.sound->sound](db::Engine& library) {
        return [this, id, sound = sharedDetails(library, id)] {
            if (!focus_.sound || focus_.sound->sound != id) {
                return;
            }
            const bool isSameAudio =
                sound && sound->analysis.audioHash == focus_.sound->analysis.audioHash;
            focus_.sound = sound;
            if (isSameAudio) {
                const std::size_t events = sound->analysis.events.size();
                focus_.part = events > 1 && focus_.part <= events ? focus_.part : db::wholePart;
                emit focusUpdated(focus_);
            } else {
                focus_.part = db::wholePart;
                emit focusMoved(focus_, false);
            }
        };
    });
}

void Records::apply(const QString& title, db::Edit edit) {
    perform(title, [edit = std::move(edit)](db::Engine& /*library*/) { return edit; });
}

void Records::perform(const QString& title, EditMaker makeEdit) {
    takeNewStep(title, [this, makeEdit = std::move(makeEdit)](db::Engine& library) {
        return orFail(
            library.apply(makeEdit(library), db::Engine::SplitFiles::Together, edits_.closing()));
    });
}

void Records::takeNewStep(const QString& title, std::function<db::Applied(db::Engine&)> step) {
    edits_.post([this, title, step = std::move(step)](db::Engine& library) {
        const db::Applied applied = step(library);
        reportSplitting(applied);
        if (applied.step) {
            addStep(title, *applied.step);
        }
        return reportEdit();
    });
}

void Records::setTags(const std::vector<db::Hit>& hits, const std::string& text, bool present) {
    perform(present ? tr("tagging") : tr("removing a tag"), [=](db::Engine& library) {
        db::Edit edit;
        for (const std::string& tag : library.read(db::tagsMeantBy, text)) {
            for (const db::Hit& hit : hits) {
                edit.emplace_back(db::SetTag{hit.sound, tag, present, hit.editedPart()});
            }
        }
        return edit;
    });
}

void Records::importTable(const std::filesystem::path& file, bool overwrites) {
    takeNewStep(tr("import"), [this, file, overwrites](db::Engine& library) {
        const auto tell = [this](const QString& text) {
            edits_.deliver([this, text] { emit reported(text); });
        };
        const auto showProgress = [&](bool isWriting, std::size_t rows,
                                      std::optional<double> /*share*/) {
            tell((isWriting ? tr("Importing row %1…") : tr("Checking row %1…"))
                     .arg(countText(rows)));
        };
        db::AnnotationImport import = orFail(library.importAnnotations(
            file,
            {.overwrites = overwrites, .onProgress = showProgress, .stop = edits_.closing()}));
        tell(importOutcome(import));
        if (!import.conflicts.empty() && !overwrites) {
            edits_.deliver(
                [this, file,
                 lines = conflictLines(import.conflicts, import.outdated + import.replaced),
                 outdated = import.outdated] { emit importConflicted(file, lines, outdated); });
        }
        return std::move(import.applied);
    });
}

void Records::noteStep(const QString& title, const db::Applied& applied) {
    edits_.post([this, title, step = applied.step.value()](db::Engine& /*library*/) {
        addStep(title, step);
        return reportEdit();
    });
}

void Records::reverse(const db::Step& step) {
    edits_.post([this, step](db::Engine& library) {
        reportSplitting(orFail(step.isInEffect ? library.undo(step.id, edits_.closing())
                                               : library.redo(step.id, edits_.closing()))
                            .applied);
        for (std::vector<Step>* steps : {&undoable_, &redoable_}) {
            std::erase_if(*steps, [&step](const Step& own) { return own.id == step.id; });
        }
        (step.isInEffect ? redoable_ : undoable_).push_back({tr("that step"), step.id});
        return reportEdit();
    });
}

void Records::undo() {
    takeStep(undoable_, redoable_);
}

void Records::redo() {
    takeStep(redoable_, undoable_);
}

void Records::addStep(const QString& title, db::StepId step) {
    undoable_.push_back({title, step});
    redoable_.clear();
}

void Records::takeStep(std::vector<Step>& from, std::vector<Step>& to) {
    edits_.post([this, &from, &to](db::Engine& library) {
        if (!from.empty()) {
            const Step step = from.back();
            const Result<db::Reversal> reversal = &from == &undoable_
                                                      ? library.undo(step.id, edits_.closing())
                                                      : library.redo(step.id, edits_.closing());
            // One that was undone elsewhere is dropped, or it would bar the way to earlier ones.
            from.pop_back();
            if (reversal) {
                reportSplitting(reversal->applied);
                to.push_back(step);
            } else {
                edits_.deliver(
                    [this, reason = toQString(reversal.failure().reason)] { emit failed(reason); });
            }
        }
        return reportEdit();
    });
}

void Records::reportSplitting(const db::Applied& applied) {
    if (!applied.resplit.empty()) {
        const QString outcome =
            applied.leftToScan == 0
                ? tr("Split as you said.")
                : tr("The file is out of reach or has changed; the next scan that reads it "
                     "splits it as you said.");
        edits_.deliver([this, outcome] { emit reported(outcome); });
    }
}

JobThread::Reply Records::reportEdit() {
    return [this, undoTitle = undoable_.empty() ? QString() : undoable_.back().title,
            redoTitle = redoable_.empty() ? QString() : redoable_.back().title] {
        emit edited(undoTitle, redoTitle);
    };
}

} // namespace sonomorph::ui
