#include "core/base/Cancelled.h"
#include "db/engine/exchange/AnnotationImport.h"
#include "tests/db/TestLibrary.h"
#include "tests/support/Suite.h"

namespace import_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

class ImportTest : public QObject {
    Q_OBJECT

private slots:
    void aTableThatIsCutOffAnywhereImportsNoHalfTagWithoutAWord() {
        TestLibrary t;
        const std::string path = system::textOf(t.write("a.wav"));
        t.scan();
        for (const std::string header : {"path,kind,value\n", "path,kind,value,at_s,audio\n"}) {
            const std::string row = path + ",tag,explosion" + (header.size() > 16 ? ",,\n" : "\n");
            for (const std::string& start : {header, header + row}) {
                for (std::size_t kept = 1; kept <= row.size(); ++kept) {
                    const Result<AnnotationImport> done = importAnnotations(
                        t.library, writeFile(t.scratch / "t.csv", start + row.substr(0, kept)));
                    const bool isSilent = done && done->warning.empty();
                    QVERIFY(isSilent || kept < row.size());
                    for (const NameCount& tag : listTags(t.library)) {
                        QVERIFY2(tag.name == "explosion" || !isSilent, tag.name.c_str());
                    }
                    if (done && done->applied.step) {
                        t.undo(done->applied);
                    }
                }
            }
        }
    }

    void rowsOfGoneFilesReachTheirNamesakesOrElseAllCopiesAndTheLastWordCounts() {
        TestLibrary t;
        const std::string bytes = readFile(t.write("one/a.wav"));
        for (const char* copy : {"two/a.wav", "b.wav"}) {
            writeFile(t.root / copy, bytes);
        }
        t.write("other/a.wav");
        t.scan();
        t.tag("b.wav", "mine");
        const std::string exported = t.exported();
        const std::string audio = exported.substr(exported.rfind(','));
        std::string table = "path,kind,value,at_s,audio\n";
        for (const char* row :
             {"/gone/a.wav,tag,namesake,", "/gone/x.wav,tag,copy,", "/gone/y.wav,tag,copy,",
              "/gone/x.wav,rating,2,", "/gone/y.wav,rating,5,", "/gone/z.wav,rating,2,",
              "/gone/b.wav,rating,4,", "/gone/x.wav,tag,late,60"}) {
            table += row + audio;
        }
        const AnnotationImport done =
            must(importAnnotations(t.library, writeFile(t.scratch / "t.csv", table)));
        QVERIFY(done.unknown == 0 && done.warning.starts_with("line 9: the sound ends before"));
        QCOMPARE(t.found({.tags = {"namesake"}, .sortKey = SortKey::Path}), "one/a.wav two/a.wav");
        QCOMPARE(t.found({.tags = {"copy"}, .sortKey = SortKey::Path}),
                 "b.wav one/a.wav two/a.wav");
        QCOMPARE(t.tagged("late"), "");
        QCOMPARE(annotationsOf(t.library, t.idOf("two/a.wav")).rating, 2);
        QCOMPARE(annotationsOf(t.library, t.idOf("b.wav")).rating, 4);
    }

