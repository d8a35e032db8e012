#pragma once

#include "db/store/sounds/Folders.h"

#include <QTreeWidget>

#include <map>

namespace sonomorph::ui {

/// Sets up a tree of names with counts beside them, without a header.
void styleAsCountedList(QTreeWidget& tree);

/// The library's folders with their counts. Subfolders are loaded lazily, on expansion.
class FolderTree : public QTreeWidget {
    Q_OBJECT

public:
    explicit FolderTree(QWidget* parent = nullptr);

    /// Updates the folders' states, and reloads every expanded level.
    void showFolders(const std::vector<db::Folder>& folders);
    void showSubfolders(const std::filesystem::path& parent,
                        const std::vector<db::FolderCount>& folders);
    /// How many sounds the query finds in each.
    void showCounts(const std::map<std::filesystem::path, std::size_t>& counts);
    void showChosen(const std::filesystem::path& folder);
    void showLeftOut(const std::vector<std::filesystem::path>& folders);

signals:
    void subfoldersWanted(const std::filesystem::path& parent);
    /// An empty path stands for all folders.
    void chosen(const std::filesystem::path& folder);
    /// Asks to toggle the folder's exclusion from the query.
    void leftOut(const std::filesystem::path& folder);
    void menuWanted(const std::filesystem::path& folder, QPoint place);

protected:
    bool event(QEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void showEvent(QShowEvent* event) override;

private:
    void askForOpenLevels();
    void describe(QTreeWidgetItem& item, const db::FolderCount& folder) const;
    void forget(QTreeWidgetItem* item);

    std::vector<db::Folder> folders_;
    std::map<std::filesystem::path, QTreeWidgetItem*> items_;
    std::map<std::filesystem::path, std::size_t> counts_;
    std::filesystem::path chosen_;
    std::vector<std::filesystem::path> leftOut_;
};

} // namespace sonomorph::ui
