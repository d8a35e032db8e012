#include "core/base/system/Files.h"
#include "core/base/system/Paths.h"
#include "tests/db/TestLibrary.h"
#include "tests/support/Suite.h"

#ifdef _WIN32
#include "core/base/system/windows/Win32.h"
#endif

namespace other_systems_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::system;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

class OtherSystemsTest : public QObject {
    Q_OBJECT

private slots:
    void aLibraryFromAnotherSystemIsRelocated_data() {
        QTest::addColumn<QString>("stored");
        QTest::addColumn<QString>("typed");
        QTest::newRow("Linux") << "/media/gone/Geräusche" << "/media/gone/Geräusche/";
        QTest::newRow("letter") << "Q:/Sound effects" << R"(q:\Sound effects\)";
        QTest::newRow("whole drive") << "Q:/" << R"(Q:\)";
    }
    void aLibraryFromAnotherSystemIsRelocated() {
        QFETCH(const QString, stored);
        QFETCH(const QString, typed);
        TestLibrary t;
        t.write("doors/a.wav");
        t.scan();
        t.tag("doors/a.wav", "kept");
        t.mark();
        t.library.database().run("UPDATE folder SET path = ?, mount_point = 'other'",
                                 stored.toStdString());
        t.library.database().run(
            "UPDATE sound SET inode = inode + 7, modified_ns = modified_ns + 1");
        QCOMPARE(t.scan({}), ScanCounts{.offline = 1});
        must(relocateFolder(t.library, typed.toStdString(), t.root));
        QCOMPARE(t.scan({}).added + t.scan({}).missing + t.scan({}).offline, 0U);
        QCOMPARE(t.tagged("kept"), "doors/a.wav");
        QCOMPARE(t.analysedSinceMark(), 0);
    }

    void aNameThatIsNoUnicodeStopsNothing() {
        TestLibrary t;
        t.write("a.wav");
        t.scan();
        t.library.database().run("UPDATE sound SET path = ?", std::string("caf\xE9.wav"));
        QVERIFY(t.found().startsWith("caf"));
        QCOMPARE(t.scan(), ScanCounts{.moved = 1});

        t.tag("a.wav", "kept");
        t.library.database().run("UPDATE sound SET path = ?", std::string("caf\xE9.wav"));
        t.write("b.wav");
        fs::remove(t.root / "a.wav");
        QCOMPARE(t.scan(), (ScanCounts{.added = 1, .missing = 1}));
        QCOMPARE(listMissingFiles(t.library).size(), 1U);
        QVERIFY(t.exported().find("kept") != std::string::npos);
    }

    void longPathsAndAnyScriptAreScanned() {
        TestLibrary t;
        const std::string step(90, 'n');
        const fs::path deep = t.root / step / step / step / "雨 ворота 🎧.wav";
        const fs::path shallow = t.write("x/y/z/雨 ворота 🎧.wav");
        // From the inside out, so that no call of the standard library sees a long path.
        fs::rename(shallow.parent_path(), t.root / "x/y" / step);
        fs::rename(t.root / "x/y", t.root / "x" / step);
        fs::rename(t.root / "x", t.root / step);
        QCOMPARE(t.scan(), ScanCounts{.added = 1});
        QCOMPARE(t.search({.text = "ворота"}).matches, 1U);
        QCOMPARE(textOf(fetchDetails(t.library, t.idOf(deep)).value().path), textOf(deep));
    }

    void aChangeOfLetterCaseIsAMove() {
        TestLibrary t;
        t.write("doors/creak.wav");
        t.scan();
        t.tag("doors/creak.wav", "kept");
        fs::rename(t.root / "doors", t.root / "between");
        fs::rename(t.root / "between", t.root / "Doors");
        QCOMPARE(t.scan(), ScanCounts{.moved = 1});
        QCOMPARE(t.tagged("kept"), "Doors/creak.wav");
    }

    void pathsHaveOneSpelling() {
        if (isLinux) {
            QCOMPARE(textOf(absolutePath("/a//b/../c\\d/")), "/a/c\\d");
            QCOMPARE(fileUri("/a b/c:\xE9"), "file:///a%20b/c%3a%e9");
            return;
        }
        QCOMPARE(textOf(absolutePath(R"(q:\a\.\b\..\c. \)")), "Q:/a/c. ");
        QCOMPARE(textOf(absolutePath(R"(\\?\Q:\..\a)")), "Q:/a");
        QCOMPARE(textOf(absolutePath(R"(\\nas\fx\..\a\b)")), "//nas/fx/a/b");
        QCOMPARE(textOf(absolutePath(R"(\\?\UNC\nas\fx)") / "a"), "//nas/fx/a");
        QVERIFY(isAbsolute(R"(\\nas\fx)") && !isAbsolute("Q:a") && !isAbsolute("/a"));
        QCOMPARE(fileUri(R"(Q:\a b)"), "file:///Q:/a%20b");
        QCOMPARE(fileUri(R"(\\nas\fx\a)"), "file://nas/fx/a");
    }

    void aFileThatIsOpenElsewhereIsReadLater() {
#ifdef _WIN32
        TestLibrary t;
        const fs::path file = t.write("a.wav");
        FileHandle editor = win32::owning(
            ::CreateFileW(file.c_str(), GENERIC_WRITE, 0, nullptr, OPEN_EXISTING, 0, nullptr));
        QCOMPARE(t.scan(), ScanCounts{.failed = 1});
        QVERIFY(listFailedFiles(t.library).at(0).reason.starts_with("another program has"));
        editor = {};
        QCOMPARE(t.scan(), ScanCounts{.added = 1});
#else
        QSKIP("Here no program keeps others from reading a file");
#endif
    }
};

const Suite suite = suiteOf<OtherSystemsTest, QCoreApplication>();

} // namespace other_systems_test

#include "OtherSystemsTest.moc"
