#include "tests/support/Suite.h"
#include "tests/ui/WindowFixture.h"
#include "ui/help/ManualPage.h"
#include "ui/preferences/KeyMap.h"
#include "ui/style/Theme.h"

#include <QApplication>
#include <QCheckBox>
#include <QComboBox>
#include <QDirIterator>
#include <QMenuBar>
#include <QMessageBox>
#include <QScrollBar>
#include <QSignalSpy>
#include <QTextBlock>

namespace help_test {

using namespace sonomorph;
using namespace sonomorph::ui;
using namespace sonomorph::testing;

namespace {

void awaitDialog(const Driver& driver) {
    QWidget& dialog = driver.find<QDialog>();
    dialog.activateWindow();
    Driver::waitFor([&dialog] { return dialog.isActiveWindow(); }, "the dialog");
}

void changeKey(const Driver& driver, const QString& command, Qt::Key key,
               Qt::KeyboardModifiers modifiers = {}) {
    driver.find<QLineEdit>("keyFilter").setText(command);
    driver.find("keys").setFocus();
    driver.press(Qt::Key_Return);
    driver.press(key, modifiers);
}

QList<QTextCharFormat> formatsIn(const QTextDocument& document) {
    QList<QTextCharFormat> formats;
    for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
        for (const QTextLayout::FormatRange& range : block.textFormats()) {
            formats << range.format;
        }
    }
    return formats;
}

} // namespace

class HelpTest : public QObject, WindowFixture {
    Q_OBJECT

private slots:
    void init() { renew(); }

    void theManualOpensWithPicturesAndFollowsLinks() {
        const Driver driver = open();
        driver.press(Qt::Key_F1);
        auto& page = driver.find<ManualPage>();
        QVERIFY(page.isVisible());
        QVERIFY(std::ranges::count_if(formatsIn(*page.document()), &QTextFormat::isImageFormat) >=
                5);
        QCOMPARE(page.horizontalScrollBar()->maximum(), 0);
        emit page.anchorClicked(QUrl("finding.md"));
        QCOMPARE(page.page().fileName(), "finding.md");
        page.findNext("sketch");
        QCOMPARE(page.textCursor().selectedText().toLower(), "sketch");
        driver.click("manualBack");
        QCOMPARE(page.page().fileName(), "README.md");
        driver.choose("about");
        QVERIFY(driver.find<QMessageBox>().text().contains("General Public License"));
    }

    void everyLinkAndPictureOfTheDocsLeadsSomewhere() {
        ManualPage page;
        QSet<QUrl> links;
        for (QDirIterator files(":/docs", {"*.md"}, QDir::Files, QDirIterator::Subdirectories);
             files.hasNext();) {
            QVERIFY(page.showPage(QUrl("qrc" + files.next())));
            for (const QTextCharFormat& format : formatsIn(*page.document())) {
                if (format.isImageFormat()) {
                    QVERIFY2(format.toImageFormat().width() > 0,
                             qPrintable(format.toImageFormat().name()));
                } else if (format.isAnchor() && QUrl(format.anchorHref()).isRelative()) {
                    links << page.page().resolved(format.anchorHref());
                }
            }
        }
        QVERIFY(links.size() > 20);
        for (const QUrl& link : links) {
            QVERIFY2(page.showPage(link), qPrintable(link.toString()));
        }
        QVERIFY(!page.showPage(QUrl("qrc:/docs/manual/README.md#no-such-heading")));
    }

    void noTwoCommandsShareANameOrAKey() {
        const Driver driver = open();
        KeyMap keys;
        for (QAction* menu : driver.find<QMenuBar>().actions()) {
            keys.addMenu(*QMenu::menuInAction(menu));
        }
        QSet<QString> taken;
        for (const KeyMap::Command& command : keys.commands()) {
            QStringList own{"name " + command.action->objectName()};
            for (const QKeySequence& key : command.usualKeys) {
                own << key.toString();
            }
            for (const QString& each : own) {
                QVERIFY2(!taken.contains(each), qPrintable(each));
                taken << each;
            }
        }
        QVERIFY(taken.contains("name favourite") && taken.contains("Alt+9"));
    }

    void keysAreChangedKeptAndReset() {
        QVariantMap settings;
        {
            const Driver driver = open();
            const QSignalSpy changes(&driver.window, &MainWindow::preferencesChanged);
            driver.press(Qt::Key_Slash, Qt::ControlModifier);
            awaitDialog(driver);
            changeKey(driver, "favourite", Qt::Key_Down);
            QCOMPARE(driver.label("keyNote"), "Down is needed to move about.");
            changeKey(driver, "favourite", Qt::Key_L);
            QCOMPARE(driver.label("keyNote"), "L was taken from “Loop”.");
            changeKey(driver, "zoom out", Qt::Key_Equal, Qt::ControlModifier);
            driver.click("closePreferences");
            QCOMPARE(changes.size(), 1);
            settings = driver.window.settings();
        }
        settings["keys"] = settings["keys"].toStringList() + QStringList{"gone=G", "play=Nonsense"};
        const Driver driver = open(settings);
        driver.select("hiss");
        driver.press(Qt::Key_F);
        QCOMPARE(driver.cell("hiss", Column::Rating), "");
        driver.press(Qt::Key_L);
        QCOMPARE(driver.cell("hiss", Column::Rating), "♥");
        QCOMPARE(driver.find<QAction>("loop").toolTip(), "Loop");
        QCOMPARE(driver.find<QAction>("zoomOut").shortcut().toString(), "Ctrl+=");
        QCOMPARE(driver.find<QAction>("play").shortcut(), QKeySequence(Qt::Key_Space));

        driver.choose("showKeys");
        driver.click("resetKeys");
        QCOMPARE(driver.find<QAction>("loop").toolTip(), "Loop  (L)");
        QVERIFY(driver.window.settings()["keys"].toStringList().isEmpty());
    }

    void preferencesHoldAtOnceAndEachControlHasAName() {
        const Driver driver = open({{"microphone", "lapel"}});
        driver.press(Qt::Key_Comma, Qt::ControlModifier);
        for (const char* name : {"prefer:lightTheme", "prefer:watchFolders", "prefer:keepPitch"}) {
            driver.find<QCheckBox>(name).click();
        }
        QTest::keyClick(&driver.find("timeline"), Qt::Key_Down);
        QCOMPARE(driver.find<QComboBox>("microphone").currentText(), "lapel (not connected)");
        const QVariantMap settings = driver.window.settings();
        QCOMPARE(currentTheme(), Theme::Light);
        QVERIFY(!settings["watchFolders"].toBool() && settings["keepPitch"].toBool());
        QCOMPARE(settings["timeline"], "reaper");

        driver.choose("manual");
        for (const QDialog* dialog : driver.window.findChildren<QDialog*>()) {
            for (const QWidget* widget : dialog->findChildren<QWidget*>()) {
                if (dialog->isAncestorOf(widget) && (widget->focusPolicy() & Qt::TabFocus) != 0 &&
                    widget->focusProxy() == nullptr && !widget->objectName().startsWith("Scroll")) {
                    QVERIFY2(!widget->accessibleName().isEmpty(),
                             widget->metaObject()->className());
                }
            }
        }
    }
};

const Suite suite = suiteOf<HelpTest, QApplication>();

} // namespace help_test

#include "HelpTest.moc"
