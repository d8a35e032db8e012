#include "db/exchange/Recovery.h"
#include "db/exchange/Merge.h"
#include "db/library/Categories.h"
#include "db/library/Status.h"
#include "db/search/SavedSearches.h"
#include "tests/db/TestLibrary.h"

#include <QProcess>

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::morphology;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

/// Every kind of user data, as text.
std::string userDataIn(const fs::path& file) {
    Library library(file, Library::Use::Read);
    std::ostringstream text;
    exportAnnotations(library, text);
    for (const SavedSearch& search : listSavedSearches(library)) {
        text << search.name << toText(search.query) << '\n';
    }
    text << library.database().integer("SELECT count(*) FROM category").value() << ' '
         << listFolders(library).size();
    return text.str();
}

std::size_t firstPageOf(const fs::path& file, const std::string& table) {
    return *Library(file, Library::Use::Read)
                .database()
                .integer<std::size_t>("SELECT rootpage FROM sqlite_schema WHERE name = ?", table);
}

} // namespace

class RecoveryTest : public QObject {
    Q_OBJECT

    TestLibrary t_;
    std::string wholeBytes_;
    std::string userData_;
    std::unique_ptr<ScratchFolder> own_;
    fs::path file_;

    void copyBackups() const {
        fs::copy(t_.scratch / "library.db-backups", file_.string() + "-backups");
    }

private slots:
    void initTestCase() {
        t_.write("a.wav");
        t_.write("b.wav");
        writeSound(t_.root / "takes.wav", joined({hit(1), silence(1.5), sine(440, 0.5)}));
        t_.scan();
        const SoundId sound = t_.idOf("takes.wav");
        must(applyEdit(
            t_.library,
            {SetTag{sound, "one"}, SetTag{t_.idOf("a.wav"), "two"}, SetRefusal{sound, "two"},
             SetRating{sound, 5}, SetFavourite{sound}, SetMembership{sound, "Mine"},
             SetCollection{"Empty"}, SetCorrection{sound, 2, Profile::Melodic, 1},
             SetTag{sound, "one", true, {2}}, SetMetadata{sound, "notes", "mine"},
             SetFineness{t_.idOf("a.wav"), 1}, SetFixedEvent{t_.idOf("a.wav"), {0, 0.1}}}));
        t_.scan();
        saveSearch(t_.library, "Doors", {.text = "door"});
        must(importCategories(
            t_.library,
            writeFile(t_.scratch / "ucs.csv", "CatID,Category,SubCategory\nAIRHiss,AIR,HISS\n")));
        QVERIFY(!backUpUserData(t_.library));
        t_.library.database().execute("PRAGMA wal_checkpoint(TRUNCATE)");
        t_.library.database().run("VACUUM INTO ?", (t_.scratch / "copy.db").string());
        wholeBytes_ = readFile(t_.scratch / "copy.db");
        userData_ = userDataIn(t_.scratch / "copy.db");
    }

    void init() {
        own_ = std::make_unique<ScratchFolder>();
        file_ = writeFile(*own_ / "library.db", wholeBytes_);
    }

    /// A new table must be put on one side or the other.
    void everyTableIsTheUsersOrCanBeComputed() {
        QStringList tables{
            "state",     "folder",        "sound",          "analysis",          "part",
            "vector",    "profile_class", "descriptor_key", "descriptor_values", "fingerprint",
            "duplicate", "metadata",      "marker",         "sqlite_sequence",   "split_file"};
        const auto add = [&](const auto& kind) {
            tables << QString::fromUtf8(kind.table);
            QVERIFY(t_.library.database().integer("SELECT 1 FROM " + std::string(kind.table)));
        };
        std::ranges::for_each(factKinds(), add);
        std::ranges::for_each(namedKinds(), add);
        for (const std::string& table : t_.library.database().column<std::string>(
                 "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB "
                 "'sound_text*'")) {
            QVERIFY2(tables.contains(table.c_str()), table.c_str());
        }
    }

    void whicheverPageIsLostAnExportIsWholeOrSaysSo() {
        const std::string whole = t_.exported();
        std::size_t wholeExports = 0;
        const std::size_t pages = wholeBytes_.size() / 4096;
        for (std::size_t page = 2; page <= pages; ++page) {
            zeroPage(writeFile(file_, wholeBytes_), page);
            Result<Library> library = Library::open(file_, Library::Use::Salvage);
            std::ostringstream table;
            if (library && exportAnnotations(*library, table).losses.empty()) {
                const auto rowsOf = [](const std::string& text) {
                    return std::ranges::count(text, '\n');
                };
                QCOMPARE(rowsOf(table.str()), rowsOf(whole));
                ++wholeExports;
            }
        }
        QVERIFY(wholeExports + 16 >= pages); // all but the schema's and the user's own
    }

    void whicheverPageIsLostTheBackupCompletesTheRecovery() {
        copyBackups();
        for (std::size_t page = 1; page <= wholeBytes_.size() / 4096; ++page) {
            zeroPage(writeFile(file_, wholeBytes_), page);
            const std::string damaged = readFile(file_);
            const fs::path output = *own_ / (std::to_string(page) + ".db");
            QVERIFY(!must(recoverLibrary(file_, output)).hasLostUserData());
            QVERIFY(readFile(file_) == damaged);
            Library library(output, Library::Use::Write);
            QVERIFY(checkIntegrity(library).empty());
            must(scan(library, {.jobs = 1}));
            QCOMPARE(statusOf(library), LibraryStatus{.sounds = 3});
            QCOMPARE(userDataIn(output), userData_);
        }
    }

