#include "ui/window/SearchBar.h"

#include "db/search/query/ShapeWords.h"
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

#include <map>

namespace sonomorph::ui {

SearchBar::SearchBar(Search& search, QWidget* parent)
    : QWidget(parent), search_(search), box_(new QLineEdit), menu_(new QMenu(tr("&Search"), this)) {
    box_->setObjectName("searchBox");
    box_->setAccessibleName(tr("Search text"));
    box_->setToolTip(
        tr("A space is “and”, a comma “or”, a minus “not”; quotes make a phrase.\n"
           "category:doors looks in one field; channels:2 and rate:96k test the format."));
    box_->installEventFilter(this);
    QAction* erase = box_->addAction(actionIcon("close"), QLineEdit::TrailingPosition);
    erase->setText(tr("Clear the text"));
    erase->setVisible(false);
    connect(erase, &QAction::triggered, box_, &QLineEdit::clear);

    addCommand(*menu_, "find", tr("Go to the search box"), tr("Ctrl+F"), [this] {
        box_->setFocus();
        box_->selectAll();
    });
    addCommand(*menu_, "newSearch", tr("New search"), tr("Ctrl+N"), [this] {
        search_.setQuery(cleared(search_.query()));
        box_->setFocus();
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
    QAction* narrow =
        addCommand(*menu_, "narrow", tr("Within the earlier conditions"), Qt::Key_W,
                   [&search] { search.setQuery(search.narrowed().value_or(search.query())); });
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
    connect(&search, &Search::queryChanged, this, [=, this](const db::Query& query) {
        erase->setVisible(!query.text.empty());
        narrow->setEnabled(search_.narrowed().has_value());
        if (box_->text() != toQString(query.text)) {
            const QSignalBlocker quiet(box_);
            box_->setText(toQString(query.text));
        }
        back->setEnabled(search_.history().canGoBack());
        forward->setEnabled(search_.history().canGoForward());
    });
}

void SearchBar::resumeTyping() {
    box_->setFocus();
    box_->end(false);
}

bool SearchBar::eventFilter(QObject* /*watched*/, QEvent* event) {
    static const std::map<int, int> steps{
        {Qt::Key_Down, 1}, {Qt::Key_Up, -1}, {Qt::Key_Return, 0}, {Qt::Key_Enter, 0}};
    const auto step = event->type() == QEvent::KeyPress
                          ? steps.find(static_cast<QKeyEvent*>(event)->key())
                          : steps.end();
    if (step != steps.end()) {
        emit resultsWanted(step->second);
    }
    return step != steps.end();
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
        QAction* action =
            addCommand(*order, "sort:" + toQString(db::sortKeyNames[static_cast<std::size_t>(key)]),
                       name, {}, [&search, chosen = key] {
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

    thesaurus_ =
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
