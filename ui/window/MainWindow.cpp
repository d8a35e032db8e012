#include "ui/window/MainWindow.h"

#include "ui/delivery/Delivery.h"
#include "ui/delivery/RenderDialog.h"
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
#include "ui/window/LibraryMenu.h"
#include "ui/window/ModelDialog.h"
#include "ui/window/SearchBar.h"
#include "ui/window/Sidebar.h"
#include "ui/window/SoundMenu.h"
#include "ui/window/StatusLine.h"
#include "ui/window/ViewMenu.h"

#include <QBoxLayout>
#include <QDialog>
#include <QDropEvent>
#include <QMenuBar>
#include <QMimeData>
#include <QScreen>
#include <QSplitter>
#include <QToolButton>

#include <utility>

namespace sonomorph::ui {
namespace {

constexpr std::size_t mostDelivered = 10'000;

/// `growing` takes up any more room that the window gets; the other keeps its size and may be shut.
QSplitter* makeSplitter(const char* name, Qt::Orientation orientation, QWidget* first,
                        QWidget* second, int growing, int otherPx) {
    auto* splitter = new QSplitter(orientation);
    splitter->setObjectName(name);
    splitter->addWidget(first);
    splitter->addWidget(second);
    splitter->setHandleWidth(1);
    splitter->setStretchFactor(growing, 1);
    splitter->setCollapsible(growing, false);
    splitter->setSizes(growing == 0 ? QList{1, otherPx} : QList{otherPx, 1});
    return splitter;
}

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
    libraryMenu_ = new LibraryMenu(session_.maintenance, session_.scans, handoff_, this);
    soundMenu_ = new SoundMenu(
        session_.search, session_.records, [this] { return results_->selectedHits(); }, this);
    delivery_ = new Delivery(
        session_.records, transport_, handoff_,
        [this](const auto& use) { soundMenu_->withRows(mostDelivered, use); }, this);
    soundMenu_->addDelivery(delivery_->commands());
    player_ = new PlayerPanel(transport_, delivery_->renderCommand());
    auto* sidebar = new Sidebar(session_.search, session_.maintenance);
    connect(sidebar, &Sidebar::changeWanted, &session_.records, &Records::apply);
    connect(sidebar, &Sidebar::renderWanted, delivery_, &Delivery::askToRenderCollection);
    connect(sidebar, &Sidebar::folderMenuOpening, libraryMenu_, &LibraryMenu::addCommandsFor);
    QWidget* inspector = makeInspector();
    auto* search = new SearchBar(session_.search);
    connect(search, &SearchBar::saveWanted, &session_.maintenance, &Maintenance::save);
    connect(&session_.maintenance, &Maintenance::overviewChanged, search, &SearchBar::showOverview);
    QWidget* middle = makeMiddle(*search->menu());

    setCentralWidget(new QWidget);
    auto* layout = new QVBoxLayout(centralWidget());
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(makeTopBar(search, *sidebar, *inspector));
    QSplitter* upper = makeSplitter("inspectorSplit", Qt::Horizontal, middle, inspector, 0, 290);
    playerSplit_ = makeSplitter("playerSplit", Qt::Vertical, upper, player_, 0, 210);
    layout->addWidget(makeSplitter("sidebarSplit", Qt::Horizontal, sidebar, playerSplit_, 1, 340),
                      1);
    makeStatusLine();
    connectLibrary();
    connectResults();
    connectPlayer();
    connectImitation(*sidebar);

    // A file that is dropped on a text box is an example too, rather than text.
    for (QWidget* widget : findChildren<QWidget*>()) {
        widget->setAcceptDrops(false);
    }

