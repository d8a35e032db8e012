#include "db/search/Searcher.h"
#include "tests/support/Suite.h"
#include "tests/ui/WindowFixture.h"
#include "ui/window/WindowHost.h"

#include <QApplication>
#include <QMessageBox>
#include <QProcess>
#include <QPushButton>
#include <QSignalSpy>

namespace session_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::testing;
using namespace sonomorph::ui;
namespace fs = std::filesystem;

/// How the window's threads get along with slow work, other writers and a library in trouble.
class SessionTest : public QObject, WindowFixture {
    Q_OBJECT

    fs::path ownLibrary() const {
        fs::copy_file(common_ / "library.db", *own_ / "library.db");
        return *own_ / "library.db";
    }

private slots:
    void init() { renew(); }

    void aLongExampleHoldsUpNeitherTheNextSearchNorQuitting() {
        const fs::path endless = writeEndless(*own_ / "endless.wav");
        fs::resize_file(endless, 7'000'000'000); // 22 hours
        Driver driver = open();
        Search& search = driver.window.session().search;
        search.findLike({{endless}});
        QTest::qWait(200);
        QVERIFY(!search.isIdle());
        search.setQuery({.text = "hiss"});
        driver.settle();
        QCOMPARE(driver.names(), QStringList{"hiss"});
        QCOMPARE(driver.label("failure"), "");
        search.findLike({{endless}});
        QTest::qWait(200);
    }

    void aChangeDuringASearchIsAnnounced() {
        LibraryFile file(ownLibrary());
        Search search(file);
        search.open();
        QTRY_VERIFY_WITH_TIMEOUT(search.isOpen() && search.isIdle(), patienceMs);
        const QSignalSpy changes(&search, &Search::libraryChanged);
        Library other(file.path(), Library::Use::Write);
        // The search takes the change in after it has analysed this.
        search.findLike({{writeSound(*own_ / "long.wav", whiteNoise(120))}});
        QTest::qSleep(50);
        QVERIFY(applyEdit(other, {SetCollection{"New"}}));
        QTRY_COMPARE_WITH_TIMEOUT(changes.count(), 1, patienceMs);
    }

    void anEditDoesNotWaitForPages() {
        LibraryFile file(ownLibrary());
        Records records(file);
        int pages = 0;
        constexpr int asked = 5000;
        for (int page = 0; page < asked; ++page) {
            records.fetch(std::vector(200, Hit{SoundId{1}}),
                          [&](const Records::Rows&) { ++pages; });
        }
        const QSignalSpy edits(&records, &Records::edited);
        records.apply("rating", {SetRating{SoundId{1}, 3}});
        QTRY_COMPARE_WITH_TIMEOUT(edits.count(), 1, patienceMs);
        QVERIFY(pages < asked);
    }

    void aSoundAmongTheArgumentsIsTheExample() {
        const Driver driver(ownLibrary(), {common_ / "sounds/tones/fall low.wav"});
        QCOMPARE(driver.names().front(), "fall high");

        QProcess program;
        program.start(pathText(programPath("sonomorph")),
                      {pathText(common_ / "sounds/noises/hiss.wav"), "--library",
                       pathText(*own_ / "new.db")});
        QTRY_VERIFY_WITH_TIMEOUT(fs::exists(*own_ / "new.db"), patienceMs);
        program.kill();
        program.waitForFinished();
    }

    void aReadOnlyLibraryOfFormat1IsSearched() {
        const fs::path file = writeFile(*own_ / "library.db",
                                        readFile(sourcePath("tests/app/released/1/library.db")));
        const auto before = contentsOf(own_->path());
        {
            const ReadOnlyFolder readOnly(own_->path());
            const Driver driver(file, {});
            QVERIFY(driver.label("outcome").contains("read-only"));
            driver.click("melodic:up");
            QCOMPARE(driver.sortedNames(), QStringList({"riser", "riser", "sweep"}));
            driver.select("sweep");
            driver.press(Qt::Key_3);
            QVERIFY(driver.label("failure").contains("read-only"));
        }
        QVERIFY(contentsOf(own_->path()) == before);
    }

    void aReadOnlyLibraryIsSearchedAgainAfterOthersWrite() {
        const fs::path file = ownLibrary();
        std::optional<ReadOnlyFolder> readOnly(own_->path());
        Library reader(file, Library::Use::Read);
        Searcher searcher(reader);
        QCOMPARE(searcher.search({.text = "hiss"})->matches, 1U);
        readOnly.reset();
        fs::last_write_time(file, fs::file_time_type::clock::now() - std::chrono::hours(1));
        QVERIFY(reader.isStale());
        reader.reopen(); // at the same revision, so the searcher keeps what it has
        QCOMPARE(searcher.search({.text = "riser"})->matches, 2U);
    }

    void theHistoryUndoesAStepOfAnEarlierDayAndCtrlZOnlyOurOwn() {
        const auto ratingOf = [this](const char* name) {
            Library library(*own_ / "library.db", Library::Use::Read);
            return annotationsOf(library, findSound(library, common_ / "sounds" / name).value())
                .rating;
        };
        {
            const Driver driver = open();
            driver.select("hiss");
            driver.press(Qt::Key_4);
        }
        const Driver driver = open();
        driver.select("fall low");
        driver.press(Qt::Key_2);
        Library other(*own_ / "library.db", Library::Use::Write);
        QVERIFY(applyEdit(
            other,
            {SetRating{findSound(other, common_ / "sounds/tones/fall low.wav").value(), 5}}));
        driver.press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(ratingOf("tones/fall low.wav"), 5);

        driver.press(Qt::Key_H, Qt::ControlModifier);
        auto& steps = driver.find<QTreeWidget>("historySteps");
        QCOMPARE(steps.topLevelItemCount(), 3);
        QVERIFY(steps.topLevelItem(1)->text(1).endsWith("(undone)"));
        QVERIFY(steps.topLevelItem(2)->text(2).endsWith("window"));
        clickEntry(driver, steps, "Set the rating to 4: hiss.wav", 1);
        QCOMPARE(driver.find<QTreeWidget>("historyChanges").topLevelItem(0)->text(1), "Rating 4");
        driver.click("reverseStep");
        QCOMPARE(ratingOf("noises/hiss.wav"), 0);
        driver.click("reverseStep");
        QCOMPARE(ratingOf("noises/hiss.wav"), 4);
    }

    void whatIsSetAsideIsShownAndCanBePlaced() {
        const fs::path file = writeSound(*own_ / "sounds/design.wav", riser(200));
        const Driver driver(*own_ / "library.db", {file.parent_path()}, {{"watchFolders", false}});
        driver.select("design");
        driver.press(Qt::Key_4);
        writeSound(file, hit());
        driver.press(Qt::Key_F5);
        QVERIFY(driver.label("outcome").contains("set aside: 1"));
        driver.choose("problems");
        clickEntry(driver, *driver.find<QDialog>().findChild<QTreeWidget*>(), "Rating 4", 1);
        driver.click("placeAside");
        Library library(*own_ / "library.db", Library::Use::Read);
        QCOMPARE(annotationsOf(library, findSound(library, file).value()).rating, 4);
    }

    void aDeletedLibraryIsNoticedAndItsBackupsAreOfferedAtTheNextStart() {
        {
            const Driver driver = open();
            driver.select("hiss");
            driver.press(Qt::Key_4);
            fs::remove(*own_ / "library.db");
            QTRY_VERIFY_WITH_TIMEOUT(driver.label("failure").contains("was deleted"), patienceMs);
            QVERIFY(driver.find<QMessageBox>().text().contains("Recover"));
        }
        const WindowHost host(*own_ / "library.db", {}, {});
        QTRY_VERIFY_WITH_TIMEOUT(
            host.window()->findChild<QPushButton*>("recoverLibrary") != nullptr, patienceMs);
        QVERIFY(!fs::exists(*own_ / "library.db"));
    }

    void aLostLibraryIsRecoveredFromTheWindowsOwnBackup() {
        {
            const Driver driver = open();
            driver.select("hiss");
            driver.press(Qt::Key_4);
        }
        const WindowHost host(writeFile(*own_ / "library.db", ""), {}, {});
        const auto offer = [&] { return host.window()->findChild<QPushButton*>("recoverLibrary"); };
        QTRY_VERIFY_WITH_TIMEOUT(offer() != nullptr, patienceMs);
        offer()->click();
        const auto report = [&] {
            return host.window() != nullptr ? host.window()->findChild<QMessageBox*>() : nullptr;
        };
        QTRY_VERIFY_WITH_TIMEOUT(report() != nullptr && host.window()->isIdle(), patienceMs);
        QVERIFY(report()->text().contains("restored from the backup"));

        Library library(*own_ / "library.db", Library::Use::Read);
        QCOMPARE(statusOf(library), LibraryStatus{.sounds = 6});
        QCOMPARE(
            annotationsOf(library, findSound(library, common_ / "sounds/noises/hiss.wav").value())
                .rating,
            4);
    }
};

const Suite suite = suiteOf<SessionTest, QApplication>();

} // namespace session_test

#include "SessionTest.moc"
