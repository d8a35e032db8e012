#include "ui/window/MainWindow.h"

#include "ui/delivery/Delivery.h"
#include "ui/delivery/RenderDialog.h"
#include "ui/help/FirstSteps.h"
#include "ui/help/HelpMenu.h"
#include "ui/imitate/ImitationStrip.h"
#include "ui/inspector/Inspector.h"
#include "ui/map/MapPanel.h"
#include "ui/player/EventMenu.h"
#include "ui/player/PlayerPanel.h"
#include "ui/query/ShapePanel.h"
#include "ui/results/ResultList.h"
#include "ui/results/ResultsPanel.h"
#include "ui/style/Controls.h"
#include "ui/style/Dialogs.h"
#include "ui/style/Icons.h"
#include "ui/style/Theme.h"
#include "ui/style/Wording.h"
#include "ui/window/Collector.h"
#include "ui/window/LibraryMenu.h"
#include "ui/window/ModelDialog.h"
#include "ui/window/SearchBar.h"
#include "ui/window/Sidebar.h"
#include "ui/window/SoundMenu.h"
#include "ui/window/StatusLine.h"
#include "ui/window/TopBar.h"
#include "ui/window/ViewMenu.h"
#include "ui/window/WindowLayout.h"

#include <QAbstractButton>
#include <QDialog>
#include <QDropEvent>
#include <QMimeData>

#include <utility>

namespace sonomorph::ui {
namespace {

constexpr std::size_t mostDelivered = 10'000;

std::vector<std::filesystem::path> droppedPaths(const QDropEvent& event) {
    std::vector<std::filesystem::path> paths;
    for (const QUrl& url : event.mimeData()->urls()) {
        if (url.isLocalFile()) {
            paths.push_back(pathOf(url));
        }
    }
    return paths;
}

} // namespace

MainWindow::MainWindow(std::filesystem::path libraryFile,
                       const std::vector<std::filesystem::path>& paths, const QVariantMap& settings)
    : libraryFile_(std::move(libraryFile)), session_(libraryFile_), handoff_(*this) {
    applyTheme(settings.value("theme") == "light" ? Theme::Light : Theme::Dark);
    setWindowTitle("Sonomorph");
    setWindowIcon(applicationIcon());
    setAcceptDrops(true);

    results_ = new ResultsPanel(session_.search, session_.records);
    libraryMenu_ = new LibraryMenu(session_.maintenance, session_.scans, session_.records, this);
    soundMenu_ = new SoundMenu(
        session_.search, session_.records, [this] { return results_->selectedHits(); }, this);
    collector_ = new Collector(
        session_.search, session_.records, [this] { return soundMenu_->targets(); }, this);
    delivery_ = new Delivery(
        session_.records, transport_, handoff_,
        [this](const auto& use) { soundMenu_->withRows(mostDelivered, use); }, this);
    soundMenu_->addGroup(collector_->commands());
    soundMenu_->addGroup(delivery_->commands());
    player_ = new PlayerPanel(transport_, delivery_->renderCommand());
    auto* sidebar = new Sidebar(session_.search, session_.maintenance);
    QWidget* inspector = makeInspector();
    searchBar_ = new SearchBar(session_.search);
    imitation_ = new ImitationStrip(imitator_, transport_, *searchBar_->menu());
    firstSteps_ = new FirstSteps;
    viewMenu_ = new ViewMenu(session_.search, *results_, *sidebar, *inspector, this);
    const QList<QMenu*> menus{libraryMenu_,    searchBar_->menu(), soundMenu_,
                              player_->menu(), viewMenu_,          makeHelpMenu()};
    auto* topBar = new TopBar(menus, searchBar_, imitation_->imitateAction(),
                              viewMenu_->viewActions(), libraryMenu_->addFolderAction());
    layOut(*this, {topBar, sidebar, {firstSteps_, imitation_}, results_, inspector, player_});
    makeStatusLine();
    connectLibrary();
    connectResults();
    connectPlayer();
    connectQuery(*sidebar);
    connectImitation(*sidebar);
    for (const QMenu* menu : menus) {
        keys_.addMenu(*menu);
    }

    // Children refuse drops, so that a file dropped on a text box also becomes an example.
    for (QWidget* widget : findChildren<QWidget*>()) {
        widget->setAcceptDrops(false);
    }

    restore(settings);
    session_.open(paths);
}

/// Destroys the panels before the session, which they refer to.
MainWindow::~MainWindow() {
    qDeleteAll(findChildren<QDialog*>(Qt::FindDirectChildrenOnly));
    delete takeCentralWidget();
}

QVariantMap MainWindow::settings() const {
    QVariantMap saved{{"theme", currentTheme() == Theme::Light ? "light" : "dark"},
                      {"firstSteps", firstSteps_->isWanted()},
                      {"watchFolders", session_.scans.isWatching()},
                      {"findByEar", session_.search.findsByEar()},
                      {"microphone", imitator_.device()},
                      {"library", pathText(libraryFile_)},
                      {"collection", toQString(collector_->current())},
                      {"query", toQString(db::toText(session_.search.query()))}};
    saveLayout(*this, saved);
    keys_.saveTo(saved);
    viewMenu_->saveTo(saved);
    results_->list().saveColumns(saved);
    results_->saveSelection(saved);
    player_->saveTo(saved);
    delivery_->saveTo(saved);
    return saved;
}

bool MainWindow::isIdle() const {
    return session_.isIdle() && handoff_.isIdle() && imitator_.isIdle() &&
           results_->map().isIdle() && player_->isIdle() &&
           std::ranges::all_of(findChildren<RenderDialog*>(Qt::FindDirectChildrenOnly),
                               &RenderDialog::isIdle);
}

/// Ignores drags that started in this program, so that an outgoing one is not dropped by accident.
void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (event->source() == nullptr && !droppedPaths(*event).empty()) {
        event->setDropAction(Qt::CopyAction);
        event->accept();
    }
}

