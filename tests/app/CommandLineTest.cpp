#include "core/analysis/descriptors/Catalogue.h"
#include "core/base/table/Table.h"
#include "tests/app/RunCli.h"
#include "tests/support/Suite.h"
#include "tests/support/Tables.h"

#include <QRegularExpression>
#include <QTest>
#include <QXmlStreamReader>

namespace command_line_test {

using namespace sonomorph;
using namespace sonomorph::descriptors;
using namespace sonomorph::table;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

QString namesIn(const QList<QJsonObject>& records) {
    QStringList names;
    for (const QJsonObject& record : records) {
        names << record["path"].toString().section('/', -1);
    }
    return names.join(' ');
}

} // namespace

class CommandLineTest : public QObject {
    Q_OBJECT

    ScratchFolder scratch_;
    Cli cli_{scratch_.path()};

    QString found(const QString& options) const { return namesIn(cli_.json("search " + options)); }

private slots:
    void initTestCase() {
        writeSound(scratch_ / "sounds/riser.wav", faded(glide(200, 800, 1.5), -30, 0));
        writeSound(scratch_ / "sounds/zap.flac", faded(glide(2000, 300, 1), 0, -30));
        writeSound(scratch_ / "sounds/takes.wav",
                   joined({harmonics(440, {0.3, 0.2, 0.1}, 2), silence(1.5), hit()}));
        writeSound(scratch_ / "sounds/=1+<&\x1B\xE9.wav", silence(0.1));
        writeFile(scratch_ / "sounds/bad.mp3", "<html></html>");
        const CliRun run = cli_({"scan", "--json", "sounds", "--jobs", "2"});
        QCOMPARE(run.exitCode, 1);
        QCOMPARE(run.output, R"({"added":4,"updated":0,"unchanged":0,"moved":0,"missing":0,)"
                             R"("failed":1,"offline":0,"waiting":0})"
                             "\n");
        QVERIFY(run.errors.contains("bad.mp3"));
    }

    void statusCountsAndLists() {
        QCOMPARE(cli_({"status", "--json", "--check"}).output,
                 "{\"sounds\":4,\"failed\":1,\"missing\":0,\"offline\":0,\"outdated\":0,\"set_"
                 "aside\":0}\n");
        QCOMPARE(namesIn(cli_.json("status --list failed")), "bad.mp3");
        QCOMPARE(cli_.json("folder list").at(0)["sounds"], 4);
    }

    void classesAreListedWithTheirLabelsAndExamples() {
        const QJsonObject riser = cli_.json("classes").front();
        QVERIFY(riser["class"] == "ascending" && riser["label"] == "Louder" &&
                !riser.contains("path"));
        const QString path = cli_.json("classes --examples shapes").front()["path"].toString();
        QVERIFY(path.endsWith("/shapes/dynamic-ascending.wav"));
        QCOMPARE(
            QJsonValue(cli_.json("describe " + path).front())[u"profile"][u"dynamic"][u"class"],
            "ascending");
        QVERIFY(cli_.json("classes --examples shapes").front()["path"] != path);
    }

    void theProgramWorksUnderAnotherName() {
        const fs::path program = scratch_ / "renamed";
        fs::copy_file(programPath("sonomorph-cli"), program);
        QProcess process;
        process.start(program.c_str(), {"describe", (scratch_ / "sounds/zap.flac").c_str()});
        const CliRun run = Cli::finish(process);
        QVERIFY2(run.exitCode == 0, run.errors);
    }

    void aSearchIsNeverLoosenedSilently() {
        const CliRun strict = cli_({"search", "--json", "purple zaps"});
        QVERIFY(strict.exitCode == 0 && strict.output.isEmpty());
        QVERIFY2(strict.errors.contains("--partial finds 1 without 'purple'"), strict.errors);
        const CliRun loose = cli_({"search", "--json", "purple zaps", "--partial"});
        QCOMPARE(namesIn(loose.records()), "zap.flac");
        QVERIFY2(loose.errors.contains("searching without 'purple'"), loose.errors);
        const CliRun typo = cli_({"search", "--json", "risre"});
        QVERIFY(typo.output.isEmpty() && typo.errors.contains("did you mean 'riser'?"));
        QVERIFY(cli_({"search", "stutters"}).errors.contains("--iteration grain,repetition"));
    }

    void theTextTestsTheFormat() {
        for (const char* format : {"channels:1", "channels:mono", "rate:44100", "rate:44.1k"}) {
            QCOMPARE(found(QString("zap ") + format), "zap.flac");
        }
        QCOMPARE(found("channels:2, rate:96k, rate:fast"), "");
    }