    void aLongImportReportsLetsOthersWriteAndIsUndoneWhole() {
        TestLibrary t;
        const std::string path = system::textOf(t.write("a.wav"));
        t.scan();
        std::string table = "path,kind,value\n";
        for (int row = 0; row < 9000; ++row) {
            table += path + ",rating," + std::to_string(1 + row % 5) + "\n";
            table += "/absent/" + std::to_string(row % 150) + ",tag,b\n";
        }
        const fs::path file = writeFile(t.scratch / "t.csv", table);

        Library other = must(Library::open(t.library.file()));
        std::array<int, 2> reports{};
        const auto writeMeanwhile = [&](bool isWriting, std::size_t, std::optional<double>) {
            must(applyEdit(other, {SetTag{t.idOf("a.wav"), "meanwhile",
                                          ++reports.at(isWriting ? 1 : 0) > 1}}));
        };
        const AnnotationImport done =
            must(importAnnotations(t.library, file, {.onProgress = writeMeanwhile}));
        QVERIFY(reports[0] > 1 && reports[1] > 1);
        QCOMPARE(done.rows, 18'000U);
        QCOMPARE(done.unknown, 150U);
        QCOMPARE(done.unknownPaths.size(), AnnotationImport::mostNamed);
        QCOMPARE(annotationsOf(t.library, t.idOf("a.wav")).rating, 5);
        t.undo(done.applied);
        const Annotations before{.tags = {"meanwhile"}};
        QCOMPARE(annotationsOf(t.library, t.idOf("a.wav")), before);

        std::stop_source stop;
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(
            Cancelled, (void)importAnnotations(t.library, file, {.stop = stop.get_token()}));
        QVERIFY(!importAnnotations(t.library, writeFile(file, table + path + ",rating,9\n")));
        QCOMPARE(annotationsOf(t.library, t.idOf("a.wav")), before);
    }

    void rowsGoByAudioBeforePath() {
        TestLibrary t;
        for (const unsigned number : {1U, 2U, 3U}) {
            writeSound(t.root / (std::to_string(number) + ".wav"), takeNumber(number));
        }
        t.scan();
        for (const std::string name : {"1", "2", "3"}) {
            t.tag(name + ".wav", "was" + name);
        }
        const fs::path table = writeFile(t.scratch / "t.csv", t.exported());

        TestLibrary other;
        writeSound(t.root / "1.wav", takeNumber(2));
        writeSound(t.root / "2.wav", takeNumber(1));
        writeSound(t.root / "3.wav", takeNumber(4));
        other.scan({t.root});
        QCOMPARE(must(importAnnotations(other.library, table)).setAside, 1U);
        QCOMPARE(other.facts(), QStringList({"- tag was3", "1.wav tag was2", "2.wav tag was1"}));

        // What is set aside travels too, and is no news where it came from.
        writeFile(table, other.exported());
        QVERIFY(!must(importAnnotations(other.library, table)).applied.step);
        TestLibrary third;
        third.scan({t.root});
        must(importAnnotations(third.library, table));
        writeSound(t.root / "back.wav", takeNumber(3));
        for (TestLibrary* each : {&other, &third}) {
            each->scan({});
            QCOMPARE(each->facts(),
                     QStringList({"1.wav tag was2", "2.wav tag was1", "back.wav tag was3"}));
        }
    }

    void rowsOfTakesFollowATrim() {
        TestLibrary t;
        writeSound(t.root / "t.wav", takesNumbered({1, 2, 3}));
        t.scan();
        const Applied step = t.apply({SetRating{t.idOf("t.wav"), 4, 3}});
        const fs::path table = writeFile(t.scratch / "t.csv", t.exported());
        t.undo(step);
        writeSound(t.root / "t.wav", takesNumbered({2, 3}, 0.2));
        t.scan();
        must(importAnnotations(t.library, table, {.overwrites = true}));
        QCOMPARE(t.facts(), QStringList{"t.wav#2 rating 4"});
    }

    void anOldTableNeitherReplacesNorRevives_data() {
        QTest::addColumn<int>("ageH");
        QTest::newRow("as it was saved") << 1;
        QTest::newRow("copied since") << -1;
    }
    void anOldTableNeitherReplacesNorRevives() {
        QFETCH(const int, ageH);
        TestLibrary t;
        t.write("a.wav");
        t.scan();
        const SoundId sound = t.idOf("a.wav");
        t.apply({SetRating{sound, 2}, SetTag{sound, "old"}, SetCollection{"Gone"}});
        const fs::path table = writeFile(t.scratch / "t.csv", t.exported());
        t.apply({SetRating{sound, 5}, RenameTag{"old"}});
        fs::last_write_time(table, fs::file_time_type::clock::now() - std::chrono::hours(ageH));
        const QStringList before = t.facts();

        const AnnotationImport done = must(importAnnotations(t.library, table));
        QCOMPARE(t.facts(), before);
        QCOMPARE(done.outdated, 2U);
        QVERIFY(
            wordsFor(done.conflicts.at(0)).ends_with("a.wav: rating 2 lost to the later rating 5"));

        must(importAnnotations(t.library, table, {.overwrites = true}));
        QCOMPARE(annotationsOf(t.library, sound), (Annotations{.tags = {"old"}, .rating = 2}));
    }

    void aValueThatLosesIsReportedAndStaysInTheHistory() {
        TestLibrary t;
        const std::string row = "path,kind,value\n" + system::textOf(t.write("a.wav")) + ",rating,";
        t.scan();
        const SoundId sound = t.idOf("a.wav");
        const Applied own = t.apply({SetRating{sound, 5}});
        const fs::path table = writeFile(t.scratch / "t.csv", row + "1\n");
        fs::last_write_time(table, fs::file_time_type::clock::now() - std::chrono::hours(1));
        QCOMPARE(must(importAnnotations(t.library, table)).outdated, 1U);
        QCOMPARE(annotationsOf(t.library, sound).rating, 5);
        t.undo(own);
        QCOMPARE(annotationsOf(t.library, sound).rating, 1);

        const AnnotationImport later =
            must(importAnnotations(t.library, writeFile(table, row + "3\n")));
        QCOMPARE(annotationsOf(t.library, sound).rating, 3);
        QCOMPARE(later.conflicts.at(0).lost.fact.value, "1");
    }
};

const Suite suite = suiteOf<ImportTest, QCoreApplication>();

} // namespace import_test

#include "ImportTest.moc"
