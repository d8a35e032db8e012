#include "db/scan/workers/AnalysisPool.h"
#include "db/store/file/Schema.h"
#include "tests/db/TestLibrary.h"
#include "tests/support/Suite.h"

#include <fstream>
#include <future>

namespace safety_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::testing;

namespace fs = std::filesystem;
using namespace std::chrono_literals;

class SafetyTest : public QObject {
    Q_OBJECT

private slots:
    void aWorkerThatCrashesOrHangsCostsOneFile_data() {
        QTest::addColumn<Blow>("blow");
        QTest::addColumn<QString>("cause");
        QTest::newRow("crash") << Blow::Crash << "crashed";
        QTest::newRow("hang") << Blow::Hang << "stopped responding";
    }
    void aWorkerThatCrashesOrHangsCostsOneFile() {
        QFETCH(const Blow, blow);
        QFETCH(QString, cause);
        TestLibrary t;
        for (int file = 0; file < 8; ++file) {
            t.write(std::to_string(file) + ".wav");
        }
        const fs::path fatal = writeEndless(t.root / "0-fatal.wav");
        ScanOptions options{
            .folders = {t.root}, .jobs = 1, .patience = blow == Blow::Hang ? 2s : 30s};
        options.onProgress = [&](const ScanProgress&) { strikeReadersOf(fatal, blow); };
        QCOMPARE(must(scan(t.library, options)).counts, (ScanCounts{.added = 8, .failed = 1}));
        QVERIFY(QString::fromStdString(listFailedFiles(t.library).at(0).reason).contains(cause));
        QVERIFY(childProcesses().empty());

        // The drive may have stalled, so a hang gets one more try by itself.
        int strikes = 0;
        options.onProgress = [&](const ScanProgress&) { strikes += strikeReadersOf(fatal, blow); };
        for (const bool triesAgain : {blow == Blow::Hang, false}) {
            QCOMPARE(must(scan(t.library, options)).counts,
                     (ScanCounts{.unchanged = 8, .failed = 1}));
            QCOMPARE(std::exchange(strikes, 0) > 0, triesAgain);
        }
    }

    void thePoolKeepsOrderAndForgivesOneDeath() {
        const ScratchFolder folder;
        std::vector<double> lengthsS{8, 0.1, 0.2, 0.3, 0.4, 0.5};
        std::vector<double> returnedS;
        analyseInWorkers(
            lengthsS.size(),
            [&](std::size_t job) {
                const fs::path file = folder / (std::to_string(job) + ".wav");
                return AnalysisJob{fs::exists(file) ? file
                                                    : writeSound(file, sine(440, lengthsS[job]))};
            },
            [&](std::size_t, const JobResult& result) {
                returnedS.push_back(must(result.analysis).durationS);
            },
            {.jobs = 2, .pace = [&, killed = false]() mutable {
                 if (!killed && fs::exists(folder / "3.wav")) {
                     std::ranges::for_each(childProcesses(),
                                           [](int id) { strike(id, Blow::Kill); });
                     killed = true;
                 }
                 return Pace::Run;
             }});
        QCOMPARE(returnedS, lengthsS);
    }

    void aWorkerThatCannotStartIsNoFaultOfTheFiles() {
        for (const char* program : {"/no/such/program", "false"}) {
            QVERIFY_THROWS_EXCEPTION(std::runtime_error,
                                     analyseInWorkers(
                                         3, [](std::size_t) { return AnalysisJob{"a.wav"}; },
                                         [](std::size_t, const JobResult&) {},
                                         {.program = program}));
        }
    }

