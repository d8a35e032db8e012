#include "core/analysis/descriptors/Catalogue.h"
#include "core/analysis/similarity/Layout.h"
#include "core/analysis/similarity/Metric.h"
#include "core/analysis/similarity/VoiceMap.h"
#include "tests/app/RunCli.h"
#include "tests/support/Suite.h"

#include <QStringEncoder>
#include <QTest>

namespace research_test {

using namespace sonomorph;
using namespace sonomorph::descriptors;
using namespace sonomorph::similarity;
using namespace sonomorph::testing;

/// The commands that need no library: describe, descriptors, evaluate and train.
class ResearchTest : public QObject {
    Q_OBJECT

    ScratchFolder scratch_;
    Cli cli_{scratch_.path()};
    QString table_ = "path\tmelodic\tclass\tfold\n";

private slots:
    void initTestCase() {
        for (int index = 0; index < 12; ++index) {
            const bool rises = index % 2 == 0;
            const QString name = QString("sounds/é %1.wav").arg(index);
            const double hz = 300 + 20 * index;
            writeSound(scratch_ / name.toStdString(),
                       rises ? glide(hz, 2 * hz, 0.4)
                             : mixed(glide(2 * hz, hz, 0.4), whiteNoise(0.4, 0.1, index)));
            table_ += name + (rises ? "\tup\tclean\t" : "\tdown\tnoisy\t") +
                      QString::number(index / 4) + "\n";
        }
        writeFile(scratch_ / "labels.tsv", table_.toStdString());
    }

    void describeKeepsOrderAndReportsFailures() {
        writeSound(scratch_ / "a.wav", sine(1000, 1));
        writeSound(scratch_ / "quiet.wav", silence(1));
        const CliRun run = cli_({"describe", "a.wav", "labels.tsv", "quiet.wav", "--json"});
        QCOMPARE(run.exitCode, 1);
        const QList<QJsonObject> records = run.records();
        QCOMPARE(records.size(), 3);
        const QJsonObject values = records[0]["descriptors"].toObject();
        QCOMPARE(values.size(), summaryKeys().size());
        QVERIFY(std::abs(values["f0_hz.mean"].toDouble() - 1000) < 1);
        QVERIFY(std::abs(values["peak_dbfs"].toDouble() + 6.02) < 0.02);
        QCOMPARE(records[0]["profile"]["dynamic"]["class"], "stable");
        QVERIFY(records[0]["profile"]["dynamic"]["strength"].toDouble() > 0.5);
        QVERIFY(std::abs(records[0]["profile"]["dynamic"]["change_db"].toDouble(9)) < 1);
        QVERIFY(std::abs(records[0]["profile"]["melodic"]["change_semitones"].toDouble(9)) < 1);
        QVERIFY(records[2]["profile"]["dynamic"]["strength"].isNull());
        QCOMPARE(records[1].keys(), QStringList({"error", "path"}));
        QVERIFY(records[2]["descriptors"]["spectral_centroid_hz.mean"].isNull());
        QVERIFY(records[2]["events"].toArray().isEmpty());
    }

    void framesFollowAGlide() {
        const QList<QJsonObject> frames =
            cli_.json("describe --frames --descriptors f0_hz \"sounds/é 0.wav\"");
        QCOMPARE(frames[10].keys(), QStringList({"f0_hz", "path", "time_s"}));
        QCOMPARE(frames[10]["time_s"], 0.2);
        QVERIFY(std::abs(frames[10]["f0_hz"].toDouble() - 300 * std::sqrt(2)) < 5);
    }

    void theReferencePageIsCurrent() {
        QCOMPARE(cli_.json("descriptors").size(), catalogue().size());
        QVERIFY2(cli_({"descriptors", "--markdown"}).output.toStdString() ==
                     readFile(sourcePath("docs/reference/descriptor-reference.md")),
                 "write the output of sonomorph-cli descriptors --markdown to that page");
    }

    void tablesMayComeFromASpreadsheet() {
        const QString withCommas = QString(table_).replace('\t', ',').replace("\n", "\r\n");
        const QString shouted = QString(table_)
                                    .replace('\t', ';')
                                    .replace("path;melodic", "Path;MELODIC")
                                    .replace(";up", "; Up");
        for (const QByteArray& bytes :
             {table_.toUtf8(), QByteArray("\xEF\xBB\xBF" + withCommas.toUtf8()), shouted.toUtf8(),
              QByteArray(QStringEncoder(QStringEncoder::Utf16LE,
                                        QStringEncoder::Flag::WriteBom)(table_))}) {
            writeFile(scratch_ / "saved.csv", bytes.toStdString());
            const QJsonObject score = cli_.json("evaluate saved.csv --model shipped").at(0);
            QCOMPARE(score["target"], "melodic");
            QCOMPARE(score["confusion"]["up"]["up"], 6);
            QCOMPARE(score["confusion"]["down"]["down"], 6);
        }
    }

    void thePapersRulesAndMarkovModelAreScored() {
        const QList<QJsonObject> records =
            cli_.json("evaluate labels.tsv --features paper --model part --folds 3");
        QCOMPARE(records.at(0)["confusion"]["up"]["up"].toInt() +
                         records[0]["confusion"]["down"]["down"].toInt() >=
                     9,
                 true);
        QVERIFY(records.at(1)["rules"][0]["if"][0].toString().startsWith("melodic_"));
        QCOMPARE(records[1]["rules"][0]["sounds"], 6);
        const QJsonObject score =
            cli_.json("evaluate labels.tsv --features standard --model irmfsp:5+hmm --folds 3")
                .at(0);
        QCOMPARE(score["mean_recall"], 1);
        QVERIFY(cli_({"evaluate", "labels.tsv", "--features", "paper", "--model", "hmm"})
                    .errors.contains("features of frames"));
    }