    restore(settings);
    session_.open(paths);
}

/// The panels refer to the session, so they go first.
MainWindow::~MainWindow() {
    qDeleteAll(findChildren<QDialog*>(Qt::FindDirectChildrenOnly));
    delete takeCentralWidget();
}

QVariantMap MainWindow::settings() const {
    QVariantMap saved{{"geometry", saveGeometry()},
                      {"theme", currentTheme() == Theme::Light ? "light" : "dark"},
                      {"columns", results_->list().columnState()},
                      {"fieldColumns", results_->list().fieldColumns()},
                      {"watchFolders", session_.scans.isWatching()},
                      {"findByEar", session_.search.findsByEar()},
                      {"microphone", imitator_.device()},
                      {"library", pathText(libraryFile_)},
                      {"query", toQString(db::toText(session_.search.query()))}};
    for (const QSplitter* splitter : centralWidget()->findChildren<QSplitter*>()) {
        saved[splitter->objectName()] = splitter->saveState();
    }
    saved["unfolded"] = unfoldedHeadings(*this);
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

/// A drag from the window itself is on its way out, and must not land here by a slip.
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

QWidget* MainWindow::makeMiddle(QMenu& searchMenu) {
    imitation_ = new ImitationStrip(imitator_, transport_, searchMenu);
    auto* middle = new QWidget;
    auto* layout = new QVBoxLayout(middle);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(imitation_);
    layout->addWidget(results_, 1);
    return middle;
}

QWidget* MainWindow::makeTopBar(SearchBar* search, QTabWidget& sidebar, QWidget& inspector) {
    connect(search, &SearchBar::stepWanted, results_, &ResultsPanel::step);
    connect(search, &SearchBar::resultsWanted, results_, [this] {
        results_->takeFocus();
        // With no row chosen, the next key would act on a sound of the search before.
        results_->step(0);
    });
    auto* view = new ViewMenu(session_.search, *results_, sidebar, inspector, this);
    auto* menus = new QMenuBar;
    menus->setAccessibleName(tr("Menus"));
    menus->setSizePolicy(QSizePolicy::Minimum, QSizePolicy::Fixed);
    for (QMenu* menu : std::initializer_list<QMenu*>{libraryMenu_, search->menu(), soundMenu_,
                                                     player_->menu(), view}) {
        menus->addMenu(menu);
    }

    auto* bar = new QWidget;
    bar->setProperty("role", "top");
    auto* line = new QHBoxLayout(bar);
    line->setContentsMargins(5, 5, 8, 6);
    line->setSpacing(3);
    line->addWidget(menus, 0, Qt::AlignVCenter);
    line->addSpacing(24);
    line->addWidget(search, 1);
    QToolButton* imitate = actionButton(imitation_->imitateAction());
    imitate->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    imitate->setProperty("role", "record");
    imitate->setMinimumWidth(imitate->sizeHint().width());
    line->addSpacing(8);
    line->addWidget(imitate);
    line->addSpacing(24);
    for (QAction* action : view->viewActions()) {
        line->addWidget(actionButton(action));
    }
    line->addSpacing(24);
    line->addWidget(actionButton(libraryMenu_->addFolderAction()));
    return bar;
}

void MainWindow::makeStatusLine() {
    auto* status =
        new StatusLine(libraryMenu_->pauseScanAction(), libraryMenu_->cancelScanAction());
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
    connect(libraryMenu_, &LibraryMenu::importWanted, &session_.records, &Records::importTable);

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
            confirm(this, tr("The library is damaged. Recover it now?"),
                    tr("It is rebuilt from what can be read and from the backups of your tags, "
                       "ratings and "
                       "collections. The damaged file is kept."),
                    tr("Recover"), [this] { emit recoveryWanted(); });
        }
    });
}

void MainWindow::connectResults() {
    ResultList* list = &results_->list();
    connect(list, &ResultList::playWanted, &transport_, &Transport::playFromStart);
    connect(list, &ResultList::fieldsWanted, this, [this, list] {
        session_.maintenance.fetchFields(
            [list](const std::vector<std::string>& fields) { list->offerFields(fields); });
    });
    connect(list, &ResultList::dragWanted, this,
            [this] { delivery_->giveSelection(Handoff::Way::Drag); });
    connect(&results_->map(), &MapPanel::collectWanted, soundMenu_, &SoundMenu::askForCollection);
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
    connect(player_, &PlayerPanel::handoffWanted, delivery_, &Delivery::giveAsHeard);
    connect(player_, &PlayerPanel::likeWanted, this,
            [this](const db::Example& example) { session_.search.findLike({example}); });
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
    if (!restoreGeometry(settings.value("geometry").toByteArray())) {
        // The frame's size is not known yet, so on a small screen only the desktop can fit it.
        const QSize wanted = QSize(1440, 900).expandedTo(screen()->availableSize() * 0.7);
        resize(wanted.boundedTo(screen()->availableSize()));
        if (size() != wanted || screen()->availableSize().height() < wanted.height() + 40) {
            setWindowState(Qt::WindowMaximized);
        }
    }
    playerSplit_->setSizes({1, std::max(210, height() / 4)});
    for (QSplitter* splitter : centralWidget()->findChildren<QSplitter*>()) {
        splitter->restoreState(settings.value(splitter->objectName()).toByteArray());
    }
    const QStringList roomFor = height() >= 860 ? QStringList{"fold:profiles"} : QStringList();
    unfoldHeadings(*this, settings.value("unfolded", roomFor).toStringList());
    results_->list().restoreColumns(settings.value("columns").toByteArray(),
                                    settings.value("fieldColumns").toStringList());
    player_->restoreFrom(settings);
    imitator_.chooseDevice(settings.value("microphone").toString());
    session_.scans.setWatching(settings.value("watchFolders", true).toBool());
    session_.search.setFindsByEar(settings.value("findByEar", true).toBool());
    delivery_->restoreFrom(settings);

    const Result<db::Query> query =
        db::queryFromText(settings.value("query").toString().toStdString());
    const bool applies = query && settings.value("library") == pathText(libraryFile_);
    session_.search.beginWith(applies ? *query : db::Query());
}

} // namespace sonomorph::ui
