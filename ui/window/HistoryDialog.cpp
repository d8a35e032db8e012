#include "ui/window/HistoryDialog.h"

#include "core/base/system/Paths.h"
#include "ui/style/Wording.h"

#include <QBoxLayout>
#include <QDateTime>
#include <QHeaderView>
#include <QPushButton>
#include <QTreeWidget>

namespace sonomorph::ui {
namespace {

constexpr std::size_t mostChangesShown = 500;

QTreeWidget* makeHistoryList(const char* name, const QString& title, const QStringList& headings,
                             std::initializer_list<int> widths) {
    auto* list = new QTreeWidget;
    list->setObjectName(name);
    list->setAccessibleName(title);
    list->setHeaderLabels(headings);
    list->setRootIsDecorated(false);
    list->setUniformRowHeights(true);
    for (int column = 0; const int width : widths) {
        list->header()->resizeSection(column++, width);
    }
    return list;
}

void addHistoryRow(QTreeWidget& list, const QStringList& cells, bool counts) {
    auto* item = new QTreeWidgetItem(&list, cells);
    for (int column = 0; column < cells.size(); ++column) {
        item->setToolTip(column, plainTooltip(cells[column]));
        if (!counts) {
            item->setForeground(column, list.palette().placeholderText());
        }
    }
}

QString whenText(const db::Step& step) {
    const QDateTime time = QDateTime::fromMSecsSinceEpoch(step.timeUs / 1000);
    return time.date() == QDate::currentDate()
               ? HistoryDialog::tr("Today, %1").arg(QLocale().toString(time.time(), "HH:mm"))
               : QLocale().toString(time, "d MMM yyyy, HH:mm");
}

QString stateText(db::PastChange::State state) {
    switch (state) {
    case db::PastChange::State::Holds:
        return {};
    case db::PastChange::State::SetAside:
        return HistoryDialog::tr("Set aside");
    case db::PastChange::State::Replaced:
        return HistoryDialog::tr("Replaced");
    case db::PastChange::State::Undone:
        break;
    }
    return HistoryDialog::tr("Undone");
}

} // namespace

HistoryDialog::HistoryDialog(Maintenance& maintenance, Records& records, QWidget* parent)
    : QDialog(parent), maintenance_(maintenance),
      list_(makeHistoryList("historySteps", tr("Steps"), {tr("When"), tr("Step"), tr("By")},
                            {150, 480})),
      changes_(makeHistoryList("historyChanges", tr("What the step said"),
                               {tr("Sound"), tr("What the step said"), tr("Since")}, {260, 370})),
      reverse_(new QPushButton), earlier_(new QPushButton(tr("Show earlier steps"))) {
    setWindowTitle(tr("History"));
    resize(900, 560);
    reverse_->setObjectName("reverseStep");
    earlier_->setObjectName("earlierSteps");
    auto* done = new QPushButton(tr("Close"));
    done->setDefault(true);
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(reverse_);
    buttons->addWidget(earlier_);
    buttons->addStretch();
    buttons->addWidget(done);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(list_, 2);
    layout->addWidget(changes_, 1);
    layout->addLayout(buttons);

    connect(list_, &QTreeWidget::currentItemChanged, this, &HistoryDialog::showChosen);
    connect(reverse_, &QPushButton::clicked, this, [this, &records] {
        if (const db::Step* step = chosen()) {
            records.reverse(*step);
        }
    });
    connect(earlier_, &QPushButton::clicked, this, [this] {
        limit_ *= 4;
        fetchSteps();
    });
    connect(done, &QPushButton::clicked, this, &QDialog::accept);
    connect(&maintenance, &Maintenance::overviewChanged, this, &HistoryDialog::fetchSteps);
    earlier_->hide();
    showChosen();
    fetchSteps();
}

void HistoryDialog::fetchSteps() {
    maintenance_.fetch(this, std::bind_front(&HistoryDialog::showSteps, this), db::listSteps,
                       limit_);
}

// An undo gets no row of its own; it shows in the state of the step that it cancels.
void HistoryDialog::showSteps(const std::vector<db::Step>& steps) {
    const db::StepId before = chosen() != nullptr ? chosen()->id : db::StepId{};
    list_->clear();
    steps_ = steps;
    std::erase_if(steps_, [](const db::Step& step) { return step.targetUid.has_value(); });
    for (const db::Step& step : steps_) {
        const QString what = (step.via ? "    " : "") + capitalised(toQString(step.what));
        addHistoryRow(*list_,
                      {whenText(step), step.isInEffect ? what : tr("%1 (undone)").arg(what),
                       toQString(step.origin)},
                      step.isInEffect);
    }
    const auto kept = std::ranges::find(steps_, before, &db::Step::id);
    list_->setCurrentItem(
        list_->topLevelItem(kept == steps_.end() ? 0 : static_cast<int>(kept - steps_.begin())));
    earlier_->setVisible(steps.size() == limit_);
}

void HistoryDialog::showChosen() {
    const db::Step* step = chosen();
    reverse_->setText(step == nullptr || step->isInEffect ? tr("Undo this step")
                                                          : tr("Redo this step"));
    reverse_->setEnabled(step != nullptr);
    if (step != nullptr) {
        maintenance_.fetch(
            this,
            [this](const auto& changes) {
                showChanges(changes ? *changes : std::vector<db::PastChange>());
            },
            db::changesOfStep, step->id, mostChangesShown);
    }
}

void HistoryDialog::showChanges(const std::vector<db::PastChange>& changes) {
    changes_->clear();
    for (const db::PastChange& change : changes) {
        addHistoryRow(
            *changes_,
            {pathText(system::pathOf(change.path).filename()),
             capitalised(toQString(db::wordsFor(change.said.fact, change.said.isRemoval))),
             stateText(change.state)},
            change.state == db::PastChange::State::Holds);
    }
    if (changes.size() == mostChangesShown) {
        addHistoryRow(*changes_, {tr("and more")}, false);
    }
}

const db::Step* HistoryDialog::chosen() const {
    const int row = list_->indexOfTopLevelItem(list_->currentItem());
    return row >= 0 && row < std::ssize(steps_) ? &steps_[static_cast<std::size_t>(row)] : nullptr;
}

} // namespace sonomorph::ui
