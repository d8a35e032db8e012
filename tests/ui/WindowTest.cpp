#include "core/analysis/descriptors/Catalogue.h"
#include "tests/support/Suite.h"
#include "tests/ui/WindowFixture.h"
#include "ui/inspector/DescriptorList.h"
#include "ui/style/Icons.h"
#include "ui/style/Theme.h"

#include <QApplication>
#include <QHeaderView>
#include <QMenu>
#include <QProcess>
#include <QSlider>
#include <QToolButton>

namespace window_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::descriptors;
using namespace sonomorph::morphology;
using namespace sonomorph::similarity;
using namespace sonomorph::ui;
using namespace sonomorph::testing;

/// Finding sounds in the window, and its layout.
class WindowTest : public QObject, WindowFixture {
    Q_OBJECT

private slots:
    void init() { renew(); }

    void scansThenFindsByIconAndByExample() {
        Driver driver(*own_ / "library.db", {});
        driver.click("chooseFolder");
        driver.answer(pathText(common_ / "sounds"));
        QCOMPARE(driver.names().size(), 6);
        QCOMPARE(driver.label("outcome"), "Scan finished: 6 added.");
        QVERIFY(driver.find("noOutput").isVisible());

        QCOMPARE(driver.find("dynamic:ascending").accessibleDescription(), "2 sounds");
        driver.click("dynamic:ascending");
        QCOMPARE(driver.sortedNames(), QStringList({"riser high", "riser low"}));
        driver.click("dynamic:descending");
        QCOMPARE(driver.label("count"), "4 of 6 sounds, then the 2 nearest");
        QCOMPARE(driver.find("melodic:down").accessibleDescription(), "2 sounds");
        driver.click("melodic:down");
        QCOMPARE(driver.sortedNames(), QStringList({"fall high", "fall low"}));

        driver.clickChip("queryBar", "Clear all");
        driver.select("riser low");
        driver.press(Qt::Key_S);
        QCOMPARE(driver.names().front(), "riser high");
        QVERIFY(!driver.names().contains("riser low"));

        driver.drop(writeSound(*own_ / "outside.flac", whiteNoise(5, 0.2, 7)));
        QCOMPARE(driver.names().front(), "hiss");
        driver.click("melodic:up");
        QCOMPARE(driver.sortedNames(), QStringList({"riser high", "riser low"}));
    }

    void iconsThatNothingHasStillGiveTheNearest() {
        const Driver driver = open();
        driver.click("gesture:riser");
        QCOMPARE(driver.sortedNames(), QStringList({"riser high", "riser low"}));
        driver.click("iteration:grain");
        QCOMPARE(driver.names(), QStringList());
        QVERIFY(driver.list().isVisible());
        QCOMPARE(driver.label("count"), "0 of 6 sounds, then the 6 nearest");
        const QAbstractItemModel& rows = *driver.list().model();
        const QString first = rows.index(0, 0).data(Qt::AccessibleTextRole).toString();
        QVERIFY2(first.startsWith("riser") && first.endsWith("but not: Flutter)"),
                 qPrintable(first));
        QVERIFY(rows.index(5, 0).data(Qt::ToolTipRole).toString().contains("Flutter, Riser"));
    }

    void keysSearchStepAndGoBack() {
        const Driver driver = open();
        driver.press(Qt::Key_F, Qt::ControlModifier);
        driver.type("fall hi");
        QCOMPARE(driver.names(), QStringList{"fall high"});
        driver.press(Qt::Key_Down);
        QCOMPARE(driver.label("soundName"), "fall high.wav");
        QVERIFY(driver.list().hasFocus());

        driver.press(Qt::Key_Left, Qt::AltModifier);
        QCOMPARE(driver.find<QLineEdit>("searchBox").text(), "");
        QCOMPARE(driver.names().size(), 6);
        driver.press(Qt::Key_Right, Qt::AltModifier);
        QCOMPARE(driver.names(), QStringList{"fall high"});

        driver.press(Qt::Key_L, Qt::ControlModifier);
        driver.press(Qt::Key_3, Qt::ControlModifier);
        driver.press(Qt::Key_Space);
        QCOMPARE(driver.sortedNames(), QStringList({"riser high", "riser low"}));
    }

    void returnMovesToTheFirstResultAndLeavesTheEarlierSound() {
        const Driver driver = open();
        driver.select("hiss");
        driver.press(Qt::Key_F, Qt::ControlModifier);
        driver.type("fall hi\r");
        driver.press(Qt::Key_3);
        QCOMPARE(driver.label("soundName"), "fall high.wav");
        QCOMPARE(driver.cell("fall high", Column::Rating), "★★★");
    }

