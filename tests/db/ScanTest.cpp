#include "core/analysis/Analyse.h"
#include "db/scan/FolderWalker.h"
#include "db/scan/Watcher.h"
#include "tests/db/TestLibrary.h"
#include "tests/support/Suite.h"

#include <fstream>

#ifdef __linux__
#include <sched.h>
#include <sys/wait.h>
#endif

namespace scan_test {

using namespace sonomorph;
using namespace sonomorph::analysis;
using namespace sonomorph::db;
using namespace sonomorph::testing;
namespace fs = std::filesystem;
using namespace std::chrono_literals;

class ScanTest : public QObject {
    Q_OBJECT

private slots:
    void storesExactlyWhatTheAnalyserGives() {
        TestLibrary t;
        const fs::path file = writeSound(
            t.root / "DOORWood_Takes_XX_YY.wav",
            joined({glide(300, 900, 0.6), silence(1.5), repeated(hit(), 0.25, 6), silence(0.2)}));
        QCOMPARE(t.scan(), ScanCounts{.added = 1});
        const Analysis direct = must(analyseFile(file));
        const Analysis stored = fetchDetails(t.library, t.idOf(file)).value().analysis;
        QCOMPARE(direct.events.size(), 2U);
        QVERIFY(stored.whole == direct.whole && stored.events == direct.events);
        QVERIFY(stored.format == direct.format && stored.waveform == direct.waveform);
        QVERIFY(!direct.metadata.fields.empty() &&
                std::ranges::includes(stored.metadata.fields, direct.metadata.fields));
        QCOMPARE(stored.metadata.fields.at("category"), "DOORS");
        QCOMPARE(stored.audioHash, direct.audioHash);
        QCOMPARE(stored.durationS, direct.durationS);
        QVERIFY(std::ranges::equal(std::as_bytes(std::span(stored.descriptors)),
                                   std::as_bytes(std::span(direct.descriptors))));
    }

    void aSecondScanAnalysesOnlyWhatChanged() {
        TestLibrary t;
        for (const char* name : {"a.wav", "b.wav", "deep/er/c.wav", "d.wav"}) {
            t.write(name);
        }
        QCOMPARE(t.scan(), ScanCounts{.added = 4});
        t.tag("a.wav", "kept");
        t.mark();
        t.searcher.refresh();
        QCOMPARE(t.scan({}), ScanCounts{.unchanged = 4});
        QVERIFY(!t.searcher.refresh());

        writeSound(t.root / "a.wav", joined({whiteNoise(0.1, 0.1, 1), silence(0.1)}));
        fs::last_write_time(t.root / "b.wav", fs::last_write_time(t.root / "b.wav") + 1h);
        fs::remove(t.root / "d.wav");
        t.write("e.wav");
        QCOMPARE(t.scan(), (ScanCounts{.added = 1, .updated = 1, .unchanged = 2, .missing = 1}));
        QCOMPARE(t.analysedSinceMark(), 2);
        QCOMPARE(t.found(), "a.wav b.wav deep/er/c.wav e.wav");
        QCOMPARE(t.tagged("kept"), "a.wav");
    }

    void aFailedFileWaitsUntilItChangesOrIsAskedFor() {
        TestLibrary t;
        t.write("good.wav");
        // Too large to be read to its end before it is refused, where a drive need not hold it.
        fs::resize_file(writeFile(t.root / "bad.wav", "<html>"), 1ULL << (isLinux ? 40 : 20));
        ScanOptions options{{t.root}};
        int tries = 0;
        options.onProblem = [&](const FileProblem&) { ++tries; };
        QCOMPARE(must(scan(t.library, options)).counts, (ScanCounts{.added = 1, .failed = 1}));
        const std::vector<FileProblem> failed = listFailedFiles(t.library);
        QCOMPARE(failed.size(), 1U);
        QCOMPARE(failed[0].path, t.root / "bad.wav");
        QCOMPARE(failed[0].reason, analyseFile(failed[0].path).failure().reason);

        QCOMPARE(must(scan(t.library, options)).counts, (ScanCounts{.unchanged = 1, .failed = 1}));
        QCOMPARE(tries, 1);
        options.retryFailed = true;
        must(scan(t.library, options));
        QCOMPARE(tries, 2);
        t.write("bad.wav");
        QCOMPARE(t.scan(), (ScanCounts{.added = 1, .unchanged = 1}));
        QCOMPARE(statusOf(t.library), LibraryStatus{.sounds = 2});
    }

