#include "db/engine/SavedSearches.h"
#include "db/engine/exchange/Categories.h"
#include "db/store/facts/CategoryTable.h"
#include "db/store/facts/HistoryTables.h"
#include "db/store/facts/RemovalTables.h"
#include "tests/db/TestLibrary.h"
#include "tests/support/Suite.h"

namespace history_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::morphology;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

struct ThreeSounds : TestLibrary {
    ThreeSounds() {
        for (const char* name : {"a.wav", "b.wav", "sub/c.wav"}) {
            write(name);
        }
        scan();
        a = idOf("a.wav");
        b = idOf("b.wav");
    }

    /// All that a user can see of the library.
    std::string state() {
        std::string text = exported() + found().toStdString();
        const LibraryStatus status = statusOf(library);
        text += ' ' + std::to_string(status.missing) + ' ' + std::to_string(status.offline) + ' ' +
                std::to_string(readCategories(library.database()).size());
        for (const Folder& folder : listFolders(library)) {
            text += system::textOf(folder.path);
        }
        for (const SavedSearch& search : listSavedSearches(library)) {
            text += search.name + toText(search.query);
        }
        return text;
    }

    SoundId a{};
    SoundId b{};
};

} // namespace

class HistoryTest : public QObject {
    Q_OBJECT

private slots:
    void everyKindOfStepIsUndoneAndRedoneInTurn() {
        ThreeSounds t;
        const auto [a, b] = std::pair(t.a, t.b);
        std::vector<std::function<void()>> steps;
        for (const Edit& edit : std::vector<Edit>{
                 {SetTag{a, "A"}, SetTag{b, "b"}, SetTag{t.idOf("sub/c.wav"), "c"}},
                 {SetTag{a, " Épée "}, SetTag{a, "E\u0301PE\u0301E"}, SetTag{a, "c#"},
                  SetTag{a, "a", false}},
                 {SetRating{a, 4}, SetFavourite{a}, SetRating{a, 2}},
                 {SetMembership{a, "Mine"}, SetMembership{b, "MINE"}, SetCollection{"Empty"}},
                 {RenameCollection{"mine", "Ours"}, SetCorrection{a, 0, Profile::Melodic, 3}},
                 {RenameCollection{"ours", "OURS"}},
                 {SetCollection{"ours", false}, SetCorrection{a, 0, Profile::Melodic, {}}},
                 {SetMetadata{a, "FX Name", "x"}, SetMetadata{a, "fxname", ""},
                  SetMetadata{a, "y", "z"}},
                 {RevertMetadata{a}, SetRefusal{b, "c#"}, SetTag{a, "other"}},
                 {RenameTag{"c#", "C#"}},
                 {RenameTag{"other", "c#"}, RenameTag{"C#", "c#"}, RenameTag{"b"}},
                 {SetSavedSearch{"Doors", toText({.text = "door"})}},
                 {SetSavedSearch{"Doors"}},
             }) {
            steps.emplace_back([&t, edit] { t.apply(edit); });
        }
        steps.emplace_back([&t] {
            must(importCategories(t.library,
                                  writeFile(t.scratch / "ucs.csv",
                                            "CatID,Category,SubCategory\nAIRHiss,AIR,HISS\n")));
        });
        steps.emplace_back([&t] { purgeMissing(t.library); });
        steps.emplace_back([&t] {
            fs::copy(t.root, t.scratch / "moved", fs::copy_options::recursive);
            must(relocateFolder(t.library, t.root, t.scratch / "moved"));
        });
        steps.emplace_back([&t] { must(removeFolder(t.library, t.scratch / "moved")); });

        fs::remove(t.root / "sub/c.wav");
        t.scan();
        QVERIFY(listSteps(t.library).empty() && !undoStep(t.library));
        std::vector<std::string> states{t.state()};
        for (const auto& step : steps) {
            step();
            QVERIFY(t.state() != states.back());
            states.push_back(t.state());
        }
        QCOMPARE(listSteps(t.library).size(), steps.size());
        for (std::size_t left = steps.size(); left > 0; --left) {
            Library restarted(t.library.file(), Library::Use::Write);
            must(undoStep(restarted));
            QCOMPARE(t.state(), states[left - 1]);
        }
        QVERIFY(!undoStep(t.library));
        for (std::size_t done = 1; done <= steps.size(); ++done) {
            must(redoStep(t.library));
            QCOMPARE(t.state(), states[done]);
        }
        QVERIFY(!redoStep(t.library) && checkIntegrity(t.library).empty());

        t.scan({t.scratch / "moved"});
        const SoundId back = findSound(t.library, t.scratch / "moved/a.wav").value();
        QCOMPARE(annotationsOf(t.library, back), (Annotations{{"c#", "Épée"}, {}, 2, true}));
        QCOMPARE(listCollections(t.library), (std::vector<NameCount>{{"Empty", 0}}));
        QCOMPARE(t.found({.text = "epee"}), "../moved/a.wav");
    }

