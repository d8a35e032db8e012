#include "db/engine/exchange/AnnotationImport.h"
#include "db/engine/exchange/Merge.h"
#include "db/engine/history/Splits.h"
#include "db/scan/Resplit.h"
#include "db/store/sounds/Status.h"
#include "tests/db/TestLibrary.h"
#include "tests/support/Suite.h"

namespace event_edits_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::morphology;
using namespace sonomorph::similarity;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

/// A file of three unlike takes, at 0, 2.5 and 5 s.
struct TakesLibrary : TestLibrary {
    TakesLibrary() {
        writeSound(root / "takes.wav", joined({glide(300, 900, 1), silence(1.5), whiteNoise(1),
                                               silence(1.5), glide(900, 300, 1)}));
        write("other.wav");
        scan();
        sound = idOf("takes.wav");
    }

    SoundDetails details() { return fetchDetails(library, sound).value(); }

    /// In tenths of a second.
    QString starts() {
        QStringList all;
        for (const analysis::Part& event : details().analysis.events) {
            all << QString::number(qRound(10 * event.span.startS));
        }
        return all.join(' ');
    }

    Applied split(Applied applied) {
        resplit(library, applied.resplit);
        return applied;
    }
    Applied change(const Edit& edit) { return split(apply(edit)); }
    Applied change(const Applied& step) { return split(undo(step)); }

    SoundId sound{};
};

} // namespace

class EventEditsTest : public QObject {
    Q_OBJECT

private slots:
    void anEventIsTaggedRatedAndCollectedAlone() {
        TakesLibrary t;
        const std::string before = t.exported();
        const Applied step = t.change({SetTag{t.sound, "best", true, 2}, SetRating{t.sound, 5, 3},
                                       SetRating{t.sound, 2}, SetFavourite{t.sound, true, 2},
                                       SetMembership{t.sound, "Cue", true, 3}});
        const Annotations second{.tags = {"best"}, .favourite = true};
        QCOMPARE(t.details().eventAnnotations.at(2), second);
        QCOMPARE(t.details().annotations, Annotations{.rating = 2});
        const auto partFor = [&t](const Query& query) {
            return PartNumber{t.search(query).hits.at(0).part};
        };
        QCOMPARE(partFor({.tags = {"best"}}), 2U);
        QCOMPARE(partFor({.minRating = 4}), 3U);
        QCOMPARE(partFor({.minRating = 2}), wholePart);
        QCOMPARE(partFor({.collection = "Cue"}), 3U);
        QCOMPARE(t.found({.tags = {"best"}, .collection = "Cue"}), "");
        QCOMPARE(t.found({.text = "best"}), "takes.wav");
        const std::vector<Hit> events =
            must(t.searcher.search({.favouritesOnly = true}, {}, [](SoundId) {
                return true;
            })).events.at(t.sound);
        QVERIFY(events.size() == 3 && events[0].score == 0 && events[1].score == 1);
        QVERIFY(!applyEdit(t.library, {SetTag{t.sound, "x", true, 4}}));

        const std::string after = t.exported();
        const Applied redo = t.change(step);
        QCOMPARE(t.exported(), before);
        t.change(redo);
        QCOMPARE(t.exported(), after);
        t.change(t.change({SetCollection{"Cue", false}, SetRating{t.sound, 1, 3}}));
        QCOMPARE(t.exported(), after);
    }

    void splitsAndJoinsOutliveAnAnalysisAndAreUndone() {
        TakesLibrary t;
        t.change({SetTag{t.sound, "last", true, 3}});
        const Applied unsplit = t.change(must(splitAt(t.details(), 0.4)));
        QCOMPARE(t.starts(), "0 4 25 50");
        QCOMPARE(t.details().eventAnnotations.begin()->first, 4U);
        const Applied unjoin = t.change(must(joinWithin(t.details(), {0.6, 3})));
        QCOMPARE(t.starts(), "0 4 50");
        QCOMPARE(statusOf(t.library).outdated, 0U);

        t.library.database().run("UPDATE sound SET analysis_version = 0");
        QCOMPARE(t.scan().updated, 2U);
        QCOMPARE(t.starts(), "0 4 50");
        t.change(unjoin);
        QCOMPARE(t.starts(), "0 4 25 50");
        t.change(unsplit);
        QCOMPARE(t.starts(), "0 25 50");

        QVERIFY(!splitAt(t.details(), 2) && !joinWithin(t.details(), {0, 2}));
        t.change(must(joinWithin(t.details(), {0, 6})));
        QCOMPARE(t.details().annotations.tags, std::vector<std::string>{"last"});
        t.change(resetSplitting(t.details()));
        QCOMPARE(t.details().eventAnnotations.begin()->first, 3U);
    }

    void aSplitOfAnOfflineSoundWaitsForItsDrive() {
        TakesLibrary t;
        fs::rename(t.root, t.scratch / "away");
        t.change(must(splitAt(t.details(), 0.4)));
        QCOMPARE(t.starts(), "0 25 50");
        fs::rename(t.scratch / "away", t.root);
        QCOMPARE(t.scan().updated, 1U);
        QCOMPARE(t.starts(), "0 4 25 50");
    }

    void allOfItIsExportedAndMerged() {
        TakesLibrary t;
        t.change(must(splitAt(t.details(), 0.4)));
        t.change({SetFineness{t.sound, -1}, SetTag{t.sound, "best", true, 2},
                  SetRating{t.sound, 3, 1}, SetCorrection{t.sound, 2, Profile::Melodic, 1}});
        const auto dataOf = [&t](Library& library) {
            const SoundDetails details =
                *fetchDetails(library, findSound(library, t.root / "takes.wav").value());
            return std::tuple(details.splitting, details.eventAnnotations, details.analysis.events,
                              statusOf(library).outdated);
        };
        Library merged = must(Library::open(t.scratch / "merged.db"));
        mergeLibrary(merged, t.library, {});
        QVERIFY(dataOf(merged) == dataOf(t.library));

        Library fresh = must(Library::open(t.scratch / "fresh.db"));
        must(scan(fresh, {{t.root}}));
        const fs::path table = writeFile(t.scratch / "mine.csv", t.exported());
        QCOMPARE(must(importAnnotations(fresh, table)).warning, "");
        must(scan(fresh, {}));
        QVERIFY(dataOf(fresh) == dataOf(t.library));
        QCOMPARE(must(importAnnotations(fresh, table)).applied.changed, 0U);
    }

    void aFileOfLikeTakesStandsForOneUnlessRhythmIsAskedFor() {
        TestLibrary t;
        const auto takesOf = [](const Samples& take) {
            return joined({take, silence(1.3), take, silence(1.9), take, silence(1.5), take});
        };
        const Samples zap = faded(glide(2000, 300, 0.4), 0, -30);
        const fs::path example = writeSound(t.scratch / "example.wav", takesOf(zap));
        writeSound(t.root / "one.wav", zap);
        writeSound(t.root / "ticks.wav", takesOf(hit()));
        t.scan();
        Query query{.like = {{example}}};
        const Hit best = t.search(query).hits.at(0);
        QVERIFY(best.sound == t.idOf("one.wav") && best.score > 0.9F);
        query.weights = {0, 0, 0, 1, 0, 1};
        const Hit spaced = t.search(query).hits.at(0);
        QVERIFY(spaced.sound == t.idOf("ticks.wav") && spaced.part == wholePart);
    }
};

const Suite suite = suiteOf<EventEditsTest, QCoreApplication>();

} // namespace event_edits_test

#include "EventEditsTest.moc"
