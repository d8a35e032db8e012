#include "tests/support/Suite.h"
#include "tests/ui/WindowFixture.h"
#include "ui/inspector/MetadataTable.h"
#include "ui/player/SoundView.h"
#include "ui/results/ResultDelegate.h"
#include "ui/style/FieldWording.h"

#include <QApplication>
#include <QHeaderView>
#include <QSplitter>

namespace working_day_test {

using namespace sonomorph;
using namespace sonomorph::ui;
using namespace sonomorph::testing;

namespace {

int widthOf(const Driver& driver, Column column) {
    return driver.list().columnWidth(static_cast<int>(column));
}

void search(const Driver& driver, const QString& text) {
    driver.press(Qt::Key_F, Qt::ControlModifier);
    driver.type(text);
}

} // namespace

class WorkingDayTest : public QObject, WindowFixture {
    Q_OBJECT

private slots:
    void init() { renew(); }

    void iconsHaveDesignersLabelsAndArrowsMoveAsTheyLie() {
        const Driver driver = open();
        const QAbstractButton& riser = driver.find<QAbstractButton>("dynamic:ascending");
        QCOMPARE(riser.text(), "Louder");
        QVERIFY(riser.toolTip().contains("dynamic: ascending"));
        QVERIFY(!driver.find("texture:vibrato").isVisible());
        driver.press(Qt::Key_3, Qt::ControlModifier);
        for (const auto& [key, reached] : {std::pair{Qt::Key_Left, "gesture:riser"},
                                           {Qt::Key_Down, "dynamic:ascending"},
                                           {Qt::Key_Right, "dynamic:descending"},
                                           {Qt::Key_Down, "melodic:down"},
                                           {Qt::Key_Down, "iteration:grain"},
                                           {Qt::Key_Right, "iteration:repetition"},
                                           {Qt::Key_Right, "attack:sharp"},
                                           {Qt::Key_Up, "melodic:up-down"}}) {
            driver.press(key);
            QCOMPARE(QApplication::focusWidget()->objectName(), reached);
        }
        QCOMPARE(driver.names().size(), 6);
    }

    void theFirstStepsLeadToASoundAndStayAwayOnceDismissed() {
        QVariantMap settings;
        {
            const Driver driver = open();
            driver.clickChip("shapesToTry", "Riser");
            QVERIFY(driver.label("soundName").startsWith("riser"));
            driver.click("dismissFirstSteps");
            settings = driver.window.settings();
        }
        const Driver driver = open(settings);
        QVERIFY(!driver.find("firstSteps").isVisible());
        driver.choose("showFirstSteps");
        QVERIFY(driver.find("firstSteps").isVisible());
    }

    void findSimilarStartsAfreshAndOffersTheOldConditions() {
        const Driver driver = open();
        driver.click("melodic:up");
        search(driver, "low");
        driver.press(Qt::Key_Down);
        driver.press(Qt::Key_S);
        QCOMPARE(driver.names().size(), 5);
        QCOMPARE(driver.find<QLineEdit>("searchBox").text(), "");

        driver.select("hiss");
        driver.press(Qt::Key_S);
        driver.clickChip("queryBar", "Within “low”, Pitch: Rising");
        QCOMPARE(driver.names(), QStringList{"riser low"});
        QVERIFY(!driver.find<QAction>("narrow").isEnabled());
        driver.press(Qt::Key_Left, Qt::AltModifier);
        driver.press(Qt::Key_W);
        QCOMPARE(driver.names(), QStringList{"riser low"});
        driver.press(Qt::Key_N, Qt::ControlModifier);
        driver.type("hiss");
        QCOMPARE(driver.names(), QStringList{"hiss"});
    }

    void afterAStepFromTheSearchBoxKeysActOnTheSound() {
        const Driver driver = open();
        search(driver, "hissx");
        driver.press(Qt::Key_Backspace);
        driver.press(Qt::Key_Down);
        driver.press(Qt::Key_F);
        driver.press(Qt::Key_3);
        QCOMPARE(driver.cell("hiss", Column::Rating), "★★★♥");

        driver.press(Qt::Key_Backspace);
        driver.type("qq");
        driver.press(Qt::Key_Down); // with nothing to step to, it stays in the box
        driver.type("3");
        QCOMPARE(driver.find<QLineEdit>("searchBox").text(), "hissqq3");
    }

