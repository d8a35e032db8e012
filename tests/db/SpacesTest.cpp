#include "core/analysis/similarity/Metric.h"
#include "core/base/Cancelled.h"
#include "db/engine/Suggester.h"
#include "db/engine/exchange/Merge.h"
#include "tests/db/TestLibrary.h"
#include "tests/support/Suite.h"

#include <future>

namespace spaces_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::morphology;
using namespace sonomorph::similarity;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

/// Three kinds of sound, three of each.
struct MixedLibrary : TestLibrary {
    MixedLibrary() {
        for (unsigned take = 1; take <= 3; ++take) {
            const std::string number = std::to_string(take) + ".wav";
            writeSound(root / ("riser" + number), faded(glide(200 + 20 * take, 900, 1), -30, 0));
            writeSound(root / ("hit" + number), hit(take));
            writeSound(root / ("hiss" + number), whiteNoise(1, 0.1, take));
        }
        scan();
    }

    /// As if an analysis that nobody knows had made their vectors.
    void outdate(const std::string& pattern, const std::string& change) {
        const std::string sounds = "(SELECT id FROM sound WHERE path GLOB '" + pattern + "')";
        library.database().execute(
            "UPDATE vector SET " + change + " WHERE sound_id IN " + sounds +
            "; UPDATE sound SET analysis_version = 0 WHERE id IN " + sounds +
            "; UPDATE state SET revision = revision + 1, generation = generation + 1");
    }

    QStringList nearest(const fs::path& example, std::size_t count) {
        QStringList names = found({.like = {{example}}, .limit = count}).split(' ');
        names.sort();
        return names;
    }
};

} // namespace

class SpacesTest : public QObject {
    Q_OBJECT

private slots:
    void anOutdatedSoundIsFoundButItsVectorIsNotCompared_data() {
        QTest::addColumn<QString>("change");
        QTest::newRow("another version, with the bytes of a hit")
            << "version = 200, bytes = (SELECT bytes FROM vector JOIN sound ON id = sound_id"
               " WHERE path = 'hit1.wav')";
        QTest::newRow("another size") << "bytes = x'0102'";
    }
    void anOutdatedSoundIsFoundButItsVectorIsNotCompared() {
        QFETCH(QString, change);
        MixedLibrary t;
        const fs::path outside =
            writeSound(t.scratch / "new.wav", faded(glide(250, 950, 1), -30, 0));
        t.outdate("riser[12]*", change.toStdString());
        for (const bool isOffline : {false, true}) {
            if (isOffline) {
                fs::rename(t.root, t.scratch / "away");
                QCOMPARE(t.scan({}).offline, 9U);
            }
            QCOMPARE(t.nearest(t.root / "hit1.wav", 2), QStringList({"hit2.wav", "hit3.wav"}));
            QCOMPARE(t.nearest(outside, 3),
                     QStringList({"riser1.wav", "riser2.wav", "riser3.wav"}));
            QCOMPARE(t.nearest(t.root / "riser1.wav", 2),
                     QStringList({"riser2.wav", "riser3.wav"}));
            Query query{.text = "riser", .sortKey = SortKey::Name};
            query.classes[Profile::Melodic].set(classNamed(Profile::Melodic, "up"));
            QCOMPARE(t.found(query), "riser1.wav riser2.wav riser3.wav");
        }
    }

    void theMapAndSuggestionsKeepToOneSpace() {
        MixedLibrary t;
        for (const char* name : {"hit1.wav", "hit2.wav", "hit3.wav"}) {
            t.tag(name, "hit");
        }
        t.outdate("riser1*", "version = 200, bytes = (SELECT bytes FROM vector JOIN sound"
                             " ON id = sound_id WHERE path = 'hit1.wav')");
        t.searcher.refresh();
        const std::vector<Signature> mapped =
            t.searcher.signaturesOf(std::array{Hit{t.idOf("riser1.wav")}, Hit{t.idOf("hit1.wav")}});
        QVERIFY(mapped[0] != mapped[1]);
        QVERIFY(Suggester(t.library).tagsFor(t.idOf("riser1.wav")).empty());
    }

    void aMergeKeepsEachVectorInItsSpaceAndAScanRenewsIt() {
        MixedLibrary t;
        t.outdate("hit1*", "version = 200, bytes = x'0102'");
        Library merged = must(Library::open(t.scratch / "merged.db"));
        mergeLibrary(merged, t.library, {});
        const auto strangers = [&] {
            return merged.database().integer(
                "SELECT count(*) FROM vector WHERE version = 200 AND bytes = x'0102'");
        };
        QCOMPARE(strangers(), 1);
        QCOMPARE(must(scan(merged, {})).counts.updated, 1U);
        QCOMPARE(strangers(), 0);
    }

    void aSearchForALongExampleCanBeCancelled() {
        MixedLibrary t;
        const Query endless{.like = {{writeEndless(t.scratch / "endless.wav")}}};
        std::stop_source stop;
        auto search = std::async(std::launch::async,
                                 [&] { return t.searcher.search(endless, stop.get_token()); });
        QVERIFY(search.wait_for(std::chrono::milliseconds(200)) == std::future_status::timeout);
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(Cancelled, (void)search.get());
        QCOMPARE(t.found({.text = "hit1"}), "hit1.wav");
    }
};

const Suite suite = suiteOf<SpacesTest, QCoreApplication>();

} // namespace spaces_test

#include "SpacesTest.moc"
