#include "ui/query/FolderTree.h"

#include "ui/style/Icons.h"
#include "ui/style/Wording.h"

#include <QHeaderView>
#include <QKeyEvent>

#include <set>

namespace sonomorph::ui {
namespace {

std::filesystem::path folderOf(const QTreeWidgetItem& item) {
    return item.data(0, Qt::UserRole).toByteArray().toStdString();
}

} // namespace

void styleAsCountedList(QTreeWidget& tree) {
    tree.setColumnCount(2);
    tree.setHeaderHidden(true);
    tree.setUniformRowHeights(true);
    tree.setIndentation(14);
    tree.header()->setStretchLastSection(false);
    tree.header()->setSectionResizeMode(0, QHeaderView::Stretch);
    tree.header()->resizeSection(1, tree.fontMetrics().horizontalAdvance("0,000,000") + 12);
}

FolderTree::FolderTree(QWidget* parent) : QTreeWidget(parent) {
    setObjectName("folders");
    setAccessibleName(tr("Folders"));
    styleAsCountedList(*this);
    items_[{}] = new QTreeWidgetItem(this, {tr("All folders")});
    items_[{}]->setChildIndicatorPolicy(QTreeWidgetItem::ShowIndicator);
    items_[{}]->setExpanded(true);
    showChosen({});
    connect(this, &QTreeWidget::itemExpanded, this,
            [this](const QTreeWidgetItem* item) { emit subfoldersWanted(folderOf(*item)); });
    connect(this, &QTreeWidget::itemSelectionChanged, this, [this] {
        if (!selectedItems().isEmpty()) {
            emit chosen(folderOf(*selectedItems().front()));
        }
    });
}

void FolderTree::showFolders(const std::vector<db::Folder>& folders) {
    folders_ = folders;
    if (isVisible()) {
        askForOpenLevels();
    }
}

void FolderTree::showSubfolders(const std::filesystem::path& parent,
                                const std::vector<db::FolderCount>& folders) {
    if (!items_.contains(parent)) {
        return;
    }
    const QSignalBlocker quiet(this);
    QTreeWidgetItem* above = items_[parent];
    std::set<std::filesystem::path> present;
    for (const db::FolderCount& folder : folders) {
        present.insert(folder.path);
    }
    for (int index = above->childCount() - 1; index >= 0; --index) {
        if (!present.contains(folderOf(*above->child(index)))) {
            forget(above->child(index));
        }
    }
    int place = 0;
    for (const db::FolderCount& folder : folders) {
        // A former library folder, now inside another, still has a top-level item: remove it.
        if (items_.contains(folder.path) && items_[folder.path]->parent() != above) {
            forget(items_[folder.path]);
        }
        QTreeWidgetItem*& item = items_[folder.path];
        if (item == nullptr) {
            item = new QTreeWidgetItem;
            above->insertChild(place, item);
        }
        describe(*item, folder);
        ++place;
    }
    showChosen(chosen_);
    showLeftOut(leftOut_);
    showCounts(counts_);
}

void FolderTree::showCounts(const std::map<std::filesystem::path, std::size_t>& counts) {
    counts_ = counts;
    for (const auto& [path, item] : items_) {
        item->setText(1, counts.contains(path) ? countText(counts.at(path)) + ' ' : QString());
    }
}

void FolderTree::showChosen(const std::filesystem::path& folder) {
    chosen_ = folder;
    const QSignalBlocker quiet(this);
    QTreeWidgetItem* item = items_.contains(folder) ? items_[folder] : nullptr;
    if (item != currentItem()) {
        setCurrentItem(item);
    }
}

void FolderTree::showLeftOut(const std::vector<std::filesystem::path>& folders) {
    leftOut_ = folders;
    for (const auto& [path, item] : items_) {
        QFont struck = font();
        struck.setStrikeOut(std::ranges::find(folders, path) != folders.end());
        item->setFont(0, struck);
    }
}

bool FolderTree::event(QEvent* event) {
    const bool isKey =
        event->type() == QEvent::KeyPress || event->type() == QEvent::ShortcutOverride;
    if (!isKey || static_cast<QKeyEvent*>(event)->key() != Qt::Key_Minus ||
        currentItem() == nullptr) {
        return QTreeWidget::event(event);
    }
    event->accept();
    if (event->type() == QEvent::KeyPress) {
        emit leftOut(folderOf(*currentItem()));
    }
    return true;
}

/// A right-click must not select the folder, since its context menu may be used to exclude it.
void FolderTree::mousePressEvent(QMouseEvent* event) {
    if (event->button() != Qt::RightButton) {
        QTreeWidget::mousePressEvent(event);
    }
}

void FolderTree::contextMenuEvent(QContextMenuEvent* event) {
    const QTreeWidgetItem* item =
        event->reason() == QContextMenuEvent::Mouse ? itemAt(event->pos()) : currentItem();
    emit menuWanted(item != nullptr ? folderOf(*item) : std::filesystem::path(),
                    event->globalPos());
}

void FolderTree::showEvent(QShowEvent* event) {
    QTreeWidget::showEvent(event);
    askForOpenLevels();
}

void FolderTree::askForOpenLevels() {
    for (const auto& [path, item] : items_) {
        if (item->isExpanded()) {
            emit subfoldersWanted(path);
        }
    }
}

void FolderTree::describe(QTreeWidgetItem& item, const db::FolderCount& folder) const {
    const bool isOffline = std::ranges::any_of(folders_, [&folder](const db::Folder& known) {
        return known.offline && known.path == folder.path;
    });
    QString name = pathText(folder.path.has_filename() ? folder.path.filename() : folder.path);
    const auto namesakes =
        std::ranges::count(folders_, folder.path.filename(),
                           [](const db::Folder& known) { return known.path.filename(); });
    if (namesakes > 1 && std::ranges::count(folders_, folder.path, &db::Folder::path) > 0) {
        name = pathText(folder.path.parent_path().filename()) + " / " + name;
    }
    item.setData(0, Qt::UserRole, QByteArray::fromStdString(folder.path.string()));
    item.setText(0, isOffline ? tr("%1 (offline)").arg(name) : name);
    item.setIcon(0, actionIcon(isOffline ? "offline" : "folder"));
    item.setToolTip(0, plainTooltip(pathText(folder.path)));
    item.setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
    item.setChildIndicatorPolicy(folder.hasSubfolders ? QTreeWidgetItem::ShowIndicator
                                                      : QTreeWidgetItem::DontShowIndicator);
}

void FolderTree::forget(QTreeWidgetItem* item) {
    while (item->childCount() > 0) {
        forget(item->child(item->childCount() - 1));
    }
    items_.erase(folderOf(*item));
    delete item;
}

} // namespace sonomorph::ui
