#include "ui/session/Records.h"

#include "core/descriptors/Catalogue.h"

#include <cmath>

namespace sonomorph::ui {
namespace {

enum FocusPurpose { MovingFocus, RefreshingFocus };

constexpr std::size_t maxUndoSteps = 200;

std::shared_ptr<const db::SoundDetails> sharedDetails(db::Library& library, db::SoundId sound) {
    std::optional<db::SoundDetails> details = db::fetchDetails(library, sound);
    return details ? std::make_shared<db::SoundDetails>(std::move(*details)) : nullptr;
}

} // namespace

const analysis::Part& Focus::shownPart() const {
    const analysis::Analysis& analysis = sound->analysis;
    return part == db::wholePart || part > analysis.events.size() ? analysis.whole
                                                                  : analysis.events[part - 1];
}

std::optional<float> Focus::descriptor(std::string_view key) const {
    const std::optional<std::size_t> index = descriptors::findSummaryKey(key);
    const std::vector<float>& values = sound->analysis.descriptors;
    if (!index || *index >= values.size() || std::isnan(values[*index])) {
        return std::nullopt;
    }
    return values[*index];
}

Records::Records(const std::filesystem::path& libraryFile) : thread_(libraryFile) {
    connect(&thread_.jobs(), &JobThread::failed, this, &Records::failed);
}

void Records::fetch(std::vector<db::Hit> hits, std::function<void(const Rows&)> done) {
    thread_.post([hits = std::move(hits), done = std::move(done)](db::Library& library) {
        return [done, rows = db::fetchRows(library, hits)] { done(rows); };
    });
}

void Records::moveFocus(db::Hit hit, bool wantsToHear) {
    thread_.postLatest(MovingFocus, [this, hit, wantsToHear](db::Library& library) {
        return [this, wantsToHear, focus = Focus{sharedDetails(library, hit.sound), hit.part}] {
            focus_ = focus;
            emit focusMoved(focus_, wantsToHear);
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
    thread_.postLatest(RefreshingFocus, [this, id = focus_.sound->sound](db::Library& library) {
        return [this, id, sound = sharedDetails(library, id)] {
            if (!focus_.sound || focus_.sound->sound != id) {
                return;
            }
            const bool isSameAudio =
                sound && sound->analysis.audioHash == focus_.sound->analysis.audioHash;
            focus_.sound = sound;
            if (isSameAudio) {
                emit focusUpdated(focus_);
            } else {
                focus_.part = db::wholePart;
                emit focusMoved(focus_, false);
            }
        };
    });
}

void Records::apply(const QString& title, db::Edit edit) {
    perform(title, [edit = std::move(edit)](db::Library& library) {
        return valueOf(db::applyEdit(library, edit));
    });
}

void Records::perform(const QString& title, Editor editor) {
    thread_.post([this, title, editor = std::move(editor)](db::Library& library) {
        db::Edit inverse = editor(library);
        if (!inverse.empty()) {
            undoable_.push_back({title, std::move(inverse)});
            redoable_.clear();
        }
        if (undoable_.size() > maxUndoSteps) {
            undoable_.erase(undoable_.begin());
        }
        return reportEdit();
    });
}

void Records::undo() {
    takeStep(undoable_, redoable_);
}

void Records::redo() {
    takeStep(redoable_, undoable_);
}

void Records::takeStep(std::vector<Step>& from, std::vector<Step>& to) {
    thread_.post([this, &from, &to](db::Library& library) {
        if (!from.empty()) {
            const Result<db::Edit> inverse = db::applyEdit(library, from.back().edit);
            // A step that no longer applies is dropped, or it would bar the way to earlier ones.
            const QString title = from.back().title;
            from.pop_back();
            if (inverse) {
                to.push_back({title, *inverse});
            } else {
                thread_.jobs().deliver(
                    [this, reason = QString::fromStdString(inverse.failure().reason)] {
                        emit failed(reason);
                    });
            }
        }
        return reportEdit();
    });
}

JobThread::Reply Records::reportEdit() {
    return [this, undoTitle = undoable_.empty() ? QString() : undoable_.back().title,
            redoTitle = redoable_.empty() ? QString() : redoable_.back().title] {
        emit edited(undoTitle, redoTitle);
    };
}

} // namespace sonomorph::ui
