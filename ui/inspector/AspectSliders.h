#pragma once

#include "db/search/Query.h"

#include <QWidget>

#include <optional>

class QLabel;
class QSlider;

namespace sonomorph::ui {

/// How much each aspect counts, and beside it how alike the selected sound is in that aspect.
class AspectSliders : public QWidget {
    Q_OBJECT

public:
    explicit AspectSliders(QWidget* parent = nullptr);

    void showQuery(const db::Query& query);
    void showLikeness(const std::optional<similarity::AspectValues>& likeness);

signals:
    void weighted(const sonomorph::similarity::AspectValues& weights);

private:
    void showWeights();
    void offer(const similarity::AspectValues& weights);

    similarity::AspectValues weights_{};
    similarity::AspectValues defaults_{};
    std::array<QSlider*, similarity::aspectCount> sliders_{};
    std::array<QLabel*, similarity::aspectCount> likeness_{};
};

} // namespace sonomorph::ui
