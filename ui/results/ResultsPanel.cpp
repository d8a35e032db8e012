#include "ui/results/ResultsPanel.h"

#include "ui/map/MapPanel.h"
#include "ui/query/QueryBar.h"
#include "ui/results/Notice.h"
#include "ui/results/ResultList.h"
#include "ui/style/Wording.h"

#include <QBoxLayout>
#include <QLabel>
#include <QStackedLayout>

namespace sonomorph::ui {

ResultsPanel::ResultsPanel(Search& search, Records& records, QWidget* parent)
    : QWidget(parent), search_(search), model_(new ResultModel(records, this)),
      queryBar_(new QueryBar), dropped_(wrappingLabel()), list_(new ResultList(*model_)),
      map_(new MapPanel(search)), notice_(new Notice), pages_(new QStackedLayout) {
    setProperty("role", "canvas");
    setAttribute(Qt::WA_StyledBackground);
    auto* top = new QVBoxLayout;
    top->setContentsMargins(8, 6, 8, 0);
    top->addWidget(queryBar_);
    top->addWidget(dropped_);
    dropped_->setObjectName("droppedWords");
    dropped_->setContentsMargins(2, 4, 0, 4);
    dropped_->hide();
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addLayout(top);
    layout->addLayout(pages_, 1);
    pages_->addWidget(list_);
    pages_->addWidget(map_);
    pages_->addWidget(notice_);

    connect(&search, &Search::queryChanged, queryBar_, &QueryBar::showQuery);
    connect(&search, &Search::answered, this, &ResultsPanel::showAnswer);
    connect(&search, &Search::openFailed, this, [this](const QString& reason) {
        notice_->showOpenFailure(reason, isDamaged_);
        pages_->setCurrentWidget(notice_);
    });

    for (QWidget* view : std::initializer_list<QWidget*>{list_, map_}) {
        view->setContextMenuPolicy(Qt::CustomContextMenu);
        QWidget* origin = view == list_ ? list_->viewport() : view;
        connect(view, &QWidget::customContextMenuRequested, this,
                [this, origin](QPoint place) { emit menuWanted(origin->mapToGlobal(place)); });
    }
    connect(queryBar_, &QueryBar::edited, &search, &Search::setQuery);
    connect(notice_, &Notice::edited, &search, &Search::setQuery);
    connect(notice_, &Notice::scanWanted, this, &ResultsPanel::scanWanted);
    connect(notice_, &Notice::recoveryWanted, this, &ResultsPanel::recoveryWanted);
    connect(notice_, &Notice::modelWanted, this, &ResultsPanel::modelWanted);
    connect(map_, &MapPanel::chosen, &records, &Records::moveFocus);
    connect(list_, &ResultList::chosen, this,
            [&records](db::Hit hit) { records.moveFocus(hit, true); });
    connect(list_, &ResultList::openWanted, &search,
            [&search](db::Hit hit, bool isOpened) { search.setOpened(hit.sound, isOpened); });
    connect(list_, &ResultList::changeWanted, &records, &Records::apply);
    connect(list_, &ResultList::sortWanted, this, [this](const ColumnInfo& info) {
        search_.edit([&info](db::Query& query) {
            query.reversed = info.sorts(query) && !query.reversed;
            query.sortKey = *info.sortKey;
            query.sortField = info.field;
            query.sortProfile = info.profiles.empty() ? query.sortProfile : info.profiles.front();
        });
    });
}

void ResultsPanel::showOverview(const Overview& overview) {
    overview_ = overview;
    choosePage();
}

void ResultsPanel::setScanning(bool isScanning) {
    if (std::exchange(isScanning_, isScanning) != isScanning) {
        choosePage();
    }
}

void ResultsPanel::setShowsMap(bool showsMap) {
    if (showsMap == showsMap_) {
        return;
    }
    if (showsMap) {
        map_->select(list_->selectedHits());
    } else {
        const std::vector<int> rows = placesOf(map_->selectedHits(), model_->hits());
        list_->selectRows(rows);
        if (!rows.empty()) {
            list_->standOn(rows.front());
        }
    }
    showsMap_ = showsMap;
    choosePage();
}

std::vector<db::Hit> ResultsPanel::selectedHits() const {
    return showsMap_ ? map_->selectedHits() : list_->selectedHits();
}

void ResultsPanel::step(int rows) {
    if (model_->answer()->query != search_.query()) {
        stepsOwed_.push_back(rows);
        return;
    }
    list_->step(rows);
    if (showsMap_) {
        map_->select(list_->selectedHits());
    }
}

void ResultsPanel::selectAll() {
    if (showsMap_) {
        map_->select(model_->answer()->results.hits);
    } else {
        list_->selectAll();
    }
}

void ResultsPanel::takeFocus() {
    pages_->currentWidget()->setFocus();
}

void ResultsPanel::showAnswer(const SharedAnswer& answer) {
    isAnswered_ = true;
    const db::TextAdvice& advice = answer->results.text;
    if (answer->query.text == search_.query().text) {
        queryBar_->showAdvice(advice);
    }
    if (advice.partial) {
        dropped_->setText(tr("No sound has all these words. Showing results without “%1”.")
                              .arg(toQStrings(advice.partial->dropped).join(tr("”, “"))));
    }
    dropped_->setVisible(advice.partial.has_value());
    list_->showAnswer(answer);
    map_->showAnswer(answer);
    choosePage();
    for (const int rows : std::exchange(stepsOwed_, {})) {
        step(rows);
    }
}

void ResultsPanel::choosePage() {
    const Answer& answer = *model_->answer();
    if (!answer.results.hits.empty()) {
        pages_->setCurrentWidget(showsMap_ ? static_cast<QWidget*>(map_) : list_);
        return;
    }
    if (!isAnswered_ || !overview_) {
        return;
    }
    const Overview& overview = *overview_;
    if (!answer.failure.isEmpty() ||
        (overview.status.sounds > 0 && answer.query != cleared(answer.query))) {
        notice_->showNoMatch(answer, overview.hasListeningModel);
    } else if (isScanning_ || overview.status.sounds > 0) {
        notice_->showWaiting();
    } else {
        notice_->showWelcome(overview);
    }
    pages_->setCurrentWidget(notice_);
}

} // namespace sonomorph::ui
