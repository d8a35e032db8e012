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

/// The middle of the window: the active query above the list, the map, or word of why there is
/// none.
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
    /// Goes so many results on, in the list or on the map; from none, to the first.
    void step(int rows);
    /// The same, and the results take the keys if there are any.
    void enter(int rows);
    void chooseFirst();
    void selectAll();
    void takeFocus();

    /// The selection and the sound in focus, which come back with the first answer.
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
    /// Runs it once the answer to the present query has come.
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
