#include "ui/window/ProblemList.h"

#include "core/base/system/Paths.h"
#include "db/engine/Problems.h"
#include "ui/style/Dialogs.h"
#include "ui/style/Wording.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QPushButton>
#include <QTreeWidget>

#include <set>

namespace sonomorph::ui {
namespace {

constexpr std::size_t mostListed = 5000;

QTreeWidgetItem* addGroup(QTreeWidget& tree, const QString& title,
                          const std::vector<db::FileProblem>& problems) {
    auto* group = new QTreeWidgetItem(&tree, {title.arg(countText(problems.size()))});
    QFont bold = tree.font();
    bold.setBold(true);
    group->setFont(0, bold);
    group->setFirstColumnSpanned(true);
    for (const db::FileProblem& problem :
         std::span(problems).first(std::min(problems.size(), mostListed))) {
        auto* item = new QTreeWidgetItem(group, {pathText(problem.path.filename()),
                                                 capitalised(toQString(problem.reason)),
                                                 pathText(problem.path.parent_path())});
        for (int column = 0; column < tree.columnCount(); ++column) {
            item->setToolTip(column, plainTooltip(item->text(column)));
        }
    }
    if (problems.size() > mostListed) {
        new QTreeWidgetItem(
            group, {ProblemList::tr("and %1 more").arg(countText(problems.size() - mostListed))});
    }
    group->setExpanded(true);
    return group;
}

/// Each row stores its path as raw bytes, which need not be UTF-8.
void addAsideGroup(QTreeWidget& tree, const std::vector<db::AsideFact>& facts) {
    std::vector<db::FileProblem> rows;
    rows.reserve(facts.size());
    for (const db::AsideFact& aside : facts) {
        rows.push_back({system::pathOf(aside.path), db::wordsFor(aside.fact)});
    }
    QTreeWidgetItem* group =
        addGroup(tree, ProblemList::tr("Set aside until a file has their audio again: %1"), rows);
    for (std::size_t row = 0; row < std::min(facts.size(), mostListed); ++row) {
        group->child(static_cast<int>(row))
            ->setData(0, Qt::UserRole, QByteArray::fromStdString(facts[row].path));
    }
}

/// The paths of the selected rows that are set-aside facts.
std::set<std::string> chosenPaths(const QTreeWidget& tree) {
    std::set<std::string> paths;
    for (const QTreeWidgetItem* item : tree.selectedItems()) {
        paths.insert(item->data(0, Qt::UserRole).toByteArray().toStdString());
    }
    paths.erase("");
    return paths;
}

using AsideEdit = std::function<Result<db::Edit>(db::Engine&, const std::filesystem::path&)>;

/// A button that is visible only while set-aside facts are selected.
QPushButton* makeAsideButton(const char* name, const QString& text, const QString& title,
                             QTreeWidget* tree, Records& records, const AsideEdit& editFor) {
    auto* button = new QPushButton(text);
    button->setObjectName(name);
    button->hide();
    QObject::connect(tree, &QTreeWidget::itemSelectionChanged, button,
                     [=] { button->setVisible(!chosenPaths(*tree).empty()); });
    QObject::connect(button, &QPushButton::clicked, button, [=, &records] {
        records.perform(title, [editFor, paths = chosenPaths(*tree)](db::Engine& library) {
            db::Edit edit;
            for (const std::string& path : paths) {
                std::ranges::move(orFail(editFor(library, system::pathOf(path))),
                                  std::back_inserter(edit));
            }
            return edit;
        });
    });
    return button;
}

void fillTree(QTreeWidget& tree, const db::Problems& problems) {
    std::vector<db::FileProblem> missing;
    missing.reserve(problems.missing.size());
    for (const std::filesystem::path& path : problems.missing) {
        missing.push_back(
            {path, ProblemList::tr("Its tags are kept in case it returns").toStdString()});
    }
    tree.clear();
    if (!problems.aside.empty()) {
        addAsideGroup(tree, problems.aside);
        tree.setCurrentItem(tree.topLevelItem(0)->child(0)); // so that its buttons show
    }
    addGroup(tree, ProblemList::tr("Unreadable: %1"), problems.failed);
    addGroup(tree, ProblemList::tr("Damaged or past a limit, but searchable: %1"),
             problems.damaged);
    addGroup(tree, ProblemList::tr("Missing: %1"), missing);
}

} // namespace

ProblemList::ProblemList(Maintenance& maintenance, Scans& scans, Records& records, QWidget* parent)
    : QDialog(parent) {
    setWindowTitle(tr("Unreadable and missing files"));
    resize(900, 440);
    auto* tree = new QTreeWidget;
    tree->setAccessibleName(windowTitle());
    tree->setHeaderLabels({tr("File"), tr("Cause"), tr("Folder")});
    tree->setUniformRowHeights(true);
    tree->setSelectionMode(QAbstractItemView::ExtendedSelection);
    tree->header()->resizeSection(0, 240);
    tree->header()->resizeSection(1, 380);
    auto* retry = new QPushButton(tr("Try the unreadable files again"));
    retry->setObjectName("retry");
    auto* purge = new QPushButton(tr("Forget the missing files…"));
    purge->setObjectName("purge");
    auto* done = new QPushButton(tr("Close"));
    done->setDefault(true);
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(retry);
    buttons->addWidget(purge);
    buttons->addWidget(
        makeAsideButton("placeAside", tr("Give them to the file as it is now"), tr("placing"), tree,
                        records, [](db::Engine& library, const auto& path) {
                            return library.read(db::placingAside, path, std::nullopt);
                        }));
    buttons->addWidget(makeAsideButton("forgetAside", tr("Forget them"), tr("forgetting"), tree,
                                       records, [](db::Engine& library, const auto& path) {
                                           return library.read(db::forgettingAside, path);
                                       }));
    buttons->addStretch();
    buttons->addWidget(done);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(tree);
    layout->addLayout(buttons);

    const auto show = [tree, retry, purge](const db::Problems& problems) {
        fillTree(*tree, problems);
        retry->setEnabled(!problems.failed.empty());
        purge->setEnabled(!problems.missing.empty());
    };
    const auto refresh = [&maintenance, tree, show] {
        maintenance.fetch(tree, show, db::listProblems);
    };
    connect(&scans, &Scans::finished, this, refresh);
    connect(&maintenance, &Maintenance::reported, this, refresh);
    connect(&records, &Records::edited, this, refresh);
    refresh();
    connect(done, &QPushButton::clicked, this, &QDialog::accept);
    connect(retry, &QPushButton::clicked, &scans, &Scans::retryFailed);
    connect(purge, &QPushButton::clicked, this, [this, &maintenance] {
        confirm(this, tr("Forget the missing files?"),
                tr("Their tags come back if the files do, and Undo brings back all. Sounds on "
                   "drives that are offline are kept."),
                tr("Forget"), [&maintenance] { maintenance.purge(); });
    });
}

} // namespace sonomorph::ui
