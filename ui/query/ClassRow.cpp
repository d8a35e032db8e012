#include "ui/query/ClassRow.h"

#include "ui/query/ClassButton.h"
#include "ui/style/Controls.h"
#include "ui/style/Wording.h"

#include <QBoxLayout>
#include <QLabel>

namespace sonomorph::ui {

ClassRow::ClassRow(morphology::Profile profile, QWidget* parent) : QWidget(parent) {
    QLabel* heading = headingLabel(profileName(profile));
    heading->setToolTip(profileTooltip(profile));
    auto* icons = new QHBoxLayout;
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(3);
    layout->addWidget(heading);
    layout->addLayout(icons);

    for (std::size_t index = 0; index < morphology::infoOf(profile).classes.size(); ++index) {
        const auto classIndex = static_cast<morphology::ClassIndex>(index);
        buttons_.push_back(new ClassButton(profile, classIndex));
        icons->addWidget(buttons_.back(), 1);
        const db::ClassSet own = db::ClassSet().set(index);
        connect(buttons_.back(), &QAbstractButton::clicked, this, [this, own] {
            // Clicking an excluded class only clears the exclusion; it does not select it.
            emit chosen((leftOut_ & own).any() ? chosen_ & ~own : chosen_ ^ own, leftOut_ & ~own);
        });
        connect(buttons_.back(), &ClassButton::leaveOutWanted, this,
                [this, own] { emit chosen(chosen_ & ~own, leftOut_ ^ own); });
        connect(buttons_.back(), &ClassButton::exampleWanted, this,
                [this, classIndex] { emit exampleWanted(classIndex); });
    }
}

void ClassRow::setChosen(db::ClassSet classes, db::ClassSet leftOut) {
    chosen_ = classes;
    leftOut_ = leftOut;
    for (std::size_t index = 0; index < buttons_.size(); ++index) {
        buttons_[index]->setChecked(classes[index]);
        buttons_[index]->setLeftOut(leftOut[index]);
    }
}

void ClassRow::setHeard(std::optional<morphology::ClassIndex> heard) {
    for (std::size_t index = 0; index < buttons_.size(); ++index) {
        buttons_[index]->setHeard(heard == index);
    }
}

void ClassRow::setCounts(const std::array<std::size_t, morphology::maxClassCount>& counts) {
    for (std::size_t index = 0; index < buttons_.size(); ++index) {
        buttons_[index]->setCount(counts[index]);
    }
}

} // namespace sonomorph::ui
