#include "core/descriptors/Catalogue.h"
#include "tests/ui/Driver.h"
#include "ui/inspector/DescriptorList.h"
#include "ui/map/MapView.h"
#include "ui/style/Icons.h"
#include "ui/style/Theme.h"

#include <QDesktopServices>
#include <QFileDialog>
#include <QHeaderView>
#include <QMenu>
#include <QMessageBox>
#include <QProcess>
#include <QSignalSpy>
#include <QSlider>
#include <QToolButton>
#include <QTreeWidget>

using namespace sonomorph;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

Samples riser(double fromHz) {
    return faded(glide(fromHz, 3 * fromHz, 1.5), -30, 0);
}

Samples fall(double fromHz) {
    return faded(glide(fromHz, fromHz / 3, 1.5), 0, -30);
}

void writeSounds(const fs::path& folder) {
    writeSound(folder / "tones/riser low.wav", riser(200));
    writeSound(folder / "tones/riser high.wav", riser(300));
    writeSound(folder / "tones/fall low.wav", fall(900));
    writeSound(folder / "tones/fall high.wav", fall(1400));
    writeSound(folder / "noises/hiss.wav", whiteNoise(6));
    writeSound(folder / "noises/<b>hit & run.wav", hit());
}

void clickEntry(const Driver& driver, QTreeWidget& tree, const QString& text) {
    const QList<QTreeWidgetItem*> items =
        tree.findItems(text, Qt::MatchRecursive | Qt::MatchExactly);
    QVERIFY2(!items.isEmpty(), qPrintable(text));
    QTest::mouseClick(tree.viewport(), Qt::LeftButton, {},
                      tree.visualItemRect(items.front()).center());
    driver.settle();
}

void agree(Driver& driver) {
    auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget());
    QVERIFY(box);
    driver.click(*box->button(QMessageBox::Yes));
}

} // namespace

/// The window's flows, on a machine with no sound device.
class WindowTest : public QObject {
    Q_OBJECT

    ScratchFolder common_;
    std::unique_ptr<ScratchFolder> own_;

    /// A library of its own for each test, on the common sounds.
    Driver open(const QVariantMap& settings = {}) {
        if (!fs::exists(*own_ / "library.db")) {
            fs::copy_file(common_ / "library.db", *own_ / "library.db");
        }
        return {*own_ / "library.db", {}, settings};
    }

signals:
    void opened(const QUrl& /*url*/);

private slots:
    void initTestCase() {
        qputenv("PULSE_SERVER", "unix:" + QByteArray((common_ / "no-server").c_str()));
        qputenv("XDG_CONFIG_HOME", (common_ / "config").c_str());
        writeSounds(common_ / "sounds");
        Result<Library> library = Library::open(common_ / "library.db");
        QVERIFY(scan(*library, {.folders = {common_ / "sounds"}}));
    }

    void init() { own_ = std::make_unique<ScratchFolder>(); }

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
        QCOMPARE(driver.label("count"), "4 of 6 sounds");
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

