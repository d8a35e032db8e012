#include "ui/help/FirstSteps.h"

#include "ui/style/Controls.h"
#include "ui/style/Icons.h"
#include "ui/style/Wording.h"

#include <QGridLayout>
#include <QLabel>
#include <QToolButton>

namespace sonomorph::ui {
namespace {

constexpr std::size_t mostOffers = 4;

/// The most illustrative first.
constexpr auto shapesToTry = std::to_array<std::pair<morphology::Profile, std::string_view>>({
    {morphology::Profile::Gesture, "hit"},
    {morphology::Profile::Gesture, "whoosh"},
    {morphology::Profile::Gesture, "riser"},
    {morphology::Profile::Gesture, "downer"},
    {morphology::Profile::Gesture, "drone"},
    {morphology::Profile::Dynamic, "stable"},
    {morphology::Profile::Dynamic, "descending"},
    {morphology::Profile::Dynamic, "complex"},
});

} // namespace

FirstSteps::FirstSteps(QWidget* parent) : QWidget(parent), offers_(new ChipBar) {
    setObjectName("firstSteps");
    setProperty("role", "top");
    setAttribute(Qt::WA_StyledBackground);
    QLabel* text = wrappingLabel();
    text->setText(tr("The icons on the left are shapes: what a sound does in time. Click "
                     "one to find the sounds that have it, or its ▶ to hear what it means."));
    offers_->setObjectName("shapesToTry");
    QToolButton* done = flatButton(tr("Got it"), "chip");
    done->setObjectName("dismissFirstSteps");
    connect(done, &QToolButton::clicked, this, [this] { setWanted(false); });

    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(10, 8, 8, 8);
    grid->addWidget(text, 0, 0, 1, 3);
    grid->addWidget(plainLabel(tr("Try:"), "faint"), 1, 0);
    grid->addWidget(offers_, 1, 1);
    grid->addWidget(done, 1, 2);
    grid->setColumnStretch(1, 1);
    hide();
}

void FirstSteps::showAnswer(const SharedAnswer& answer) {
    hasSounds_ = hasSounds_ || answer->results.searched > 0;
    setWanted(isWanted_);
    // Only an unfiltered query gives counts for the whole library.
    if (hasOffers_ && !db::conditionsOf(answer->query).empty()) {
        return;
    }
    std::vector<ChipBar::Chip> chips;
    for (const auto& [profile, name] : shapesToTry) {
        const morphology::ClassIndex index = morphology::classNamed(profile, name);
        if (chips.size() < mostOffers && answer->results.classCounts[profile][index] > 0) {
            const QString label = className(profile, index);
            chips.push_back({label, tr("Find the shape %1, and play the best match").arg(label),
                             [this, index, own = profile] { emit tried(own, index); },
                             classIcon(profile, index), true});
        }
    }
    hasOffers_ = !chips.empty();
    offers_->setChips(std::move(chips));
}

void FirstSteps::setWanted(bool isWanted) {
    isWanted_ = isWanted;
    setVisible(isWanted_ && hasSounds_);
}

} // namespace sonomorph::ui
