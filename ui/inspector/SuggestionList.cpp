#include "ui/inspector/SuggestionList.h"

#include "ui/style/Controls.h"
#include "ui/style/Wording.h"

#include <QBoxLayout>
#include <QLabel>
#include <QToolButton>

namespace sonomorph::ui {
namespace {

constexpr std::size_t mostSuggestions = 3;

} // namespace

SuggestionList::SuggestionList(QWidget* parent) : QWidget(parent) {
    setObjectName("suggestions");
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(3);
    for (std::size_t place = 0; place < mostSuggestions; ++place) {
        layout->addWidget(lines_.emplace_back(makeLine(place)).whole);
    }
    hide();
}

void SuggestionList::showTags(db::SoundId sound, std::vector<db::SuggestedTag> tags) {
    sound_ = sound;
    tags_ = std::move(tags);
    for (std::size_t place = 0; place < lines_.size(); ++place) {
        const Line& line = lines_[place];
        line.whole->setVisible(place < tags_.size());
        if (place < tags_.size()) {
            const QString tag = toQString(tags_[place].tag);
            line.text->setText(tr("Suggested: %1").arg(tag));
            line.text->setToolTip(
                plainTooltip(tr("It resembles your sounds tagged %1: %2")
                                 .arg(tag, percentText(tags_[place].confidence))));
            line.accept->setAccessibleName(tr("Add the tag %1").arg(tag));
            line.refuse->setAccessibleName(tr("Never suggest %1 for this sound").arg(tag));
            for (QWidget* button : {line.accept, line.refuse}) {
                button->setToolTip(plainTooltip(button->accessibleName()));
            }
        }
    }
    setVisible(!tags_.empty());
}

SuggestionList::Line SuggestionList::makeLine(std::size_t place) {
    QToolButton* accept = flatButton(tr("Accept"), "offer");
    QToolButton* refuse = flatButton(tr("Refuse"), "offer");
    const Line line{new QWidget, wrappingLabel("faint"), accept, refuse};
    line.text->setObjectName(QString("suggestion%1").arg(place));
    accept->setObjectName(QString("acceptSuggestion%1").arg(place));
    refuse->setObjectName(QString("refuseSuggestion%1").arg(place));
    auto* layout = new QHBoxLayout(line.whole);
    layout->setContentsMargins({});
    layout->setSpacing(4);
    layout->addWidget(line.text, 1);
    layout->addWidget(accept);
    layout->addWidget(refuse);
    connect(accept, &QToolButton::clicked, this, [this, place] {
        emit changeWanted(tr("tagging"), {db::SetTag{sound_, tags_.at(place).tag}});
    });
    connect(refuse, &QToolButton::clicked, this, [this, place] {
        emit changeWanted(tr("refusing a tag"), {db::SetRefusal{sound_, tags_.at(place).tag}});
    });
    return line;
}

} // namespace sonomorph::ui
