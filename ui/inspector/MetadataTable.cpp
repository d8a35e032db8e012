#include "ui/inspector/MetadataTable.h"

#include "ui/style/Controls.h"
#include "ui/style/Wording.h"

#include <QGridLayout>
#include <QLabel>

namespace sonomorph::ui {

MetadataTable::MetadataTable(QWidget* parent) : QWidget(parent), grid_(new QGridLayout(this)) {
    grid_->setContentsMargins({});
    grid_->setVerticalSpacing(2);
    grid_->setColumnStretch(0, 1);
    grid_->setColumnStretch(1, 2);
}

void MetadataTable::setEntries(const QList<Entry>& entries) {
    constexpr int titleLetters = 11;
    constexpr int valueLetters = 18;
    entries_ = entries;
    while (lines_.size() < entries.size()) {
        const auto& [title, value] = lines_.emplace_back(wrappingLabel("faint"), wrappingLabel());
        const int row = static_cast<int>(lines_.size()) - 1;
        for (QLabel* label : {title, value}) {
            label->setAlignment(Qt::AlignTop | Qt::AlignLeft);
            grid_->addWidget(label, row, label == title ? 0 : 1);
        }
    }
    for (qsizetype row = 0; row < lines_.size(); ++row) {
        const auto [title, value] = lines_[row];
        title->setText(breakable(entries.value(row).title, titleLetters));
        value->setText(breakable(entries.value(row).value, valueLetters));
        title->setVisible(row < entries.size());
        value->setVisible(row < entries.size());
    }
}

} // namespace sonomorph::ui
