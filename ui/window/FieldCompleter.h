#pragma once

#include "ui/session/Search.h"

#include <QCompleter>

class QLineEdit;
class QStringListModel;

namespace sonomorph::ui {

/// Offers the names and values of fields for the end of the search box. It comes by itself after a
/// field's colon, or if a word finds nothing; so it leaves Down to the results in any other search.
class FieldCompleter : public QCompleter {
    Q_OBJECT

public:
    FieldCompleter(QLineEdit& box, Search& search);

    /// Also where it would not come by itself.
    void showAll();

private:
    void showAnswer(const Answer& answer);
    void accept(const QString& completion);

    QLineEdit& box_;
    QStringListModel* entries_;
    bool isTyped_ = false; ///< the text was, and has not been answered
};

} // namespace sonomorph::ui
