#include "ui/window/SoundMenu.h"

#include "ui/style/Controls.h"
#include "ui/style/Dialogs.h"
#include "ui/style/Wording.h"
#include "ui/window/MetadataDialog.h"

namespace sonomorph::ui {
namespace {

constexpr std::size_t mostExamples = 20;

std::vector<db::Example> examplesOf(const std::vector<db::SoundRow>& rows) {
    std::vector<db::Example> examples;
    examples.reserve(rows.size());
    for (const db::SoundRow& row : rows) {
        examples.push_back({.path = row.path, .part = row.hit.part});
    }
    return examples;
}

} // namespace

SoundMenu::SoundMenu(Search& search, Records& records, Selection selection, QWidget* parent)
    : QMenu(tr("S&ound"), parent), search_(search), records_(records),
      selection_(std::move(selection)) {
    addLikeness();
    addSeparator();
    addAnnotations();
    beforeUndo_ = addSeparator();
    addUndo();
}

void SoundMenu::addGroup(const QList<QAction*>& commands) {
    insertSeparator(beforeUndo_);
    insertActions(beforeUndo_, commands);
}

void SoundMenu::askForMetadata() {
    constexpr std::size_t mostCompared = 2000;
    const std::vector<db::Hit> hits = targets();
    if (hits.empty()) {
        return;
    }
    const auto apply = [this, hits](const MetadataDialog::Values& values, bool reverts) {
        records_.perform(tr("editing metadata"), [=](db::Engine& /*library*/) {
            db::Edit edit;
            for (const db::Hit& hit : hits) {
                if (reverts) {
                    edit.emplace_back(db::RevertMetadata{hit.sound});
                }
                for (const auto& [field, value] : values) {
                    edit.emplace_back(db::SetMetadata{hit.sound, field, value});
                }
            }
            return edit;
        });
    };
    records_.fetch(hits.size() > mostCompared ? std::vector<db::Hit>() : hits,
                   [this, apply, count = hits.size()](const Records::Rows& rows) {
                       auto* dialog = new MetadataDialog(count, rows, parentWidget());
                       dialog->setAttribute(Qt::WA_DeleteOnClose);
                       connect(dialog, &MetadataDialog::edited, this, apply);
                       dialog->open();
                   });
}

void SoundMenu::showOverview(const Overview& overview) {
    tags_ = namesOf(overview.tags);
}

void SoundMenu::addUndo() {
    Records& records = records_;
    QAction* undo =
        addCommand(*this, "undo", tr("Undo"), QKeySequence::Undo, [&records] { records.undo(); });
    QAction* redo =
        addCommand(*this, "redo", tr("Redo"), tr("Ctrl+Shift+Z"), [&records] { records.redo(); });
    const auto retitle = [undo, redo](const QString& undoTitle, const QString& redoTitle) {
        undo->setText(tr("Undo %1").arg(undoTitle).trimmed());
        undo->setEnabled(!undoTitle.isEmpty());
        redo->setText(tr("Redo %1").arg(redoTitle).trimmed());
        redo->setEnabled(!redoTitle.isEmpty());
    };
    connect(&records, &Records::edited, this, retitle);
    retitle({}, {});
}

void SoundMenu::addLikeness() {
    addCommand(*this, "findSimilar", tr("Find similar"), Qt::Key_S, [this] {
        withRows(mostExamples, [this](const std::vector<db::SoundRow>& rows) {
            search_.findLike(examplesOf(rows));
        });
    });
    addCommand(*this, "moreLike", tr("More like this"), Qt::Key_M, [this] {
        withRows(mostExamples, [this](const std::vector<db::SoundRow>& rows) {
            search_.findLike(examplesOf(rows), true);
        });
    });
    addCommand(*this, "lessLike", tr("Less like this"), tr("Shift+M"), [this] {
        withRows(mostExamples, [this](const std::vector<db::SoundRow>& rows) {
            search_.findUnlike(examplesOf(rows));
        });
    });
}

void SoundMenu::addAnnotations() {
    addCommand(*this, "favourite", tr("Favourite, or not"), Qt::Key_F, [this] {
        const std::vector<db::Hit> hits = targets();
        records_.perform(tr("favourite"), [hits](db::Engine& library) {
            const bool favourite = std::ranges::any_of(hits, [&library](const db::Hit& hit) {
                return !library.read(db::annotationsOf, hit.sound, hit.editedPart()).favourite;
            });
            db::Edit edit;
            for (const db::Hit& hit : hits) {
                edit.emplace_back(db::SetFavourite{hit.sound, favourite, hit.editedPart()});
            }
            return edit;
        });
    });
    QMenu* ratings = addMenu(tr("Rating"));
    for (int stars = 0; stars <= db::maxRating; ++stars) {
        addCommand(*ratings, "rate:" + QString::number(stars),
                   stars == 0 ? tr("None") : QString(stars, u'★'), Qt::Key_0 + stars,
                   [this, stars] { rate(stars); });
    }
    const auto askForTag = [this](bool present) {
        const std::vector<db::Hit> hits = targets();
        if (hits.empty()) {
            return;
        }
        askForName(parentWidget(),
                   (present ? tr("Tag for %1") : tr("Tag to remove from %1"))
                       .arg(soundCountText(hits.size())),
                   tags_, [this, hits, present](const std::string& tag) {
                       records_.setTags(hits, tag, present);
                   });
    };
    addCommand(*this, "addTag", tr("Add a tag…"), Qt::Key_T, [askForTag] { askForTag(true); });
    addCommand(*this, "removeTag", tr("Remove a tag…"), tr("Shift+T"),
               [askForTag] { askForTag(false); });
    addCommand(*this, "editMetadata", tr("Edit metadata…"), Qt::Key_E,
               [this] { askForMetadata(); });
}

std::vector<db::Hit> SoundMenu::targets() const {
    std::vector<db::Hit> hits = selection_();
    const Focus& focus = records_.focus();
    if (hits.empty() && focus.sound) {
        hits.push_back(focus.hit());
    }
    return hits;
}

void SoundMenu::withRows(std::size_t most,
                         const std::function<void(const std::vector<db::SoundRow>&)>& use) {
    std::vector<db::Hit> hits = targets();
    if (hits.size() > most) {
        emit failed(tr("Select at most %1 for that.").arg(soundCountText(most)));
        return;
    }
    records_.fetch(std::move(hits), [use](const Records::Rows& fetched) {
        std::vector<db::SoundRow> rows;
        for (const std::optional<db::SoundRow>& row : fetched) {
            if (row) {
                rows.push_back(*row);
            }
        }
        if (!rows.empty()) {
            use(rows);
        }
    });
}

/// The edit is built off the UI thread, as it may hold a million changes.
void SoundMenu::rate(int stars) {
    records_.perform(tr("rating"), [hits = targets(), stars](db::Engine& /*library*/) {
        db::Edit edit;
        for (const db::Hit& hit : hits) {
            edit.emplace_back(db::SetRating{hit.sound, stars, hit.editedPart()});
        }
        return edit;
    });
}

} // namespace sonomorph::ui
