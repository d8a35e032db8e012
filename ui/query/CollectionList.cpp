#include "ui/query/CollectionList.h"

#include "ui/query/FolderTree.h"
#include "ui/query/QueryBar.h"
#include "ui/session/QueryHistory.h"
#include "ui/style/Controls.h"
#include "ui/style/Dialogs.h"
#include "ui/style/Icons.h"
#include "ui/style/Wording.h"

#include <QContextMenuEvent>
#include <QMenu>
#include <QScrollBar>

#include <utility>

namespace sonomorph::ui {

CollectionList::CollectionList(QWidget* parent) : QTreeWidget(parent) {
    setObjectName("collections");
    setAccessibleName(tr("Collections, tags and saved searches"));
    styleAsCountedList(*this);
    setIndentation(8);
    setSelectionMode(NoSelection);
    connect(this, &QTreeWidget::itemClicked, this, &CollectionList::toggle);
}

void CollectionList::showOverview(const Overview& overview) {
    searches_ = overview.savedSearches;
    std::vector<Entry> entries{{Kind::Favourites}};
    for (const std::size_t stars : {5U, 4U, 3U, 1U}) {
        entries.push_back({Kind::Rating, {}, stars});
    }
    const auto addHeading = [&entries](const QString& title, bool isEmpty, const QString& hint) {
        entries.push_back({Kind::Heading, title.toStdString()});
        if (isEmpty) {
            entries.push_back({Kind::Hint, hint.toStdString()});
        }
    };
    addHeading(tr("Collections"), overview.collections.empty(), tr("Sound > Add to a collection"));
    for (const db::NameCount& collection : overview.collections) {
        entries.push_back({Kind::Collection, collection.name, collection.sounds});
    }
    addHeading(tr("Saved searches"), searches_.empty(), tr("Search > Save this search"));
    for (const db::SavedSearch& search : searches_) {
        entries.push_back({Kind::Search, search.name});
    }
    addHeading(tr("Tags"), overview.tags.empty(), tr("Sound > Add a tag"));
    for (const db::NameCount& tag : overview.tags) {
        entries.push_back({Kind::Tag, tag.name, tag.sounds});
    }
    if (entries != entries_) {
        const int scrolled = verticalScrollBar()->value();
        clear();
        entries_ = std::move(entries);
        for (const Entry& entry : entries_) {
            addItem(entry);
        }
        updateGeometries();
        verticalScrollBar()->setValue(scrolled);
    }
    showQuery(query_);
}

void CollectionList::showQuery(const db::Query& query) {
    query_ = query;
    for (std::size_t row = 0; row < entries_.size(); ++row) {
        if (entries_[row].kind != Kind::Heading) {
            QTreeWidgetItem* item = topLevelItem(static_cast<int>(row));
            QFont weight = font();
            weight.setBold(isActive(entries_[row]));
            item->setFont(0, weight);
            item->setSelected(weight.bold());
        }
    }
}

void CollectionList::contextMenuEvent(QContextMenuEvent* event) {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addAction(tr("New collection…"), this, [this] {
        askForName(this, tr("New collection"), {}, [this](const std::string& name) {
            emit changeWanted(tr("new collection"), {db::SetCollection{name, true}});
        });
    });
    const Entry* entry =
        entryOf(event->reason() == QContextMenuEvent::Mouse ? itemAt(event->pos()) : currentItem());
    if (entry != nullptr && entry->kind == Kind::Collection) {
        addCommand(*menu, "renderCollection", tr("Render…"), {},
                   [this, name = entry->name] { emit renderWanted(name); });
        menu->addAction(tr("Rename…"), this, [this, from = entry->name] {
            askForName(this, tr("New name"), {}, [this, from](const std::string& to) {
                emit changeWanted(tr("renaming"), {db::RenameCollection{from, to}});
                if (query_.collection == from) {
                    query_.collection = to;
                    emit edited(query_);
                }
            });
        });
        menu->addAction(tr("Delete collection"), this, [this, name = entry->name] {
            emit changeWanted(tr("deleting a collection"), {db::SetCollection{name, false}});
            if (query_.collection == name) {
                emit edited(db::without(query_, {db::Condition::Kind::Collection}));
            }
        });
    } else if (entry != nullptr && entry->kind == Kind::Tag) {
        addTagCommands(*menu, entry->name);
    } else if (entry != nullptr && entry->kind == Kind::Search) {
        menu->addAction(tr("Delete saved search"), this,
                        [this, name = entry->name] { emit forgetSearchWanted(name); });
    }
    menu->popup(event->globalPos());
}

void CollectionList::addTagCommands(QMenu& menu, const std::string& tag) {
    const auto rename = [this, tag](const QString& title, const std::optional<std::string>& to) {
        emit changeWanted(title, {db::RenameTag{tag, to}});
        if (std::erase(query_.tags, tag) > 0) {
            if (to) {
                query_.tags.push_back(*to);
            }
            emit edited(query_);
        }
    };
    addCommand(menu, "renameTag", tr("Rename, or merge into another…"), {}, [this, rename] {
        QStringList tags;
        for (const Entry& entry : entries_) {
            tags << (entry.kind == Kind::Tag ? QStringList{toQString(entry.name)} : QStringList());
        }
        askForName(this, tr("New name"), tags,
                   [rename](const std::string& to) { rename(tr("renaming a tag"), to); });
    });
    addCommand(menu, "deleteTag", tr("Delete tag"), {},
               [rename] { rename(tr("deleting a tag"), std::nullopt); });
}

void CollectionList::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        toggle(currentItem());
    } else {
        QTreeWidget::keyPressEvent(event);
    }
}