    void searchFiltersRanksAndSaysWhere() {
        QCOMPARE(found("--melodic UP,down --sort name"), "riser.wav zap.flac");
        QCOMPARE(found("--melodic up,down --dynamic ascending"), "riser.wav");
        QCOMPARE(found("-wav"), "zap.flac");
        QCOMPARE(found("--duration 0.9:1.2"), "zap.flac");
        QCOMPARE(found("--pitch A4 --duration medium"), "takes.wav");
        QCOMPARE(found("zap --where peak_dbfs>0"), "");
        QVERIFY(cli_({"search", "zap", "--melodic", "up", "--duration", ":1"})
                    .errors.contains("without --melodic up"));
        QVERIFY(!found("--like sounds/riser.wav --weights timbre=0,melody=1").contains("riser"));
        writeSound(scratch_ / "outside.wav",
                   joined({faded(glide(200, 800, 1.5), -30, 0), silence(1), hit()}));
        QCOMPARE(found("--like outside.wav --region :2 --limit 1"), "riser.wav");
        QCOMPARE(found("--like outside.wav --event 2 --limit 1"), "takes.wav");

        const QJsonObject hit = cli_.json("search --dynamic impulsive").at(0);
        QCOMPARE(
            hit.keys().join(' '),
            "collections description duration_s end_s event favourite "
            "of_event offline path profile rating refused_tags role score start_s tags timing");
        QCOMPARE(hit["path"], (fs::canonical(scratch_ / "sounds") / "takes.wav").c_str());
        QVERIFY(std::abs(hit["start_s"].toDouble() - 3.5) < 0.1 && hit["event"] == 2);
        QCOMPARE(hit["profile"],
                 cli_.json("describe sounds/takes.wav").at(0)["events"][1]["profile"]);
    }

    void classesAndFoldersCanBeLeftOut() {
        const qsizetype all = cli_.json("search").size();
        QCOMPARE(cli_.json("search --not-melodic up").size() +
                     cli_.json("search --melodic up").size(),
                 all);
        QCOMPARE(cli_.json("search --not-kind voice,music --not-pitch C1").size(), all);
        QCOMPARE(cli_.json("search --not-folder sounds").size(), 0);
        QVERIFY(cli_({"search", "--kind", "effect", "--not-kind", "effect"})
                    .errors.contains("would without --not-kind effect"));
        const QJsonValue profile = cli_.json("search --melodic up").at(0)["profile"];
        QCOMPARE(profile, cli_.json("describe sounds/riser.wav").at(0)["profile"]);
        QVERIFY(profile["melodic"]["change_semitones"].toDouble() > 3);
    }

    void annotationsAreMadeFoundAndCarriedOver() {
        QCOMPARE(
            cli_.json("tag add \"sci fi\" sounds/zap.flac ./sounds/riser.wav").at(0)["changed"], 2);
        QCOMPARE(cli_({"tag", "remove", "SCI FI", "sounds/riser.wav", "typo.wav"}).exitCode, 1);
        for (const char* line :
             {"rate 4", "favourite add", "collection add Old", "correct attack long"}) {
            QCOMPARE(cli_.json(line + QString(" sounds/zap.flac")).at(0)["changed"], 1);
        }
        cli_.json("collection rename old New");
        const QString all =
            "--tag \"sci fi\" --rating 4 --favourites --collection new --attack long";
        QCOMPARE(found(all + " --save mine"), "zap.flac");
        QCOMPARE(found("--saved mine"), "zap.flac");
        QCOMPARE(cli_.json("tag list"), (QList<QJsonObject>{{{"tag", "sci fi"}, {"sounds", 1}}}));

        writeFile(scratch_ / "mine.csv", cli_({"annotations", "export"}).output.toStdString());
        cli_({"scan", "sounds", "--library", "second.db"});
        cli_.json("annotations import mine.csv --library second.db");
        QCOMPARE(found(all + " --library second.db"), "zap.flac");
    }