    void anEmptyResultSaysWhatToRelax() {
        Driver driver = open();
        driver.find("dynamic:stable").setFocus();
        driver.press(Qt::Key_Minus);
        driver.find<QLineEdit>("searchBox").setText("hiss");
        driver.settle();
        QVERIFY(!driver.list().isVisible());
        QCOMPARE(driver.find<QAbstractButton>("relax").text(), "Without Level: not Even (1 sound)");
        driver.click("relax");
        QCOMPARE(driver.names(), QStringList{"hiss"});

        driver.drop(writeFile(*own_ / "notes.wav", "not a sound"));
        QVERIFY(driver.label("noticeText").contains("notes.wav"));
        driver.click("relax");
        QCOMPARE(driver.names(), QStringList{"hiss"});
    }

    void durationFolderAndOrderNarrowAndSort() {
        const Driver driver = open();
        QWidget& range = driver.find("durationRange");
        driver.stroke(range, {{range.width() / 2, 10}, {range.width() - 1, 10}});
        QCOMPARE(driver.names(), QStringList{"hiss"});
        driver.clickChip("queryBar", "or longer");

        QHeaderView* header = driver.list().horizontalHeader();
        const QPoint length(header->sectionViewportPosition(static_cast<int>(Column::Length)) + 20,
                            8);
        driver.stroke(*header->viewport(), {length});
        QCOMPARE(driver.names().front(), "<b>hit & run");
        driver.stroke(*header->viewport(), {length + QPoint(15, 0)});
        QCOMPARE(driver.names().front(), "hiss");

        driver.press(Qt::Key_4, Qt::ControlModifier);
        auto& folders = driver.find<QTreeWidget>("folders");
        folders.topLevelItem(0)->child(0)->setExpanded(true);
        driver.settle();
        clickEntry(driver, folders, "noises");
        QCOMPARE(driver.names(), QStringList({"hiss", "<b>hit & run"}));
    }

    void sketchAndSlidersReachTheQuery() {
        Driver driver = open();
        QWidget& pad = driver.find("sketchPad");
        driver.stroke(pad, {{40, pad.height() - 2}, {150, 2}});
        const Query& query = driver.window.session().search.query();
        QVERIFY(query.sketch.level.front() < 0.01F && query.sketch.level.back() > 0.99F);
        QVERIFY(std::ranges::is_sorted(query.sketch.level));
        driver.clickChip("queryBar", "Sketched level");

        driver.select("fall low");
        driver.press(Qt::Key_S);
        driver.select("hiss");
        driver.press(Qt::Key_M, Qt::ShiftModifier);
        driver.select("fall high");
        QVERIFY(driver.label("likeness:melody").endsWith('%'));
        const QString match = driver.cell("fall high", Column::Match);
        for (const char* aspect : {"timbre", "dynamics", "melody", "rhythm", "pitch", "length"}) {
            QTest::keyClick(&driver.find<QSlider>(QString("weight:") + aspect), Qt::Key_Home);
            driver.settle();
        }
        const Query& steered = driver.window.session().search.query();
        QCOMPARE(withoutSource(steered.weights),
                 (AspectValues{0, 0, 0, 0, 0, defaultWeights.back()}));
        QCOMPARE(steered.unlike.size(), 1);
        QVERIFY(driver.cell("fall high", Column::Match) != match);
    }

    void halfASliderIsAQuarterOfTheWeight() {
        Driver driver = open();
        driver.select("fall low");
        driver.press(Qt::Key_S);
        driver.find("weight:timbre").setFocus();
        driver.press(Qt::Key_PageDown);
        driver.press(Qt::Key_PageDown);
        QCOMPARE(driver.window.session().search.query().weights.front(), 0.25F);
    }

    void imitatingWithoutAMicrophoneSaysSo() {
        const Driver driver = open();
        driver.click("imitate");
        QVERIFY(driver.label("failure").contains("no microphone"));
        QVERIFY(!driver.find("imitation").isVisible() &&
                !driver.find<QToolButton>("imitate").isChecked());
    }

    void tabReachesEveryControl() {
        const Driver driver = open();
        driver.select("hiss");
        driver.press(Qt::Key_S);
        QSet<const QWidget*> reached;
        for (int step = 0; step < 150; ++step) {
            QTest::keyClick(QApplication::focusWidget(), Qt::Key_Tab);
            reached << QApplication::focusWidget();
        }
        for (const QWidget* widget : driver.window.findChildren<QWidget*>()) {
            // Of buttons that exclude each other, Tab takes one and the arrow keys the rest.
            const auto* button = qobject_cast<const QAbstractButton*>(widget);
            const bool isControl = button != nullptr ? !button->autoExclusive()
                                                     : (widget->focusPolicy() & Qt::TabFocus) != 0;
            if (isControl && widget->isVisible() && widget->isEnabled() &&
                widget->focusProxy() == nullptr) {
                QVERIFY2(reached.contains(widget),
                         qPrintable(widget->accessibleName() + widget->metaObject()->className()));
            }
        }
    }

