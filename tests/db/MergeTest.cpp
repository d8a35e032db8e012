#include "db/engine/exchange/Merge.h"
#include "db/engine/SavedSearches.h"
#include "db/engine/recovery/Backups.h"
#include "tests/db/TestLibrary.h"
#include "tests/support/Suite.h"

namespace merge_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

/// Two people who have scanned one folder, each by themselves.
struct Colleagues {
    Colleagues() {
        writeSound(ann.root / "a.wav", takeNumber(1));
        writeSound(ann.root / "t.wav", takesNumbered({2, 3, 4}));
        bob.root = ann.root;
        ann.scan();
        bob.scan();
    }

    static Merged take(TestLibrary& into, TestLibrary& from) {
        return mergeLibrary(into.library, from.library, {});
    }

    QStringList agreed() {
        take(ann, bob);
        take(bob, ann);
        return ann.exported() == bob.exported() ? ann.facts() : QStringList{"they differ"};
    }

    TestLibrary ann;
    TestLibrary bob;
};

QStringList linesOf(const Merged& merged) {
    QStringList lines;
    for (const Conflict& conflict : merged.conflicts) {
        lines << QString::fromStdString(wordsFor(conflict)).section('/', -1);
    }
    return lines;
}

} // namespace

class MergeTest : public QObject {
    Q_OBJECT

private slots:
    void aRenamedLabelStandsAndFallsWithTheOriginal() {
        Colleagues c;
        c.ann.apply({SetTag{c.ann.idOf("a.wav"), "dog"}});
        const Applied mistake = c.ann.apply({SetTag{c.ann.idOf("t.wav"), "dog", true, 1}});
        c.ann.apply({SetTag{c.ann.idOf("t.wav"), "dog", true, 2},
                     SetSavedSearch{"Dogs", toText({.tags = {"Dog"}})}});
        c.agreed();
        c.ann.apply({RenameTag{"dog", "hound"}});
        c.bob.apply({SetTag{c.bob.idOf("a.wav"), "dog", false}});
        c.bob.apply({RenameTag{"dog", "hound"}});
        c.ann.apply({RenameTag{"hound", "pup"}});
        c.ann.undo(mistake);
        QCOMPARE(c.agreed(), QStringList{"t.wav#2 tag pup"});
        QVERIFY(listSavedSearches(c.bob.library).at(0).query.tags ==
                std::vector<std::string>{"pup"});
        c.bob.apply({SetTag{c.bob.idOf("t.wav"), "dog", true, 2}});
        c.bob.apply({SetTag{c.bob.idOf("t.wav"), "dog", false, 2}});
        QCOMPARE(c.agreed(), QStringList{"t.wav#2 tag pup"});
    }

    void aCopyThatWasTrimmedBeforeTheFirstMergeGetsTheFacts() {
        TestLibrary ann;
        TestLibrary bob;
        writeSound(ann.root / "t.wav", takesNumbered({2, 3, 4}));
        writeSound(bob.root / "mine/t.wav", takesNumbered({3, 4}, 0.3));
        ann.scan();
        bob.scan();
        ann.apply({SetTag{ann.idOf("t.wav"), "last", true, 3}});
        fs::remove_all(ann.root);
        Colleagues::take(bob, ann);
        QCOMPARE(bob.facts(), QStringList{"t.wav#2 tag last"});
    }

    void removingTheFolderOfAnotherMachineStaysLocal() {
        TestLibrary ann;
        TestLibrary bob;
        bob.write("b.wav");
        bob.scan();
        bob.tag("b.wav", "his");
        Colleagues::take(ann, bob);
        fs::rename(bob.root, bob.scratch / "away");
        must(removeFolder(ann.library, bob.root));
        fs::rename(bob.scratch / "away", bob.root);
        Colleagues::take(bob, ann);
        Colleagues::take(ann, bob);
        QCOMPARE(bob.tagged("his"), "b.wav");
        QCOMPARE(ann.found(), "");
    }

