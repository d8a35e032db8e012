#include "ui/window/Collector.h"

#include "ui/style/Controls.h"
#include "ui/style/Dialogs.h"
#include "ui/style/Icons.h"
#include "ui/style/Wording.h"

#include <QMenu>
#include <QToolButton>

namespace sonomorph::ui {
namespace {

const db::NameCount* findCollection(const std::vector<db::NameCount>& collections,
                                    const std::string& name) {
    const auto found = std::ranges::find(collections, name, &db::NameCount::name);
    return found == collections.end() ? nullptr : &*found;
}

/// An unused default name, so that a collection can be started without typing.
QString freeCollectionName(const std::vector<db::NameCount>& collections) {
    QString name = Collector::tr("Cue list");
    for (int number = 2; findCollection(collections, name.toStdString()) != nullptr; ++number) {
        name = Collector::tr("Cue list %1").arg(number);
    }
    return name;
}

} // namespace

Collector::Collector(Search& search, Records& records, Targets targets, QWidget* window)
    : QObject(window), search_(search), records_(records), targets_(std::move(targets)),
      window_(window), menu_(new QMenu(window)) {
    addCommand(*menu_, "collect", tr("Add to a collection…"), Qt::Key_C,
               [this] { askForCollection(); });
    addCommand(*menu_, "collectAgain", tr("Add to the current collection, or take out"), Qt::Key_V,
               [this] { toggle(targets_()); });
    show_ = addCommand(*menu_, "showCollection", tr("Show the current collection"), tr("Shift+V"),
                       [this] { search_.showCollection(current_); });
    QAction* takeOut =
        addCommand(*menu_, "uncollect", tr("Take out of the collection shown"), tr("Shift+C"),
                   [this] { setMembership(targets_(), search_.query().collection, false); });
    show_->setEnabled(false);
    takeOut->setEnabled(false);
    connect(&search_, &Search::queryChanged, this,
            [takeOut](const db::Query& query) { takeOut->setEnabled(!query.collection.empty()); });
}

QList<QAction*> Collector::commands() const {
    return menu_->actions();
}

QWidget* Collector::makeButton() {
    QToolButton* button = flatButton({});
    button->setObjectName("currentCollection");
    button->setAccessibleName(tr("Current collection"));
    button->setToolTip(button->accessibleName());
    button->setIcon(actionIcon("collection"));
    button->setIconSize({13, 13});
    button->setPopupMode(QToolButton::InstantPopup);
    button->setMenu(new QMenu(button));
    connect(button->menu(), &QMenu::aboutToShow, this,
            [this, button] { fillButtonMenu(*button->menu()); });
    connect(this, &Collector::changed, button, [this, button] {
        const db::NameCount* collection = findCollection(collections_, current_);
        const QString name =
            button->fontMetrics().elidedText(toQString(current_), Qt::ElideRight, 180);
        button->setText(tr("%1 (%2) ▾")
                            .arg(plainCaption(name),
                                 countText(collection != nullptr ? collection->sounds : 0)));
        button->setVisible(!current_.empty());
    });
    return button;
}

void Collector::setCurrent(const std::string& name) {
    current_ = name;
    show_->setEnabled(!name.empty());
    emit changed();
}

void Collector::askForCollection() {
    askThenAdd(targets_());
}

void Collector::toggle(const std::vector<db::Hit>& hits) {
    if (current_.empty()) {
        askThenAdd(hits);
    } else {
        setMembership(hits, current_, std::nullopt);
    }
}

/// Keeps the current collection when it is renamed, and clears it when it is deleted.
void Collector::showOverview(const Overview& overview) {
    const std::vector<db::NameCount> before = std::exchange(collections_, overview.collections);
    std::string name = current_;
    if (findCollection(before, name) != nullptr && findCollection(collections_, name) == nullptr) {
        const auto arrived =
            std::ranges::find_if(collections_, [&before](const db::NameCount& each) {
                return findCollection(before, each.name) == nullptr;
            });
        name = arrived != collections_.end() ? arrived->name : "";
    }
    setCurrent(name);
}

void Collector::askThenAdd(const std::vector<db::Hit>& hits) {
    if (hits.empty()) {
        return;
    }
    askForName(
        window_, tr("Add %1 to the collection").arg(soundCountText(hits.size())),
        namesOf(collections_),
        [this, hits](const std::string& name) {
            setCurrent(name);
            setMembership(hits, name, true);
        },
        current_.empty() ? freeCollectionName(collections_) : toQString(current_));
}

void Collector::setMembership(const std::vector<db::Hit>& hits, const std::string& name,
                              std::optional<bool> isMember) {
    const QString title =
        isMember.value_or(true) ? tr("collecting") : tr("taking out of a collection");
    records_.perform(title, [hits, name, isMember](db::Engine& library) {
        const auto isOutside = [&](const db::Hit& hit) {
            return std::ranges::count(
                       library.read(db::annotationsOf, hit.sound, hit.editedPart()).collections,
                       name) == 0;
        };
        const bool present = isMember ? *isMember : std::ranges::any_of(hits, isOutside);
        db::Edit edit;
        for (const db::Hit& hit : hits) {
            edit.emplace_back(db::SetMembership{hit.sound, name, present, hit.editedPart()});
        }
        return edit;
    });
}

void Collector::fillButtonMenu(QMenu& menu) {
    menu.clear();
    menu.addAction(show_);
    menu.addAction(tr("Render it…"), this, [this] { emit renderWanted(current_); });
    menu.addSeparator();
    for (const db::NameCount& collection : collections_) {
        QAction* action = menu.addAction(plainCaption(toQString(collection.name)), this,
                                         [this, name = collection.name] { setCurrent(name); });
        action->setCheckable(true);
        action->setChecked(collection.name == current_);
    }
    menu.addAction(tr("New collection…"), this, [this] {
        askForName(
            window_, tr("New collection"), {},
            [this](const std::string& name) {
                setCurrent(name);
                records_.apply(tr("new collection"), {db::SetCollection{name, true}});
            },
            freeCollectionName(collections_));
    });
}

} // namespace sonomorph::ui
