#include "core/media/metadata/ReadMetadata.h"
#include "tests/app/RunCli.h"
#include "tests/support/Analysed.h"
#include "tests/support/SoundFiles.h"
#include "tests/support/Suite.h"
#include "tests/support/Takes.h"

#include <QStandardPaths>
#include <QTest>

namespace render_command_test {

using namespace sonomorph;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

fs::path pathIn(const QJsonObject& record) {
    return record["path"].toString().toStdString();
}

} // namespace

class RenderCommandTest : public QObject {
    Q_OBJECT

    ScratchFolder scratch_;
    Cli cli_{scratch_.path()};

private slots:
    void initTestCase() {
        writeSixShots(scratch_ / "sfx/shots.wav");
        writeSound(scratch_ / "sfx/hall.L.wav", sine(300, 1));
        writeSound(scratch_ / "sfx/hall.R.wav", sine(500, 1));
        cli_.json("scan sfx");
    }

    void sixShotsBecomeSixFilesOfOneLoudnessWithUcsNames() {
        cli_.json("metadata set category_id=GUNPis creator_id=TN sfx/shots.wav");
        const QList<QJsonObject> records = cli_.json(
            "render sfx/shots.wav --output six --each-event --front --rate 48000 --bits 24 "
            "--fade 0.002:0.05 --loudness -26 --name \"{ucs} {nn}\"");
        QCOMPARE(records.size(), 6);
        for (int take = 0; take < 6; ++take) {
            const fs::path path = pathIn(records[take]);
            QCOMPARE(path,
                     scratch_ / ("six/GUNPis_shots 0" + std::to_string(take + 1) + "_TN_NONE.wav"));
            QCOMPARE(records[take]["source"].toString().toStdString(), scratch_ / "sfx/shots.wav");
            VERIFY_NEAR(records[take]["start_s"].toDouble(), take + 0.3, 0.005);
            const Decoded decoded = decode(path);
            QCOMPARE(decoded.format, (audio::AudioFormat{48000, 2, 24, false, "WAV"}));
            VERIFY_NEAR(valueOf(analysed(decoded.samples, 48000, 2), "loudness_lufs"), -26, 0.1);
            QCOMPARE(metadata::readMetadata(path).fields["category_id"], "GUNPis");
        }
    }

    void aFileOutsideTheLibraryHasItsEventsFound() {
        fs::copy_file(scratch_ / "sfx/shots.wav", scratch_ / "loose.wav");
        const QJsonObject record =
            cli_.json("render loose.wav --output loose --event 3 --handles 0.1").at(0);
        VERIFY_NEAR(record["start_s"].toDouble(), 2.2, 0.04);
        QCOMPARE(pathIn(record).filename(), "loose 03.wav");
    }

    void splitFilesAreOneSoundYetEachPathAnswers() {
        QCOMPARE(cli_.json("search hall").size(), 2);
        const QList<QJsonObject> joined = cli_.json("search hall --join-split");
        QCOMPARE(joined.size(), 1);
        QCOMPARE(joined[0]["split_files"].toArray().size(), 2);
        const QList<QJsonObject> both =
            cli_.json("render sfx/hall.R.wav sfx/hall.L.wav --output hall");
        QCOMPARE(both.size(), 1);
        QCOMPARE(decode(pathIn(both[0])).format.channels, 2);
        QCOMPARE(
            decode(pathIn(cli_.json("render sfx/hall.R.wav --alone --output hall").at(0))).samples,
            decode(scratch_ / "sfx/hall.R.wav").samples);
    }

    void aCollectionIsExportedWithItsSingleTakes() {
        cli_.json("collection add Cue sfx/hall.L.wav sfx/hall.R.wav");
        cli_.json("collection add Cue sfx/shots.wav --event 2");
        const QList<QJsonObject> records = cli_.json("collection export cue --output cue --mono");
        QCOMPARE(records.size(), 2);
        QCOMPARE(pathIn(records[0]).filename(), "hall.wav");
        QCOMPARE(pathIn(records[1]).filename(), "shots 02.wav");
        QCOMPARE(cli_({"collection", "export", "none", "--output", "cue"}).exitCode, 2);
    }

    void aBadFileCostsOnlyItself() {
        writeFile(scratch_ / "bad.wav", "no sound");
        const CliRun run = cli_(
            {"render", "bad.wav", "sfx/shots.wav", "--output", "some", "--gain", "30", "--json"});
        QCOMPARE(run.exitCode, 1);
        QVERIFY(run.records().at(0).contains("error"));
        QVERIFY(run.records().at(1)["would_clip"].toBool() && run.errors.contains("would clip"));
        QCOMPARE(contentsOf(scratch_ / "some").size(), 1);
    }

    void wrongCallsAreRefusedBeforeAnythingIsWritten() {
        for (const char* options :
             {"--rate 1", "--bits 12", "--channel 0", "--channel 1,,2", "--fade 1", "--fade -1:0",
              "--gain nan", "--gain 1 --loudness -20", "--event 0", "--event 1 --each-event",
              "--region 2:1", "--mono --front", "--name ../x", "--name {x", "--semitones 1e9"}) {
            const CliRun run = cli_(
                QProcess::splitCommand(QString("render sfx/shots.wav --output no ") + options));
            QVERIFY2(run.exitCode == 2 && run.errors.count('\n') == 1, options);
        }
        QCOMPARE(cli_({"render", "sfx/shots.wav"}).exitCode, 2);
        QVERIFY(!fs::exists(scratch_ / "no"));
    }

    void spotHandsARenderToTheEditor() {
        REQUIRE_INSTALLED(!QStandardPaths::findExecutable("lua5.4").isEmpty(), "lua5.4");
        qputenv("MOCK_REAPER", scratch_.path().c_str());
        writeFile(scratch_ / "project.lua", "cursor = 7 reaper.PCM_Source_CreateFromFile = "
                                            "function() return {seconds = 1, channels = 2} end");
        const QString spot = QString("spot --to reaper --program \"%1\" sfx/shots.wav")
                                 .arg(sourcePath("tests/core/media/mock-reaper.lua").c_str());
        QCOMPARE(pathIn(cli_.json(spot).at(0)), scratch_ / "sfx/shots.wav");
        const fs::path take = pathIn(cli_.json(spot + " --event 1 --front").at(0));
        QCOMPARE(decode(take).format.channels, 2);
        QVERIFY(readFile(scratch_ / "timeline").ends_with("at 7: " + take.string() + "\n"));
    }
};

const Suite suite = suiteOf<RenderCommandTest, QCoreApplication>();

} // namespace render_command_test

#include "RenderCommandTest.moc"
