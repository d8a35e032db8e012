#pragma once

#include "db/search/Query.h"

#include <QWidget>

#include <optional>

class QLabel;
class QSlider;

namespace sonomorph {

/// How much each aspect counts, and beside it how alike the selected sound is in that aspect.
class AspectSliders : public QWidget {
    Q_OBJECT

public:
    explicit AspectSliders(QWidget* parent = nullptr);

    void showQuery(const Query& query);
    void showLikeness(const std::optional<AspectValues>& likeness);

signals:
    void weighted(const sonomorph::AspectValues& weights);

private:
    void showWeights();
    void offer(const AspectValues& weights);

    AspectValues weights_{};
    AspectValues defaults_{};
    std::array<QSlider*, aspectCount> sliders_{};
    std::array<QLabel*, aspectCount> likeness_{};
};

} // namespace sonomorph