    void aCueListIsFilledWithOneKeyOrClickForEachSound() {
        Driver driver = open();
        driver.select("hiss");
        driver.press(Qt::Key_V);
        driver.answer("Reel <1>");
        search(driver, "riser");
        driver.press(Qt::Key_Down);
        driver.press(Qt::Key_V);
        driver.press(Qt::Key_V);
        QVERIFY(
            driver.find<QAbstractButton>("currentCollection").text().startsWith("Reel <1> (1)"));

        driver.select("riser low");
        const QRect cell = driver.boxOf("riser low", Column::Rating);
        const QPoint mark(cell.right() - 14, cell.center().y());
        QVERIFY(ResultDelegate::starAt(cell, mark) == ResultDelegate::collectionMark);
        QTest::mouseClick(driver.list().viewport(), Qt::LeftButton, {}, mark);
        driver.settle();
        driver.press(Qt::Key_V, Qt::ShiftModifier);
        QCOMPARE(driver.sortedNames(), QStringList({"hiss", "riser low"}));

        driver.window.session().records.apply("renaming",
                                              {db::RenameCollection{"Reel <1>", "Two"}});
        driver.settle();
        QVERIFY(driver.find<QAbstractButton>("currentCollection").text().startsWith("Two (2)"));
    }

    void pitchAndDirectionEndWithTheSoundUnlessTheyAreKept() {
        Driver driver = open();
        for (const bool isKept : {false, true}) {
            driver.select("hiss");
            driver.press(Qt::Key_BracketRight);
            driver.press(Qt::Key_R);
            driver.select("hiss");
            QCOMPARE(driver.window.transport().clip().semitones, 1.0);
            driver.select("fall low");
            QCOMPARE(driver.window.transport().clip().semitones, isKept ? 1.0 : 0.0);
            QCOMPARE(driver.window.transport().clip().reversed, isKept);
            QCOMPARE(driver.find("pitch").property("role") == "altering", isKept);
            driver.choose("keepPitch");
        }
    }

    void selectionAndRegionComeBackInTheSameLibraryAlone() {
        QVariantMap settings;
        {
            Driver driver = open();
            driver.select("fall low");
            driver.select("hiss", Qt::ControlModifier);
            driver.window.transport().setRegion(TimeSpan{1.25, 3.5});
            driver.press(Qt::Key_5, Qt::ControlModifier);
            settings = driver.window.settings();
        }
        {
            Driver driver = open(settings);
            QCOMPARE(driver.list().selectedHits().size(), 2U);
            QCOMPARE(driver.cell(driver.list().currentIndex().row(), Column::Name), "hiss");
            QCOMPARE(driver.label("soundName"), "hiss.wav");
            QVERIFY(driver.window.transport().region() == (TimeSpan{1.25, 3.5}));
            QVERIFY(driver.find("collections").isVisible());
        }
        renew();
        Driver other = open(settings);
        QVERIFY(other.list().selectedHits().empty());
        QVERIFY(!other.window.transport().focus().sound);
    }

    void columnsOutlastANarrowWindowAndCollapsedSettings() {
        QVariantMap settings;
        {
            const Driver driver = open();
            const int namePx = widthOf(driver, Column::Name);
            const int wavePx = widthOf(driver, Column::Wave);
            QVERIFY(namePx >= 222 && wavePx >= 80);
            QVERIFY(driver.list().horizontalHeader()->length() <=
                    driver.list().viewport()->width());
            auto& splitter = driver.find<QSplitter>("inspectorSplit");
            const QList<int> sizes = splitter.sizes();
            splitter.setSizes({1, 5000});
            driver.settle();
            QVERIFY(widthOf(driver, Column::Name) >= 222);
            splitter.setSizes(sizes);
            driver.settle();
            QCOMPARE(widthOf(driver, Column::Name), namePx);
            QCOMPARE(widthOf(driver, Column::Wave), wavePx);

            driver.list().horizontalHeader()->setMinimumSectionSize(1);
            for (const Column column : {Column::Name, Column::Shape, Column::Length}) {
                driver.list().setColumnWidth(static_cast<int>(column), 5);
            }
            settings = driver.window.settings();
        }
        const Driver driver = open(settings);
        QVERIFY(widthOf(driver, Column::Name) >= 222 && widthOf(driver, Column::Length) >= 44);
        QCOMPARE(widthOf(driver, Column::Shape), infoOf(Column::Shape).widthPx);
    }