    void theDemoIsOneClickAwayAndAScanCanBePausedAndCancelled() {
        Driver driver(*own_ / "library.db", {});
        if (driver.window.session().keeper.overview().demoFolder.empty()) {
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

    void keysSearchStepAndGoBack() {
        const Driver driver = open();
        driver.press(Qt::Key_F, Qt::ControlModifier);
        driver.type("fall hi");
        QCOMPARE(driver.names(), QStringList{"fall high"});
        driver.press(Qt::Key_Down);
        QCOMPARE(driver.label("soundName"), "fall high.wav");
        QVERIFY(driver.find("searchBox").hasFocus());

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
        driver.click("dynamic:ascending");
        driver.find<QLineEdit>("searchBox").setText("hiss");
        driver.settle();
        QVERIFY(!driver.list().isVisible());
        QCOMPARE(driver.find<QAbstractButton>("relax").text(),
                 "Without Dynamic: ascending (1 sound)");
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
        QCOMPARE(steered.weights, (AspectValues{0, 0, 0, 0, 0, defaultWeights.back()}));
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

    void showInFolderOpensTheFolder() {
        const Driver driver = open();
        const QSignalSpy urls(this, &WindowTest::opened);
        QDesktopServices::setUrlHandler("file", this, "opened");
        driver.select("hiss");
        driver.press(Qt::Key_O, Qt::ControlModifier | Qt::ShiftModifier);
        QDesktopServices::unsetUrlHandler("file");
        QCOMPARE(urls.size(), 1);
        QCOMPARE(pathOf(urls[0][0].toUrl()), common_ / "sounds/noises");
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

    void theMapZoomsAndTakesArrowKeys() {
        Driver driver = open();
        driver.press(Qt::Key_2, Qt::ControlModifier);
        auto& map = driver.find<MapView>("map");
        const auto heardAt = [&] {
            return map.placeOf(static_cast<std::size_t>(
                driver.names().indexOf(driver.label("soundName").chopped(4))));
        };
        driver.press(Qt::Key_Right);
        const QPointF first = heardAt();
        driver.press(Qt::Key_Right);
        const QPointF second = heardAt();
        QVERIFY(second.x() > first.x());
        driver.turnWheel(map, first.toPoint(), 5);
        QVERIFY((heardAt() - first - 4 * (second - first)).manhattanLength() < 6);
    }

    void theSketchPadAndTheRangeTakeKeys() {
        Driver driver = open();
        driver.click("sketchPitch");
        driver.find("sketchPad").setFocus();
        driver.press(Qt::Key_Right);
        driver.press(Qt::Key_Up);
        const Search& search = driver.window.session().search;
        QCOMPARE(search.query().sketch, (Sketch{{}, {0.5F, 0.625F, 0.5F, 0.5F, 0.5F}}));
        driver.find("durationRange").setFocus();
        driver.press(Qt::Key_Right);
        driver.press(Qt::Key_Left, Qt::ShiftModifier);
        QCOMPARE(search.query().minDurationS, durationBinStartS(1));
        QCOMPARE(search.query().maxDurationS, durationBinStartS(durationBinCount - 1));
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
        for (int step = 0; step < 5; ++step) {
            driver.press(Qt::Key_Z, Qt::ControlModifier);
        }
        QCOMPARE(driver.cell("hiss", Column::Rating), "");
        driver.press(Qt::Key_Z, Qt::ControlModifier | Qt::ShiftModifier);
        QCOMPARE(driver.cell("hiss", Column::Rating), "★★★★");
        driver.choose("importAnnotations");
        driver.answer(pathText(*own_ / "mine.csv"));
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
        QCOMPARE(driver.find<QToolButton>("verdict:dynamic").text(), "ascending");
        driver.click("dynamic:ascending");
        QCOMPARE(driver.sortedNames(), QStringList({"hiss", "riser high", "riser low"}));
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

    void theMapIsHoveredClickedAndLassoed() {
        Driver driver = open();
        driver.click("showMap");
        auto& map = driver.find<MapView>("map");
        QCOMPARE(map.pointCount(), 6);
        const QPoint hiss =
            map.placeOf(static_cast<std::size_t>(driver.names().indexOf("hiss"))).toPoint();
        QTest::mouseMove(driver.window.windowHandle(), map.mapTo(&driver.window, hiss));
        QTRY_COMPARE(driver.label("soundName"), "hiss.wav");
        driver.stroke(map, {hiss});
        QCOMPARE(driver.find<QAbstractButton>("collectLassoed").text(), "Collect 1 sound…");

        const QRect all = map.rect().adjusted(2, 2, -2, -2);
        driver.stroke(map, {all.topLeft(), all.topRight(), all.bottomRight(), all.bottomLeft()});
        driver.click("collectLassoed");
        driver.answer("Everything");
        QCOMPARE(driver.window.session().keeper.overview().collections.at(0),
                 (NameCount{"Everything", 6}));
    }

    void alikeSoundsLieTogetherOnTheMap() {
        constexpr std::size_t groups = 4;
        std::vector<Signature> signatures(1000);
        const Samples noise = whiteNoise(5, 6);
        for (std::size_t at = 0; at < signatures.size() * signatureSize; ++at) {
            const bool isOwnAxis = at % signatureSize % groups == at / signatureSize % groups;
            signatures[at / signatureSize][at % signatureSize] =
                static_cast<std::int8_t>(noise[at] + (isOwnAxis ? 20.0F : 0.0F));
        }
        const std::vector<MapPoint> points = layOutMap(signatures);
        for (std::size_t at = 0; at < points.size(); ++at) {
            const auto distanceTo = [&](const MapPoint& other) {
                return &other == &points[at]
                           ? 9
                           : std::hypot(other.x - points[at].x, other.y - points[at].y);
            };
            QCOMPARE((std::ranges::min_element(points, {}, distanceTo) - points.begin()) % groups,
                     at % groups);
        }
        const std::vector<MapPoint> copies = layOutMap(std::vector<Signature>(3));
        QVERIFY(std::ranges::all_of(copies,
                                    [](MapPoint point) { return point.x >= 0 && point.x <= 1; }));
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
        QCOMPARE(driver.window.session().keeper.overview().status.missing, 0);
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

    void theThesaurusCanBeSwitchedOff() {
        REQUIRE_SHARED();
        writeSound(*own_ / "sounds/AIRHiss_Take One_Us_Set.wav", hit());
        Driver driver(*own_ / "library.db", {*own_ / "sounds"});
        driver.choose("importCategories");
        driver.answer(pathText(sharedPath("ucs/en.json")));
        driver.find<QLineEdit>("searchBox").setText("leak");
        driver.settle();
        QCOMPARE(driver.names().size(), 1);
        driver.choose("thesaurus");
        QCOMPARE(driver.names().size(), 0);
    }

    void aLongListIsPagedAndKeepsItsSelection() {
        Driver driver = open();
        const SharedAnswer real = static_cast<ResultModel*>(driver.list().model())->answer();
        const auto answer = std::make_shared<Answer>(Answer{real->query});
        for (std::int64_t id = 1000; id < 1'001'000; ++id) {
            answer->results.hits.push_back({SoundId{id}});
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

QTEST_MAIN(WindowTest)
#include "WindowTest.moc"
