#pragma once

#include "tests/support/Files.h"
#include "ui/results/ResultList.h"
#include "ui/style/Wording.h"
#include "ui/window/MainWindow.h"

#include <QAbstractButton>
#include <QApplication>
#include <QClipboard>
#include <QDialog>
#include <QLabel>
#include <QLineEdit>
#include <QMimeData>
#include <QTest>

namespace sonomorph::testing {

inline constexpr int patienceMs = 60000;

/// A real window, and a user's hands and eyes. What it cannot find, it throws about.
class Driver {
public:
    Driver(const std::filesystem::path& library, const std::vector<std::filesystem::path>& folders,
           const QVariantMap& settings = {})
        : window(library, folders, settings) {
        window.setWindowState(Qt::WindowNoState);
        window.resize(1280, 720);
        window.show();
        activate();
        settle();
    }

    static void waitFor(const std::function<bool()>& condition, const char* what) {
        if (!QTest::qWaitFor(condition, patienceMs)) {
            throw std::runtime_error(std::string("Waited in vain for ") + what);
        }
    }

    /// Waits until the window shows the outcome of all that was done to it.
    void settle() const {
        QApplication::processEvents();
        waitFor([this] { return window.isIdle(); }, "the window's work");
    }

    void activate() {
        window.activateWindow();
        waitFor([this] { return window.isActiveWindow(); }, "the window");
    }

    template <class Widget = QWidget>
    Widget& find(const QString& name = {}) const {
        const QList<Widget*> found = window.findChildren<Widget*>(name);
        if (found.isEmpty()) {
            throw std::runtime_error("The window has no " + name.toStdString());
        }
        return *found.back();
    }

    QString label(const QString& name) const { return find<QLabel>(name).text(); }

    void click(QAbstractButton& button) const {
        if (!button.isVisible()) {
            throw std::runtime_error("Hidden: " + button.objectName().toStdString());
        }
        QTest::mouseClick(&button, Qt::LeftButton);
        settle();
    }
    void click(const QString& name) const { click(find<QAbstractButton>(name)); }

    void clickChip(const QString& bar, const QString& text) const {
        for (QAbstractButton* chip : find(bar).findChildren<QAbstractButton*>()) {
            if (chip->isVisible() && chip->text().contains(text)) {
                click(*chip);
                return;
            }
        }
        throw std::runtime_error("There is no chip " + text.toStdString());
    }

    /// Picks an entry of a menu.
    void choose(const QString& name) const {
        find<QAction>(name).trigger();
        settle();
    }

    /// Keys go where a user's would: through the shortcuts, to whatever has the focus.
    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {}) const {
        QTest::keyClick(QApplication::focusWidget(), key, modifiers);
        settle();
    }
    void type(const QString& text) const {
        QTest::keyClicks(QApplication::focusWidget(), text);
        settle();
    }

    /// Moves the mouse along a path with its button down.
    void stroke(QWidget& widget, const QList<QPoint>& path) const {
        const auto inWindow = [&](QPoint point) { return widget.mapTo(&window, point); };
        QTest::mousePress(window.windowHandle(), Qt::LeftButton, {}, inWindow(path.front()));
        for (const QPoint point : path) {
            QTest::mouseMove(window.windowHandle(), inWindow(point));
        }
        settle();
        QTest::mouseRelease(window.windowHandle(), Qt::LeftButton, {}, inWindow(path.back()));
        settle();
    }

    void turnWheel(QWidget& widget, QPoint place, int notches,
                   Qt::KeyboardModifiers modifiers = {}) const {
        QWheelEvent turn(place, widget.mapToGlobal(place), {}, {0, 120 * notches}, {}, modifiers,
                         Qt::NoScrollPhase, false);
        QApplication::sendEvent(&widget, &turn);
        settle();
    }

    void drop(const std::filesystem::path& path) {
        QMimeData data;
        data.setUrls({ui::urlOf(path)});
        QDragEnterEvent enter({600, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QApplication::sendEvent(&window, &enter);
        QDropEvent release({600, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QApplication::sendEvent(&window, &release);
        settle();
    }

    /// Types into the open dialog and presses Return.
    void answer(const QString& text) {
        QWidget* dialog = QApplication::activeModalWidget();
        auto* box = dialog->findChild<QLineEdit*>();
        box->setText(text);
        QTest::keyClick(box, Qt::Key_Return);
        waitFor([] { return QApplication::activeModalWidget() == nullptr; }, "the dialog to close");
        activate();
        settle();
    }

    ui::ResultList& list() const { return find<ui::ResultList>("results"); }

    QString cell(int row, ui::Column column, int role = Qt::DisplayRole) const {
        const QModelIndex index = list().model()->index(row, static_cast<int>(column));
        waitFor([&index] { return index.data().isValid(); }, "a row");
        return index.data(role).toString();
    }
    QString cell(const QString& name, ui::Column column, int role = Qt::DisplayRole) const {
        return cell(static_cast<int>(names().indexOf(name)), column, role);
    }

    /// Of the rows above the divider.
    QStringList names() const {
        QStringList shown;
        for (int row = 0; row < qobject_cast<ui::ResultModel*>(list().model())->firstNearRow();
             ++row) {
            shown << cell(row, ui::Column::Name);
        }
        return shown;
    }
    QStringList sortedNames() const {
        QStringList shown = names();
        shown.sort();
        return shown;
    }

    QRect boxOf(const QString& name, ui::Column column = ui::Column::Name) const {
        const QModelIndex index = list().model()->index(static_cast<int>(names().indexOf(name)),
                                                        static_cast<int>(column));
        if (!index.isValid()) {
            throw std::runtime_error("No row " + name.toStdString());
        }
        list().scrollTo(index);
        return list().visualRect(index);
    }

    void select(const QString& name, Qt::KeyboardModifiers modifiers = {}) const {
        list().setFocus();
        QTest::mouseClick(list().viewport(), Qt::LeftButton, modifiers, boxOf(name).center());
        settle();
    }

    static std::vector<std::filesystem::path> copiedFiles() {
        std::vector<std::filesystem::path> files;
        for (const QUrl& url : QApplication::clipboard()->mimeData()->urls()) {
            files.push_back(ui::pathOf(url));
        }
        return files;
    }

    ui::MainWindow window;
};

} // namespace sonomorph::testing
