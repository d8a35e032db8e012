#pragma once

#include "ui/session/Session.h"

#include <QWidget>

class QLineEdit;
class QMenu;

namespace sonomorph::ui {

/// The text box with back, forward and save beside it, and the menu of commands on the query.
class SearchBar : public QWidget {
    Q_OBJECT

public:
    explicit SearchBar(Session& session, QWidget* parent = nullptr);

    QMenu* menu() const { return menu_; }

signals:
    /// Down or Up was pressed in the box.
    void stepWanted(int rows);
    /// Return was.
    void resultsWanted();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void addOptions();

    Session& session_;
    QLineEdit* box_;
    QMenu* menu_;
    bool hasStepped_ = false; ///< since the last key that typed
};

} // namespace sonomorph::ui