    void describeGivesTimingAndTracks() {
        writeSound(scratch_ / "riser.wav",
                   joined({silence(0.5), faded(glide(200, 800, 2), -20, 0)}));
        const QJsonObject record = cli_.json("describe riser.wav --tracks").at(0);
        QCOMPARE(record["profile"]["gesture"]["class"], "riser");
        QVERIFY(record["profile"]["gesture"]["chances"]["riser"].toDouble() > 0.9);
        QVERIFY(std::abs(record["timing"]["onset_s"].toDouble() - 0.5) < 0.01);
        QVERIFY(std::abs(record["timing"]["peak_s"].toDouble() - 2.5) < 0.04);
        QCOMPARE(record["events"][0]["timing"], record["timing"]);
        QVERIFY(std::abs(record["tracks"]["pitch_hz"][64].toDouble() - 400) < 40);
    }

    void anIconIsScoredByItsResults() {
        // One fall is labelled as a rise, which costs "down" precision and "up" recall.
        writeFile(
            scratch_ / "slip.tsv",
            QString(table_).replace("1.wav\tdown\tnoisy\t0", "1.wav\tup\tnoisy\t0").toStdString());
        const QList<QJsonObject> records = cli_.json("evaluate slip.tsv --icons --model shipped");
        QCOMPARE(records.at(0)["confusion"]["up"]["down"], 1);
        QCOMPARE(records.at(1)["class"], "up");
        QCOMPARE(records.at(1)["precision"], 1);
        QCOMPARE(records.at(2)["tables"][0]["labelled"], 6);
        QCOMPARE(records.at(2)["tables"][0]["right"], 5);
        QCOMPARE(cli_({"evaluate", "slip.tsv", "--icons", "--column", "class"}).exitCode, 2);
    }

    void aColumnNamedKindMayBeTheUsersOwn() {
        writeFile(scratch_ / "own.tsv",
                  QString(table_).replace("class", "kind").replace("clean", "music").toStdString());
        QCOMPARE(cli_.json("evaluate own.tsv --model shipped").size(), 1);
        QCOMPARE(cli_.json("evaluate own.tsv --column kind --model knn:1").at(0)["sounds"], 12);
        QCOMPARE(cli_({"train", "own.tsv", "--only", "kind", "--output", "."}).exitCode, 2);
    }

    void noSoundIsScoredByAModelThatSawIt() {
        const QString options = " --features standard --model knn:1 --column ";
        QCOMPARE(
            cli_.json("evaluate labels.tsv --group fold" + options + "class").at(0)["mean_recall"],
            1);
        // With each class in a fold of its own, no model has seen the right answer.
        QCOMPARE(cli_.json("evaluate labels.tsv --group class" + options + "class")
                     .at(0)["confusion"]["clean"]["clean"],
                 0);
    }

    void retrievalDropsTheExamplesOwnGroup() {
        const QJsonObject score = cli_.json("evaluate labels.tsv --retrieval --group fold").at(0);
        QCOMPARE(score["vote"], 1);
        QCOMPARE(score["precision_at_10"], 0.5); // four of the eight in other folds
        QCOMPARE(cli_.json("evaluate labels.tsv --retrieval --group class").at(0)["vote"], 0);
    }

    void aWrongTableIsRefusedWithItsLine() {
        for (const auto& [text, remedy] :
             {std::pair{QString(table_).replace("\tdown", "\tdwon"), "line 3: \"dwon\""},
              {QString(table_).replace("é 1.wav", "typo.wav"), "line 3: there is no file"},
              {QString(table_).replace("path", "file"), "path"},
              {QString(table_).replace("melodic", "other"), "--column"}}) {
            writeFile(scratch_ / "wrong.tsv", text.toStdString());
            const CliRun run = cli_({"evaluate", "wrong.tsv"});
            QCOMPARE(run.exitCode, 2);
            QVERIFY2(run.errors.contains(remedy), run.errors);
        }
    }

    void trainingIsReproducible() {
        std::array<std::string, 2> texts;
        for (std::string& text : texts) {
            cli_.json("train labels.tsv --only similarity --output .");
            text = readFile(scratch_ / "similarity.txt");
        }
        QVERIFY(Metric::fromText(texts[0]) && texts[0] == texts[1]);
    }

    void theMapOfImitationsIsFittedAndKeepsTheTune() {
        cli_.json("train labels.tsv --only imitation --output .");
        const std::string text = readFile(scratch_ / "imitation.txt");
        QVERIFY(!VoiceMap::fromText(text.substr(0, text.size() / 2)));
        Signature voice{};
        voice.fill(20);
        const Signature meant = VoiceMap::fromText(text)->soundOf(voice);
        const AspectValues squares = squaredDistances(voice, meant);
        QCOMPARE(squares[static_cast<std::size_t>(Aspect::Melody)], 0);
        QVERIFY(squares[static_cast<std::size_t>(Aspect::Dynamics)] > 0);
    }

    /// They were fitted on these sounds, so this guards against stale models and measures nothing.
    void theShippedModelsMatchTheFeatures() {
        REQUIRE_SHARED();
        const CliRun run = cli_({"evaluate", sharedPath("sounds/found/labels.tsv").c_str(),
                                 "--model", "shipped", "--json"});
        QCOMPARE(run.records().size(), 3);
        for (const QJsonObject& score : run.records()) {
            QVERIFY2(score["mean_recall"].toDouble() > 0.95,
                     qPrintable(score["target"].toString()));
        }
    }
};

const Suite suite = suiteOf<ResearchTest, QCoreApplication>();

} // namespace research_test

#include "ResearchTest.moc"
