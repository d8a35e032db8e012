#pragma once

#include "ui/session/Maintenance.h"
#include "ui/session/Search.h"

#include <QWidget>

class QLineEdit;
class QMenu;

namespace sonomorph::ui {

/// The text box with back, forward and save beside it, and the menu of commands on the query.
class SearchBar : public QWidget {
    Q_OBJECT

public:
    explicit SearchBar(Search& search, QWidget* parent = nullptr);

    QMenu* menu() const { return menu_; }

    void showOverview(const Overview& overview);

signals:
    /// Down or Up was pressed in the box.
    void stepWanted(int rows);
    /// Return was.
    void resultsWanted();
    void saveWanted(const std::string& name, const sonomorph::db::Query& query);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void addOptions();

    Search& search_;
    QLineEdit* box_;
    QMenu* menu_;
    QAction* byEar_ = nullptr;
    bool hasStepped_ = false; ///< since the last key that typed
};

} // namespace sonomorph::ui
