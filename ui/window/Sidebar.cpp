#include "ui/window/Sidebar.h"

#include "ui/query/CollectionList.h"
#include "ui/query/FacetTree.h"
#include "ui/query/FolderTree.h"
#include "ui/query/ShapePanel.h"
#include "ui/style/Controls.h"
#include "ui/style/Wording.h"

#include <QMenu>
#include <QSplitter>
#include <QTabBar>

namespace sonomorph::ui {

Sidebar::Sidebar(Search& search, Maintenance& maintenance, QWidget* parent)
    : QTabWidget(parent), shapePanel_(new ShapePanel) {
    setAccessibleName(tr("Query"));
    tabBar()->setAccessibleName(tr("Parts of the query"));
    setMinimumWidth(300);

    ShapePanel* shape = shapePanel_;
    addTab(scrolling(shape), tr("Shape"));
    connect(&search, &Search::queryChanged, shape, &ShapePanel::showQuery);
    connect(&search, &Search::answered, shape,
            [shape](const SharedAnswer& answer) { shape->showCounts(answer->results); });
    connect(shape, &ShapePanel::edited, &search, &Search::setQuery);

    auto* folders = new FolderTree;
    auto* facets = new FacetTree;
    auto* browse = new QSplitter(Qt::Vertical);
    browse->setObjectName("browseSplit");
    browse->setChildrenCollapsible(false);
    browse->addWidget(folders);
    browse->addWidget(facets);
    browse->setSizes({1000, 2000});
    addTab(browse, tr("Browse"));
    connect(this, &QTabWidget::currentChanged, this,
            [this, &search, browse] { search.setCountsFacets(currentWidget() == browse); });
    connect(&search, &Search::counted, this, [folders, facets](const db::Facets& counted) {
        folders->showCounts(counted.folders);
        facets->showFacets(counted);
    });
    connect(&search, &Search::queryChanged, facets, &FacetTree::showQuery);
    connect(facets, &FacetTree::edited, &search, &Search::setQuery);
    connect(&search, &Search::queryChanged, folders, [folders](const db::Query& query) {
        folders->showChosen(query.folder);
        folders->showLeftOut(query.notFolders);
    });
    connect(&maintenance, &Maintenance::overviewChanged, folders,
            [folders](const Overview& overview) { folders->showFolders(overview.folders); });
    connect(folders, &FolderTree::subfoldersWanted, this,
            [&maintenance, folders](const std::filesystem::path& above) {
                maintenance.fetch(folders,
                                  std::bind_front(&FolderTree::showSubfolders, folders, above),
                                  db::listSubfolders, above);
            });
    connect(folders, &FolderTree::chosen, this, [&search](const std::filesystem::path& folder) {
        search.edit([&folder](db::Query& query) { query.folder = folder; });
    });
    connect(folders, &FolderTree::leftOut, &search, &Search::toggleLeftOut);
    connect(folders, &FolderTree::menuWanted, this,
            [this, &search](const std::filesystem::path& folder, QPoint place) {
                auto* menu = new QMenu(this);
                menu->setAttribute(Qt::WA_DeleteOnClose);
                if (!folder.empty()) {
                    const bool isLeftOut =
                        std::ranges::count(search.query().notFolders, folder) > 0;
                    const QString name = plainCaption(pathText(folder.filename()));
                    addCommand(*menu, "leaveFolderOut",
                               (isLeftOut ? tr("Let %1 in again") : tr("Leave %1 out")).arg(name),
                               {}, [&search, folder] { search.toggleLeftOut(folder); });
                    menu->addSeparator();
                }
                emit folderMenuOpening(menu, folder);
                menu->popup(place);
            });

    auto* collections = new CollectionList;
    addTab(collections, tr("Collections"));
    connect(&search, &Search::queryChanged, collections, &CollectionList::showQuery);
    connect(&maintenance, &Maintenance::overviewChanged, collections,
            &CollectionList::showOverview);
    connect(collections, &CollectionList::edited, &search, &Search::setQuery);
    connect(collections, &CollectionList::collectionChosen, &search, &Search::showCollection);
    connect(collections, &CollectionList::changeWanted, this, &Sidebar::changeWanted);
    connect(collections, &CollectionList::renderWanted, this, &Sidebar::renderWanted);
    connect(collections, &CollectionList::forgetSearchWanted, &maintenance,
            &Maintenance::forgetSearch);
}

} // namespace sonomorph::ui
