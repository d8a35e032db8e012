#include "db/engine/recovery/Recovery.h"
#include "core/base/text/Join.h"
#include "db/engine/SavedSearches.h"
#include "db/engine/exchange/Categories.h"
#include "db/engine/exchange/Merge.h"
#include "db/store/file/Companions.h"
#include "db/store/sounds/Status.h"
#include "tests/db/TestLibrary.h"
#include "tests/support/Suite.h"

#include <QProcess>

#include <random>

namespace recovery_test {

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

/// Zeroes each sector that holds anything, in turn.
void forEachZeroedSector(const std::string& bytes, const fs::path& file,
                         const std::function<void()>& check) {
    const std::string zeros(512, '\0');
    for (std::size_t first = 0; first < bytes.size() && !QTest::currentTestFailed();
         first += zeros.size()) {
        if (bytes.compare(first, zeros.size(), zeros) != 0) {
            writeFile(file, std::string(bytes).replace(first, zeros.size(), zeros));
            check();
            if (QTest::currentTestFailed()) {
                qWarning("sector %zu, in page %zu", first / 512, first / 4096 + 1);
            }
        }
    }
}

/// The kinds of the rows that one of two exports has and the other lacks, as a recovery names them.
std::set<std::string> differingKinds(const std::string& one, const std::string& other) {
    const std::map<QString, std::string> plurals{{"tag", "tags"},
                                                 {"refused-tag", "refused tags"},
                                                 {"collection", "collections"},
                                                 {"rating", "ratings"},
                                                 {"favourite", "favourites"},
                                                 {"metadata", "edits of metadata"},
                                                 {"splitting", "splittings"},
                                                 {"event", "events fixed by hand"}};
    const auto rowsOf = [](const std::string& table) {
        const QStringList rows = QString::fromStdString(table).split('\n');
        std::set<QString> all;
        for (const QString& row : rows) {
            all.insert(row.contains(',') ? row.section(',', 0, -2)
                                         : row); // the audio may be unknown
        }
        return all;
    };
    std::vector<QString> rows;
    std::ranges::set_symmetric_difference(rowsOf(one), rowsOf(other), std::back_inserter(rows));
    std::set<std::string> kinds;
    for (const QString& row : rows) {
        const QString kind = row.section(',', 1, 1).section(':', 0, 0);
        const std::string unlisted = row.startsWith('/') ? "corrections" : "other";
        kinds.insert(plurals.contains(kind) ? plurals.at(kind) : unlisted);
    }
    return kinds;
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
        must(applyEdit(t_.library,
                       {SetTag{sound, "one"}, SetTag{t_.idOf("a.wav"), "two"},
                        SetRefusal{sound, "two"}, SetRating{sound, 5}, SetFavourite{sound},
                        SetMembership{sound, "Mine"}, SetCollection{"Empty"},
                        SetCorrection{sound, 2, Profile::Melodic, 1}, SetTag{sound, "one", true, 2},
                        SetMetadata{sound, "notes", "mine"}, SetFineness{t_.idOf("a.wav"), 1},
                        SetFixedEvent{t_.idOf("a.wav"), {0, 0.1}}}));
        t_.scan();
        QVERIFY(!backUpUserData(t_.library));
        fs::copy(t_.scratch / "library.db-backups", t_.scratch / "stale");
        std::mt19937 random(26);
        for (int step = 0; step < 12; ++step) {
            Edit edit{SetRating{t_.idOf("b.wav"), int(random() % 6)}};
            for (int change = 0; change < 12; ++change) {
                edit.emplace_back(SetTag{random() % 2 == 0 ? sound : t_.idOf("b.wav"),
                                         "tag" + std::to_string(random() % 50), random() % 4 > 0});
            }
            const Applied applied = t_.apply(edit);
            if (step % 5 == 0) {
                t_.undo(applied);
            }
        }
        t_.apply({SetMetadata{sound, "story", std::string(6000, 'x')},
                  SetTag{t_.idOf("a.wav"), "two", false}});
        must(applyEdit(t_.library, {SetSavedSearch{"Doors", toText({.text = "door"})}}));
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
        QStringList tables{"state",
                           "folder",
                           "sound",
                           "analysis",
                           "part",
                           "vector",
                           "profile_class",
                           "descriptor_key",
                           "descriptor_values",
                           "fingerprint",
                           "duplicate",
                           "metadata",
                           "marker",
                           "sqlite_sequence",
                           "split_file",
                           "sound_text",
                           "step",
                           "recording",
                           "change",
                           "aside",
                           "level_track",
                           "alignment",
                           "removed_sound",
                           "removed_folder"};
        for (const FactTable& kind : factTables()) {
            tables << QString::fromUtf8(kind.table);
            QVERIFY(kind.table.empty() ||
                    t_.library.database().integer("SELECT 1 FROM " + std::string(kind.table)));
        }
        for (const std::string& table : t_.library.database().column<std::string>(
                 "SELECT name FROM sqlite_schema WHERE type = 'table'")) {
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
        QVERIFY(2 * wholeExports > pages); // all but the schema's and the user's own
    }

    void whicheverSectorIsZeroedEachFactComesBackOrIsNamedAsLost_data() {
        QTest::addColumn<QString>("library");
        QTest::addColumn<QString>("backups");
        QTest::newRow("a current backup") << "" << "library.db-backups";
        QTest::newRow("an old backup") << "" << "stale";
        QTest::newRow("no backup") << "" << "";
        QTest::newRow("format 2 with its backup") << "2/library.db" << "2/backups";
        QTest::newRow("format 2 alone") << "2/library.db" << "";
    }
    void whicheverSectorIsZeroedEachFactComesBackOrIsNamedAsLost() {
        QFETCH(QString, library);
        QFETCH(QString, backups);
        const fs::path from =
            library.isEmpty() ? t_.scratch.path() : sourcePath("tests/app/released");
        const std::string bytes =
            library.isEmpty() ? wholeBytes_ : readFile(from / library.toStdString());
        if (!backups.isEmpty()) {
            fs::copy(from / backups.toStdString(), backupFolderOf(file_));
        }
        const std::string said = userDataIn(writeFile(file_, bytes));
        const bool isCurrent = !backups.isEmpty() && backups != "stale";
        std::array<int, 2> outcomes{};
        forEachZeroedSector(bytes, file_, [&] {
            const ScratchFolder folder;
            const Result<Recovery> recovery = recoverLibrary(file_, folder / "new.db");
            if (!recovery) {
                QVERIFY(backups.isEmpty() &&
                        recovery.failure().reason.starts_with("nothing can be read"));
                ++outcomes[1];
                return;
            }
            const std::set<std::string> kinds = differingKinds(userDataIn(recovery->library), said);
            ++outcomes.at(kinds.empty() ? 0 : 1);
            // Without its revision, a library cannot tell whether folders came after its backup.
            QVERIFY2(!isCurrent || (kinds.empty() &&
                                    recovery->lost.size() == recovery->lost.count("folders")),
                     text::joinWith(reportOf(*recovery), " ").c_str());
            for (const std::string& kind :
                 recovery->isBackupAlone ? std::set<std::string>() : kinds) {
                QVERIFY2(recovery->lost.contains(kind) || recovery->lost.contains("folders") ||
                             (kind == "other" && recovery->hasLostUserData()),
                         kind.c_str());
            }
            Library rebuilt(recovery->library, Library::Use::Read);
            QVERIFY(checkIntegrity(rebuilt).empty());
        });
        qInfo("%d sectors cost nothing, and %d something that was named", outcomes[0], outcomes[1]);
        QVERIFY(outcomes[0] > 3 * outcomes[1]);
    }

    void aRecoveredLibraryScansAndUndoesAsBefore() {
        copyBackups();
        for (const char* table : {"sound", "change", "step", "part", "folder"}) {
            zeroPage(writeFile(file_, wholeBytes_), firstPageOf(t_.scratch / "copy.db", table));
            QVERIFY(!must(recoverLibrary(file_)).hasLostUserData());
            Library library(file_, Library::Use::Write);
            must(scan(library, {.jobs = 1}));
            QCOMPARE(statusOf(library), LibraryStatus{.sounds = 3});
            QCOMPARE(userDataIn(file_), userData_);
            QCOMPARE(must(undoStep(library)).step.what, "import the UCS list ucs.csv");
        }
    }

    void damageInTheHeaderIsNoReasonToRefuse() {
        copyBackups();
        for (const std::size_t field : {0, 16, 60, 68}) {
            writeFile(file_, std::string(wholeBytes_).replace(field, 4, "junk"));
            QVERIFY(!must(recoverLibrary(file_)).damaged.empty());
            QCOMPARE(userDataIn(file_), userData_);
        }
    }

    void nothingDamagedReplacesABackup_data() {
        QTest::addColumn<QString>("damage");
        QTest::newRow("a row is gone") << "DELETE FROM change WHERE kind = 'favourite'";
        QTest::newRow("a value is wrong") << "UPDATE change SET value = '1' WHERE kind = 'rating'";
    }
    void nothingDamagedReplacesABackup() {
        QFETCH(QString, damage);
        copyBackups();
        const auto before = contentsOf(backupFolderOf(file_));
        {
            Library library(file_, Library::Use::Write);
            library.database().execute(damage.toStdString());
            must(applyEdit(library, {SetCollection{"Later"}}));
            QVERIFY(backUpUserData(library).value().reason.find("is damaged") != std::string::npos);
        }
        QVERIFY(contentsOf(backupFolderOf(file_)) == before);
        QVERIFY(!must(recoverLibrary(file_)).hasLostUserData());
        QCOMPARE(differingKinds(userDataIn(file_), userData_),
                 std::set<std::string>{"collections"});
    }

    void anOlderCopyPutInItsPlaceSparesTheBackups() {
        {
            Library library(file_, Library::Use::Write);
            must(applyEdit(library, {SetCollection{"Newer"}}));
            QVERIFY(!backUpUserData(library));
        }
        {
            Library older(writeFile(file_, wholeBytes_), Library::Use::Write);
            must(applyEdit(older, {SetCollection{"Other"}}));
            QVERIFY(!backUpUserData(older));
        }
        QVERIFY(must(recoverLibrary(file_)).backup);
        QVERIFY(userDataIn(file_).find("Newer,,\n,collection,Other") != std::string::npos);
    }

    void aLibraryAndAllBesideItArePrivateUntilTheUserOpensIt() {
        REQUIRE_LINUX("permissions");
        const fs::path file = *own_ / "new" / "library.db";
        const auto othersRights = [&] {
            std::set<fs::perms> rights;
            for (const fs::directory_entry& entry :
                 fs::recursive_directory_iterator(file.parent_path())) {
                rights.insert(entry.status().permissions() &
                              (fs::perms::group_read | fs::perms::others_read));
            }
            return rights;
        };
        int edits = 0;
        const auto edit = [&] {
            Library library(file, Library::Use::Create);
            must(applyEdit(library, {SetCollection{std::to_string(++edits)}}));
            return backUpUserData(library) ? std::set<fs::perms>() : othersRights();
        };
        QCOMPARE(edit(), std::set{fs::perms::none});
        fs::permissions(file, fs::perms::group_read, fs::perm_options::add);
        QCOMPARE(edit(), std::set{fs::perms::group_read});
        zeroPage(file, 5);
        must(recoverLibrary(file));
        QCOMPARE(othersRights(), std::set{fs::perms::group_read});
        fs::permissions(file, fs::perms::group_read, fs::perm_options::remove);
        QCOMPARE(edit(), std::set{fs::perms::none});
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
        const std::size_t history = firstPageOf(file_, "change");
        zeroPage(file_, firstPageOf(file_, "rating"));
        zeroPage(file_, history);
        const std::string damaged = readFile(file_);
        const Recovery recovery = must(recoverLibrary(file_));
        QVERIFY(recovery.hasLostUserData());
        QVERIFY(reportOf(recovery).at(1).ends_with("are lost: ratings, steps of the history."));
        QVERIFY(readFile(recovery.damaged) == damaged);
        QVERIFY(userDataIn(file_).find(",tag,one") != std::string::npos);
        QVERIFY(!recoverLibrary(file_, recovery.damaged)); // never over a file
    }

    void anEmptiedOrShortenedLibraryComesBackFromItsBackup() {
        QVERIFY(!recoverLibrary(writeFile(file_, "")));
        copyBackups();
        for (const std::size_t kept : {std::size_t{0}, wholeBytes_.size() / 4}) {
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

        {
            Library library(file_, Library::Use::Write);
            must(applyEdit(library, {RenameTag{"one"}}));
        }
        const std::string after = userDataIn(file_);
        QVERIFY(!must(recoverLibrary(file_)).backup);
        QCOMPARE(userDataIn(file_), after);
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

    void backupsAreKeptByDayAndThenByWeek() {
        Library library(file_, Library::Use::Write);
        constexpr int days = 120;
        for (int day = 1; day <= days; ++day) {
            must(applyEdit(library, {SetCollection{"day" + std::to_string(day) + "!"}}));
            QVERIFY(!backUpUserData(library));
            const fs::path today = listBackups(file_).front().file;
            const QString date = QDate(2001, 1, 1).addDays(day).toString(Qt::ISODate);
            fs::rename(today, today.parent_path() /
                                  today.filename().string().replace(0, 10, date.toStdString()));
        }
        const std::vector<Backup> backups = listBackups(file_);
        QCOMPARE(backups.size(), keptBackupDays + keptBackupWeeks);
        QVERIFY(userDataIn(backups.front().file).find("day120!") != std::string::npos);
        QVERIFY(userDataIn(backups[keptBackupDays - 1].file).find("day114!") != std::string::npos);
        QVERIFY(userDataIn(backups.back().file).find("day40!") == std::string::npos);
    }
};

const Suite suite = suiteOf<RecoveryTest, QCoreApplication>();

} // namespace recovery_test

#include "RecoveryTest.moc"