    void aSoundThatGoesBadKeepsItsTagsAndABadFileLeavesNoTrace() {
        TestLibrary t;
        t.write("a.wav");
        writeFile(t.root / "bad.wav", "");
        t.scan();
        t.tag("a.wav", "kept");
        writeFile(t.root / "a.wav", "junk");
        fs::remove(t.root / "bad.wav");
        QCOMPARE(t.scan(), ScanCounts{.failed = 1});
        QCOMPARE(statusOf(t.library), LibraryStatus{.failed = 1});
        writeSound(t.root / "a.wav", whiteNoise(0.1, 0.1, 1));
        QCOMPARE(t.scan(), ScanCounts{.updated = 1});
        QCOMPARE(t.tagged("kept"), "a.wav");
    }

    void outdatedSoundsStaySearchableAndAreRedone() {
        TestLibrary t;
        t.write("a.wav");
        t.scan();
        t.library.database().run("UPDATE sound SET analysis_version = analysis_version - 1");
        QCOMPARE(statusOf(t.library), (LibraryStatus{.sounds = 1, .outdated = 1}));
        QCOMPARE(t.found(), "a.wav");
        QCOMPARE(t.scan(), ScanCounts{.updated = 1});
        QCOMPARE(statusOf(t.library), LibraryStatus{.sounds = 1});
    }

    void oddNamesAreKeptAndOddFilesPassedOver() {
        TestLibrary t;
        std::vector<std::string> names{"-[a,b]'%_.WAV", "a b/a.wav", "a/b.wav", "a.wav"};
        if (isLinux) {
            names.insert(names.end(), {"caf\xE9.wav", "line\nbreak.wav", "\xFF\xFF/x.wav"});
        }
        for (const std::string& name : names) {
            t.write(name);
        }
        for (const char* name : {"._a.wav", ".git/x.wav", "__MACOSX/x.wav", "notes.txt"}) {
            writeFile(t.root / name, "junk");
        }
        if (makeNamedPipe(t.root / "pipe.wav")) {
            fs::create_symlink(t.root / "pipe.wav", t.root / "to-pipe.wav");
            fs::create_symlink(t.root / "nowhere.wav", t.root / "dangling.wav");
        }
        fs::create_directory(t.root / "folder.wav");
        QCOMPARE(t.scan(), ScanCounts{.added = names.size()});
        QCOMPARE(t.scan(), ScanCounts{.unchanged = names.size()});
        for (const std::string& name : names) {
            QCOMPARE(fetchDetails(t.library, t.idOf(name)).value().path, t.root / name);
        }
    }

    void whatLiesTooDeepIsReported() {
        TestLibrary t;
        fs::path deepest;
        for (int depth = 0; depth < maxFolderDepth; ++depth) {
            deepest /= "d";
        }
        t.write(deepest / "in.wav");
        t.write(deepest / "d/out.wav");
        const ScanSummary summary = must(scan(t.library, {{t.root}}));
        QCOMPARE(summary.counts, ScanCounts{.added = 1});
        QCOMPARE(summary.unreadFolders, 1U);
    }

    void linksMakeNoTwins() {
        REQUIRE_LINUX("symbolic links");
        TestLibrary t;
        t.write("real/a.wav");
        t.write("../outside/b.wav");
        t.write("../single/c.wav");
        t.write("../beside.wav");
        fs::create_symlink(".", t.root / "self");
        fs::create_symlink("../..", t.root / "real/up");
        fs::create_symlink("knot", t.root / "knot");
        fs::create_symlink("real", t.root / "alias");
        fs::create_symlink("real/a.wav", t.root / "a-link.wav");
        fs::create_symlink("../outside", t.root / "out1");
        fs::create_symlink("../outside", t.root / "out2");
        fs::create_symlink("../outside/b.wav", t.root / "b-link.wav");
        fs::create_symlink("../single/c.wav", t.root / "c1.wav");
        fs::create_symlink("../single/c.wav", t.root / "c2.wav");
        fs::create_symlink(t.root, t.scratch / "outside/back");
        QCOMPARE(t.scan(), ScanCounts{.added = 3});
        QCOMPARE(t.found(), "real/a.wav out1/b.wav c1.wav");
        QCOMPARE(t.idOf("out2/b.wav"), t.idOf("../outside/b.wav"));
        QCOMPARE(t.scan({t.root / "out2"}), ScanCounts{});

        t.tag("out1/b.wav", "kept");
        QCOMPARE(t.scan({t.scratch / "outside"}), ScanCounts{.moved = 1});
        QCOMPARE(t.scan({}), ScanCounts{.unchanged = 3});
        QCOMPARE(t.tagged("kept"), "../outside/b.wav");
    }

