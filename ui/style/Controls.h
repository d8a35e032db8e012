#pragma once

#include <QIcon>
#include <QWidget>

#include <functional>

class QLabel;
class QMenu;
class QPushButton;
class QToolButton;

/// The small parts that all panels are made of. A role names a look in the theme's style sheet.
namespace sonomorph::ui {

/// A label that never takes its text for markup.
QLabel* plainLabel(const QString& text = {}, const char* role = "");

/// One that wraps, can be copied from, and never widens its panel.
QLabel* wrappingLabel(const char* role = "");

QLabel* headingLabel(const QString& text);

/// A flat button that the mouse leaves unfocused, so that the keys stay with the list.
QToolButton* flatButton(const QString& text, const char* role = "");
QToolButton* actionButton(QAction* action);

/// A button of a dialog that Return does not press.
QPushButton* pushButton(const char* name, const QString& text);

/// Gives a widget another look while it is shown.
void setRole(QWidget& widget, const char* role);

/// A heading that shows and hides `content`, which the caller places below it.
QToolButton* foldingHeading(const char* name, const QString& text, QWidget* content);

/// The names of the headings that are open, and the way to open them again.
QStringList unfoldedHeadings(const QWidget& window);
void unfoldHeadings(const QWidget& window, const QStringList& names);

/// Puts a panel in an area that scrolls up and down only.
QWidget* scrolling(QWidget* content);

/// Adds a command with a tooltip that tells its key. The user's own keys are stored under its
/// name, so no two commands of the menus have the same.
QAction* addCommand(QMenu& menu, const QString& name, const QString& text, const QKeySequence& key,
                    const std::function<void()>& run);

/// Both keep the tooltip true.
void setKeys(QAction& command, const QList<QKeySequence>& keys);
void setExplanation(QAction& command, const QString& text);

/// A row of small buttons that wraps.
class ChipBar : public QWidget {
    Q_OBJECT

public:
    struct Chip {
        QString text;
        QString purpose; ///< what a click does: the tooltip and the accessible name
        std::function<void()> onClick;
        QIcon icon;
        bool isOffer = false; ///< a click adds something; other chips show a cross and remove
    };

    explicit ChipBar(QWidget* parent = nullptr);

    void setChips(std::vector<Chip> chips);
    /// Shown while there are no chips. The bar is one row high all the same, so nothing jumps.
    void setPlaceholder(const QString& text) { placeholder_ = text; }

    bool hasHeightForWidth() const override { return true; }
    int heightForWidth(int width) const override;
    QSize sizeHint() const override { return {100, heightForWidth(width())}; }

protected:
    void resizeEvent(QResizeEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    int rowHeight() const { return fontMetrics().height() + 9; }
    std::vector<QRect> places(int width) const;
    void arrange();

    QString placeholder_;
    std::vector<Chip> chips_;
    std::vector<QToolButton*> buttons_; ///< kept for reuse, so that focus survives an update
};

} // namespace sonomorph::ui