void MainWindow::dropEvent(QDropEvent* event) {
    event->setDropAction(Qt::CopyAction);
    event->accept();
    session_.takeIn(droppedPaths(*event));
}

void MainWindow::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Down || event->key() == Qt::Key_Up) {
        results_->step(event->key() == Qt::Key_Down ? 1 : -1);
    } else {
        QMainWindow::keyPressEvent(event);
    }
}

/// Space plays, unless the user has tabbed to a button to press it.
bool MainWindow::event(QEvent* event) {
    if (event->type() == QEvent::ShortcutOverride &&
        static_cast<QKeyEvent*>(event)->key() == Qt::Key_Space &&
        qobject_cast<QAbstractButton*>(focusWidget()) != nullptr) {
        event->accept();
        return true;
    }
    return QMainWindow::event(event);
}

QWidget* MainWindow::makeInspector() {
    auto* inspector = new Inspector;
    Records& records = session_.records;
    connect(&records, &Records::focusMoved, inspector, &Inspector::showSound);
    connect(&records, &Records::focusUpdated, inspector, &Inspector::showSound);
    connect(&session_.search, &Search::queryChanged, inspector, &Inspector::showQuery);
    connect(&session_.search, &Search::answered, inspector, &Inspector::showAnswer);
    connect(&session_.maintenance, &Maintenance::overviewChanged, inspector,
            &Inspector::showOverview);
    connect(&session_.suggestions, &Suggestions::found, inspector, &Inspector::showSuggestions);
    connect(inspector, &Inspector::duplicateChosen, &records,
            [&records](db::Hit hit) { records.moveFocus(hit, true); });
    connect(inspector, &Inspector::changeWanted, &records, &Records::apply);
    connect(
        inspector, &Inspector::taggingWanted, &records,
        [&records](db::Hit hit, const std::string& tags) { records.setTags({hit}, tags, true); });
    connect(inspector, &Inspector::editWanted, soundMenu_, &SoundMenu::askForMetadata);
    connect(inspector, &Inspector::partChosen, &records, &Records::focusPart);
    connect(inspector, &Inspector::weighted, this, [this](const db::Weights& weights) {
        session_.search.edit([&weights](db::Query& query) { db::weightsOf(query) = weights; });
    });
    QWidget* area = scrolling(inspector);
    area->setMinimumWidth(250);
    return area;
}

QMenu* MainWindow::makeHelpMenu() {
    auto* help = new HelpMenu(this);
    connect(help, &HelpMenu::firstStepsWanted, this, [this] { firstSteps_->setWanted(true); });
    connect(help, &HelpMenu::keysWanted, this,
            [this] { showPreferences(PreferencesDialog::Page::Keys); });
    connect(&session_.search, &Search::answered, firstSteps_, &FirstSteps::showAnswer);
    connect(firstSteps_, &FirstSteps::tried, this,
            [this](morphology::Profile profile, morphology::ClassIndex index) {
                db::Query query = cleared(session_.search.query());
                query.classes[profile].set(index);
                session_.search.setQuery(query);
                results_->chooseFirst();
            });
    return help;
}

