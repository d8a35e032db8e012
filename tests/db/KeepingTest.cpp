#include "core/base/system/Files.h"
#include "db/engine/SavedSearches.h"
#include "db/engine/exchange/AnnotationExport.h"
#include "db/engine/exchange/AnnotationImport.h"
#include "db/engine/exchange/Merge.h"
#include "tests/db/TestLibrary.h"
#include "tests/support/Suite.h"

#include <sstream>

namespace keeping_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::morphology;
using namespace sonomorph::system;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

/// A library whose every sound is tagged with the name that it had at first.
struct TaggedLibrary : TestLibrary {
    TaggedLibrary() {
        for (const std::string name : {"a", "b", "c"}) {
            // Dates set apart, as they are for files that were not made in one instant.
            fs::last_write_time(write(name + ".wav"),
                                fs::file_time_type::clock::now() - std::chrono::hours(nextSeed));
        }
        scan();
        for (const std::string name : {"a", "b", "c"}) {
            tag(name + ".wav", name);
        }
        mark();
    }

    void move(const fs::path& from, const fs::path& to) const {
        fs::create_directories((root / to).parent_path());
        fs::rename(root / from, root / to);
    }
};

/// A folder on another file system than the scratch folders, if there is one.
struct SecondDrive {
    explicit SecondDrive(const ScratchFolder& scratch)
        : path("/dev/shm" / scratch.path().filename()) {
        const std::optional<FileStamp> stamp = stampOf(path.parent_path());
        exists = isLinux && stamp && stamp->device != stampOf(scratch.path())->device;
    }
    ~SecondDrive() {
        std::error_code ignored;
        fs::remove_all(path, ignored);
    }

    fs::path path;
    bool exists = false;
};

} // namespace

class KeepingTest : public QObject {
    Q_OBJECT

private slots:
    void aMovedFileKeepsAllAndIsNotAnalysedAgain() {
        TaggedLibrary t;
        const SoundId sound = t.idOf("a.wav");
        t.move("a.wav", "sub/GLASBrk_Shatter_XX_YY.wav");
        fs::copy(t.root / "b.wav", t.root / "copied.wav"); // as between drives
        fs::remove(t.root / "b.wav");
        QCOMPARE(t.scan(), (ScanCounts{.unchanged = 1, .moved = 2}));
        QCOMPARE(t.analysedSinceMark(), 0);
        QCOMPARE(t.idOf("sub/GLASBrk_Shatter_XX_YY.wav"), sound);
        QCOMPARE(fetchDetails(t.library, sound)->analysis.metadata.fields.at("category_id"),
                 "GLASBrk");
        QCOMPARE(t.found({.text = "shatter sub"}), t.tagged("a"));
        QCOMPARE(t.tagged("b"), "copied.wav");
    }

    void swappedRenumberedAndOverwrittenFilesKeepTheirTags() {
        TaggedLibrary t;
        t.move("a.wav", "x.wav");
        t.move("b.wav", "a.wav");
        t.move("x.wav", "b.wav");
        QCOMPARE(t.scan(), (ScanCounts{.unchanged = 1, .moved = 2}));
        QCOMPARE(t.tagged("a") + t.tagged("b"), "b.wava.wav");

        t.move("c.wav", "d.wav");
        t.move("b.wav", "c.wav");
        t.write("b.wav");
        QCOMPARE(t.scan(), (ScanCounts{.added = 1, .unchanged = 1, .moved = 2}));
        QCOMPARE(t.tagged("a") + t.tagged("c"), "c.wavd.wav");

        t.move("c.wav", "d.wav");
        QCOMPARE(t.scan(), (ScanCounts{.unchanged = 2, .moved = 1}));
        QCOMPARE(t.facts(), QStringList({"- tag c", "a.wav tag b", "d.wav tag a"}));
        QCOMPARE(t.analysedSinceMark(), 1);
    }

