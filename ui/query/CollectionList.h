#pragma once

#include "ui/session/Maintenance.h"

#include <QTreeWidget>

namespace sonomorph::ui {

/// The user's favourites, ratings, collections, tags and saved searches. A click toggles an entry
/// in the query.
class CollectionList : public QTreeWidget {
    Q_OBJECT

public:
    explicit CollectionList(QWidget* parent = nullptr);

    void showOverview(const Overview& overview);
    void showQuery(const db::Query& query);

signals:
    void edited(const sonomorph::db::Query& query);
    void collectionChosen(const std::string& name);
    void changeWanted(const QString& title, const sonomorph::db::Edit& edit);
    void renderWanted(const std::string& collection);
    void forgetSearchWanted(const std::string& name);

protected:
    void contextMenuEvent(QContextMenuEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    enum class Kind { Heading, Hint, Favourites, Rating, Collection, Tag, Search };

    struct Entry {
        Kind kind = Kind::Heading;
        std::string name;
        std::size_t number = 0; ///< of sounds; of stars for a rating

        bool operator==(const Entry&) const = default;
    };

    void addTagCommands(QMenu& menu, const std::string& tag);
    void addItem(const Entry& entry);
    const Entry* entryOf(QTreeWidgetItem* item) const;
    bool isActive(const Entry& entry) const;
    void toggle(QTreeWidgetItem* item);

    std::vector<Entry> entries_; ///< one for each row
    std::vector<db::SavedSearch> searches_;
    db::Query query_;
};

} // namespace sonomorph::ui