    void eventsAreListedAnnotatedAndSplit() {
        writeSound(cli_.folder / "takes/two.wav",
                   joined({glide(300, 900, 1), silence(1.5), whiteNoise(1)}));
        const auto call = [this](const QString& line) {
            return cli_.json(line + " --library takes.db");
        };
        call("scan takes");
        call("rate 5 takes/two.wav --event 2");
        const QJsonObject found = call("search --rating 5").at(0);
        QVERIFY(found["event"] == 2 && found["role"] == "take" && found["rating"].isNull());
        QCOMPARE(found["of_event"]["rating"], 5);
        QCOMPARE(call("export").at(0)["events"][1]["rating"], 5);
        QCOMPARE(call("search --each-event").size(), 2);
        QCOMPARE(call("events split 0.5 takes/two.wav").at(2)["rating"], 5);
        QCOMPARE(call("events join takes/two.wav --region 0:9").size(), 1);
        call("events fineness coarser takes/two.wav");
        QCOMPARE(call("events reset takes/two.wav").size(), 2);
        QCOMPARE(call("events list takes/two.wav").size(), 2);
    }

    void duplicatesAreListedAndFoldedAndTagsSuggested() {
        for (unsigned take = 1; take <= 4; ++take) {
            const std::string end = std::to_string(take) + ".wav";
            writeSound(scratch_ / "kit" / ("hit" + end), hit(take));
            writeSound(scratch_ / "kit" / ("hum" + end), sine(100 * take, 0.5));
        }
        const fs::path copy = writeSound(scratch_ / "kit/copy.ogg", sine(400, 0.5, 0.1));
        const QString kit = " --library kit.db";
        cli_.json("scan kit" + kit);
        const QList<QJsonObject> groups = cli_.json("duplicates" + kit);
        QCOMPARE(groups.size(), 1);
        QCOMPARE(groups[0]["paths"].toArray().size(), 2);
        QCOMPARE(groups[0]["paths"][1], fs::canonical(copy).c_str());
        const QList<QJsonObject> folded = cli_.json("search hum4, copy --fold-duplicates" + kit);
        QCOMPARE(namesIn(folded), "hum4.wav");
        QCOMPARE(folded[0]["duplicates"], QJsonArray{groups[0]["paths"][1]});

        QCOMPARE(cli_({"suggest", "drum", "--library", "kit.db"}).exitCode, 2);
        cli_.json("tag add drum kit/hit1.wav kit/hit2.wav kit/hit3.wav" + kit);
        QCOMPARE(namesIn(cli_.json("suggest drum" + kit)), "hit4.wav");
        QCOMPARE(cli_.json("suggest" + kit).at(0)["tag"], "drum");
        cli_.json("refusal add drum kit/hit4.wav" + kit);
        QCOMPARE(namesIn(cli_.json("suggest" + kit)), "");
        cli_.json("refusal remove drum kit/hit4.wav" + kit);
        QCOMPARE(namesIn(cli_.json("suggest" + kit)), "hit4.wav");
    }

    void exportsHoldTheSameValuesAndKeepTextAsText() {
        cli_.json("tag add =cmd() sounds/riser.wav");
        const QJsonObject described = cli_.json("describe sounds/riser.wav").at(0);
        QCOMPARE(cli_.json("export riser").at(0)["descriptors"], described["descriptors"]);
        const double centroidHz = described["descriptors"]["spectral_centroid_hz.mean"].toDouble();

        const QByteArray csv = cli_({"export", "--sort", "duration"}).output;
        QVERIFY(csv.contains("'=cmd()"));
        const Result<WholeTable> table = parseTable(csv.toStdString(), {"path"});
        QVERIFY(table && table->rows.size() == 4 && table->columns().size() > summaryKeys().size());
        const std::size_t column = table->findColumn("spectral_centroid_hz.mean").value();
        QCOMPARE(table->rows[0].cells[column], "");
        QCOMPARE(*table->number(table->rows[2], column), centroidHz);

        QXmlStreamReader xml(cli_({"export", "--format", "xml"}).output);
        QList<double> centroids;
        while (!xml.atEnd()) {
            if (xml.readNext() == QXmlStreamReader::StartElement &&
                xml.qualifiedName() == u"mpeg7:AudioSpectrumCentroid" &&
                xml.attributes().value("name") == u"spectral_centroid_hz") {
                xml.readNextStartElement();
                centroids << xml.readElementText().toDouble();
            }
        }
        QVERIFY2(!xml.hasError(), qPrintable(xml.errorString()));
        QVERIFY(centroids.size() == 3 && centroids.contains(centroidHz));

        QVERIFY(cli_.json("search --duration :0.1")
                    .at(0)["path_hex"]
                    .toString()
                    .endsWith("1be92e776176"));
        QVERIFY(!cli_({"search"}).output.contains('\x1B'));
    }

