#include "db/store/file/Library.h"
#include "db/store/sql/Transaction.h"
#include "tests/app/RunCli.h"
#include "tests/support/Suite.h"

#include <QTest>
#include <unistd.h>

namespace reading_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

const QList<QStringList> readingCalls{{"search", "--melodic", "up"},
                                      {"search", "--like", "/media/studio/sounds/tones/fall.flac"},
                                      {"search", "gravel"},
                                      {"status", "--check"},
                                      {"export"},
                                      {"duplicates"},
                                      {"annotations", "export"},
                                      {"suggest"},
                                      {"tag", "list"},
                                      {"collection", "list"},
                                      {"saved", "list"},
                                      {"folder", "list"}};

/// Root may write to anything, unless it gives that right up.
QStringList asAnyUser() {
    return ::geteuid() == 0
               ? QStringList{"setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"}
               : QStringList();
}

} // namespace

/// What only reads a library leaves it, and its folder, exactly as they were.
class ReadingTest : public QObject {
    Q_OBJECT

    std::unique_ptr<ScratchFolder> scratch_;
    fs::path file_;

    CliRun run(QStringList words, const QStringList& wrapper = asAnyUser()) const {
        return Cli{scratch_->path()}(words << "--library" << file_.c_str(), wrapper);
    }

    QByteArray readAll() const {
        QByteArray all;
        for (const QStringList& call : readingCalls) {
            const CliRun done = run(call);
            if (done.exitCode != 0) {
                throw std::runtime_error(done.errors.toStdString());
            }
            all += done.output;
        }
        return all;
    }

private slots:
    void init() {
        scratch_ = std::make_unique<ScratchFolder>();
        file_ = writeFile(*scratch_ / "a?b#c%20/library.db",
                          readFile(sourcePath("tests/app/released/1/library.db")));
    }

    void readingChangesNothing_data() {
        QTest::addColumn<bool>("isUpgraded");
        QTest::addColumn<bool>("hasLog");
        QTest::newRow("format 1") << false << false;
        QTest::newRow("format 1, copied with its log") << false << true;
        QTest::newRow("today's") << true << false;
    }
    void readingChangesNothing() {
        QFETCH(bool, isUpgraded);
        QFETCH(bool, hasLog);
        const fs::path folder = file_.parent_path();
        const QByteArray expected = readAll();
        if (isUpgraded) {
            QVERIFY(Library::open(file_));
        }
        if (hasLog) {
            const fs::path live = writeFile(*scratch_ / "live.db", readFile(file_));
            Database writer(live);
            writer.run("UPDATE tag SET name = 'Tensile' WHERE name = 'Tension'");
            fs::copy_file(live.string() + "-wal", file_.string() + "-wal");
        }
        const auto before = contentsOf(folder);
        const auto check = [&] {
            const QByteArray read = readAll();
            QVERIFY(hasLog ? read.contains(",tag,Tensile") : read == expected);
            const CliRun merge = Cli{scratch_->path()}({"merge", file_.c_str()}, asAnyUser());
            QCOMPARE(merge.exitCode, 0);
            auto after = contentsOf(folder);
            after.erase(file_.string() + "-shm"); // SQLite's index of a log, where there is one
            QVERIFY(after == before && (hasLog || contentsOf(folder) == before));
        };
        for (const bool includesFolder : {true, false}) {
            const ReadOnlyFolder readOnly(folder, includesFolder);
            check();
            const CliRun edit = run({"tag", "add", "x", "/media/studio/sounds/takes.flac"});
            QVERIFY(edit.exitCode == 2 && edit.errors.contains("read-only"));
        }
        check();
    }

    void readingDoesNotWaitForAWriter() {
        Library library(file_, Library::Use::Write);
        // Left ungrouped, as by a scan that was stopped.
        library.database().run("UPDATE duplicate SET group_number = NULL");
        const QByteArray expected = readAll();
        QVERIFY(run({"duplicates"}).output.contains("riser.ogg"));
        const Transaction writing(library.database(), Transaction::Mode::Write);
        library.database().run("DELETE FROM sound");
        QCOMPARE(readAll(), expected);
    }

