#pragma once

#include "ui/preferences/KeyMap.h"

#include <QWidget>

class QLabel;
class QTreeWidget;
class QTreeWidgetItem;

namespace sonomorph::ui {

/// Lists every command with its key, and changes keys.
class KeysPage : public QWidget {
    Q_OBJECT

public:
    explicit KeysPage(KeyMap& keys, QWidget* parent = nullptr);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void addRows();
    QLayout* makeButtons();
    void filter(const QString& text);
    /// None on a heading, and on a key that cannot be changed.
    std::optional<std::size_t> currentCommand() const;
    void awaitKey();
    void takeKey(const QKeyEvent& event);
    void assign(const QKeySequence& key);
    void showKeys(const QString& note);

    KeyMap& keys_;
    QTreeWidget* list_;
    QLabel* note_;
    std::vector<QTreeWidgetItem*> rows_; ///< one for each command
    bool awaitsKey_ = false;
};

} // namespace sonomorph::ui