    void overlappingFoldersMakeNoTwinsAndLinksStayAsGiven() {
        REQUIRE_LINUX("symbolic links");
        TestLibrary t;
        t.write("inner/a.wav");
        t.write("inner2/b.wav");
        QCOMPARE(t.scan({t.root / "inner"}), ScanCounts{.added = 1});
        t.tag("inner/a.wav", "kept");
        const fs::path link = t.scratch / "link";
        fs::create_symlink(t.root, link);
        QCOMPARE(t.scan({link / "inner2/", link / "./inner/..", t.root}),
                 (ScanCounts{.added = 1, .unchanged = 1}));
        QCOMPARE(t.scan({t.root / "inner"}), ScanCounts{.unchanged = 1});
        QCOMPARE(listFolders(t.library).size(), 1U);
        QCOMPARE(t.tagged("kept"), "../link/inner/a.wav");
        const std::vector<FolderCount> inside = listSubfolders(t.library, link);
        QCOMPARE(inside.size(), 2U);
        QVERIFY(inside[1].path == link / "inner2" && inside[1].sounds == 1);
        QVERIFY(listSubfolders(t.library, {}).at(0).hasSubfolders && !inside[1].hasSubfolders);
    }

    void aWrongFolderIsRefusedBeforeAnyIsAdded() {
        TestLibrary t;
        const fs::path file = t.write("a.wav");
        for (const fs::path& wrong : {t.scratch / "typo", t.root / "typo", file, fs::path()}) {
            QVERIFY(!scan(t.library, {{t.root, wrong}}));
        }
        QVERIFY(listFolders(t.library).empty());
    }

    void shardsShareOutTheFiles() {
        TestLibrary t;
        for (int file = 0; file < 12; ++file) {
            t.write(std::to_string(file) + ".wav");
        }
        for (const unsigned number : {1U, 2U, 3U}) {
            const ScanCounts counts =
                must(scan(t.library, {.folders = {t.root}, .shard = {number, 3}})).counts;
            QVERIFY(counts.added > 0 && counts == ScanCounts{.added = counts.added});
        }
        QCOMPARE(t.scan(), ScanCounts{.unchanged = 12});
    }

    void theWatcherReportsChangesAtAnyDepthAndADriveThatReturns() {
        TestLibrary t;
        t.write("a.wav");
        std::atomic<int> reports = 0;
        const Watcher watcher(
            {t.root},
            [&](const std::vector<fs::path>& due) { reports += due.at(0) == t.root ? 1 : 0; },
            {.settle = 20ms, .presence = 20ms});
        // The watcher starts on its own thread, so the first change is made until it is seen.
        QTRY_VERIFY_WITH_TIMEOUT((t.write("a.wav"), QTest::qWait(100), reports > 0), 20000);
        const std::vector<std::function<void()>> changes{
            [&] { fs::create_directories(t.root / "new/deep"); },
            [&] { t.write("new/deep/b.wav"); },
            [&] { t.write("new/deep/b.wav"); },
            [&] { fs::remove(t.root / "new/deep/b.wav"); },
            [&] { fs::rename(t.root, t.scratch / "away"); },
            [&] { fs::rename(t.scratch / "away", t.root); },
        };
        for (const std::function<void()>& change : changes) {
            QTest::qWait(150);
            reports = 0;
            change();
            QTRY_VERIFY_WITH_TIMEOUT(reports > 0, 20000);
        }
    }

    /// In a child with a user namespace of its own, whose limit concerns nobody else.
    void theWatcherSaysWhenWatchesRunOut() {
#ifndef __linux__
        QSKIP("Only Linux has such a limit");
#else
        const ScratchFolder folder;
        fs::create_directories(folder / "a/b/c");
        const auto reportsWithLimit = [&](int limit) {
            const pid_t child = ::fork();
            if (child == 0) {
                if (::unshare(CLONE_NEWUSER) != 0 ||
                    !(std::ofstream("/proc/sys/user/max_inotify_watches") << limit << std::flush)) {
                    ::_exit(99);
                }
                std::atomic<int> reports = 0;
                std::atomic<bool> hasLooked = false;
                const Watcher watcher(
                    {folder.path()}, [&](const auto&) { hasLooked = true; },
                    {.settle = 0ms, .presence = 0ms, .rescan = 0ms}, [&] { ++reports; });
                while (!hasLooked) {
                    std::this_thread::sleep_for(5ms);
                }
                ::_exit(reports);
            }
            int status = 0;
            ::waitpid(child, &status, 0);
            return WEXITSTATUS(status);
        };
        if (reportsWithLimit(4) == 99) {
            QSKIP("This system gives no user namespaces");
        }
        QCOMPARE(reportsWithLimit(4), 0);
        QCOMPARE(reportsWithLimit(3), 1);
#endif
    }
};

const Suite suite = suiteOf<ScanTest, QCoreApplication>();

} // namespace scan_test

#include "ScanTest.moc"
