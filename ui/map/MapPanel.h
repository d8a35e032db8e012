#pragma once

#include "ui/map/MapLayout.h"
#include "ui/session/Search.h"

#include <QWidget>

class QComboBox;
class QLabel;
class QToolButton;

namespace sonomorph::ui {

class MapView;

/// The results as a map, with its legend. It lays them out in the background, and only when shown.
class MapPanel : public QWidget {
    Q_OBJECT

public:
    explicit MapPanel(Search& search, QWidget* parent = nullptr);

    void showAnswer(const SharedAnswer& answer);

    const std::vector<db::Hit>& selectedHits() const { return selected_; }
    void select(std::vector<db::Hit> hits);

    bool isIdle() const { return !isBusy_; }

signals:
    /// Asks to show a sound, and to play it only if `wantsToPlay`.
    void chosen(sonomorph::db::Hit hit, bool wantsToPlay);
    void collectWanted();

protected:
    void showEvent(QShowEvent* event) override;

private:
    class Legend;

    void refresh();
    void layOut(const SharedAnswer& answer, const SharedMapInput& input);
    void present(const SharedAnswer& answer, const MapInput& input);

    Search& search_;
    SharedAnswer latest_ = std::make_shared<Answer>();
    SharedAnswer shown_ = latest_;
    std::vector<MapPoint> points_;
    std::vector<db::Hit> selected_;
    std::uint64_t turn_ = 0; ///< request counter, to discard stale replies
    bool isBusy_ = false;
    bool isOutdated_ = false;
    bool hasStrayed_ = false; ///< hovering has previewed a sound other than the selected one
    MapView* view_;
    QComboBox* colouring_;
    Legend* legend_;
    QLabel* note_;
    QToolButton* collect_;
    JobThread jobs_;
};

} // namespace sonomorph::ui
