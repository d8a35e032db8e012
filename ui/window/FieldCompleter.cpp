#include "ui/window/FieldCompleter.h"

#include "core/base/text/SearchText.h"
#include "ui/style/Wording.h"

#include <QAbstractItemView>
#include <QLineEdit>
#include <QStringListModel>

#include <utility>

namespace sonomorph::ui {

FieldCompleter::FieldCompleter(QLineEdit& box, Search& search)
    : QCompleter(&box), box_(box), entries_(new QStringListModel(this)) {
    setModel(entries_);
    setWidget(&box);
    popup()->setProperty("role", "popup");
    popup()->setAccessibleName(tr("Fields"));
    connect(&box, &QLineEdit::textEdited, this, [this] { isTyped_ = true; });
    connect(&search, &Search::answered, this,
            [this](const SharedAnswer& answer) { showAnswer(*answer); });
    connect(this, qOverload<const QString&>(&QCompleter::activated), this, &FieldCompleter::accept);
}

void FieldCompleter::showAll() {
    if (entries_->rowCount() > 0) {
        complete();
    }
}

void FieldCompleter::showAnswer(const Answer& answer) {
    constexpr std::size_t leastLetters = 3;
    if (toQString(answer.query.text) != box_.text()) {
        return;
    }
    const db::Results& results = answer.results;
    const text::OpenTerm term = text::openTermOf(answer.query.text);
    QStringList completions = toQStrings(results.text.completions);
    // No popup for a value that is already complete.
    if (completions.contains(toQString(answer.query.text.substr(term.start)),
                             Qt::CaseInsensitive)) {
        completions.clear();
    }
    if (completions != entries_->stringList()) {
        entries_->setStringList(completions);
    }
    const bool findsNothing = results.matches == results.byEar || results.text.partial;
    const bool isWanted = !term.field.empty() || (findsNothing && term.text.size() >= leastLetters);
    if (!std::exchange(isTyped_, false) && !completions.isEmpty()) {
        return;
    }
    if (isWanted && !completions.isEmpty() && box_.hasFocus() &&
        box_.cursorPosition() == box_.text().size()) {
        complete();
    } else {
        popup()->hide();
    }
}

void FieldCompleter::accept(const QString& completion) {
    const std::string text = box_.text().toStdString();
    isTyped_ = completion.endsWith(':'); // so that the field's values pop up next
    box_.setText(toQString(text.substr(0, text::openTermOf(text).start)) + completion);
}

} // namespace sonomorph::ui
