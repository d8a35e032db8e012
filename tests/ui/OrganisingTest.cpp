#include "core/analysis/Analyse.h"
#include "tests/support/Suite.h"
#include "tests/ui/WindowFixture.h"

#include <QApplication>
#include <QDesktopServices>
#include <QFileDialog>
#include <QHeaderView>
#include <QMenu>
#include <QMessageBox>
#include <QSignalSpy>
#include <QToolButton>

namespace organising_test {

using namespace sonomorph;
using namespace sonomorph::ui;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

void agree(Driver& driver) {
    auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget());
    QVERIFY(box);
    driver.click(*box->button(QMessageBox::Yes));
}

} // namespace

/// Keeping a library in the window: its folders and files, and what the user says of them.
class OrganisingTest : public QObject, WindowFixture {
    Q_OBJECT

signals:
    void opened(const QUrl& /*url*/);

private slots:
    void init() { renew(); }

    void theDemoIsOneClickAwayAndAScanCanBePausedAndCancelled() {
        Driver driver(*own_ / "library.db", {});
        if (driver.window.session().maintenance.overview().demoFolder.empty()) {
            QVERIFY2(!qEnvironmentVariableIsSet("CI"), "CI needs sonic-pi-samples");
            QSKIP("sonic-pi-samples is not installed");
        }
        QTest::mouseClick(&driver.find("tryDemo"), Qt::LeftButton);
        Driver::waitFor([&] { return driver.label("scanPhase").startsWith("Analysing"); },
                        "progress");
        QTest::mouseClick(&driver.find<QToolButton>("pauseScan"), Qt::LeftButton);
        QTRY_COMPARE(driver.label("scanPhase"), "Paused");
        driver.click("cancelScan");
        QVERIFY(driver.label("outcome").startsWith("Scan cancelled"));
        QVERIFY(driver.names().size() < 100);
        QVERIFY(!qobject_cast<QToolButton*>(QApplication::focusWidget()));
        QVERIFY(!driver.find("scanPhase").isVisible());
    }

    void aTypedFolderIsScannedAndNotThoseOnTheWay() {
        writeSound(*own_ / "sounds/hiss.wav", whiteNoise(1));
        writeSound(*own_ / "sounds2/hit.wav", hit());
        Driver driver(*own_ / "new.db", {});
        driver.click("chooseFolder");
        driver.find<QFileDialog>().setDirectory(pathText(own_->path()));
        auto& box = driver.find<QLineEdit>("fileNameEdit");
        QTest::keyClicks(&box, "sounds");
        // Without the focus Qt keeps that folder selected, as it does under a window manager.
        box.clearFocus();
        QTest::keyClicks(&box, "2\r");
        driver.settle();
        QCOMPARE(driver.names(), QStringList{"hit"});
    }

    void foldersAreWatchedGoOfflineMoveAndLeave() {
        writeSound(*own_ / "drive/first.wav", hit());
        writeFile(*own_ / "drive/broken.wav", "RIFF and no more");
        Driver driver(*own_ / "library.db", {*own_ / "drive"});
        QCOMPARE(driver.find<QToolButton>("problems").text(), "1 unreadable");
        driver.click("problems");
        auto& dialog = driver.find<QDialog>();
        const QTreeWidgetItem* failed = dialog.findChild<QTreeWidget*>()->topLevelItem(0)->child(0);
        QCOMPARE(failed->text(0), "broken.wav");
        QVERIFY(!failed->text(1).isEmpty());
        driver.click("retry");
        QCOMPARE(driver.label("outcome"), "Scan finished: 1 unreadable.");

        writeSound(*own_ / "drive/second.wav", riser(200));
        fs::remove(*own_ / "drive/first.wav");
        Driver::waitFor([&] { return driver.names() == QStringList{"second"}; }, "the watcher");
        driver.settle();
        driver.click("purge");
        agree(driver);
        QCOMPARE(driver.window.session().maintenance.overview().status.missing, 0);
        dialog.close();

        fs::rename(*own_ / "drive", *own_ / "elsewhere");
        driver.choose("rescan");
        QCOMPARE(driver.cell(0, Column::Name, Qt::AccessibleTextRole), "second (offline)");
        driver.activate();
        driver.select("second");
        QVERIFY(driver.label("soundWarning").startsWith("Offline"));
        driver.click("copyClip");
        QVERIFY(driver.label("failure").contains("out of reach"));
        emit driver.find<QMenu>("libraryFolders").aboutToShow();
        driver.choose("relocateFolder");
        driver.answer(pathText(*own_ / "elsewhere"));
        QCOMPARE(driver.cell(0, Column::Name, Qt::AccessibleTextRole), "second");
        emit driver.find<QMenu>("libraryFolders").aboutToShow();
        driver.choose("removeFolder");
        agree(driver);
        QVERIFY(driver.find("chooseFolder").isVisible());
        QVERIFY(fs::exists(*own_ / "elsewhere/second.wav"));
    }

