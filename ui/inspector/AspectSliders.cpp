#include "ui/inspector/AspectSliders.h"

#include "ui/style/Controls.h"
#include "ui/style/Wording.h"

#include <QGridLayout>
#include <QLabel>
#include <QSlider>
#include <QToolButton>

#include <cmath>

namespace sonomorph::ui {
namespace {

constexpr int sliderSteps = 40;

/// A quadratic taper, since steps between small weights matter as much as those between large ones.
float weightAt(int position) {
    return static_cast<float>(position * position) / (sliderSteps * sliderSteps);
}

} // namespace

AspectSliders::AspectSliders(QWidget* parent) : QWidget(parent) {
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(0, 0, 0, 6);
    grid->setVerticalSpacing(1);
    grid->setColumnStretch(1, 1);
    grid->setColumnMinimumWidth(2, fontMetrics().horizontalAdvance(percentText(1)));
    QToolButton* reset = flatButton(tr("Reset").toUpper(), "heading");
    reset->setAccessibleName(tr("Reset the weights"));
    connect(reset, &QToolButton::clicked, this, [this] { offer(defaults_); });
    grid->addWidget(headingLabel(tr("Match on")), 0, 0);
    grid->addWidget(reset, 0, 1, Qt::AlignRight);
    grid->addWidget(headingLabel(tr("Alike")), 0, 2, Qt::AlignRight);

    for (std::size_t aspect = 0; aspect < db::weightNames.size(); ++aspect) {
        QToolButton* name = flatButton(aspectName(aspect));
        name->setStyleSheet("padding: 0");
        name->setToolButtonStyle(Qt::ToolButtonTextOnly);
        name->setAccessibleName(tr("Match on %1 alone").arg(aspectName(aspect)));
        name->setToolTip(name->accessibleName());
        connect(name, &QToolButton::clicked, this, [this, aspect] {
            db::Weights alone{};
            alone[aspect] = 1;
            offer(alone);
        });
        auto* slider = new QSlider(Qt::Horizontal);
        slider->setObjectName("weight:" + toQString(db::weightNames[aspect]));
        slider->setAccessibleName(tr("Weight of %1").arg(aspectName(aspect)));
        slider->setRange(0, sliderSteps);
        slider->setPageStep(sliderSteps / 4);
        slider->setFocusPolicy(Qt::TabFocus);
        connect(slider, &QSlider::valueChanged, this, [this, aspect](int value) {
            db::Weights weights = weights_;
            weights[aspect] = weightAt(value);
            offer(weights);
        });
        sliders_[aspect] = slider;
        likeness_[aspect] = plainLabel({}, "faint");
        likeness_[aspect]->setObjectName("likeness:" + toQString(db::weightNames[aspect]));
        const int row = static_cast<int>(aspect) + 1;
        grid->addWidget(name, row, 0);
        grid->addWidget(slider, row, 1);
        grid->addWidget(likeness_[aspect], row, 2, Qt::AlignRight);
        sourceName_ = name;
    }
    showSource(false);
}

void AspectSliders::showSource(bool isShown) {
    for (QWidget* widget :
         std::initializer_list<QWidget*>{sourceName_, sliders_.back(), likeness_.back()}) {
        widget->setVisible(isShown);
    }
}

void AspectSliders::showQuery(const db::Query& query) {
    weights_ = db::weightsOf(query);
    defaults_ = db::defaultWeightsOf(query);
    showWeights();
}

void AspectSliders::showWeights() {
    for (std::size_t aspect = 0; aspect < db::weightNames.size(); ++aspect) {
        const QSignalBlocker quiet(sliders_[aspect]);
        sliders_[aspect]->setValue(qRound(std::sqrt(weights_[aspect]) * sliderSteps));
    }
}

void AspectSliders::showLikeness(const std::optional<similarity::AspectValues>& likeness,
                                 std::optional<float> ofSource) {
    for (std::size_t aspect = 0; aspect < db::sourceAspect; ++aspect) {
        likeness_[aspect]->setText(likeness ? percentText((*likeness)[aspect]) : QString());
    }
    likeness_.back()->setText(ofSource ? percentText(*ofSource) : QString());
}

/// Rejects a change that would make all visible weights zero.
void AspectSliders::offer(const db::Weights& weights) {
    if (db::withoutSource(weights) == similarity::AspectValues{} &&
        (weights.back() == 0 || sourceName_->isHidden())) {
        showWeights();
    } else {
        emit weighted(weights);
    }
}

} // namespace sonomorph::ui