    void theLaterValueWinsAndTheOtherIsReportedOnce() {
        Colleagues c;
        c.ann.apply({SetRating{c.ann.idOf("a.wav"), 2}, SetTag{c.ann.idOf("a.wav"), "Door"}});
        c.bob.apply({SetRating{c.bob.idOf("a.wav"), 5},
                     SetMetadata{c.bob.idOf("a.wav"), "notes", "his"},
                     SetTag{c.bob.idOf("t.wav"), "DOOR", true, 2}});
        c.ann.apply({SetMetadata{c.ann.idOf("a.wav"), "notes", "hers"}});
        QCOMPARE(
            linesOf(Colleagues::take(c.ann, c.bob)),
            QStringList({"a.wav: rating 2 lost to the later rating 5",
                         "a.wav: metadata:notes 'his' lost to the later metadata:notes 'hers'"}));
        const Merged again = Colleagues::take(c.ann, c.bob);
        QVERIFY(again.conflicts.empty() && !again.applied.step);
        QCOMPARE(c.agreed(), QStringList({"a.wav metadata:notes hers", "a.wav rating 5",
                                          "a.wav tag DOOR", "t.wav#2 tag DOOR"}));
        QCOMPARE(changesOfSound(c.bob.library, c.bob.idOf("a.wav")).size(), 5U);
    }

    void removalsStayRemoved() {
        Colleagues c;
        const SoundId sound = c.ann.idOf("a.wav");
        c.ann.apply({SetTag{sound, "x"}, SetTag{sound, "y"}, SetMembership{sound, "Cue"},
                     SetRating{sound, 3}, SetSavedSearch{"s", "text=a"}});
        const Applied undone = c.ann.apply({SetFavourite{sound}});
        c.agreed();
        c.bob.apply({RenameTag{"x"}, RenameTag{"y", "z"}, SetCollection{"Cue", false},
                     SetSavedSearch{"s"}});
        c.ann.apply({SetRating{sound, 0}, SetMembership{c.ann.idOf("t.wav"), "Cue"}});
        c.ann.undo(undone);
        for (int round = 0; round < 2; ++round) {
            QCOMPARE(c.agreed(), QStringList({"a.wav tag z", "t.wav collection Cue"}));
        }
        QVERIFY(!c.ann.library.database().integer("SELECT 1 FROM saved_search"));
    }

    void aPurgeAndARemovedFolderStayUntilTheUserAddsThemAgain() {
        Colleagues c;
        c.ann.tag("a.wav", "gone");
        c.ann.tag("t.wav", "kept");
        c.agreed();
        fs::remove(c.ann.root / "a.wav");
        c.ann.scan();
        c.bob.scan();
        purgeMissing(c.ann.library);
        QCOMPARE(c.agreed(), QStringList{"t.wav tag kept"});
        QCOMPARE(statusOf(c.bob.library), LibraryStatus{.sounds = 1});

        must(removeFolder(c.ann.library, c.ann.root));
        Colleagues::take(c.ann, c.bob);
        QCOMPARE(Colleagues::take(c.bob, c.ann).removedFolders,
                 std::vector{system::textOf(c.ann.root)});
        TestLibrary fresh;
        Colleagues::take(fresh, c.bob);
        for (TestLibrary* each : {&c.ann, &c.bob, &fresh}) {
            QVERIFY(listFolders(each->library).empty() &&
                    statusOf(each->library) == LibraryStatus());
        }

        c.bob.scan();
        QCOMPARE(c.agreed(), QStringList{"t.wav tag kept"});
        QCOMPARE(statusOf(c.ann.library), LibraryStatus{.sounds = 1});
    }

    void undoingAMergeTakesNothingFromTheOtherLibrary() {
        Colleagues c;
        c.bob.tag("a.wav", "his");
        writeSound(c.bob.scratch / "own/b.wav", takeNumber(9));
        c.bob.scan({c.bob.scratch / "own"});
        const Merged merged = Colleagues::take(c.ann, c.bob);
        c.ann.tag("t.wav", "hers");
        c.ann.undo(merged.applied);
        QCOMPARE(c.ann.facts(), QStringList{"t.wav tag hers"});
        QCOMPARE(statusOf(c.ann.library), LibraryStatus{.sounds = 2});
        Colleagues::take(c.bob, c.ann);
        QCOMPARE(c.bob.facts(), QStringList({"a.wav tag his", "t.wav tag hers"}));
        QCOMPARE(c.agreed(), QStringList({"a.wav tag his", "t.wav tag hers"}));
        QCOMPARE(statusOf(c.ann.library), LibraryStatus{.sounds = 3});
    }

