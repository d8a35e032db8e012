#pragma once

#include "ui/session/Search.h"

#include <QCompleter>

class QLineEdit;
class QStringListModel;

namespace sonomorph::ui {

/// Completes field names and values at the end of the search box. It pops up unasked only after a
/// field's colon or when a word finds nothing, so that Down otherwise moves to the results.
class FieldCompleter : public QCompleter {
    Q_OBJECT

public:
    FieldCompleter(QLineEdit& box, Search& search);

    /// Shows the popup even where it would not open automatically.
    void showAll();

private:
    void showAnswer(const Answer& answer);
    void accept(const QString& completion);

    QLineEdit& box_;
    QStringListModel* entries_;
    bool isTyped_ = false; ///< the user has typed since the last answer
};

} // namespace sonomorph::ui
