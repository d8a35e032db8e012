#include "ui/inspector/SuggestionList.h"

#include "ui/style/Controls.h"
#include "ui/style/Wording.h"

#include <QBoxLayout>
#include <QLabel>
#include <QToolButton>

namespace sonomorph::ui {
namespace {

constexpr std::size_t mostOwnTags = 3;
constexpr std::size_t mostSuggestions = 4;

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

void SuggestionList::showTags(db::SoundId sound, std::span<const db::SuggestedTag> tags,
                              const listening::Naming& naming) {
    sound_ = sound;
    tags_.clear();
    categoryId_ = naming.category ? naming.category->id : "";
    for (const auto& [tag, confidence] : tags.first(std::min(tags.size(), mostOwnTags))) {
        offer(tag, tr("Suggested: %1").arg(toQString(tag)),
              tr("It resembles your sounds tagged %1: %2")
                  .arg(toQString(tag), percentText(confidence)));
    }
    if (naming.category) {
        offer(naming.category->id, tr("Category? %1").arg(toQString(naming.category->id)),
              tr("The listening model suggests %1, %2: %3")
                  .arg(toQString(naming.category->category),
                       toQString(naming.category->subCategory),
                       percentText(naming.categoryConfidence)));
    }
    for (const auto& [word, confidence] : naming.words) {
        offer(word, tr("Tag? %1").arg(toQString(word)),
              tr("The listening model suggests it: %1").arg(percentText(confidence)));
    }
    for (std::size_t place = 0; place < lines_.size(); ++place) {
        lines_[place].whole->setVisible(place < tags_.size());
    }
    setVisible(!tags_.empty());
}

void SuggestionList::offer(const std::string& tag, const QString& text, const QString& reason) {
    if (tags_.size() == lines_.size() || std::ranges::count(tags_, tag) > 0) {
        return;
    }
    const Line& line = lines_[tags_.size()];
    tags_.push_back(tag);
    line.text->setText(text);
    line.text->setToolTip(plainTooltip(reason));
    line.accept->setAccessibleName(
        (tag == categoryId_ ? tr("Take the category %1") : tr("Add the tag %1"))
            .arg(toQString(tag)));
    line.refuse->setAccessibleName(tr("Never suggest %1 for this sound").arg(toQString(tag)));
    for (QWidget* button : {line.accept, line.refuse}) {
        button->setToolTip(plainTooltip(button->accessibleName()));
    }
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
        if (tags_.at(place) == categoryId_) {
            emit changeWanted(tr("choosing a category"),
                              {db::SetMetadata{sound_, "category_id", categoryId_}});
        } else {
            emit changeWanted(tr("tagging"), {db::SetTag{sound_, tags_.at(place)}});
        }
    });
    connect(refuse, &QToolButton::clicked, this, [this, place] {
        emit changeWanted(tr("refusing a tag"), {db::SetRefusal{sound_, tags_.at(place)}});
    });
    return line;
}

} // namespace sonomorph::ui