    void aScanPausesCancelsAndResumesBesideOtherUsers() {
        TestLibrary t;
        for (int file = 0; file < 6; ++file) {
            t.write(std::to_string(file) + ".wav");
        }
        // Holds up the scan until it is cancelled.
        writeEndless(t.root / "2-endless.wav");
        ScanControl control;
        control.paused = true;
        std::atomic<bool> secondWaits = false;
        const auto start = [&] {
            return std::async(std::launch::async, [&] {
                Library own = must(Library::open(t.library.file()));
                ScanOptions options{.folders = {t.root}, .jobs = 1, .control = &control};
                options.onProgress = [&](const ScanProgress& progress) {
                    secondWaits = secondWaits || progress.phase == ScanPhase::Waiting;
                };
                return must(scan(own, options));
            });
        };
        std::future<ScanSummary> first = start();
        std::future<ScanSummary> second = start();
        const auto stop = qScopeGuard([&] { control.cancelled = true; });
        QTRY_VERIFY_WITH_TIMEOUT(secondWaits, 30000);
        QTest::qWait(300);
        QCOMPARE(t.found(), "");

        control.paused = false;
        QTRY_COMPARE_WITH_TIMEOUT(t.found(), "0.wav 1.wav", 30000);
        t.tag("0.wav", "meanwhile");
        control.cancelled = true;
        const std::array summaries{first.get(), second.get()};
        QVERIFY(summaries[0].cancelled && summaries[1].cancelled);
        QCOMPARE(summaries[0].counts.added + summaries[1].counts.added, 2U);

        fs::remove(t.root / "2-endless.wav");
        QCOMPARE(t.scan(), (ScanCounts{.added = 4, .unchanged = 2}));
        QCOMPARE(t.tagged("meanwhile"), "0.wav");
    }

    void aFullDiskLeavesTheLibraryWhole() {
        TestLibrary t;
        t.write("first.wav");
        t.scan();
        for (int file = 0; file < 8; ++file) {
            t.write(std::to_string(file) + ".wav");
        }
        t.library.database().execute("PRAGMA max_page_count = 1"); // no more than it has
        QVERIFY_THROWS_EXCEPTION(std::runtime_error, t.scan());
        QVERIFY(checkIntegrity(t.library).empty() && childProcesses().empty());
        t.library.database().execute("PRAGMA max_page_count = 100000");
        t.scan();
        QCOMPARE(statusOf(t.library), LibraryStatus{.sounds = 9});
    }

    void whatIsNoSoundLibraryIsRefusedUntouched_data() {
        QTest::addColumn<QString>("cause");
        for (const char* kind : {"newer", "another program", "not a Sonomorph", "damaged"}) {
            QTest::newRow(kind) << kind;
        }
        QTest::newRow("cut short") << "is damaged";
    }
    void whatIsNoSoundLibraryIsRefusedUntouched() {
        QFETCH(QString, cause);
        const ScratchFolder folder;
        const fs::path file = folder / "library.db";
        if (cause == "another program") {
            Database(file).execute("PRAGMA journal_mode = wal; CREATE TABLE sound (id)");
        } else {
            must(Library::open(file))
                .database()
                .execute(cause == "newer" ? "PRAGMA user_version = 999" : "");
        }
        if (cause == "not a Sonomorph") {
            writeFile(file, "x");
        } else if (cause == "damaged") {
            writeFile(file, readFile(file).replace(5 * std::size_t{4096}, 4096, 4096, 'x'));
        } else if (cause == "is damaged") {
            fs::resize_file(file, fs::file_size(file) / 2);
        }
        const std::map<fs::path, std::string> before = contentsOf(folder.path());
        const Result<Library> library = Library::open(file);
        QVERIFY(!library);
        QVERIFY(QString::fromStdString(library.failure().reason).contains(cause));
        QVERIFY(contentsOf(folder.path()) == before);
    }

    void aMigrationIsWholeOrNothingAndComesAfterABackup() {
        TestLibrary t;
        t.write("a.wav");
        t.scan();
        t.tag("a.wav", "kept");
        const std::size_t version = libraryMigrations().size();
        std::vector<std::string_view> migrations(libraryMigrations().begin(),
                                                 libraryMigrations().end());
        migrations.emplace_back("DELETE FROM sound_tag");
        migrations.emplace_back("no SQL at all");
        Database database(t.library.file());
        QVERIFY_THROWS_EXCEPTION(std::runtime_error, prepareSchema(database, migrations));
        QCOMPARE(listTags(t.library).size(), 1U);
        QVERIFY(Library::open(t.library.file()));

        migrations.pop_back();
        prepareSchema(database, migrations);
        QVERIFY(listTags(t.library).empty() && !Library::open(t.library.file()));
        Library backup =
            must(Library::open(t.scratch / ("library.db.v" + std::to_string(version) + ".backup")));
        QCOMPARE(listTags(backup), (std::vector<NameCount>{{"kept", 1}}));
    }
};

const Suite suite = suiteOf<SafetyTest, QCoreApplication>();

} // namespace safety_test

#include "SafetyTest.moc"
