#include "ui/window/StatusLine.h"

#include "ui/style/Controls.h"
#include "ui/style/Icons.h"
#include "ui/style/Wording.h"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>
#include <QProgressBar>
#include <QToolButton>

namespace sonomorph::ui {
namespace {

using namespace std::chrono_literals;

QString phaseText(const db::ScanProgress& progress) {
    switch (progress.phase) {
    case db::ScanPhase::Waiting:
        return StatusLine::tr("Waiting for another scan");
    case db::ScanPhase::Listing:
        return StatusLine::tr("Looking for sounds: %1").arg(countText(progress.done));
    case db::ScanPhase::Matching:
        return StatusLine::tr("Looking for moved files");
    case db::ScanPhase::Grouping:
        return StatusLine::tr("Looking for duplicates");
    case db::ScanPhase::Analysing:
    case db::ScanPhase::Embedding:
        break;
    }
    const QString done =
        (progress.phase == db::ScanPhase::Embedding ? StatusLine::tr("Listening to %1 of %2")
                                                    : StatusLine::tr("Analysing %1 of %2"))
            .arg(countText(progress.done), countText(progress.total));
    return progress.secondsLeft ? done + ", " + timeLeftText(*progress.secondsLeft) : done;
}

} // namespace

StatusLine::StatusLine(QAction* pauseScan, QAction* cancelScan, QWidget* parent)
    : QStatusBar(parent), count_(plainLabel({}, "faint")), outcome_(plainLabel()),
      failure_(plainLabel({}, "warning")), problems_(flatButton({})), scan_(new QWidget),
      phase_(plainLabel({}, "faint")), bar_(new QProgressBar), pause_(pauseScan) {
    setSizeGripEnabled(false);
    setContentsMargins(8, 0, 4, 0);
    setFixedHeight(fontMetrics().height() + 15);
    count_->setObjectName("count");
    count_->setContentsMargins(0, 0, 14, 0);
    outcome_->setObjectName("outcome");
    failure_->setObjectName("failure");
    phase_->setObjectName("scanPhase");
    // Permanent widgets, since hovering over a menu would hide normal ones.
    addPermanentWidget(count_);
    for (QLabel* label : {outcome_, failure_}) {
        label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
        addPermanentWidget(label, 1);
    }
    problems_->setObjectName("problems");
    problems_->setAccessibleName(tr("Unreadable and missing files"));
    problems_->setIcon(actionIcon("warning"));
    problems_->setIconSize({13, 13});
    addPermanentWidget(problems_);
    bar_->setAccessibleName(tr("Scan progress"));
    bar_->setTextVisible(false);
    bar_->setFixedWidth(120);
    auto* line = new QHBoxLayout(scan_);
    line->setContentsMargins({});
    line->addWidget(phase_);
    line->addWidget(bar_);
    line->addWidget(actionButton(pauseScan));
    line->addWidget(actionButton(cancelScan));
    addPermanentWidget(scan_);
    problems_->hide();
    hideProgress();
    showOutcome({});

    connect(problems_, &QToolButton::clicked, this, &StatusLine::problemsWanted);
    patience_.setSingleShot(true);
    connect(&patience_, &QTimer::timeout, this, [this] { count_->setText(tr("Searching…")); });
    fading_.setSingleShot(true);
    connect(&fading_, &QTimer::timeout, this, [this] { showOutcome({}); });
}

void StatusLine::showSearching() {
    patience_.start(300ms);
}

void StatusLine::showAnswer(const SharedAnswer& answer) {
    patience_.stop();
    const db::Results& results = answer->results;
    QString count =
        results.matches == results.searched
            ? soundCountText(results.matches)
            : tr("%1 of %2").arg(countText(results.matches), soundCountText(results.searched));
    if (results.byEar > 0) {
        count = tr("%1, %2 of them by ear").arg(count, countText(results.byEar));
    }
    if (results.nearCount > 0) {
        count = tr("%1, then the %2 nearest").arg(count, countText(results.nearCount));
    }
    if (!results.modelWarning.empty()) {
        showFailure(toQString(results.modelWarning));
    }
    count_->setText(
        results.folded == 0 ? count : tr("%1, %2 folded").arg(count, countText(results.folded)));
}

void StatusLine::showOverview(const Overview& overview) {
    QStringList parts;
    if (overview.status.failed > 0) {
        parts << tr("%1 unreadable").arg(countText(overview.status.failed));
    }
    if (overview.status.missing > 0) {
        parts << tr("%1 missing").arg(countText(overview.status.missing));
    }
    if (overview.status.setAside > 0) {
        parts << tr("%1 set aside").arg(countText(overview.status.setAside));
    }
    problems_->setText(parts.join(", "));
    problems_->setVisible(!parts.isEmpty());
}

void StatusLine::showProgress(const db::ScanProgress& progress) {
    phase_->setText(pause_->isChecked() ? tr("Paused") : phaseText(progress));
    const bool isKnown =
        progress.phase == db::ScanPhase::Analysing || progress.phase == db::ScanPhase::Embedding;
    bar_->setMaximum(isKnown ? std::max(static_cast<int>(progress.total), 1) : 1);
    bar_->setValue(isKnown ? static_cast<int>(progress.done) : 0);
    scan_->show();
}

void StatusLine::hideProgress() {
    scan_->hide();
}

void StatusLine::showOutcome(const QString& text) {
    outcome_->setText(text);
    outcome_->setToolTip(plainTooltip(text));
    outcome_->show();
    failure_->clear();
    failure_->hide();
    if (!text.isEmpty()) {
        fading_.start(10s);
    }
}

void StatusLine::showFailure(const QString& text) {
    failure_->setText("⚠ " + capitalised(text));
    failure_->setToolTip(plainTooltip(text));
    failure_->show();
    outcome_->hide();
    fading_.start(30s);
}

} // namespace sonomorph::ui