void MainWindow::showPreferences(PreferencesDialog::Page page) {
    auto* dialog = new PreferencesDialog({viewMenu_->lightThemeAction(), player_->switches(),
                                          searchBar_->switches(), transport_.playback(), imitator_,
                                          session_.scans, handoff_},
                                         keys_, page, this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &QDialog::finished, this, &MainWindow::preferencesChanged);
    dialog->open();
}

void MainWindow::makeStatusLine() {
    auto* status =
        new StatusLine(libraryMenu_->pauseScanAction(), libraryMenu_->cancelScanAction());
    status->addPermanentWidget(collector_->makeButton());
    status->addPermanentWidget(delivery_->makePresetButton());
    setStatusBar(status);
    connect(&session_.search, &Search::queryChanged, status, &StatusLine::showSearching);
    connect(&session_.search, &Search::answered, status, &StatusLine::showAnswer);
    connect(&session_.maintenance, &Maintenance::overviewChanged, status,
            &StatusLine::showOverview);
    connect(&session_.scans, &Scans::progressed, status, &StatusLine::showProgress);
    connect(&session_.scans, &Scans::finished, status, &StatusLine::hideProgress);
    connect(&session_, &Session::reported, status, &StatusLine::showOutcome);
    connect(&session_, &Session::failed, status, &StatusLine::showFailure);
    connect(soundMenu_, &SoundMenu::failed, status, &StatusLine::showFailure);
    connect(&handoff_, &Handoff::reported, status, &StatusLine::showOutcome);
    connect(&handoff_, &Handoff::failed, status, &StatusLine::showFailure);
    connect(&transport_.playback(), &Playback::failed, status, &StatusLine::showFailure);
    connect(&imitator_, &Imitator::failed, status, &StatusLine::showFailure);
    connect(&imitator_, &Imitator::recordingChanged, status, [status](bool isRecording) {
        if (isRecording) {
            status->showOutcome({});
        }
    });
    connect(status, &StatusLine::problemsWanted, libraryMenu_, &LibraryMenu::showProblems);
}

void MainWindow::connectLibrary() {
    connect(&session_.maintenance, &Maintenance::overviewChanged, results_,
            &ResultsPanel::showOverview);
    connect(&session_.maintenance, &Maintenance::overviewChanged, soundMenu_,
            &SoundMenu::showOverview);
    connect(&session_.scans, &Scans::progressed, results_, [this] { results_->setScanning(true); });
    connect(&session_.scans, &Scans::finished, results_, [this] { results_->setScanning(false); });
    connect(results_, &ResultsPanel::scanWanted, this,
            [this](const std::filesystem::path& folder) { session_.scans.start({folder}); });
    connect(libraryMenu_, &LibraryMenu::preferencesWanted, this,
            [this] { showPreferences(PreferencesDialog::Page::General); });

    const auto showModel = [this] {
        auto* dialog = new ModelDialog(this);
        dialog->setAttribute(Qt::WA_DeleteOnClose);
        connect(dialog, &ModelDialog::modelChanged, &session_, &Session::followModel);
        dialog->open();
    };
    connect(libraryMenu_, &LibraryMenu::modelWanted, this, showModel);
    connect(results_, &ResultsPanel::modelWanted, this, showModel);

    connect(libraryMenu_, &LibraryMenu::recoveryWanted, this, &MainWindow::recoveryWanted);
    connect(results_, &ResultsPanel::recoveryWanted, this, &MainWindow::recoveryWanted);
    connect(&session_.file, &LibraryFile::damageMet, results_, &ResultsPanel::offerRecovery);
    connect(&session_.file, &LibraryFile::damageMet, this, [this] {
        if (session_.search.isOpen() && !std::exchange(hasOfferedRecovery_, true)) {
            confirm(this, tr("The library is damaged or gone. Recover it now?"),
                    tr("It is rebuilt from what can be read and from the backups of your tags, "
                       "ratings and "
                       "collections. A damaged file is kept."),
                    tr("Recover"), [this] { emit recoveryWanted(); });
        }
    });
}