    void swappedFilesOfOneSizeAndDateAreNoticed() {
        TaggedLibrary t;
        fs::last_write_time(t.root / "a.wav", fs::last_write_time(t.root / "b.wav"));
        t.scan();
        t.move("a.wav", "x.wav");
        t.move("b.wav", "a.wav");
        t.move("x.wav", "b.wav");
        QCOMPARE(t.scan(), (ScanCounts{.unchanged = 1, .moved = 2}));
        QCOMPARE(t.tagged("a") + t.tagged("b"), "b.wava.wav");
    }

    void aRetaggedFileKeepsItsOwnTagsAmongItsCopies() {
        for (const std::string name : {"sub/y.wav", "sub/z.wav"}) {
            TaggedLibrary t;
            fs::copy(t.root / "a.wav", t.root / "y.wav");
            t.scan();
            t.tag("y.wav", "mine");
            writeFile(t.root / name, readFile(t.root / "y.wav") + std::string("JUNK\0\0\0\0", 8));
            fs::remove(t.root / "a.wav");
            fs::remove(t.root / "y.wav");
            t.scan();
            QCOMPARE(t.tagged("mine"), name.c_str());
        }
    }

    void aMergeBringsEmptyCollectionsAndSavedSearches() {
        TestLibrary here;
        TestLibrary there;
        must(applyEdit(there.library, {SetCollection{"Empty"}}));
        must(applyEdit(here.library, {SetSavedSearch{"a", toText({.text = "ours"})}}));
        must(applyEdit(there.library, {SetSavedSearch{"a", toText({.text = "theirs"})}}));
        must(applyEdit(there.library, {SetSavedSearch{"b", toText({.text = "new"})}}));
        mergeLibrary(here.library, there.library, {});
        QCOMPARE(listCollections(here.library), listCollections(there.library));
        const std::vector<SavedSearch> saved = listSavedSearches(here.library);
        QCOMPARE(saved.at(0).query.text + saved.at(1).query.text, "theirsnew");
    }

    void blobsOfAnEarlierAnalysisAreNoDamage() {
        TaggedLibrary t;
        t.library.database().run("UPDATE fingerprint SET bytes = x'00'");
        t.library.database().run("UPDATE duplicate SET key = x'00', group_number = NULL");
        QCOMPARE(t.scan(), ScanCounts{.unchanged = 3});
        QVERIFY(!fetchDetails(t.library, t.idOf("a.wav"))->analysis.fingerprint);
    }

    void aClassThatIsNewToALibraryReachesItsViews() {
        TaggedLibrary t;
        const auto classes = [&t] {
            return t.library.database().integer("SELECT count(*) FROM part_class");
        };
        const auto all = classes();
        t.library.database().run("DELETE FROM profile_class WHERE profile = 'spectrum'");
        QVERIFY(classes() < all);
        must(Library::open(t.library.file()));
        QCOMPARE(classes(), all);
    }

    void aCopyTakesNothingFromItsOriginal() {
        TaggedLibrary t;
        fs::copy(t.root / "a.wav", t.root / "a-copy.wav");
        fs::copy(t.root / "b.wav", t.root / "b-before.wav");
        writeSound(t.root / "b.wav", faded(whiteNoise(0.1, 0.1, 2), -6, -6));
        QCOMPARE(t.scan(), (ScanCounts{.added = 2, .updated = 1, .unchanged = 2}));
        QCOMPARE(t.tagged("a") + t.tagged("b"), "a.wavb.wav");

        fs::copy(t.root, t.scratch / "elsewhere");
        fs::remove_all(t.root);
        t.move("../elsewhere", "sub");
        QCOMPARE(t.scan(), ScanCounts{.moved = 5});
        QCOMPARE(t.tagged("a"), "sub/a.wav");
    }

    void aFileIsFollowedIntoAnotherFolderAndThroughNewMetadata() {
        TaggedLibrary t;
        t.move("a.wav", "../other/a.wav");
        QCOMPARE(t.scan({t.scratch / "other"}), ScanCounts{.moved = 1});
        QCOMPARE(t.tagged("a"), "../other/a.wav");

        writeFile(t.root / "tagged.wav",
                  readFile(t.root / "b.wav") + std::string("JUNK\0\0\0\0", 8));
        fs::remove(t.root / "b.wav");
        QCOMPARE(t.scan(), (ScanCounts{.unchanged = 1, .moved = 1}));
        QCOMPARE(t.tagged("b"), "tagged.wav");
    }

