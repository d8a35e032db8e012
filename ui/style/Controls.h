#pragma once

#include <QIcon>
#include <QWidget>

#include <functional>

class QLabel;
class QMenu;
class QPushButton;
class QToolButton;

/// Small widgets shared by all panels. A role selects a style in the theme's style sheet.
namespace sonomorph::ui {

/// A label that never interprets its text as rich text.
QLabel* plainLabel(const QString& text = {}, const char* role = "");

/// A plain label that wraps, can be copied from, and never widens its panel.
QLabel* wrappingLabel(const char* role = "");

QLabel* headingLabel(const QString& text);

/// A flat button that takes no focus when clicked, so that the list keeps keyboard focus.
QToolButton* flatButton(const QString& text, const char* role = "");
QToolButton* actionButton(QAction* action);

/// A dialog button that is never the default, so Return does not press it.
QPushButton* pushButton(const char* name, const QString& text);

/// Changes a widget's role at run time, and restyles it.
void setRole(QWidget& widget, const char* role);

/// A heading that shows and hides `content`, which the caller places below it.
QToolButton* foldingHeading(const char* name, const QString& text, QWidget* content);

/// Save and restore which folding headings are expanded, by name.
QStringList unfoldedHeadings(const QWidget& window);
void unfoldHeadings(const QWidget& window, const QStringList& names);

/// Puts a panel in an area that scrolls up and down only.
QWidget* scrolling(QWidget* content);

/// Adds a command whose tooltip shows its shortcut. Custom shortcuts are stored under `name`, so it
/// must be unique across the menus.
QAction* addCommand(QMenu& menu, const QString& name, const QString& text, const QKeySequence& key,
                    const std::function<void()>& run);

/// Both also update the tooltip.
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
    /// Shown while there are no chips. The bar stays one row high, so the layout does not jump.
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
