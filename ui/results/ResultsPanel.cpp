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
namespace {

constexpr std::size_t mostSavedHits = 1000;

QStringList textsOf(std::span<const db::Hit> hits) {
    QStringList texts;
    for (const db::Hit& hit : hits) {
        texts << QString("%1:%2:%3")
                     .arg(static_cast<qlonglong>(hit.sound))
                     .arg(db::PartNumber{hit.part})
                     .arg(hit.isAlone ? 1 : 0);
    }
    return texts;
}

std::vector<db::Hit> hitsOf(const QStringList& texts) {
    std::vector<db::Hit> hits;
    for (const QString& text : texts) {
        const QStringList numbers = text.split(':');
        if (numbers.size() == 3 && numbers[0].toInt() > 0) {
            hits.emplace_back(static_cast<db::SoundId>(numbers[0].toInt()), numbers[1].toUInt(),
                              0.0F, numbers[2] == "1");
        }
    }
    return hits;
}

} // namespace

ResultsPanel::ResultsPanel(Search& search, Records& records, QWidget* parent)
    : QWidget(parent), search_(search), records_(records), model_(new ResultModel(records, this)),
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

    connect(&search, &Search::queryChanged, this,
            [this](const db::Query& query) { queryBar_->showQuery(query, search_.narrowed()); });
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
    whenAnswered([this, rows] {
        list_->step(rows);
        if (showsMap_) {
            map_->select(list_->selectedHits());
        }
    });
}

void ResultsPanel::enter(int rows) {
    step(rows);
    whenAnswered([this] {
        if (model_->rowCount() > 0) {
            takeFocus();
        }
    });
}

void ResultsPanel::chooseFirst() {
    whenAnswered([this] { list_->choose(0); });
    enter(0);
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

void ResultsPanel::saveSelection(QVariantMap& settings) const {
    const std::vector<db::Hit> selected = selectedHits();
    const Focus& focus = records_.focus();
    settings["selection"] =
        textsOf(std::span(selected).first(std::min(selected.size(), mostSavedHits)));
    settings["focus"] = textsOf(focus.sound ? std::vector{focus.hit()} : std::vector<db::Hit>());
}

void ResultsPanel::restoreSelection(const QVariantMap& settings) {
    const std::vector<db::Hit> selected = hitsOf(settings.value("selection").toStringList());
    const std::vector<db::Hit> focus = hitsOf(settings.value("focus").toStringList());
    for (const db::Hit& hit : selected) {
        if (hit.isAlone) {
            search_.setOpened(hit.sound, true);
        }
    }
    whenAnswered([this, selected, focus] {
        list_->selectRows(placesOf(selected, model_->hits()));
        map_->select(list_->selectedHits());
        for (const int row : placesOf(focus, model_->hits())) {
            list_->standOn(row);
            list_->scrollTo(list_->currentIndex(), QAbstractItemView::PositionAtCenter);
        }
        if (!focus.empty()) {
            records_.moveFocus(focus.front(), false);
        }
    });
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
    for (std::function<void()>& action : std::exchange(awaitingAnswer_, {})) {
        whenAnswered(std::move(action));
    }
}

void ResultsPanel::whenAnswered(std::function<void()> action) {
    if (isAnswered_ && model_->answer()->query == search_.query()) {
        action();
    } else {
        awaitingAnswer_.push_back(std::move(action));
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
        notice_->showNoMatch(answer, overview.hasListeningModel, search_.narrowed());
    } else if (isScanning_ || overview.status.sounds > 0) {
        notice_->showWaiting();
    } else {
        notice_->showWelcome(overview);
    }
    pages_->setCurrentWidget(notice_);
}

} // namespace sonomorph::ui