    void aMergeOfLostDescriptorsKeepsTheRestAndHasThemMadeAgain() {
        zeroPage(file_, firstPageOf(file_, "descriptor_values"));
        TestLibrary here;
        Library damaged(file_, Library::Use::Salvage);
        const Losses losses = mergeLibrary(here.library, damaged, {}).losses;
        QVERIFY(losses.ofUserData.empty() &&
                losses.ofAnalyses == std::set<std::string>{"descriptors"});
        QCOMPARE(userDataIn(here.library.file()), userData_);
        QCOMPARE(here.search({.tags = {"one"}}).matches, 1U);
        QCOMPARE(here.scan({}).updated, 3U);
    }

    void readingGoesOnBeyondALostPage() {
        {
            Library library(file_, Library::Use::Write);
            library.database().execute(
                "WITH RECURSIVE n(i) AS (SELECT 10 UNION ALL SELECT i + 1 FROM n WHERE i < 5009)"
                " INSERT INTO sound (id, folder_id, path, sort_key, size, inode, other_drive,"
                " analysis_version, revision) SELECT i, 1, i, '', 0, 0, 0, 0, 0 FROM n;"
                "INSERT INTO refusal SELECT id, 'k', 'middle' || id FROM sound WHERE id >= 10");
        }
        zeroPage(file_, readFile(file_).rfind("middle2500") / 4096 + 1);
        Library library(file_, Library::Use::Salvage);
        std::ostringstream table;
        const AnnotationExport done = exportAnnotations(library, table);
        QVERIFY(done.losses.ofUserData.contains("refused tags"));
        QVERIFY(done.rows > 4700 && done.rows < 5000);
        QVERIFY(table.str().find("middle5009") != std::string::npos);
    }

    void aRecoveryInPlaceKeepsTheDamagedFileAndSaysWhatIsLost() {
        zeroPage(file_, firstPageOf(file_, "rating"));
        const std::string damaged = readFile(file_);
        const Recovery recovery = must(recoverLibrary(file_));
        QVERIFY(recovery.hasLostUserData());
        QVERIFY(reportOf(recovery).at(1).ends_with("is lost: ratings."));
        QVERIFY(readFile(recovery.damaged) == damaged);
        QVERIFY(userDataIn(file_).find(",tag,one") != std::string::npos);
        QVERIFY(!recoverLibrary(file_, recovery.damaged)); // never over a file
    }

    void anEmptiedOrShortenedLibraryComesBackFromItsBackup() {
        QVERIFY(!recoverLibrary(writeFile(file_, "")));
        copyBackups();
        for (const std::size_t kept : {std::size_t{0}, wholeBytes_.size() / 2}) {
            writeFile(file_, wholeBytes_.substr(0, kept));
            QVERIFY(must(recoverLibrary(file_)).backup);
            QCOMPARE(userDataIn(file_), userData_);
        }
    }

    void aNewLibraryAtThePathSparesTheBackupsAndCanTakeThemIn() {
        copyBackups();
        fs::remove(file_);
        {
            Library fresh(file_, Library::Use::Create);
            must(scan(fresh, {.folders = {t_.root}}));
            QVERIFY(!backUpUserData(fresh));
        }
        QVERIFY(must(recoverLibrary(file_)).damaged.empty());
        QCOMPARE(userDataIn(file_), userData_);
    }

    void aLibraryInUseIsNotReplaced() {
        Library open(file_, Library::Use::Write);
        QCOMPARE(statusOf(open).sounds, 3U);
        REQUIRE_LINUX("dd");
        QVERIFY(QProcess::execute(
                    "dd", {"if=/dev/zero", "bs=4096", "count=1", "conv=notrunc", "status=none",
                           "seek=" + QString::number(firstPageOf(file_, "rating") - 1),
                           "of=" + QString(file_.string().c_str())}) == 0);
        QVERIFY(recoverLibrary(file_).failure().reason.find("open in another") !=
                std::string::npos);
    }

    void backupsRotateByDay() {
        Library library(file_, Library::Use::Write);
        for (int day = 1; day <= 8; ++day) {
            for (const char* name : {"first", "second"}) {
                must(applyEdit(library, {SetCollection{name + std::to_string(day)}}));
                QVERIFY(!backUpUserData(library));
            }
            const fs::path today = listBackups(file_).front().file;
            fs::rename(today, today.parent_path() / today.filename().string().replace(
                                                        0, 10, "2001-01-0" + std::to_string(day)));
        }
        const std::vector<Backup> backups = listBackups(file_);
        QCOMPARE(backups.size(), keptBackupDays);
        QVERIFY(userDataIn(backups.front().file).find("second8") != std::string::npos);
        QVERIFY(userDataIn(backups.back().file).find("second4") != std::string::npos);
    }
};

QTEST_GUILESS_MAIN(RecoveryTest)
#include "RecoveryTest.moc"