    void aBackupFromAnotherMachineGoesByAudioAndAddsNoTwins() {
        TestLibrary ann;
        TestLibrary bob;
        writeSound(ann.root / "takes.wav", takesNumbered({1, 2, 3}));
        writeSound(bob.root / "sorted/renamed.wav", takesNumbered({1, 2, 3}));
        ann.scan();
        bob.scan();
        const SoundId his = bob.idOf("sorted/renamed.wav");
        bob.apply({SetTag{his, "best", true, 3}, SetRating{his, 1}});
        writeSound(bob.root / "sorted/renamed.wav", takesNumbered({2, 3}, 0.2));
        bob.scan();
        bob.apply({SetRating{his, 4, 1}});
        const auto send = [](TestLibrary& from, TestLibrary& to) {
            const fs::path file = to.scratch / "sent.backup";
            QVERIFY(!saveBackupAs(from.library, file));
            fs::rename(from.root, from.scratch / "far");
            Library sent(file, Library::Use::Salvage);
            mergeLibrary(to.library, sent, {});
            fs::rename(from.scratch / "far", from.root);
        };
        send(bob, ann);
        QCOMPARE(ann.facts(), QStringList({"takes.wav rating 1", "takes.wav#2 rating 4",
                                           "takes.wav#3 tag best"}));
        QCOMPARE(statusOf(ann.library), LibraryStatus{.sounds = 1});
        QCOMPARE(listFolders(ann.library).size(), 1U);

        ann.apply({RenameTag{"best"}, SetFavourite{ann.idOf("takes.wav"), true, 3}});
        send(ann, bob);
        QCOMPARE(bob.facts(), QStringList({"renamed.wav rating 1", "renamed.wav#1 rating 4",
                                           "renamed.wav#2 favourite yes"}));
        QCOMPARE(statusOf(bob.library), LibraryStatus{.sounds = 1});
        QVERIFY(saveBackupAs(ann.library, bob.library.file()) &&
                saveBackupAs(ann.library, ann.root / "takes.wav"));
    }

    void anOlderCopyDoesNotUndoASwapOrAMove() {
        Colleagues c;
        c.bob.tag("a.wav", "short");
        c.bob.tag("t.wav", "long");
        fs::rename(c.ann.root / "a.wav", c.ann.root / "moved.wav");
        fs::rename(c.ann.root / "t.wav", c.ann.root / "a.wav");
        c.ann.scan();
        Colleagues::take(c.ann, c.bob);
        QCOMPARE(c.ann.facts(), QStringList({"a.wav tag long", "moved.wav tag short"}));
        QCOMPARE(c.ann.scan(), ScanCounts{.unchanged = 2});
    }

    void aLibraryOfAnEarlierFormatIsMergedOnceAndLosesToAnyEdit_data() {
        QTest::addColumn<QString>("format");
        QTest::newRow("1") << "1";
        QTest::newRow("2") << "2";
    }
    void aLibraryOfAnEarlierFormatIsMergedOnceAndLosesToAnyEdit() {
        QFETCH(QString, format);
        const fs::path released = sourcePath("tests/app/released") / format.toStdString();
        TestLibrary t;
        Library old(writeFile(t.scratch / "old.db", readFile(released / "library.db")),
                    Library::Use::Salvage);
        QVERIFY(mergeLibrary(t.library, old, {}).losses.empty());
        QCOMPARE(t.exported(), readFile(released / "annotations.csv"));
        t.apply({RenameTag{listTags(t.library).at(0).name}});
        const std::string edited = t.exported();
        QVERIFY(!mergeLibrary(t.library, old, {}).applied.step);
        QCOMPARE(t.exported(), edited);

        Library upgraded(writeFile(t.scratch / "up.db", readFile(released / "library.db")),
                         Library::Use::Write);
        QVERIFY(listSteps(upgraded).empty() && !undoStep(upgraded));
        mergeLibrary(t.library, upgraded, {});
        mergeLibrary(upgraded, t.library, {});
        std::ostringstream theirs;
        exportAnnotations(upgraded, theirs);
        QVERIFY(t.exported() == edited && theirs.str() == edited);
    }
};

const Suite suite = suiteOf<MergeTest, QCoreApplication>();

} // namespace merge_test

#include "MergeTest.moc"
