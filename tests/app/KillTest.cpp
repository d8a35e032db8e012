#include "db/store/sounds/Status.h"
#include "tests/app/RunCli.h"
#include "tests/support/Suite.h"

#include <QElapsedTimer>
#include <QTest>
#include <random>

namespace kill_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

constexpr int fileCount = 40;

void writeSounds(const fs::path& folder) {
    for (int file = 0; file < fileCount; ++file) {
        writeSound(folder / (std::to_string(file) + ".wav"), whiteNoise(0.3, 0.1, file % 35 + 1));
    }
    writeFile(folder / "bad.wav", "junk");
}

std::vector<std::string> faultsOf(const fs::path& file) {
    Result<Library> library = Library::open(file);
    return library ? checkIntegrity(*library) : std::vector{library.failure().reason};
}

/// All that a user can get out of a library, the text index included.
QByteArray contentOf(const Cli& cli, const QString& library) {
    return cli({"export", "wav", "--json", "--sort", "path", "--library", library}).output +
           cli({"duplicates", "--library", library}).output +
           cli({"status", "--library", library}).output;
}

} // namespace

class KillTest : public QObject {
    Q_OBJECT

private slots:
    /// Between kills files are renamed and rewritten, so that every scan has work to be killed in.
    void afterScansKilledAtRandomTheLibraryEqualsACleanScans() {
        const int wanted = std::max(6, qEnvironmentVariableIntValue("SONOMORPH_KILLS"));
        const ScratchFolder scratch;
        const Cli cli{scratch.path()};
        writeSounds(scratch / "sounds");
        const fs::path anchor = writeSound(scratch / "sounds/keep/0.wav", sine(440, 0.2));
        QElapsedTimer timer;
        timer.start();
        QCOMPARE(cli({"scan", "sounds", "--library", "timed.db"}).exitCode, 1);
        qint64 windowMs = timer.elapsed();

        std::mt19937 random(1);
        int renames = 0;
        bool tagged = false;
        for (int kills = 0; kills < wanted;) {
            QProcess process;
            cli.start(process, {"scan", "sounds", "--library", "killed.db"});
            if (process.waitForFinished(static_cast<int>(random() % (windowMs + 1)))) {
                QCOMPARE(process.exitCode(), 1);
                windowMs = windowMs * 9 / 10;
            } else {
                process.kill();
                kills += Cli::finish(process).exitCode == -1 ? 1 : 0;
                windowMs += windowMs / 20 + 1;
            }
            if (fs::exists(scratch / "killed.db")) {
                QCOMPARE(faultsOf(scratch / "killed.db"), std::vector<std::string>());
            }
            const fs::path kept = anchor.parent_path() / (std::to_string(renames) + ".wav");
            if (tagged) {
                fs::rename(kept, anchor.parent_path() / (std::to_string(++renames) + ".wav"));
            } else {
                tagged =
                    cli({"tag", "add", "mine", kept.c_str(), "--library", "killed.db"}).exitCode ==
                    0;
            }
            for (int change = 0; change < (tagged ? 10 : 0); ++change) {
                writeSound(scratch / "sounds" / (std::to_string(random() % fileCount) + ".wav"),
                           whiteNoise(0.3, 0.1, 1 + random() % fileCount)); // some are copies
            }
        }

        QCOMPARE(cli({"scan", "sounds", "--library", "killed.db"}).exitCode, 1);
        QCOMPARE(cli({"scan", "sounds", "--library", "clean.db"}).exitCode, 1);
        if (tagged) {
            cli.json(QString("tag add mine sounds/keep/%1.wav --library clean.db").arg(renames));
        }
        QCOMPARE(faultsOf(scratch / "killed.db"), std::vector<std::string>());
        const QByteArray clean = contentOf(cli, "clean.db");
        QCOMPARE(clean.count("\"descriptors\""), fileCount + 1);
        QVERIFY(contentOf(cli, "killed.db") == clean);
        qInfo("%d scans killed; a tagged file was renamed %d times between them", wanted, renames);
    }

    void aScanThatCannotWriteSaysSoAndTheNextResumes() {
        const ScratchFolder scratch;
        const Cli cli{scratch.path()};
        writeSounds(scratch / "sounds");
        for (const char* limit : {"--fsize=20000", "--fsize=250000"}) {
            const CliRun run = cli({"scan", "sounds", "--library", "full.db"}, {"prlimit", limit});
            QCOMPARE(run.exitCode, 2);
            QVERIFY2(run.errors.contains("full"), run.errors);
            QCOMPARE(faultsOf(scratch / "full.db"), std::vector<std::string>());
        }
        QCOMPARE(cli({"scan", "sounds", "--library", "full.db"}).exitCode, 1);
        QCOMPARE(cli.json("status --library full.db").at(0)["sounds"], fileCount);
    }

    void mergedShardsEqualOneScan() {
        const ScratchFolder scratch;
        const Cli cli{scratch.path()};
        writeSounds(scratch / "there/sounds");
        // The second shard cannot write at first, and is run again.
        writeFile(scratch / "job", R"(limit=unlimited
            if [ "$2" = 2 ] && mkdir tried; then limit=20000; fi
            prlimit --fsize=$limit "$1" scan there/sounds --shard $2/3 --library shard-$2.db
            [ $? -lt 2 ])");
        const CliRun run =
            cli({"{}", ":::", "1", "2", "3"},
                {"env", "PARALLEL_HOME=.", "parallel", "--retries", "2", "--quote", "sh", "job"});
        QVERIFY2(run.exitCode == 0 && fs::exists(scratch / "tried"), run.errors);

        fs::rename(scratch / "there", scratch / "here");
        const QString merge =
            "merge shard-1.db shard-2.db shard-3.db --map there=here --library all.db";
        QCOMPARE(cli.json(merge).at(0)["added"], fileCount);
        QCOMPARE(cli.json(merge).at(0)["unchanged"], fileCount);
        cli({"scan", "here/sounds", "--library", "one.db"});
        QVERIFY(contentOf(cli, "all.db") == contentOf(cli, "one.db"));
        QCOMPARE(cli({"scan", "--json", "--library", "all.db"}).records().at(0)["unchanged"],
                 fileCount);

        writeSound(scratch / "here/sounds/0.wav", sine(440, 0.2));
        cli({"scan", "--library", "one.db"});
        for (const QString edit : {"tag add mine", "rate 3", "correct melodic up"}) {
            cli.json(edit + " here/sounds/1.wav --library one.db");
        }
        QCOMPARE(cli.json("merge one.db all.db --library all.db").at(0)["updated"], 1);
        QCOMPARE(cli.json(merge).at(0)["updated"], 0);
        QVERIFY(contentOf(cli, "all.db") == contentOf(cli, "one.db"));
    }

    void programsThatStartTogetherShareOneNewLibrary() {
        const ScratchFolder scratch;
        const Cli cli{scratch.path()};
        writeSounds(scratch / "sounds");
        std::array<QProcess, 4> processes;
        for (QProcess& process : processes) {
            cli.start(process, {"scan", "sounds", "--json"});
        }
        int added = 0;
        for (QProcess& process : processes) {
            const CliRun run = Cli::finish(process);
            QVERIFY2(run.exitCode == 1, run.errors);
            added += run.records().at(0)["added"].toInt();
        }
        QCOMPARE(added, fileCount);
        QCOMPARE(faultsOf(scratch / "sonomorph/library.db"), std::vector<std::string>());
    }
};

const Suite suite = suiteOf<KillTest, QCoreApplication>();

} // namespace kill_test

#include "KillTest.moc"
