#include "tests/ui/WindowFixture.h"
#include "ui/window/WindowHost.h"

#include <QMessageBox>
#include <QProcess>
#include <QPushButton>
#include <QSignalSpy>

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

QTEST_MAIN(SessionTest)
#include "SessionTest.moc"