    void theSketchPadAndTheRangeTakeKeys() {
        Driver driver = open();
        driver.click("sketchPitch");
        driver.find("sketchPad").setFocus();
        driver.press(Qt::Key_Right);
        driver.press(Qt::Key_Up);
        const Search& search = driver.window.session().search;
        QCOMPARE(search.query().sketch, (Sketch{{}, {0.5F, 0.625F, 0.5F, 0.5F, 0.5F}}));
        driver.click("sketchBrightness");
        driver.find("sketchPad").setFocus();
        driver.press(Qt::Key_Down);
        QCOMPARE(search.query().sketch.brightness.at(1), 0.375F);
        driver.clickChip("queryBar", "Sketched brightness");
        driver.click("sketchPitch");
        driver.find("sketchPad").setFocus();
        driver.find("durationRange").setFocus();
        driver.press(Qt::Key_Right);
        driver.press(Qt::Key_Left, Qt::ShiftModifier);
        QCOMPARE(search.query().minDurationS, durationBinStartS(1));
        QCOMPARE(search.query().maxDurationS, durationBinStartS(durationBinCount - 1));
    }

    void iconsAndFoldersCanBeLeftOut() {
        const Driver driver = open();
        QContextMenuEvent rightClick(QContextMenuEvent::Mouse, {5, 5}, {});
        QApplication::sendEvent(&driver.find("melodic:up"), &rightClick);
        driver.find("melodic:down").setFocus();
        driver.press(Qt::Key_Minus);
        QCOMPARE(driver.sortedNames(), QStringList({"<b>hit & run", "hiss"}));
        driver.click("melodic:up");
        QCOMPARE(driver.names().size(), 4);
        QVERIFY(!driver.find<QAbstractButton>("melodic:up").isChecked());
        driver.clickChip("queryBar", "Pitch: not Falling");

        driver.press(Qt::Key_4, Qt::ControlModifier);
        auto& tree = driver.find<QTreeWidget>("folders");
        tree.findItems("sounds", Qt::MatchRecursive).at(0)->setExpanded(true);
        driver.settle();
        clickEntry(driver, tree, "tones");
        driver.press(Qt::Key_Minus);
        QCOMPARE(driver.sortedNames(), QStringList({"<b>hit & run", "hiss"}));
        driver.clickChip("queryBar", "Not in: tones");
        QCOMPARE(driver.names().size(), 6);
    }

    void theInspectorTracesDescriptors() {
        const Driver driver = open();
        driver.select("riser low");
        driver.click("fold:descriptors");
        const auto& list = driver.find<DescriptorList>();
        Driver::waitFor([&list] { return !list.curves().empty(); }, "the curves");
        const std::vector<float>& f0 = list.curves()[findDescriptor("f0_hz")->slot];
        QVERIFY(std::abs(f0[f0.size() / 2] - 200 * std::sqrt(3.0F)) < 12);
    }

    void theThesaurusCanBeSwitchedOff() {
        writeSound(*own_ / "sounds/AIRHiss_Take One_Us_Set.wav", hit());
        Driver driver(*own_ / "library.db", {*own_ / "sounds"});
        driver.find<QLineEdit>("searchBox").setText("leak");
        driver.settle();
        QCOMPARE(driver.names().size(), 1);
        driver.choose("importCategories");
        driver.answer(pathText(writeFile(
            *own_ / "ucs.csv", "CatID,Category,SubCategory,Synonyms\nAIRHiss,AIR,HISS,fizz")));
        driver.find<QLineEdit>("searchBox").setText("fizz");
        driver.settle();
        QCOMPARE(driver.names().size(), 1);
        driver.choose("thesaurus");
        QCOMPARE(driver.names().size(), 0);
    }

    void wordsAreDroppedCorrectedAndTurnedIntoIcons() {
        Driver driver = open();
        driver.choose("find");
        driver.type("<i>purple hiss");
        QCOMPARE(driver.names(), QStringList{"hiss"});
        QVERIFY(driver.label("droppedWords").contains("“<i>purple”"));
        driver.choose("find");
        driver.type("risre");
        QVERIFY(!driver.find("droppedWords").isVisible());
        driver.clickChip("queryBar", "Did you mean “riser”");
        QCOMPARE(driver.names().size(), 2);
        driver.choose("find");
        driver.type("uplifter tones");
        driver.press(Qt::Key_Return, Qt::ControlModifier);
        QCOMPARE(driver.find<QLineEdit>("searchBox").text(), "tones");
        QCOMPARE(driver.sortedNames(), (QStringList{"riser high", "riser low"}));
    }