    void showInFolderOpensTheFolder() {
        const Driver driver = open();
        const QSignalSpy urls(this, &OrganisingTest::opened);
        QDesktopServices::setUrlHandler("file", this, "opened");
        driver.select("hiss");
        driver.press(Qt::Key_O, Qt::ControlModifier | Qt::ShiftModifier);
        QDesktopServices::unsetUrlHandler("file");
        QCOMPARE(urls.size(), 1);
        QCOMPARE(pathOf(urls[0][0].toUrl()), common_ / "sounds/noises");
    }

    void filesAreCopiedAsUrlsAndNamesStayText() {
        const Driver driver = open();
        driver.select("<b>hit & run");
        QCOMPARE(driver.label("soundName"), "<b>hit & run.wav");
        QVERIFY(driver.cell("<b>hit & run", Column::Name, Qt::ToolTipRole)
                    .contains("&lt;b&gt;hit &amp;"));
        driver.press(Qt::Key_C, Qt::ControlModifier);
        QCOMPARE(Driver::copiedFiles(), std::vector{common_ / "sounds/noises/<b>hit & run.wav"});
        driver.press(Qt::Key_A, Qt::ControlModifier);
        driver.press(Qt::Key_C, Qt::ControlModifier);
        QCOMPARE(Driver::copiedFiles().size(), 6);

        const fs::path odd = "/a b/caf\xe9 #1?%41.wav";
        QCOMPARE(pathOf(urlOf(odd)), odd);
    }

    void starsAreClickedAndSortedBy() {
        const Driver driver = open();
        driver.select("riser low");
        const QRect stars = driver.boxOf("riser low", Column::Rating);
        driver.stroke(*driver.list().viewport(), {{stars.left() + 36, stars.center().y()}});
        QCOMPARE(driver.cell("riser low", Column::Rating), "★★★");
        driver.stroke(*driver.list().horizontalHeader()->viewport(), {{stars.center().x(), 8}});
        QCOMPARE(driver.names().front(), "riser low");
        QVERIFY(driver.list().selectionModel()->isRowSelected(0));
    }

    void editsShowAndCanBeUndone() {
        Driver driver = open();
        driver.select("hiss");
        driver.select("riser low", Qt::ControlModifier);
        driver.press(Qt::Key_4);
        driver.press(Qt::Key_F);
        driver.press(Qt::Key_T);
        driver.answer("<i>keep");
        driver.press(Qt::Key_C);
        driver.answer("Reel 1");
        QCOMPARE(driver.cell("hiss", Column::Rating), "★★★★♥");
        QCOMPARE(driver.cell("riser low", Column::Tags), "<i>keep");

        driver.press(Qt::Key_5, Qt::ControlModifier);
        clickEntry(driver, driver.find<QTreeWidget>("collections"), "Reel 1");
        QCOMPARE(driver.sortedNames(), QStringList({"hiss", "riser low"}));
        driver.press(Qt::Key_S, Qt::ControlModifier);
        driver.answer("Mine");
        driver.clickChip("queryBar", "Reel 1");
        driver.clickChip("tags", "keep");
        QCOMPARE(driver.cell("riser low", Column::Tags), "");
        clickEntry(driver, driver.find<QTreeWidget>("collections"), "Mine");
        QCOMPARE(driver.names().size(), 2);

        driver.press(Qt::Key_L, Qt::ControlModifier);
        driver.choose("exportAnnotations");
        driver.answer(pathText(*own_ / "mine.csv"));
        for (int step = 0; step < 6; ++step) {
            driver.press(Qt::Key_Z, Qt::ControlModifier);
        }
        QCOMPARE(driver.cell("hiss", Column::Rating), "");
        driver.press(Qt::Key_Z, Qt::ControlModifier | Qt::ShiftModifier);
        QCOMPARE(driver.cell("hiss", Column::Rating), "★★★★");
        driver.choose("importAnnotations");
        // Not `answer`, which waits for the main window: a question follows this dialog at once.
        auto* name = QApplication::activeModalWidget()->findChild<QLineEdit*>();
        name->setText(pathText(*own_ / "mine.csv"));
        QTest::keyClick(name, Qt::Key_Return);
        Driver::waitFor(
            [] { return qobject_cast<QMessageBox*>(QApplication::activeModalWidget()) != nullptr; },
            "the question");
        driver.settle();
        QCOMPARE(driver.cell("hiss", Column::Tags), ""); // it was taken back after the export
        agree(driver);
        QCOMPARE(driver.cell("hiss", Column::Tags), "<i>keep");
    }