void CollectionList::addItem(const Entry& entry) {
    auto* item = new QTreeWidgetItem(this, {toQString(entry.name)});
    switch (entry.kind) {
    case Kind::Heading: {
        QFont small = font();
        small.setPointSizeF(7.5);
        small.setBold(true);
        item->setFont(0, small);
        item->setText(0, item->text(0).toUpper());
        item->setTextAlignment(0, Qt::AlignLeft | Qt::AlignBottom);
        [[fallthrough]];
    }
    case Kind::Hint:
        item->setFlags(Qt::NoItemFlags);
        break;
    case Kind::Favourites:
        item->setText(0, tr("Favourites"));
        item->setIcon(0, actionIcon("heart"));
        break;
    case Kind::Rating:
        item->setText(0, conditionText({.minRating = static_cast<int>(entry.number)},
                                       {db::Condition::Kind::Rating}));
        item->setIcon(0, actionIcon("star"));
        break;
    case Kind::Collection:
    case Kind::Tag:
        item->setIcon(0, actionIcon(entry.kind == Kind::Tag ? "tag" : "collection"));
        item->setText(1, countText(entry.number) + ' ');
        item->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
        break;
    case Kind::Search:
        item->setIcon(0, actionIcon("bookmark"));
        break;
    }
}

const CollectionList::Entry* CollectionList::entryOf(QTreeWidgetItem* item) const {
    const int row = indexOfTopLevelItem(item);
    return row < 0 ? nullptr : &entries_[static_cast<std::size_t>(row)];
}

bool CollectionList::isActive(const Entry& entry) const {
    switch (entry.kind) {
    case Kind::Favourites:
        return query_.favouritesOnly;
    case Kind::Rating:
        return std::cmp_equal(query_.minRating, entry.number);
    case Kind::Collection:
        return query_.collection == entry.name;
    case Kind::Tag:
        return std::ranges::count(query_.tags, entry.name) > 0;
    case Kind::Search:
        return std::ranges::find(searches_, entry.name, &db::SavedSearch::name)->query == query_;
    default:
        return false;
    }
}

void CollectionList::toggle(QTreeWidgetItem* item) {
    const Entry* entry = entryOf(item);
    if (entry == nullptr) {
        return;
    }
    const bool on = !isActive(*entry);
    db::Query next = query_;
    switch (entry->kind) {
    case Kind::Heading:
    case Kind::Hint:
        return;
    case Kind::Favourites:
        next.favouritesOnly = on;
        break;
    case Kind::Rating:
        next.minRating = on ? static_cast<int>(entry->number) : 0;
        break;
    case Kind::Collection:
        if (on) {
            emit collectionChosen(std::string(entry->name));
            return;
        }
        next.collection.clear();
        break;
    case Kind::Tag:
        if (std::erase(next.tags, entry->name) == 0) {
            next.tags.push_back(entry->name);
        }
        break;
    case Kind::Search:
        next = on ? std::ranges::find(searches_, entry->name, &db::SavedSearch::name)->query
                  : cleared(query_);
        break;
    }
    emit edited(next);
}

} // namespace sonomorph::ui
