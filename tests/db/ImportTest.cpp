#include "core/base/Cancelled.h"
#include "db/exchange/AnnotationImport.h"
#include "tests/db/TestLibrary.h"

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
                    must(applyEdit(t.library, done ? done->undo : Edit()));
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
        QCOMPARE(done.unknownPaths.size(), AnnotationImport::mostNamedPaths);
        QCOMPARE(annotationsOf(t.library, t.idOf("a.wav")).rating, 5);
        must(applyEdit(t.library, done.undo));
        const Annotations before{.tags = {"meanwhile"}};
        QCOMPARE(annotationsOf(t.library, t.idOf("a.wav")), before);

        std::stop_source stop;
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(
            Cancelled, (void)importAnnotations(t.library, file, {.stop = stop.get_token()}));
        QVERIFY(!importAnnotations(t.library, writeFile(file, table + path + ",rating,9\n")));
        QCOMPARE(annotationsOf(t.library, t.idOf("a.wav")), before);
    }
};

QTEST_GUILESS_MAIN(ImportTest)
#include "ImportTest.moc"