    void aCorrectionChangesWhatIsFound() {
        const Driver driver = open();
        driver.select("hiss");
        QMenu* classes = driver.find<QToolButton>("verdict:dynamic").menu();
        classes->popup({});
        QTest::mouseClick(classes, Qt::LeftButton, {},
                          classes->actionGeometry(classes->actions()[0]).center());
        driver.settle();
        QCOMPARE(driver.find<QToolButton>("verdict:dynamic").text(), "Louder");
        driver.click("dynamic:ascending");
        QCOMPARE(driver.sortedNames(), QStringList({"hiss", "riser high", "riser low"}));
    }

    void theInspectorNamesBothProfilesOfARepeatedElement() {
        writeSound(*own_ / "kit/knocks.wav", repeated(hit(), 0.25, 10));
        Driver driver = open();
        driver.drop(*own_ / "kit");
        driver.select("knocks");
        const QWidget* table = driver.find("verdict:dynamic").parentWidget();
        QStringList names;
        for (const QLabel* label : table->findChildren<QLabel*>()) {
            if (label->isVisible()) {
                names << label->text().simplified();
            }
        }
        QCOMPARE(names.filter("repeat"), QStringList({"Level of a repeat", "Pitch of a repeat"}));
    }

    void foldsDuplicatesAndSuggestsTags() {
        for (unsigned take = 1; take <= 5; ++take) {
            writeSound(*own_ / "kit" / ("hit" + std::to_string(take) + ".wav"), hit(take));
        }
        writeSound(*own_ / "kit/riser copy.mp3", riser(200));
        Driver driver = open();
        driver.drop(*own_ / "kit");
        QCOMPARE(driver.names().size(), 12);
        driver.list().setFocus();
        driver.press(Qt::Key_D, Qt::ControlModifier | Qt::ShiftModifier);
        QCOMPARE(driver.label("count"), "10 of 12 sounds, 2 folded");
        QVERIFY(!driver.names().contains("riser copy"));
        driver.select("riser low");
        driver.clickChip("duplicates", "riser copy.mp3");
        QCOMPARE(driver.label("soundName"), "riser copy.mp3");
        driver.choose("foldDuplicates");

        for (const char* name : {"hit1", "hit2", "hit3"}) {
            driver.select(name);
            QVERIFY(!driver.find("suggestions").isVisible());
            driver.find("newTag").setFocus();
            driver.type("drum\r");
        }
        driver.select("hit4");
        QCOMPARE(driver.label("suggestion0"), "Suggested: drum");
        QCOMPARE(driver.cell("hit4", Column::Tags), "");
        driver.click("acceptSuggestion0");
        QCOMPARE(driver.cell("hit4", Column::Tags), "drum");
        driver.select("hit5");
        driver.click("refuseSuggestion0");
        QVERIFY(!driver.find("suggestions").isVisible());
        driver.clickChip("tags", "not drum");
        QVERIFY(driver.find("suggestions").isVisible());
        driver.select("riser low");
        QVERIFY(!driver.find("suggestions").isVisible());
    }