    void fieldsAreCompleted() {
        Driver driver = open();
        driver.choose("find");
        driver.type("hiss chann");
        for (const char* text : {"hiss channels:", "hiss channels:1"}) {
            QWidget* const popup = QApplication::activePopupWidget();
            QVERIFY(popup != nullptr);
            QTest::keyClick(popup, Qt::Key_Down);
            QTest::keyClick(popup, Qt::Key_Return);
            driver.settle();
            QCOMPARE(driver.find<QLineEdit>("searchBox").text(), text);
        }
        QVERIFY(QApplication::activePopupWidget() == nullptr);
        QCOMPARE(driver.names(), QStringList{"hiss"});
    }

    void aLongListIsPagedAndKeepsItsSelection() {
        Driver driver = open();
        const SharedAnswer real = static_cast<ResultModel*>(driver.list().model())->answer();
        const auto answer = std::make_shared<Answer>(Answer{real->query});
        for (std::int64_t id = 1000; id < 1'001'000; ++id) {
            answer->results.hits.emplace_back(SoundId{id});
        }
        const QString name = driver.cell(0, Column::Name);
        answer->results.hits.push_back(real->results.hits.front());
        driver.list().showAnswer(answer);
        driver.press(Qt::Key_End);
        QCOMPARE(driver.cell(1'000'000, Column::Name), name);
        driver.press(Qt::Key_A, Qt::ControlModifier);
        QCOMPARE(driver.list().selectedHits().size(), 1'000'001);
        driver.list().showAnswer(real);
        QCOMPARE(driver.list().selectedHits(), std::vector{real->results.hits.front()});
    }

    void layoutThemeAndQueryAreRestored() {
        QVariantMap settings;
        {
            const Driver driver = open();
            driver.click("melodic:up");
            driver.click("fold:profiles");
            driver.list().columnMenu()->actions()[static_cast<int>(Column::Tags)]->trigger();
            driver.press(Qt::Key_T, Qt::ControlModifier);
            settings = driver.window.settings();
            driver.press(Qt::Key_T, Qt::ControlModifier);
        }
        const Driver driver = open(settings);
        QCOMPARE(currentTheme(), Theme::Light);
        QCOMPARE(driver.sortedNames(), QStringList({"riser high", "riser low"}));
        QVERIFY(driver.find("texture:vibrato").isVisible());
        QVERIFY(!driver.list().isColumnHidden(static_cast<int>(Column::Tags)));
    }

    void everythingFitsIsNamedAndHasAnIcon() {
        const Driver driver = open();
        driver.select("hiss");
        driver.press(Qt::Key_S);
        QCOMPARE(driver.window.size(), QSize(1280, 720));
        for (const QWidget* widget : driver.window.findChildren<QWidget*>()) {
            if (widget->isVisible() && (widget->focusPolicy() & Qt::TabFocus) != 0 &&
                widget->focusProxy() == nullptr) {
                QVERIFY2(!widget->accessibleName().isEmpty(), widget->metaObject()->className());
            }
        }
        for (const ProfileInfo& info : allProfiles()) {
            for (std::size_t index = 0; index < info.classes.size(); ++index) {
                const QString name = iconName(info.profile, static_cast<ClassIndex>(index));
                QVERIFY2(QFile::exists(":/icons/" + name + ".svg"), qPrintable(name));
            }
        }
        // The style sheet's arrows are read by a plug-in, which not every Qt comes with.
        QVERIFY(!QImage(":/icons/actions/open.svg").isNull());
    }

    void anotherProgramsFileIsRefusedAndLeftAlone() {
        const std::string bytes(5000, 'x');
        const Driver driver(writeFile(*own_ / "other.db", bytes), {common_ / "sounds"});
        QVERIFY(driver.label("noticeText").contains("other.db"));
        QCOMPARE(readFile(*own_ / "other.db"), bytes);
    }

    void theProgramNamesAWrongCall() {
        QProcess program;
        program.start(pathText(programPath("sonomorph")), {pathText(*own_ / "nowhere")});
        QVERIFY(program.waitForFinished(patienceMs));
        QCOMPARE(program.exitCode(), 2);
        QVERIFY(program.readAllStandardError().contains("no folder"));
    }
};

const Suite suite = suiteOf<WindowTest, QApplication>();

} // namespace window_test

#include "WindowTest.moc"