    void aWrongCallGetsOneLineWithTheRemedy_data() {
        QTest::addColumn<QString>("remedy");
        for (const auto& [line, remedy] :
             std::initializer_list<std::pair<const char*, const char*>>{
                 {"serach", "'search'"},
                 {"--json status", "command comes first"},
                 {"tag", "add, remove"},
                 {"tag add x", "FILE is missing"},
                 {"tag add x typo.wav", "scan its folder"},
                 {"status now", "too many"},
                 {"status --library typo.db", "scan FOLDER"},
                 {"status --library sounds", "not a file"},
                 {"status --library sounds/riser.wav", "not a Sonomorph library"},
                 {"scan typo --library typo.db", "no folder"},
                 {"scan --jobs 0", "from 1"},
                 {"scan --shard 0/2", "K from 1"},
                 {"search --dinamic stable", "--dynamic"},
                 {"search --dynamic up", "impulsive"},
                 {"search --duration 3:1", "smaller first"},
                 {"search --duration 0,5:1", "0.5:2"},
                 {"search --limit -1", "whole number"},
                 {"search --limit", "--limit"},
                 {"search --limit 1 --limit 2", "more than once"},
                 {"search --region 1:2", "--like"},
                 {"search --like sounds/bad.mp3", "choose another"},
                 {"search --weights colour=1", "timbre"},
                 {"search --sketch-level 0,nan", "0 to 1"},
                 {"search --where f0.mean>1", "f0_hz.mean"},
                 {"export --format ods", "xml"},
                 {"folder remove sounds/typo", "lies inside"},
             }) {
            QTest::newRow(line) << remedy;
        }
    }
    void aWrongCallGetsOneLineWithTheRemedy() {
        QFETCH(QString, remedy);
        const CliRun run = cli_(QProcess::splitCommand(QString(QTest::currentDataTag())));
        QCOMPARE(run.exitCode, 2);
        QCOMPARE(run.output, "");
        QVERIFY2(run.errors.count('\n') == 1 && QString(run.errors).contains(remedy), run.errors);
        QVERIFY(!fs::exists(scratch_ / "typo.db"));
    }

    void everyCommandAndOptionIsInTheHelpAndTheManual() {
        const QString manual =
            QString::fromStdString(readFile(sourcePath("docs/reference/command-line.md")));
        const QRegularExpression command("^  ([a-z]+(?: [a-z]+)?) .*  [A-Z]",
                                         QRegularExpression::MultilineOption);
        const QString overview = cli_({"--help"}).output;
        int commands = 0;
        for (const QRegularExpressionMatch& match : command.globalMatch(overview)) {
            const QString name = match.captured(1);
            const QString help = cli_(name.split(' ') << "--help").output;
            QVERIFY2(help.contains("Example:\n  sonomorph-cli " + name), qPrintable(name));
            QVERIFY2(manual.contains('`' + name), qPrintable(name));
            for (const QRegularExpressionMatch& option :
                 QRegularExpression("\n  (--[a-z-]+)").globalMatch(help)) {
                QVERIFY2(manual.contains(option.captured(1)), qPrintable(option.captured(1)));
            }
            ++commands;
        }
        QVERIFY(commands >= 25);
    }

    void theOddFilesScanAsTheirTableSays() {
        REQUIRE_SHARED();
        const fs::path folder = sharedPath("sounds/odd");
        cli_({"scan", folder.c_str(), "--library", "odd.db"});
        const QStringList failed =
            namesIn(cli_.json("status --list failed --library odd.db")).split(' ');
        QMap<QString, QJsonValue> profiles;
        for (const QJsonObject& record : cli_.json("search --library odd.db")) {
            profiles[namesIn({record})] = record["profile"];
        }
        const Result<WholeTable> table = readTable(folder / "expected.tsv", {"path", "result"});
        for (const TableRow& row : table->rows) {
            const QString name = QString::fromStdString(row.cells[0]);
            QVERIFY2(failed.contains(name) == (row.cells[1] == "error"), qPrintable(name));
            for (const QString profile : {"dynamic", "melodic"}) {
                const std::string& wanted = row.cells[*table->findColumn(profile.toStdString())];
                QVERIFY2(wanted == "-" || profiles[name][profile]["class"] == wanted.c_str(),
                         qPrintable(name));
            }
            if (const std::string& word = row.cells[*table->findColumn("found_by_text")];
                word != "-") {
                QCOMPARE(found(QString::fromStdString(word) + " --library odd.db"), name);
            }
        }
        QCOMPARE(cli_.json("status --library odd.db").at(0)["sounds"].toInt() + failed.size(),
                 table->rows.size());
    }
};

const Suite suite = suiteOf<CommandLineTest, QCoreApplication>();

} // namespace command_line_test

#include "CommandLineTest.moc"
