#include "ui/query/FacetTree.h"

#include "ui/query/FolderTree.h"
#include "ui/style/Wording.h"

#include <QApplication>
#include <QKeyEvent>

#include <set>

namespace sonomorph::ui {
namespace {

constexpr int fieldRole = Qt::UserRole;
constexpr int valueRole = Qt::UserRole + 1;
constexpr std::size_t mostFacetValues = 1000;

std::string stringIn(const QTreeWidgetItem& item, int role) {
    return item.data(0, role).toString().toStdString();
}

QString facetValueText(const std::string& field, const QString& value) {
    if (field == "rate") {
        return FacetTree::tr("%1 kHz").arg(QLocale().toString(value.toDouble() / 1000));
    }
    if (field == "channels" && (value == "1" || value == "2")) {
        return value == "1" ? FacetTree::tr("Mono") : FacetTree::tr("Stereo");
    }
    return field == "channels" ? FacetTree::tr("%1 channels").arg(value) : value.simplified();
}

/// Updates the items in place, which preserves their expansion and the current item.
void showValues(QTreeWidgetItem& parent, const std::string& field,
                std::span<const db::NameCount> values) {
    values = values.first(std::min(values.size(), mostFacetValues));
    std::set<std::string> present;
    for (const db::NameCount& value : values) {
        present.insert(value.name);
    }
    for (int place = parent.childCount() - 1; place >= 0; --place) {
        if (!present.contains(stringIn(*parent.child(place), valueRole))) {
            delete parent.child(place);
        }
    }
    int place = 0;
    for (const auto& [name, sounds] : values) {
        if (place == parent.childCount() || stringIn(*parent.child(place), valueRole) != name) {
            auto* item = new QTreeWidgetItem({facetValueText(field, toQString(name))});
            item->setData(0, fieldRole, toQString(field));
            item->setData(0, valueRole, toQString(name));
            item->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
            parent.insertChild(place, item);
        }
        parent.child(place++)->setText(1, countText(sounds) + ' ');
    }
    while (parent.childCount() > place) {
        delete parent.child(place);
    }
}

} // namespace

FacetTree::FacetTree(QWidget* parent) : QTreeWidget(parent) {
    setObjectName("facets");
    setAccessibleName(tr("Categories, libraries and formats"));
    styleAsCountedList(*this);
    setSelectionMode(NoSelection);
    setExpandsOnDoubleClick(false);
    for (const QString& title : {tr("Categories"), tr("Libraries"), tr("Channels"), tr("Rates")}) {
        auto* heading = new QTreeWidgetItem(this, {title});
        heading->setExpanded(true);
        heading->setHidden(true);
    }
    connect(this, &QTreeWidget::itemClicked, this, &FacetTree::toggle);
}

void FacetTree::showFacets(const db::Facets& facets) {
    std::vector<db::NameCount> categories(facets.categories.size());
    std::ranges::transform(facets.categories, categories.begin(), &db::CategoryCount::category);
    showValues(*topLevelItem(0), "category", categories);
    for (int place = 0; place < topLevelItem(0)->childCount(); ++place) {
        showValues(*topLevelItem(0)->child(place), "subcategory",
                   facets.categories[static_cast<std::size_t>(place)].subcategories);
    }
    showValues(*topLevelItem(1), "library", facets.libraries);
    showValues(*topLevelItem(2), "channels", facets.channels);
    showValues(*topLevelItem(3), "rate", facets.rates);
    for (int place = 0; place < topLevelItemCount(); ++place) {
        topLevelItem(place)->setHidden(topLevelItem(place)->childCount() == 0);
    }
    showQuery(query_);
}

void FacetTree::showQuery(const db::Query& query) {
    query_ = query;
    for (QTreeWidgetItemIterator item(this); *item != nullptr; ++item) {
        QFont weight = font();
        weight.setBold(isChosen(**item));
        (*item)->setFont(0, weight);
        (*item)->setSelected(weight.bold());
    }
}

void FacetTree::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        toggle(currentItem());
    } else {
        QTreeWidget::keyPressEvent(event);
    }
}

bool FacetTree::isChosen(const QTreeWidgetItem& item) const {
    const std::string field = stringIn(item, fieldRole);
    return db::hasFieldValue(query_, field, stringIn(item, valueRole)) &&
           (field != "subcategory" || isChosen(*item.parent()));
}

void FacetTree::toggle(const QTreeWidgetItem* item) {
    const std::string field = item != nullptr ? stringIn(*item, fieldRole) : "";
    if (field.empty()) {
        return;
    }
    const bool adds = QApplication::keyboardModifiers().testFlag(Qt::ControlModifier);
    db::Query next = query_;
    const auto clear = [&next](std::string_view name) {
        return std::erase_if(next.fields,
                             [name](const db::FieldTest& test) { return test.field == name; }) > 0;
    };
    // Clicking a category while a subcategory is selected selects the whole category.
    const bool widens = field == "category" && clear("subcategory");
    const bool isWanted = widens || !isChosen(*item);
    if (!adds && isWanted) {
        clear(field);
    }
    db::setFieldValue(next, field, stringIn(*item, valueRole), isWanted);
    if (field == "subcategory" && !isChosen(*item->parent())) {
        clear("category");
        db::setFieldValue(next, "category", stringIn(*item->parent(), valueRole), true);
    }
    emit edited(next);
}

} // namespace sonomorph::ui