    void aMissingFileIsKeptUntilItIsPurged() {
        TaggedLibrary t;
        t.move("a.wav", "../a.wav");
        fs::remove(t.root / "b.wav");
        QCOMPARE(t.scan(), (ScanCounts{.unchanged = 1, .missing = 2}));
        QCOMPARE(t.found(), "c.wav");
        t.move("../a.wav", "a.wav");
        QCOMPARE(t.scan(), (ScanCounts{.unchanged = 2, .missing = 1}));
        QCOMPARE(t.tagged("a"), "a.wav");
        QCOMPARE(listMissingFiles(t.library), std::vector{t.root / "b.wav"});
        QCOMPARE(purgeMissing(t.library).changed, 1U);
        QCOMPARE(statusOf(t.library), LibraryStatus{.sounds = 2});
        QCOMPARE(must(removeFolder(t.library, t.root)).changed, 2U);
        QCOMPARE(t.found(), "");
        QVERIFY(fs::exists(t.root / "a.wav") && checkIntegrity(t.library).empty());
    }

    void anUnpluggedDriveGoesOfflineAndComesBackUntouched() {
        TaggedLibrary t;
        fs::rename(t.root, t.scratch / "unplugged");
        QCOMPARE(t.scan(), ScanCounts{.offline = 3});
        writeFile(t.root / ".hidden", "on the mount point");
        QCOMPARE(t.scan({}), ScanCounts{.offline = 3});
        QCOMPARE(purgeMissing(t.library).changed, 0U);
        QCOMPARE(statusOf(t.library), (LibraryStatus{.sounds = 3, .offline = 3}));
        QVERIFY(listFolders(t.library).at(0).offline);
        const Results results = t.search({.like = {{t.root / "a.wav"}}});
        QCOMPARE(results.matches, 2U);
        QCOMPARE(fetchRows(t.library, results.hits).at(0)->presence, Presence::Offline);

        fs::copy(t.scratch / "unplugged", t.scratch / "backup");
        QCOMPARE(t.scan({t.scratch / "backup"}), ScanCounts{.added = 3});
        fs::remove_all(t.root);
        fs::rename(t.scratch / "unplugged", t.root);
        QCOMPARE(t.scan(), ScanCounts{.unchanged = 3});
        QCOMPARE(t.found({.tags = {"a"}, .sortKey = SortKey::Path}), "../backup/a.wav a.wav");
        QCOMPARE(statusOf(t.library), LibraryStatus{.sounds = 6});
        QCOMPARE(t.analysedSinceMark(), 3);
    }

    void aDriveInsideAFolderGoesOfflineToo() {
        TaggedLibrary t;
        const SecondDrive drive(t.scratch);
        if (!drive.exists) {
            QSKIP("There is no second file system to stand for a drive");
        }
        t.write(drive.path / "in/x.wav");
        t.write(drive.path / "in/y.wav");
        fs::create_symlink(drive.path, t.root / "drive");
        QCOMPARE(t.scan(), (ScanCounts{.added = 2, .unchanged = 3}));
        fs::remove(drive.path / "in/y.wav");
        QCOMPARE(t.scan(), (ScanCounts{.unchanged = 4, .missing = 1}));
        fs::remove_all(drive.path);
        QCOMPARE(t.scan(), (ScanCounts{.unchanged = 3, .missing = 1, .offline = 1}));
    }

