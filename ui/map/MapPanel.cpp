#include "ui/map/MapPanel.h"

#include "ui/map/MapView.h"
#include "ui/style/Controls.h"
#include "ui/style/Icons.h"
#include "ui/style/Wording.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QPainter>
#include <QToolButton>

namespace sonomorph::ui {
namespace {

constexpr std::size_t maxPoints = 100'000;

std::span<const db::Hit> mappedHits(const Answer& answer) {
    // A map has no order to tell near matches from sure ones, so it shows them only alone.
    const std::size_t sure = answer.results.hits.size() - answer.results.nearCount;
    return std::span(answer.results.hits)
        .first(sure > 0 ? std::min(sure, maxPoints) : answer.results.nearCount);
}

} // namespace

class MapPanel::Legend final : public QWidget {
public:
    void setProfile(morphology::Profile profile) {
        profile_ = profile;
        update();
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        QFont small = font();
        small.setPixelSize(11);
        painter.setFont(small);
        int x = 6;
        for (std::size_t place = 0; place < morphology::infoOf(profile_).classes.size(); ++place) {
            const morphology::ClassIndex index = static_cast<morphology::ClassIndex>(place);
            const QString name = className(profile_, index);
            paintIcon(painter, {x, height() / 2 - 6, 16, 12}, iconName(profile_, index),
                      classColour(index));
            painter.drawText(rect().adjusted(x + 19, 0, 0, 0), Qt::AlignVCenter, name);
            x += 30 + painter.fontMetrics().horizontalAdvance(name);
        }
    }

private:
    morphology::Profile profile_ = morphology::Profile::Dynamic;
};

MapPanel::MapPanel(Search& search, QWidget* parent)
    : QWidget(parent), search_(search), view_(new MapView), colouring_(new QComboBox),
      legend_(new Legend), note_(plainLabel({}, "faint")), collect_(flatButton({}, "chip")) {
    colouring_->setObjectName("mapProfile");
    colouring_->setAccessibleName(tr("Colour the map by"));
    colouring_->setToolTip(colouring_->accessibleName());
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        colouring_->addItem(profileName(info.profile));
    }
    collect_->setObjectName("collectLassoed");
    collect_->setAccessibleName(tr("Add the selection to a collection"));
    collect_->setIcon(actionIcon("collection"));
    note_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    note_->setMinimumHeight(collect_->sizeHint().height());
    auto* top = new QHBoxLayout;
    top->setContentsMargins(8, 4, 8, 0);
    top->addWidget(colouring_);
    top->addWidget(legend_, 1);
    auto* bottom = new QHBoxLayout;
    bottom->setContentsMargins(8, 0, 8, 4);
    bottom->addWidget(note_, 1);
    bottom->addWidget(collect_);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addLayout(top);
    layout->addWidget(view_, 1);
    layout->addLayout(bottom);
    setFocusProxy(view_);
    select({});

    const auto hitAt = [this](int point) {
        return shown_->results.hits[static_cast<std::size_t>(point)];
    };
    connect(colouring_, &QComboBox::currentIndexChanged, this, &MapPanel::refresh);
    connect(collect_, &QToolButton::clicked, this, &MapPanel::collectWanted);
    connect(view_, &MapView::hovered, this, [this, hitAt](int point) {
        hasStrayed_ = selected_ != std::vector{hitAt(point)};
        emit chosen(hitAt(point), true);
    });
    connect(view_, &MapView::pointerLeft, this, [this] {
        if (std::exchange(hasStrayed_, false) && selected_.size() == 1) {
            emit chosen(selected_.front(), false);
        }
    });
    connect(view_, &MapView::clicked, this, [this, hitAt](int point) {
        hasStrayed_ = false;
        select({hitAt(point)});
        emit chosen(hitAt(point), true);
    });
    connect(view_, &MapView::lassoed, this, [this, hitAt](const std::vector<int>& points) {
        std::vector<db::Hit> hits(points.size());
        std::ranges::transform(points, hits.begin(), hitAt);
        select(std::move(hits));
    });
}

void MapPanel::showAnswer(const SharedAnswer& answer) {
    // During a scan answers come faster than layouts, so a layout for the same query runs on.
    const bool canWait = isBusy_ && answer->query == latest_->query;
    latest_ = answer;
    isOutdated_ = true;
    if (isVisible() && !canWait) {
        refresh();
    }
}

void MapPanel::select(std::vector<db::Hit> hits) {
    selected_ = std::move(hits);
    view_->showSelection(placesOf(selected_, mappedHits(*shown_)));
    collect_->setText(tr("Collect %1…").arg(soundCountText(selected_.size())));
    collect_->setVisible(!selected_.empty());
}

void MapPanel::showEvent(QShowEvent* /*event*/) {
    if (isOutdated_) {
        refresh();
    }
}

void MapPanel::refresh() {
    isBusy_ = true;
    isOutdated_ = false;
    const std::span<const db::Hit> hits = mappedHits(*latest_);
    search_.fetchMapInput(
        {hits.begin(), hits.end()},
        morphology::allProfiles()[static_cast<std::size_t>(colouring_->currentIndex())].profile,
        [this, answer = latest_, turn = ++turn_](const SharedMapInput& input) {
            if (turn == turn_) {
                layOut(answer, input);
            }
        });
}

void MapPanel::layOut(const SharedAnswer& answer, const SharedMapInput& input) {
    if (std::ranges::equal(mappedHits(*answer), mappedHits(*shown_), {}, &db::Hit::sound,
                           &db::Hit::sound)) {
        present(answer, *input);
        return;
    }
    note_->setText(tr("Placing the sounds…"));
    jobs_.postLatest(0, [this, answer, input, turn = turn_](const std::stop_token& stop) {
        return [this, answer, input, turn, points = layOutMap(input->signatures, stop)] {
            if (turn == turn_) {
                points_ = points;
                view_->resetZoom();
                present(answer, *input);
            }
        };
    });
}

void MapPanel::present(const SharedAnswer& answer, const MapInput& input) {
    shown_ = answer;
    view_->showPoints(points_, input.profile, input.classes);
    legend_->setProfile(input.profile);
    std::vector<db::Hit> kept;
    for (const int place : placesOf(selected_, mappedHits(*shown_))) {
        kept.push_back(shown_->results.hits[static_cast<std::size_t>(place)]);
    }
    select(std::move(kept));
    const QString help = tr("Hover to hear, draw around to select. Scroll zooms, Shift+drag pans.");
    note_->setText(points_.size() + answer->results.nearCount < answer->results.hits.size()
                       ? tr("The first %1.").arg(soundCountText(points_.size())) + ' ' + help
                       : help);
    isBusy_ = false;
    if (isOutdated_ && isVisible()) {
        refresh();
    }
}

} // namespace sonomorph::ui