    void aRowOpensIntoTakesThatAreHandledAlone() {
        writeSound(*own_ / "sounds/takes.wav", joined({glide(300, 900, 1), silence(1.5),
                                                       whiteNoise(1), silence(1.5), fall(900)}));
        writeSound(*own_ / "sounds/tick.wav", hit());
        Driver driver(*own_ / "library.db", {*own_ / "sounds"},
                      {{"clipFolder", pathText(*own_ / "clips")}});
        driver.select("takes");
        driver.press(Qt::Key_Right);
        QCOMPARE(driver.names(), QStringList({"takes", "Take 1", "Take 2", "Take 3", "tick"}));
        driver.press(Qt::Key_Down);
        driver.press(Qt::Key_Down);
        QVERIFY(std::abs(driver.window.transport().region().value().startS - 2.5) < 0.1);
        driver.press(Qt::Key_4);
        driver.press(Qt::Key_T);
        driver.answer("best");
        QTRY_COMPARE(driver.cell("Take 2", Column::Rating) + driver.cell("Take 2", Column::Tags),
                     "★★★★best");
        QCOMPARE(driver.cell("takes", Column::Rating) + driver.cell("Take 1", Column::Rating), "");

        driver.select("Take 3", Qt::ControlModifier);
        driver.press(Qt::Key_C, Qt::ControlModifier);
        const std::vector<std::filesystem::path> clips = Driver::copiedFiles();
        QCOMPARE(clips.size(), 2U);
        QVERIFY(std::abs(analysis::analyseFile(clips[0])->durationS - 1) < 0.1);

        driver.select("Take 1");
        driver.window.transport().seek(0.5);
        driver.press(Qt::Key_B);
        QCOMPARE(driver.names().size(), 6);
        QTRY_COMPARE(driver.cell("Take 3", Column::Tags), "best");
        driver.press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(driver.names().size(), 5);

        QTest::mouseClick(driver.list().viewport(), Qt::LeftButton, {},
                          {10, driver.boxOf("takes").center().y()});
        driver.settle();
        QCOMPARE(driver.names(), QStringList({"takes", "tick"}));
    }

    void metadataIsEditedForManyBrowsedShownAndUndone() {
        Driver driver = open();
        driver.select("riser low");
        driver.select("fall low", Qt::ControlModifier);
        driver.press(Qt::Key_E);
        driver.find<QLineEdit>("field:designer").setText("<b>Ann");
        driver.find<QLineEdit>("field:category_id").setText("DSGNRise  designed, riser");
        driver.answer("Sweep");
        QCOMPARE(driver.cell("fall low", Column::Description), "Sweep");

        driver.press(Qt::Key_4, Qt::ControlModifier);
        auto& facets = driver.find<QTreeWidget>("facets");
        QCOMPARE(facets.topLevelItem(0)->child(0)->text(1), "2 ");
        clickEntry(driver, facets, "DESIGNED");
        QCOMPARE(driver.sortedNames(), QStringList({"fall low", "riser low"}));
        const QTreeWidgetItem* folder =
            driver.find<QTreeWidget>("folders").topLevelItem(0)->child(0);
        QCOMPARE(folder->text(1), "2 ");
        clickEntry(driver, facets, "DESIGNED");
        QCOMPARE(folder->text(1), "6 ");

        emit driver.list().columnMenu()->aboutToShow();
        driver.settle();
        driver.choose("column:designer");
        QCOMPARE(driver.cell("fall low", Column::Field), "<b>Ann");
        emit driver.list().horizontalHeader()->sectionClicked(int(Column::Field));
        driver.settle();
        QCOMPARE(driver.names().first(2), QStringList({"fall low", "riser low"}));
        QCOMPARE(open(driver.window.settings()).cell(0, Column::Field), "<b>Ann");

        driver.activate();
        driver.choose("undo");
        QCOMPARE(driver.cell("fall low", Column::Field), "");
        QVERIFY(facets.topLevelItem(0)->isHidden());
    }

    void tagsAreGivenSeveralAtOnceMergedAndDeleted() {
        Driver driver = open();
        driver.select("hiss");
        driver.press(Qt::Key_T);
        driver.answer("air, wind");
        QCOMPARE(driver.cell("hiss", Column::Tags), "air, wind");
        driver.press(Qt::Key_5, Qt::ControlModifier);
        auto& list = driver.find<QTreeWidget>("collections");
        const auto chooseFor = [&](const QString& tag, const QString& command) {
            list.setCurrentItem(list.findItems(tag, Qt::MatchExactly).at(0));
            QContextMenuEvent event(QContextMenuEvent::Keyboard, {}, {});
            QApplication::sendEvent(&list, &event);
            QAction& action = driver.find<QAction>(command);
            qobject_cast<QMenu*>(action.parent())->close();
            action.trigger();
            driver.settle();
        };
        chooseFor("air", "renameTag");
        driver.answer("wind");
        QCOMPARE(driver.cell("hiss", Column::Tags), "wind");
        chooseFor("wind", "deleteTag");
        QCOMPARE(driver.cell("hiss", Column::Tags), "");
    }
};

const Suite suite = suiteOf<OrganisingTest, QApplication>();

} // namespace organising_test

#include "OrganisingTest.moc"