void MainWindow::connectResults() {
    ResultList* list = &results_->list();
    connect(list, &ResultList::playWanted, &transport_, &Transport::playFromStart);
    connect(list, &ResultList::fieldsWanted, this, [this, list] {
        session_.maintenance.fetch(list, std::bind_front(&ResultList::offerFields, list),
                                   db::listFields);
    });
    connect(list, &ResultList::dragWanted, this,
            [this] { delivery_->giveSelection(Handoff::Way::Drag); });
    connect(list, &ResultList::collectWanted, collector_, &Collector::toggle);
    connect(&results_->map(), &MapPanel::collectWanted, collector_, &Collector::askForCollection);
    connect(&session_.maintenance, &Maintenance::overviewChanged, collector_,
            &Collector::showOverview);
    connect(collector_, &Collector::changed, list,
            [this, list] { list->markCollection(collector_->current()); });
    connect(collector_, &Collector::renderWanted, delivery_, &Delivery::askToRenderCollection);
    connect(results_, &ResultsPanel::menuWanted, this,
            [this](QPoint place) { soundMenu_->popup(place); });
    connect(&transport_, &Transport::playingChanged, list, [this, list](bool isPlaying) {
        list->showPlaying(isPlaying ? std::optional(transport_.focus().hit()) : std::nullopt);
    });
    results_->takeFocus();
}

void MainWindow::connectPlayer() {
    connect(&session_.records, &Records::focusMoved, player_, &PlayerPanel::showSound);
    connect(&session_.records, &Records::focusUpdated, player_, &PlayerPanel::updateSound);
    connect(&transport_, &Transport::partChosen, &session_.records, &Records::focusPart);
    auto* events = new EventMenu(transport_, player_->menu());
    player_->menu()->addMenu(events);
    connect(events, &EventMenu::changeWanted, &session_.records, &Records::apply);
    connect(events, &EventMenu::failed, &session_, &Session::failed);
    connect(player_, &PlayerPanel::soundWanted, results_, &ResultsPanel::chooseFirst);
    connect(player_, &PlayerPanel::handoffWanted, delivery_, &Delivery::giveAsHeard);
    connect(player_, &PlayerPanel::likeWanted, this,
            [this](const db::Example& example) { session_.search.findLike({example}); });
}

void MainWindow::connectQuery(Sidebar& sidebar) {
    connect(&sidebar, &Sidebar::changeWanted, &session_.records, &Records::apply);
    connect(&sidebar, &Sidebar::renderWanted, delivery_, &Delivery::askToRenderCollection);
    connect(&sidebar, &Sidebar::folderMenuOpening, libraryMenu_, &LibraryMenu::addCommandsFor);
    connect(&sidebar.shapePanel(), &ShapePanel::exampleWanted, &transport_,
            &Transport::playExample);
    connect(searchBar_, &SearchBar::saveWanted, &session_.maintenance, &Maintenance::save);
    connect(searchBar_, &SearchBar::resultsWanted, results_, &ResultsPanel::enter);
    connect(&results_->list(), &ResultList::typingWanted, searchBar_, &SearchBar::resumeTyping);
    connect(&session_.maintenance, &Maintenance::overviewChanged, searchBar_,
            &SearchBar::showOverview);
}

void MainWindow::connectImitation(Sidebar& sidebar) {
    connect(&session_.search, &Search::queryChanged, &imitator_, &Imitator::follow);
    connect(&imitator_, &Imitator::recorded, this,
            [this](const db::Example& imitation) { session_.search.findLike({imitation}); });
    ShapePanel* shapes = &sidebar.shapePanel();
    connect(&imitator_, &Imitator::imitationChanged, shapes, [this, shapes] {
        shapes->showHeard(imitator_.imitation() ? imitator_.imitation()->shape
                                                : morphology::Shape());
    });
    connect(imitation_, &ImitationStrip::classChosen, this,
            [this](morphology::Profile profile, morphology::ClassIndex index) {
                session_.search.edit(
                    [=](db::Query& query) { query.classes[profile] = db::ClassSet().set(index); });
            });
    connect(player_->stopAction(), &QAction::triggered, &imitator_, &Imitator::cancel);
}

void MainWindow::restore(const QVariantMap& settings) {
    restoreLayout(*this, settings);
    keys_.restoreFrom(settings);
    firstSteps_->setWanted(settings.value("firstSteps", true).toBool());
    viewMenu_->restoreFrom(settings);
    results_->list().restoreColumns(settings);
    player_->restoreFrom(settings);
    imitator_.chooseDevice(settings.value("microphone").toString());
    session_.scans.setWatching(settings.value("watchFolders", true).toBool());
    session_.search.setFindsByEar(settings.value("findByEar", true).toBool());
    delivery_->restoreFrom(settings);

    // The remaining settings apply only to the library that they were saved with.
    const QVariantMap own =
        settings.value("library") == pathText(libraryFile_) ? settings : QVariantMap();
    const Result<db::Query> query = db::queryFromText(own.value("query").toString().toStdString());
    session_.search.beginWith(query ? *query : db::Query());
    collector_->setCurrent(own.value("collection").toString().toStdString());
    results_->restoreSelection(own);
}

} // namespace sonomorph::ui