    void anEditThatFailsOrChangesNothingIsNoStep() {
        ThreeSounds t;
        t.apply({SetFavourite{t.a}});
        QVERIFY(!t.apply({SetFavourite{t.a}, SetTag{SoundId{99}, "x"}}).step);
        QVERIFY(!applyEdit(t.library, {SetTag{t.a, "half"}, SetTag{t.a, " "}}));
        QCOMPARE(t.facts(), QStringList{"a.wav favourite yes"});
        const std::vector<Step> steps = listSteps(t.library);
        QCOMPARE(steps.size(), 1U);
        QCOMPARE(steps[0].what, "add to the favourites: a.wav");
        QVERIFY(steps[0].origin.ends_with(", command line"));
    }

    void anUndoLeavesWhatOthersHaveSaidSince() {
        ThreeSounds t;
        const Applied mine = t.apply({SetRating{t.a, 2}, SetRating{t.b, 2}, SetTag{t.a, "Wood"},
                                      SetTag{t.a, "both"}, SetMembership{t.a, "Cue"}});
        Library other(t.library.file(), Library::Use::Write);
        const Applied theirs =
            must(applyEdit(other, {SetRating{t.a, 5}, SetTag{t.b, "wood"}, SetTag{t.a, "both"},
                                   SetMembership{t.b, "cue"}}));
        t.undo(mine);
        QCOMPARE(t.facts(), QStringList({"a.wav rating 5", "a.wav tag both", "b.wav collection Cue",
                                         "b.wav tag Wood"}));
        QVERIFY(undoStep(t.library, mine.step).failure().reason.ends_with("is undone already"));
        t.undo(theirs);
        QCOMPARE(t.facts(), QStringList()); // not the 2 stars that it had replaced
    }

    void theHistoryOfASoundShowsWhatWasReplaced() {
        ThreeSounds t;
        t.apply({SetRating{t.a, 2}});
        const Applied last = t.apply({SetRating{t.a, 5}, SetRating{t.b, 5}});
        t.undo(t.apply({SetRating{t.a, 0}}));
        QStringList lines;
        for (const PastChange& change : changesOfSound(t.library, t.a)) {
            lines << QString::fromStdString(wordsFor(change.said.fact, change.said.isRemoval) +
                                            ", " +
                                            std::string(pastStateNames[std::size_t(change.state)]));
        }
        QCOMPARE(lines,
                 QStringList({"no rating, undone", "rating 5, holds", "rating 2, replaced"}));
        QCOMPARE(must(changesOfStep(t.library, *last.step)).size(), 2U);
        QCOMPARE(must(changesOfStep(t.library, *last.step, 1)).size(), 1U);
    }

    void aRemovedFolderComesBackWithoutItsDriveOrAScan() {
        ThreeSounds t;
        t.tag("a.wav", "mine");
        fs::rename(t.root, t.scratch / "unplugged");
        t.scan();
        const std::string before = t.state();
        const Applied removal = must(removeFolder(t.library, t.root));
        QCOMPARE(statusOf(t.library), LibraryStatus());
        QVERIFY(listTags(t.library).empty());
        QVERIFY(!t.library.database().integer(
            "SELECT 1 FROM sound_file UNION SELECT 1 FROM part_class"));
        QCOMPARE(t.scan({}), ScanCounts());
        t.undo(removal);
        QCOMPARE(t.state(), before);
    }

    void aRemovalIsUndoneAfterAFolderInsideOrAroundItWasAdded_data() {
        QTest::addColumn<QString>("added");
        for (const char* folder : {"sounds", "sounds/sub", "."}) {
            QTest::newRow(folder) << folder;
        }
    }
    void aRemovalIsUndoneAfterAFolderInsideOrAroundItWasAdded() {
        QFETCH(QString, added);
        ThreeSounds t;
        t.tag("a.wav", "a");
        t.tag("sub/c.wav", "c");
        const Applied removal = must(removeFolder(t.library, t.root));
        t.mark();
        QCOMPARE(t.scan({t.scratch / added.toStdString()}),
                 ScanCounts{.added = added.contains("sub") ? 1U : 3U});
        QCOMPARE(t.tagged("c"), "sub/c.wav");
        t.undo(removal);
        QCOMPARE(listFolders(t.library).size(), 1U);
        QCOMPARE(t.scan({}), ScanCounts{.unchanged = 3});
        QCOMPARE(t.facts(), QStringList({"a.wav tag a", "c.wav tag c"}));
        QCOMPARE(t.analysedSinceMark(), 0);
    }

    void longAfterARemovalItsAnalysesGoAndItsFactsStay() {
        ThreeSounds t;
        t.tag("a.wav", "mine");
        const Applied removal = must(removeFolder(t.library, t.root));
        Database& database = t.library.database();
        const auto rowsAfterDays = [&](std::chrono::days age) {
            Step step = readStep(database, *removal.step).value();
            step.timeUs = nowUs() - std::chrono::microseconds(age).count();
            database.run("DELETE FROM step WHERE id = ?", step.id);
            writeStep(database, step);
            t.scan({});
            return database.integer("SELECT count(*) FROM sound");
        };
        QCOMPARE(rowsAfterDays(std::chrono::days(89)), 3);
        QCOMPARE(rowsAfterDays(std::chrono::days(400)), 1);
        t.undo(removal);
        QCOMPARE(t.scan({}), (ScanCounts{.added = 2, .unchanged = 1}));
        QCOMPARE(t.tagged("mine"), "a.wav");
    }
};

const Suite suite = suiteOf<HistoryTest, QCoreApplication>();

} // namespace history_test

#include "HistoryTest.moc"