    void anEmptyFileIsRefusedByAllThatDoNotCreate() {
        writeFile(file_, "");
        for (const QStringList& call :
             readingCalls +
                 QList<QStringList>{{"scan"}, {"purge"}, {"rate", "1", "x"}, {"recover"}}) {
            const CliRun done = run(call);
            QVERIFY2(done.exitCode == 2 && done.output.isEmpty(), qPrintable(call.front()));
            QCOMPARE(contentsOf(file_.parent_path()).size(), 1U);
            QCOMPARE(fs::file_size(file_), 0U);
        }
        QCOMPARE(run({"scan", file_.parent_path().c_str()}).exitCode, 0);
    }

    void theDefaultLibraryIsNotMadeByReadingIt() {
        QCOMPARE(Cli{scratch_->path()}.json("status").at(0)["sounds"], 0);
        QVERIFY(!fs::exists(*scratch_ / "sonomorph"));
    }

    void aDamagedLibraryGivesUpItsTagsAndIsRecovered() {
        QCOMPARE(run({"rate", "2", "/media/studio/sounds/takes.flac"}).exitCode, 0);
        const QByteArray mine = run({"annotations", "export"}).output;
        const std::size_t page =
            *Library(file_, Library::Use::Read)
                 .database()
                 .integer<std::size_t>(
                     "SELECT rootpage FROM sqlite_schema WHERE name = 'descriptor_values'");
        zeroPage(file_, page);

        QVERIFY(run({"search"}).errors.contains("recover"));
        const CliRun exported = run({"annotations", "export"});
        QVERIFY(exported.exitCode == 0 && exported.errors.contains("is damaged"));
        QCOMPARE(exported.output, mine);
        for (const CliRun& done : {run({"export", "--json"}),
                                   Cli{scratch_->path()}({"merge", file_.c_str(), "--json"})}) {
            QVERIFY(done.exitCode == 1 && done.errors.contains("descriptors") &&
                    !done.records().empty());
        }
        QCOMPARE(Cli{scratch_->path()}({"annotations", "export"}).output, mine);

        writeFile(file_, "");
        const CliRun recovery = run({"recover", "--json"});
        QVERIFY(recovery.exitCode == 0 && recovery.records().at(0)["backup"].isString());
        QCOMPARE(run({"annotations", "export"}).output, mine);
    }

    void nothingSteersATerminal() {
        const std::string name =
            "a\x1B[2J\u009B\u202Eb.wav"; // NOLINT(misc-misleading-bidirectional)
        writeSound(*scratch_ / "odd" / name, sine(440, 0.2));
        run({"scan", "odd"});
        run({"tag", "add", "t\u0085\u2066", QString::fromStdString("odd/" + name)});
        for (const char* command : {"export", "export --format xml", "export --json", "search",
                                    "annotations export", "tag list", "describe odd/*"}) {
            QProcess terminal;
            terminal.setWorkingDirectory(scratch_->path().c_str());
            terminal.start("script", {"-qec",
                                      QString("'%1' %2 --library a*/library.db")
                                          .arg(programPath("sonomorph-cli").c_str(), command),
                                      "/dev/null"});
            const CliRun done = Cli::finish(terminal);
            const QString shown = QString(done.output).remove("\x1B[K");
            QVERIFY2(done.exitCode == 0 && (shown.contains("b.wav") || shown.contains("t\uFFFD")),
                     command);
            for (const char16_t steering : {0x1B, 0x85, 0x9B, 0x202E, 0x2066}) {
                QVERIFY2(!shown.contains(QChar(steering)), command);
            }
        }
        // A program gets the name as it is.
        QVERIFY(run({"search", "--json", "--folder", "odd"})
                    .records()
                    .at(0)["path"]
                    .toString()
                    .endsWith(name.c_str()));
    }
};

const Suite suite = suiteOf<ReadingTest, QCoreApplication>();

} // namespace reading_test

#include "ReadingTest.moc"
