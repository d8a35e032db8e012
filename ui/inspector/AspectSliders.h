#pragma once

#include "db/search/query/Query.h"

#include <QWidget>

#include <optional>

class QLabel;
class QSlider;

namespace sonomorph::ui {

/// A weight slider for each aspect, with the selected sound's similarity in that aspect beside it.
class AspectSliders : public QWidget {
    Q_OBJECT

public:
    explicit AspectSliders(QWidget* parent = nullptr);

    void showQuery(const db::Query& query);
    void showLikeness(const std::optional<similarity::AspectValues>& likeness,
                      std::optional<float> ofSource);
    /// The "source" aspect is available only with the listening model.
    void showSource(bool isShown);

signals:
    void weighted(const sonomorph::db::Weights& weights);

private:
    void showWeights();
    void offer(const db::Weights& weights);

    db::Weights weights_{};
    db::Weights defaults_{};
    QWidget* sourceName_ = nullptr;
    std::array<QSlider*, db::weightNames.size()> sliders_{};
    std::array<QLabel*, db::weightNames.size()> likeness_{};
};

} // namespace sonomorph::ui
