#pragma once

#include "ui/session/Maintenance.h"
#include "ui/session/Records.h"
#include "ui/session/Search.h"

#include <QWidget>

class QLabel;
class QStackedLayout;

namespace sonomorph::ui {

class MapPanel;
class Notice;
class QueryBar;
class ResultList;
class ResultModel;

/// The centre of the window: the active query above the list, the map or an empty-state notice.
class ResultsPanel : public QWidget {
    Q_OBJECT

public:
    ResultsPanel(Search& search, Records& records, QWidget* parent = nullptr);

    ResultList& list() { return *list_; }
    MapPanel& map() { return *map_; }

    void showOverview(const Overview& overview);
    void setScanning(bool isScanning);
    void offerRecovery() { isDamaged_ = true; }
    void setShowsMap(bool showsMap);
    std::vector<db::Hit> selectedHits() const;
    /// Moves the selection by `rows`, in the list or on the map. With none, selects the first.
    void step(int rows);
    /// Like `step`, and gives the results keyboard focus if there are any.
    void enter(int rows);
    void chooseFirst();
    void selectAll();
    void takeFocus();

    /// The selection and the sound in focus. They are restored when the first answer arrives.
    void saveSelection(QVariantMap& settings) const;
    void restoreSelection(const QVariantMap& settings);

signals:
    void menuWanted(QPoint place);
    void scanWanted(const std::filesystem::path& folder);
    void recoveryWanted();
    void modelWanted();

private:
    void showAnswer(const SharedAnswer& answer);
    void choosePage();
    /// Defers `action` until the current query has been answered.
    void whenAnswered(std::function<void()> action);

    Search& search_;
    Records& records_;
    ResultModel* model_;
    QueryBar* queryBar_;
    QLabel* dropped_;
    ResultList* list_;
    MapPanel* map_;
    Notice* notice_;
    QStackedLayout* pages_;
    bool showsMap_ = false;
    bool isAnswered_ = false;
    bool isScanning_ = false;
    bool isDamaged_ = false;
    std::optional<Overview> overview_;
    std::vector<std::function<void()>> awaitingAnswer_;
};

} // namespace sonomorph::ui
