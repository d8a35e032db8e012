#include "ui/window/SearchBar.h"

#include "db/search/ShapeWords.h"
#include "ui/style/Controls.h"
#include "ui/style/Dialogs.h"
#include "ui/style/Icons.h"
#include "ui/style/Wording.h"
#include "ui/window/FieldCompleter.h"

#include <QActionGroup>
#include <QBoxLayout>
#include <QKeyEvent>
#include <QLineEdit>
#include <QMenu>
#include <QToolButton>

namespace sonomorph::ui {

SearchBar::SearchBar(Search& search, QWidget* parent)
    : QWidget(parent), search_(search), box_(new QLineEdit), menu_(new QMenu(tr("&Search"), this)) {
    box_->setObjectName("searchBox");
    box_->setAccessibleName(tr("Search text"));
    box_->setToolTip(
        tr("A space is “and”, a comma “or”, a minus “not”; quotes make a phrase.\n"
           "category:doors looks in one field; channels:2 and rate:96k test the format."));
    box_->installEventFilter(this);

    addCommand(*menu_, "find", tr("Go to the search box"), tr("Ctrl+F"), [this] {
        hasStepped_ = false;
        box_->setFocus();
        box_->selectAll();
    });
    auto* completer = new FieldCompleter(*box_, search);
    addCommand(*menu_, "completeField", tr("Complete a field"), tr("Ctrl+Space"),
               [this, completer] {
                   box_->setFocus();
                   completer->showAll();
               });
    QAction* byShape =
        addCommand(*menu_, "useShapes", tr("Turn words into icons"), tr("Ctrl+Return"), [&search] {
            search.setQuery(db::withShapes(search.query(), db::shapeWordsIn(search.query().text)));
        });
    byShape->setShortcuts({tr("Ctrl+Return"), tr("Ctrl+Enter")});
    byShape->setEnabled(false);
    connect(&search, &Search::queryChanged, byShape, [byShape](const db::Query& query) {
        byShape->setEnabled(!db::shapeWordsIn(query.text).empty());
    });
    addCommand(*menu_, "likeFile", tr("Find sounds like a file…"), tr("Ctrl+E"), [this] {
        askForFile(
            this, tr("Find sounds like a file"), {},
            [this](const std::filesystem::path& file) { search_.findLike({{.path = file}}); });
    });
    addCommand(*menu_, "clearQuery", tr("Clear the query"), tr("Ctrl+L"),
               [&search] { search.setQuery(cleared(search.query())); });
    menu_->addSeparator();
    QAction* back =
        addCommand(*menu_, "back", tr("Back"), tr("Alt+Left"), [&search] { search.goBack(); });
    QAction* forward = addCommand(*menu_, "forward", tr("Forward"), tr("Alt+Right"),
                                  [&search] { search.goForward(); });
    QAction* save = addCommand(*menu_, "saveSearch", tr("Save this search…"), tr("Ctrl+S"), [this] {
        askForName(this, tr("Name of the search"), {},
                   [this](const std::string& name) { emit saveWanted(name, search_.query()); });
    });
    back->setIcon(actionIcon("back"));
    forward->setIcon(actionIcon("forward"));
    save->setIcon(actionIcon("bookmark"));
    menu_->addSeparator();
    addOptions();

    auto* line = new QHBoxLayout(this);
    line->setContentsMargins({});
    line->setSpacing(3);
    line->addWidget(actionButton(back));
    line->addWidget(actionButton(forward));
    line->addWidget(box_, 1);
    line->addWidget(actionButton(save));

    connect(box_, &QLineEdit::textChanged, this, [&search](const QString& text) {
        search.edit([&text](db::Query& query) { query.text = text.toStdString(); });
    });
    connect(&search, &Search::queryChanged, this, [this, back, forward](const db::Query& query) {
        if (box_->text() != toQString(query.text)) {
            const QSignalBlocker quiet(box_);
            box_->setText(toQString(query.text));
        }
        back->setEnabled(search_.history().canGoBack());
        forward->setEnabled(search_.history().canGoForward());
    });
}

/// After Down or Up the user is listening rather than typing, so Space plays.
bool SearchBar::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::MouseButtonPress || event->type() == QEvent::FocusIn) {
        hasStepped_ = false;
    }
    if (event->type() != QEvent::KeyPress && event->type() != QEvent::ShortcutOverride) {
        return false;
    }
    const int key = static_cast<QKeyEvent*>(event)->key();
    if (event->type() == QEvent::ShortcutOverride) {
        return key == Qt::Key_Space && hasStepped_;
    }
    hasStepped_ = key == Qt::Key_Down || key == Qt::Key_Up;
    if (hasStepped_) {
        emit stepWanted(key == Qt::Key_Down ? 1 : -1);
    } else if (key == Qt::Key_Return || key == Qt::Key_Enter) {
        emit resultsWanted();
    }
    return hasStepped_;
}

void SearchBar::addOptions() {
    Search& search = search_;
    const auto addSwitch = [this, &search](QMenu& menu, const char* name, const QString& text,
                                           bool db::Query::* field) {
        QAction* action = addCommand(menu, name, text, {}, [&search, field] {
            search.edit([field](db::Query& query) { query.*field = !(query.*field); });
        });
        action->setCheckable(true);
        connect(&search, &Search::queryChanged, this,
                [action, field](const db::Query& query) { action->setChecked(query.*field); });
        return action;
    };
    QMenu* order = menu_->addMenu(tr("Sort by"));
    auto* keys = new QActionGroup(order);
    for (const auto& [key, name] :
         {std::pair{db::SortKey::Match, tr("Match")}, std::pair{db::SortKey::Name, tr("Name")},
          std::pair{db::SortKey::Class, tr("Shape")}, std::pair{db::SortKey::Path, tr("Folder")},
          std::pair{db::SortKey::Duration, tr("Length")},
          std::pair{db::SortKey::Rating, tr("Rating")},
          std::pair{db::SortKey::SampleRate, tr("Rate")},
          std::pair{db::SortKey::Channels, tr("Channels")},
          std::pair{db::SortKey::Added, tr("Newest")}}) {
        QAction* action = addCommand(*order, "sort", name, {}, [&search, chosen = key] {
            search.edit([chosen](db::Query& query) { query.sortKey = chosen; });
        });
        action->setCheckable(true);
        keys->addAction(action);
        connect(&search, &Search::queryChanged, this, [action, own = key](const db::Query& query) {
            action->setChecked(query.sortKey == own);
        });
    }
    order->addSeparator();
    addSwitch(*order, "reverseOrder", tr("In reverse"), &db::Query::reversed);

    addSwitch(*menu_, "thesaurus", tr("Use the UCS thesaurus"), &db::Query::useThesaurus);
    byEar_ = addCommand(*menu_, "byEar", tr("Also find by ear"), {},
                        [&search] { search.setFindsByEar(!search.findsByEar()); });
    byEar_->setCheckable(true);
}

void SearchBar::showOverview(const Overview& overview) {
    byEar_->setEnabled(overview.hasListeningModel);
    byEar_->setChecked(overview.hasListeningModel && search_.findsByEar());
    box_->setPlaceholderText(overview.hasListeningModel
                                 ? tr("Search names and tags, or say what it sounds like")
                                 : tr("Search names, descriptions and tags"));
}

} // namespace sonomorph::ui
