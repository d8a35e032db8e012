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
    QList<QAction*> switches() const { return {thesaurus_, byEar_}; }

    /// Gives the text box keyboard focus, with the cursor at the end.
    void resumeTyping();
    void showOverview(const Overview& overview);

signals:
    /// Down, Up or Return was pressed in the box: asks to focus the results and move by `rows`.
    void resultsWanted(int rows);
    void saveWanted(const std::string& name, const sonomorph::db::Query& query);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void addOptions();

    Search& search_;
    QLineEdit* box_;
    QMenu* menu_;
    QAction* thesaurus_ = nullptr;
    QAction* byEar_ = nullptr;
};

} // namespace sonomorph::ui
