#include "tests/support/Model.h"
#include "core/models/inference/SystemRuntime.h"
#include "tests/app/RunCli.h"
#include "tests/support/Mirror.h"
#include "tests/support/Suite.h"

#include <QDir>
#include <QTest>

namespace model_test {

using namespace sonomorph;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

/// Getting, using, damaging and removing the listening model. Each test builds on the one before.
class ModelTest : public QObject {
    Q_OBJECT

    ScratchFolder scratch_;
    Cli cli_{scratch_.path()};
    fs::path installed_ = scratch_ / "sonomorph/models/yamnet";
    std::optional<Mirror> mirror_;

    /// Lets the mirror answer meanwhile.
    CliRun install(const std::function<bool()>& isTimeToStop = [] { return false; }) {
        QProcess process;
        cli_.start(process,
                   {"model", "install", "--from", "stick", "--mirror", mirror_->address()});
        const auto hasEnded = [&] { return process.state() == QProcess::NotRunning; };
        if (QTest::qWaitFor([&] { return hasEnded() || isTimeToStop(); }, 200'000) && !hasEnded()) {
            process.terminate();
        }
        return Cli::finish(process);
    }

    QStringList leftOver() const {
        return QDir(installed_.parent_path()).entryList(QDir::Dirs | QDir::NoDotAndDotDot);
    }

    QString firstFound(const QString& options) const {
        return cli_.json("search " + options).value(0)["path"].toString().section('/', -1);
    }

private slots:
    void initTestCase() {
        REQUIRE_MODEL();
        qputenv("no_proxy", "127.0.0.1");
        mirror_.emplace(listening::modelFolder());
        // Under other names, and beside a file that has only the name of one.
        fs::create_directories(scratch_ / "stick/deep");
        fs::copy_file(listening::modelFolder() / "yamnet.tflite", scratch_ / "stick/deep/a");
        if (!inference::systemRuntime()) {
            fs::copy_file(listening::runtimeFor(listening::modelFolder()), scratch_ / "stick/b");
        }
        writeFile(scratch_ / "stick/tokenizer.json", std::string(711'661, ' '));
        fs::create_directories(scratch_ / "sounds");
        int number = 0;
        for (const char* name : {"misc_crow", "ambi_choir", "drum_cymbal_open", "guit_em9"}) {
            fs::copy_file(std::string("/usr/share/sonic-pi/samples/") + name + ".flac",
                          scratch_ / "sounds" / (std::to_string(++number) + ".flac"));
        }
        cli_.json("scan sounds");
    }

    void withoutItTheMessageSaysHowToGetIt() {
        QCOMPARE(cli_.json("model status").at(0)["installed"], false);
        for (const QStringList& words :
             {QStringList{"search", "--about", "crow"},
              {"identify", "sounds/1.flac"},
              {"search", "--like", "sounds/1.flac", "--weights",
               "source=1,timbre=0,dynamics=0,melody=0,rhythm=0,pitch=0,length=0"}}) {
            const CliRun run = cli_(words);
            QCOMPARE(run.exitCode, 2);
            QVERIFY2(run.errors.contains("model install"), run.errors);
        }
        const CliRun offline = cli_({"model", "install", "--from", "stick", "--offline"});
        QCOMPARE(offline.exitCode, 2);
        QVERIFY2(offline.errors.contains("tokenizer.json: 0.7 MB from https://") &&
                     offline.errors.contains("yamnet.tflite: found"),
                 offline.errors);
        QVERIFY(cli_({"model", "install", "--from", "none", "--offline"})
                    .errors.contains("cannot read"));
    }

    void aBadDownloadInstallsNothing() {
        using enum Mirror::Fault;
        for (const auto& [fault, cause] : {std::pair{Absent, "404"},
                                           {CutOff, "cut off"},
                                           {Changed, "wrong checksum"},
                                           {TooLong, "more than"},
                                           {Loop, "redirects"},
                                           {ToFile, "\"file\""}}) {
            mirror_->fault = fault;
            const CliRun run = install();
            QCOMPARE(run.exitCode, 2);
            QVERIFY2(run.errors.contains(cause), run.errors);
            QCOMPARE(leftOver(), QStringList());
        }
        mirror_->fault = Stall;
        mirror_->served.clear();
        QVERIFY(install([&] { return !mirror_->served.empty(); }).errors.contains("stopped"));
        QCOMPARE(leftOver(), QStringList());
    }

    void itFetchesOnlyWhatTheFolderLacks() {
        mirror_->fault = Mirror::Fault::None;
        mirror_->served.clear();
        const CliRun run = install();
        QVERIFY2(run.exitCode == 0, run.errors);
        QCOMPARE(mirror_->served, (QStringList{"model_quantized.onnx", "tokenizer.json"}));
        QCOMPARE(leftOver(), QStringList{"yamnet"});
        QCOMPARE(cli_.json("model status").at(0)["unheard"], 4);
        cli_.json("scan --no-listen");
        QVERIFY(cli_({"search", "--about", "crow"}).errors.contains("0 of 4"));
        cli_.json("scan");
        QCOMPARE(firstFound("--about \"a raven\""), "1.flac");
        QCOMPARE(firstFound("--about cymbal"), "3.flac");
        // The runtime adds no lines of its own.
        const QByteArray remarks = cli_({"search", "--about", "cymbal"}).errors;
        QCOMPARE(remarks.count("sonomorph-cli: "), remarks.count('\n'));
        QCOMPARE(cli_.json("search guitar --by-ear").at(0)["by_ear"], true);
        QVERIFY(cli_.json("search --like sounds/1.flac").at(0)["likeness"]["source"].isDouble());
        QCOMPARE(cli_.json("identify sounds/4.flac").at(0)["category"]["category"], "MUSICAL");
        const CliRun unknown = cli_({"search", "--about", "xqzzy"});
        QVERIFY(unknown.exitCode == 0 && unknown.output.isEmpty());
        QVERIFY(unknown.errors.contains("neither"));
    }

    void withADamagedOneAllElseWorksAndInstallingMendsIt() {
        // Hearing and understanding both need either file.
        const bool hasOwnRuntime = fs::exists(installed_ / listening::currentModel().runtime.name);
        QCOMPARE(hasOwnRuntime, !inference::systemRuntime());
        fs::resize_file(
            installed_ / (hasOwnRuntime ? listening::currentModel().runtime.name : "yamnet.tflite"),
            5000);
        writeSound(scratch_ / "sounds/new.wav", hit());
        writeSound(scratch_ / "outside.wav", hit(2));
        QCOMPARE(cli_.json("model status").at(0)["damaged"], true);
        for (const auto& [words, exitCode] : {std::pair{QStringList{"scan"}, 0},
                                              {{"search", "new", "--by-ear"}, 0},
                                              {{"search", "--like", "outside.wav"}, 0},
                                              {{"search", "--about", "crow"}, 2}}) {
            const CliRun run = cli_(words);
            QCOMPARE(run.exitCode, exitCode);
            QCOMPARE(run.output.isEmpty(), exitCode == 2);
            QVERIFY2(run.errors.contains("damaged") && run.errors.contains("model install"),
                     run.errors);
        }
        mirror_->served.clear();
        QCOMPARE(install().exitCode, 0);
        QCOMPARE(mirror_->served, QStringList());
        QCOMPARE(firstFound("--about crow"), "1.flac");
    }

    void removingItLeavesTheLibraryAsWithoutIt() {
        QCOMPARE(cli_.json("model remove").at(0)["installed"], false);
        QCOMPARE(leftOver(), QStringList());
        cli_.json("scan sounds --library plain.db");
        QCOMPARE(cli_.json("search --like sounds/2.flac"),
                 cli_.json("search --like sounds/2.flac --library plain.db"));
    }
};

const Suite suite = suiteOf<ModelTest, QCoreApplication>();

} // namespace model_test

#include "ModelTest.moc"
