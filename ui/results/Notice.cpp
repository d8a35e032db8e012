#include "ui/results/Notice.h"

#include "db/search/query/ShapeWords.h"
#include "ui/query/QueryBar.h"
#include "ui/style/Dialogs.h"
#include "ui/style/Wording.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>

namespace sonomorph::ui {

Notice::Notice(QWidget* parent)
    : QWidget(parent), title_(wrappingLabel("title")), text_(wrappingLabel("faint")) {
    setObjectName("notice");
    text_->setObjectName("noticeText");
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(40, 4, 40, 4);
    layout->setSpacing(8);
    layout->addStretch();
    for (QLabel* label : {title_, text_}) {
        label->setAlignment(Qt::AlignCenter);
        layout->addWidget(label);
    }
    layout->addSpacing(6);
    for (std::size_t index = 0; index < buttons_.size(); ++index) {
        buttons_[index] = new QPushButton;
        buttons_[index]->setProperty("role", index == 0 ? "primary" : "");
        buttons_[index]->setMinimumWidth(260);
        layout->addWidget(buttons_[index], 0, Qt::AlignHCenter);
        connect(buttons_[index], &QPushButton::clicked, this, [this, index] {
            // A copy, since the click may replace the offers.
            const std::function<void()> onClick = offers_[index].onClick;
            onClick();
        });
    }
    layout->addStretch();
    present({}, {}, {});
}

void Notice::showWelcome(const Overview& overview) {
    std::vector<Offer> offers{
        {"chooseFolder", tr("Choose a folder of sounds…"), [this] {
             askForFolder(this, tr("Add a folder of sounds"),
                          [this](const std::filesystem::path& folder) { emit scanWanted(folder); });
         }}};
    if (!overview.demoFolder.empty()) {
        offers.push_back({"tryDemo", tr("Try the demo library"),
                          [this, demo = overview.demoFolder] { emit scanWanted(demo); }});
    }
    if (overview.folders.empty()) {
        present(tr("Find sounds by their shape"),
                tr("Add a folder, or drop one here. Your files are only ever read.\n"
                   "The icons on the left are shapes, such as a riser or a hit.\nA click finds the "
                   "sounds that have one, and its ▶ plays an example."),
                std::move(offers));
    } else {
        present(tr("No sounds yet"), tr("No sound has been found in the library's folders."),
                std::move(offers));
    }
}

void Notice::showWaiting() {
    present(tr("Listening to your sounds"), tr("They appear here as they are analysed."), {});
}

void Notice::showNoMatch(const Answer& answer, bool hasListeningModel,
                         const std::optional<db::Query>& narrowed) {
    std::vector<Offer> offers;
    const auto offer = [&](const char* name, const QString& text, const db::Query& query) {
        offers.push_back({name, text, [this, query] { emit edited(query); }});
    };
    if (!answer.results.text.corrected.empty()) {
        db::Query meant = answer.query;
        meant.text = answer.results.text.corrected;
        offer("correct",
              tr("Search for “%1”")
                  .arg(fontMetrics().elidedText(toQString(meant.text), Qt::ElideRight, 280)),
              meant);
    }
    if (const std::vector<db::ShapeWord> shapes = db::shapeWordsIn(answer.query.text);
        !shapes.empty()) {
        offer("byShape", tr("Find it by its shape"), db::withShapes(answer.query, shapes));
    }
    const bool hasOtherWords = !offers.empty();
    for (const db::Relaxation& way : answer.results.relaxations) {
        if (offers.size() + 1 < buttons_.size()) {
            const QString condition = fontMetrics().elidedText(
                conditionText(answer.query, way.condition), Qt::ElideRight, 280);
            offer("relax", tr("Without %1 (%2)").arg(condition, soundCountText(way.sounds)),
                  db::without(answer.query, way.condition));
        }
    }
    QString text = offers.empty() ? tr("Leaving out any one condition would not help.")
                                  : tr("Leave out one condition to see some.");
    if (hasOtherWords) {
        text = tr("No name, tag or description fits the whole query.");
    }
    if (!hasListeningModel && !(answer.query.text + answer.query.about).empty() &&
        offers.size() + 2 < buttons_.size()) {
        offers.push_back(
            {"getModel", tr("Find unnamed sounds by ear…"), [this] { emit modelWanted(); }});
    }
    if (answer.results.words && !answer.results.words->isKnown) {
        text = tr("Neither the listening model nor the library knows these words. Try others, or "
                  "give them as a tag to a few sounds.");
    } else if (!answer.failure.isEmpty()) {
        text = capitalised(answer.failure);
        db::Query rest = narrowed.value_or(answer.query);
        rest.like.clear();
        rest.unlike.clear();
        if (rest != answer.query) {
            offer("relax", tr("Search without examples"), rest);
        }
    } else if (db::conditionsOf(answer.query).empty()) {
        text = tr("There is no other sound to compare with.");
    }
    offer("clearAll", tr("Clear the whole query"), cleared(answer.query));
    present(answer.failure.isEmpty() ? tr("No sound matches") : tr("Cannot search for that"), text,
            std::move(offers));
}

void Notice::showOpenFailure(const QString& reason, bool isDamaged) {
    std::vector<Offer> offers;
    if (isDamaged) {
        offers.push_back(
            {"recoverLibrary", tr("Recover the library"), [this] { emit recoveryWanted(); }});
    }
    present(tr("The library does not open"), capitalised(reason), std::move(offers));
}

void Notice::present(const QString& title, const QString& text, std::vector<Offer> offers) {
    title_->setText(title);
    text_->setText(text);
    offers_ = std::move(offers);
    for (std::size_t index = 0; index < buttons_.size(); ++index) {
        const bool isUsed = index < offers_.size();
        buttons_[index]->setObjectName(isUsed ? offers_[index].name : "");
        buttons_[index]->setText(isUsed ? plainCaption(offers_[index].text) : QString());
        if (!isUsed && window()->focusWidget() == buttons_[index]) {
            setFocus(); // so that focus passes to the results, not to the player's buttons
        }
        buttons_[index]->setVisible(isUsed);
    }
}

} // namespace sonomorph::ui
