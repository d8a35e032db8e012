#pragma once

#include "core/analysis/morphology/Profile.h"

#include <QAbstractButton>

namespace sonomorph::ui {

/// The icon of one class, with its label and the number of sounds that it would find. The arrow
/// keys move focus between all such icons in a window, by their position on screen.
class ClassButton : public QAbstractButton {
    Q_OBJECT

public:
    ClassButton(morphology::Profile profile, morphology::ClassIndex classIndex);

    void setCount(std::size_t count);
    void setHeard(bool isHeard);
    void setLeftOut(bool isLeftOut);

    /// Where a click plays the example.
    QRect playMark() const { return {width() - 15, 0, 15, 17}; }

    QSize sizeHint() const override { return {48, 50}; }

signals:
    void leaveOutWanted();
    void exampleWanted();

protected:
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    void describe();
    void moveFocus(QPoint direction);
    void paintPlayMark(QPainter& painter) const;

    morphology::Profile profile_;
    morphology::ClassIndex classIndex_;
    std::optional<std::size_t> count_; ///< none while the library is empty
    bool isHeard_ = false;
    bool isLeftOut_ = false;
};

} // namespace sonomorph::ui