    void aDraggedNameKeepsItsShareUntilTheColumnsAreReset() {
        const Driver driver = open();
        const int namePx = widthOf(driver, Column::Name);
        QWidget& header = *driver.list().horizontalHeader()->viewport();
        driver.stroke(header, {{namePx - 1, 8}, {namePx - 30, 8}, {namePx - 61, 8}});
        QCOMPARE(widthOf(driver, Column::Name), namePx - 60);
        QCOMPARE(driver.list().horizontalHeader()->length(), driver.list().viewport()->width());
        driver.choose("resetColumns");
        QCOMPARE(widthOf(driver, Column::Name), namePx);
    }

    void theEffectsNameAndItsMetadataAreReadFirst() {
        writeSound(*own_ / "ucs/DOORWood_Cellar Door Creak_JD_LIB01_Close.wav", hit());
        Driver driver(*own_ / "ucs.db", {*own_ / "ucs"});
        driver.select("Cellar Door Creak");
        QCOMPARE(driver.label("soundName"), "Cellar Door Creak");
        driver.window.session().records.apply(
            "editing", {db::SetMetadata{driver.window.transport().focus().sound->sound,
                                        "description", "<b>Slow</b> and dry"}});
        driver.settle();
        QCOMPARE(driver.label("soundDescription"), "<b>Slow</b> and dry");
        const MetadataTable& table = driver.find<MetadataTable>("metadata");
        QVERIFY(table.entries().contains(MetadataTable::Entry{"UCS category", "DOORWood"}));
        QVERIFY(table.entries().contains(MetadataTable::Entry{"Creator", "JD"}));
        driver.choose("goToInspector"); // it starts shut on the small screen of tests
        QVERIFY(!table.visibleRegion().isEmpty());
        QVERIFY(table.mapToGlobal(QPoint()).y() <
                driver.find("verdict:dynamic").mapToGlobal(QPoint()).y());

        QCOMPARE(titleOf("RAIN_RAIN_JD_2", {{"effect_name", "RAIN"}}).rest, "RAIN JD 2");
        QCOMPARE(titleOf("take_07", {{"effect_name", "Gate"}}).rest, "take 07");
        QCOMPARE(titleOf("take_07", {{"effect_name", " "}}).name, "take_07");
        QCOMPARE(fieldText("time_reference", "172824000", 48000), "1:00:00.50");
        QCOMPARE(fieldText("time_reference", "1e300", 48000), "1e300");
    }

    void theWindowFitsAFullHdScreenAtDoubleSize() {
        Driver driver = open();
        driver.select("hiss");
        driver.window.resize(960, 510);
        driver.settle();
        QCOMPARE(driver.window.size(), QSize(960, 510));
        const QWidget& handle = driver.find<QAbstractButton>("copyClip");
        QCOMPARE(handle.visibleRegion().boundingRect(), handle.rect());
    }

    void libraryFoldersOfOneNameAreToldApart() {
        writeSound(*own_ / "boom/sounds/a.wav", hit());
        writeSound(*own_ / "field/sounds/b.wav", riser(200));
        const Driver driver(*own_ / "two.db", {*own_ / "boom/sounds", *own_ / "field/sounds"});
        driver.press(Qt::Key_4, Qt::ControlModifier);
        clickEntry(driver, driver.find<QTreeWidget>("folders"), "field / sounds");
        QCOMPARE(driver.names(), QStringList{"b"});
    }

    void aDecoderThatCrashesOrHangsWhileDrawingSparesTheWindow() {
        const Driver driver = open();
        const SoundScene& scene = driver.find<SoundView>().scene();
        for (const bool crashes : {true, false}) {
            driver.select("fall low");
            QVERIFY(scene.whole != nullptr && scene.failure.isEmpty());
            const std::vector<int> decoders = childProcesses();
            QVERIFY(!decoders.empty());
            for (const int decoder : decoders) {
                strike(decoder, Blow::Hang);
            }
            QTest::mouseClick(driver.list().viewport(), Qt::LeftButton, {},
                              driver.boxOf("hiss").center());
            Driver::waitFor([&] { return driver.label("soundName") == "hiss.wav"; }, "the sound");
            QTest::qWait(500);
            QVERIFY(scene.whole == nullptr);
            if (crashes) {
                for (const int decoder : decoders) {
                    strike(decoder, Blow::Kill);
                }
                driver.settle();
                QVERIFY2(scene.failure.contains("decoder crashed"), qPrintable(scene.failure));
            }
        }
        driver.select("riser low");
        QVERIFY(scene.whole != nullptr && scene.failure.isEmpty());
    }
};

const Suite suite = suiteOf<WorkingDayTest, QApplication>();

} // namespace working_day_test

#include "WorkingDayTest.moc"