    void whatIsSavedInTheMountPointDoesNotPassForTheDrive() {
        TaggedLibrary t;
        const SecondDrive drive(t.scratch);
        if (!drive.exists) {
            QSKIP("There is no second file system to stand for a drive");
        }
        const auto plugIn = [&] {
            fs::remove_all(t.root);
            fs::create_symlink(drive.path, t.root);
        };
        fs::copy(t.root, drive.path);
        plugIn();
        QCOMPARE(t.scan(), ScanCounts{.unchanged = 3});
        QVERIFY(!listFolders(t.library).at(0).offline);

        fs::remove(t.root);
        writeFile(t.root / "NOT_MOUNTED", "");
        QCOMPARE(t.scan(), ScanCounts{.offline = 3});
        t.write("renders/stray.wav");
        QCOMPARE(t.scan(), (ScanCounts{.added = 1, .offline = 3}));
        QCOMPARE(t.scan(), (ScanCounts{.unchanged = 1, .offline = 3}));
        QCOMPARE(purgeMissing(t.library).changed, 0U);

        plugIn();
        fs::remove(t.root / "c.wav");
        QCOMPARE(t.scan(), (ScanCounts{.unchanged = 2, .missing = 2}));
        QCOMPARE(t.tagged("a"), "a.wav");
    }

    void aFolderIsRelocatedOrFoundUnderItsNewName() {
        TaggedLibrary t;
        fs::copy(t.root, t.scratch / "copied");
        fs::remove_all(t.root);
        t.scan();
        QVERIFY(!relocateFolder(t.library, t.root, t.scratch / "typo"));
        must(relocateFolder(t.library, t.root, t.scratch / "copied"));
        QCOMPARE(t.scan({}), ScanCounts{.unchanged = 3});
        QCOMPARE(t.found({.text = "copied", .tags = {"a"}}), "../copied/a.wav");

        fs::rename(t.scratch / "copied", t.scratch / "renamed");
        QCOMPARE(t.scan({t.scratch / "renamed"}), ScanCounts{.moved = 3});
        QCOMPARE(t.tagged("a"), "../renamed/a.wav");
        QCOMPARE(t.analysedSinceMark(), 0);
        QVERIFY(!relocateFolder(t.library, t.scratch / "copied", t.scratch.path()));
    }

    void annotationsTravelToALibraryWithOtherPaths() {
        TaggedLibrary t;
        const Samples takes = joined({hit(1), silence(1.5), sine(440, 0.5)});
        writeSound(t.root / "takes.wav", takes);
        t.scan();
        const SoundId sound = t.idOf("takes.wav");
        must(applyEdit(t.library,
                       {SetTag{sound, "=1+1, \"so\"; 雷"}, SetRating{sound, 5}, SetFavourite{sound},
                        SetMembership{sound, "Mine"}, SetCollection{"Empty"},
                        SetCorrection{sound, 2, Profile::Melodic, 1}}));
        const fs::path table = writeFile(t.scratch / "mine.csv", t.exported());

        TestLibrary other;
        writeSound(other.root / "renamed.wav", takes);
        other.scan();
        const AnnotationImport done = must(importAnnotations(other.library, table));
        QCOMPARE(done.unknownPaths.size(), 3U);
        const SoundDetails details = *fetchDetails(other.library, other.idOf("renamed.wav"));
        QCOMPARE(details.annotations, annotationsOf(t.library, sound));
        QCOMPARE(details.corrections.at(0).part, 2U);
        QCOMPARE(listCollections(other.library), listCollections(t.library));
        QVERIFY(!must(importAnnotations(other.library, table)).applied.step);

        const std::string path = system::textOf(other.root / "renamed.wav");
        writeFile(table, "path,kind,value,at_s\n" + path + ",attack,long,99\n");
        QVERIFY(must(importAnnotations(other.library, table)).warning.starts_with("line 2"));
        writeFile(table, "Path;Kind;Value\r\n" + path + ";Tag;new\r\n" + path + ";Rating;7\r\n");
        QVERIFY(importAnnotations(other.library, table).failure().reason.find("line 3") !=
                std::string::npos);
        QCOMPARE(other.tagged("new"), "");

        writeFile(table, "path,kind,value\n" + path + ",tag,gr\xFCn\n");
        QVERIFY(done.warning.empty() &&
                !must(importAnnotations(other.library, table)).warning.empty());
        QCOMPARE(other.tagged("grün"), "renamed.wav");
    }
};

const Suite suite = suiteOf<KeepingTest>();

} // namespace keeping_test

#include "KeepingTest.moc"
