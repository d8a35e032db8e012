#include "ui/window/ProblemList.h"

#include "ui/style/Dialogs.h"
#include "ui/style/Wording.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QPointer>
#include <QPushButton>
#include <QTreeWidget>

namespace sonomorph::ui {
namespace {

constexpr std::size_t mostListed = 5000;

void addGroup(QTreeWidget& tree, const QString& title,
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
}

void fillTree(QTreeWidget& tree, const Problems& problems) {
    std::vector<db::FileProblem> missing;
    missing.reserve(problems.missing.size());
    for (const std::filesystem::path& path : problems.missing) {
        missing.push_back(
            {path, ProblemList::tr("Its tags are kept in case it returns").toStdString()});
    }
    tree.clear();
    addGroup(tree, ProblemList::tr("Unreadable: %1"), problems.failed);
    addGroup(tree, ProblemList::tr("Damaged, but searchable: %1"), problems.damaged);
    addGroup(tree, ProblemList::tr("Missing: %1"), missing);
}

} // namespace

ProblemList::ProblemList(Maintenance& maintenance, Scans& scans, QWidget* parent)
    : QDialog(parent) {
    setWindowTitle(tr("Unreadable and missing files"));
    resize(900, 440);
    auto* tree = new QTreeWidget;
    tree->setAccessibleName(windowTitle());
    tree->setHeaderLabels({tr("File"), tr("Cause"), tr("Folder")});
    tree->setUniformRowHeights(true);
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
    buttons->addStretch();
    buttons->addWidget(done);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(tree);
    layout->addLayout(buttons);

    const auto refresh = [&maintenance, shown = QPointer(tree), retry, purge] {
        maintenance.fetchProblems([shown, retry, purge](const Problems& problems) {
            if (!shown.isNull()) {
                fillTree(*shown, problems);
                retry->setEnabled(!problems.failed.empty());
                purge->setEnabled(!problems.missing.empty());
            }
        });
    };
    connect(&scans, &Scans::finished, this, refresh);
    connect(&maintenance, &Maintenance::reported, this, refresh);
    refresh();
    connect(done, &QPushButton::clicked, this, &QDialog::accept);
    connect(retry, &QPushButton::clicked, &scans, &Scans::retryFailed);
    connect(purge, &QPushButton::clicked, this, [this, &maintenance] {
        confirm(this, tr("Forget the missing files?"),
                tr("Their tags, ratings and corrections are lost for good. Sounds on drives that "
                   "are offline are kept."),
                tr("Forget"), [&maintenance] { maintenance.purge(); });
    });
}

} // namespace sonomorph::ui
