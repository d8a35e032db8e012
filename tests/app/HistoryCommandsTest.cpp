#include "tests/app/RunCli.h"
#include "tests/support/Suite.h"

#include <QDateTime>
#include <QTest>

namespace history_commands_test {

using namespace sonomorph::testing;

/// The commands around what the user has said.
class HistoryCommandsTest : public QObject {
    Q_OBJECT

    std::unique_ptr<ScratchFolder> scratch_;
    Cli cli_;

    void saveTakes(double headS) const {
        writeSound(*scratch_ / "snd/t.wav",
                   joined({silence(headS), glide(300, 900, 0.5), silence(1.5), whiteNoise(0.5),
                           silence(1.5), glide(900, 300, 0.5)}));
    }

private slots:
    void init() {
        scratch_ = std::make_unique<ScratchFolder>();
        cli_ = {scratch_->path()};
        saveTakes(1);
        cli_.json("scan snd");
    }

    void stepsAreListedAndTakenBack() {
        QVERIFY(cli_.json("history").isEmpty());
        QCOMPARE(cli_({"undo"}).exitCode, 2);
        cli_.json("tag add one,two snd/t.wav");
        cli_.json("events split 1.2 snd/t.wav");
        cli_.json("folder remove snd");
        const QList<QJsonObject> steps = cli_.json("history");
        QCOMPARE(steps.size(), 3);
        QCOMPARE(steps[2]["what"], "add the tag 'one', add the tag 'two': t.wav");
        QVERIFY(QDateTime::fromString(steps[0]["time"].toString(), Qt::ISODate)
                    .secsTo(QDateTime::currentDateTime()) < 600);
        QCOMPARE(cli_.json("history --step " + QString::number(steps[2]["id"].toInt())).size(), 2);

        QCOMPARE(cli_.json("undo").at(0)["id"], steps[0]["id"]);
        QCOMPARE(cli_.json("events list snd/t.wav").size(), 4);
        cli_.json("undo " + QString::number(steps[2]["id"].toInt()));
        QVERIFY(cli_.json("tag list").isEmpty());
        cli_.json("undo");
        QCOMPARE(cli_.json("events list snd/t.wav").size(), 3);
        cli_.json("redo");
        QCOMPARE(cli_.json("events list snd/t.wav").size(), 4);
        for (const char* wrong : {"99", "x", "-1"}) {
            QCOMPARE(cli_({"undo", wrong}).exitCode, 2);
        }
    }

    void aMergeAndAnImportNameWhatLost() {
        cli_.json("rate 2 snd/t.wav");
        writeFile(*scratch_ / "old.csv", cli_({"annotations", "export"}).output.toStdString());
        cli_.json("backup other.db");
        cli_.json("rate 3 snd/t.wav");
        cli_.json("scan --library other.db");
        cli_.json("rate 5 snd/t.wav --library other.db");
        QVERIFY(cli_({"merge", "other.db"}).errors.contains("rating 3 lost to the later rating 5"));
        QVERIFY(cli_({"annotations", "import", "old.csv"})
                    .errors.contains("rating 2 lost to the later rating 5"));
        const QList<QJsonObject> past = cli_.json("history --sound snd/t.wav");
        QVERIFY(past.size() == 3 && past[0]["state"] == "holds" && past[1]["value"] == "3");
    }

    void aCollectedTakeIsRenderedWhereItIsNowOrNamedAsGone() {
        cli_.json("collection add Cue snd/t.wav --event 3");
        cli_.json("tag add mine snd/t.wav");
        saveTakes(0.2);
        for (const char* call : {"collection export Cue", "render snd/t.wav --event 3"}) {
            const double startS =
                cli_.json(call + QString(" --output out")).at(0)["start_s"].toDouble();
            QVERIFY(std::abs(startS - 4.2) < 0.01);
        }
        writeSound(*scratch_ / "snd/t.wav", hit());
        QCOMPARE(cli_({"collection", "export", "Cue", "--output", "out"}).exitCode, 1);
        QVERIFY(cli_({"scan"}).errors.contains("set aside"));
        QVERIFY(
            cli_({"collection", "export", "Cue", "--output", "out"}).errors.contains("set aside"));

        QCOMPARE(cli_.json("aside list").size(), 2);
        QCOMPARE(cli_.json("aside place snd/t.wav").at(0)["changed"], 1);
        QCOMPARE(cli_.json("search --tag mine").size(), 1);
        cli_.json("aside forget snd/t.wav");
        QCOMPARE(cli_.json("status").at(0)["set_aside"], 0);
    }
};

const Suite suite = suiteOf<HistoryCommandsTest, QCoreApplication>();

} // namespace history_commands_test

#include "HistoryCommandsTest.moc"
