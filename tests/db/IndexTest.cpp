#include "db/search/index/SoundIndex.h"
#include "db/store/sounds/TextTable.h"
#include "tests/db/MadeUpParts.h"
#include "tests/support/Suite.h"

namespace index_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::morphology;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

/// Adds or replaces sounds with random paths and descriptions, of which some are alike.
void storeAnywhere(TestLibrary& t, std::span<const char* const> roots, size_t count,
                   std::mt19937& random) {
    for (size_t sound = 0; sound < count; ++sound) {
        const FolderId folder = addFolder(t.library, roots[random() % roots.size()]).id;
        analysis::Analysis made;
        made.descriptors.resize(descriptors::summaryKeys().size());
        made.whole = randomPart(random, 0);
        made.durationS = made.whole.span.endS;
        made.format = {int(8000 * (1 + random() % 5)), int(1 + random() % 3)};
        if (random() % 5 != 0) {
            made.metadata.fields["description"] = "door " + std::to_string(random() % 2000);
            made.metadata.fields["room"] = std::to_string(random() % 30);
        }
        const std::string path =
            std::to_string(random() % 20) + "/" + std::to_string(random() % 100) + ".wav";
        Revision revision(t.library.database());
        storeAnalysis(revision, {folder, path}, 0, made);
        revision.commit();
    }
}

template <class KeyOf>
bool comesInOrder(TestLibrary& t, Query query, KeyOf keyOf) {
    for (const bool isReversed : {false, true}) {
        query.reversed = isReversed;
        const Results results = t.search(query);
        std::vector<std::optional<SoundRow>> rows = fetchRows(t.library, results.hits);
        const auto isBefore = [&](const auto& first, const auto& second) {
            return keyOf(*(isReversed ? second : first)) < keyOf(*(isReversed ? first : second));
        };
        const size_t count = rows.size();
        // Sounds without the field come last either way.
        while (query.sortKey == SortKey::Field && rows.back()->description.empty()) {
            rows.pop_back();
        }
        if (count != results.searched || !std::ranges::is_sorted(rows, isBefore)) {
            return false;
        }
    }
    return true;
}

} // namespace

class IndexTest : public QObject {
    Q_OBJECT

private slots:
    void aSavedIndexServesOnlyItsOwnLibrary() {
        TestLibrary own;
        own.write("a.wav");
        own.write("b.wav");
        own.scan();
        Database& database = own.library.database();
        const auto save = [&] { SoundIndex::updateFile(database, {}, 0); };
        const auto ratesAtStart = [&] {
            SoundIndex index;
            index.refresh(database);
            return index.sounds().sampleRateHz;
        };
        const std::vector<uint32_t> fromRows{1, 1, 44100};
        save();
        // A change behind its back shows where the columns came from.
        database.run("UPDATE sound SET sample_rate = 1");
        own.write("c.wav");
        own.scan();
        QCOMPARE(ratesAtStart(), std::vector<uint32_t>(3, 44100));

        const std::filesystem::path file = own.scratch / "library.db-index";
        const std::string bytes = readFile(file);
        // The words at its end are checked only when they are read.
        for (size_t place = 0; place < bytes.size() * 3 / 4; place += 7) {
            writeFile(file, bytes.substr(0, place));
            QCOMPARE(ratesAtStart(), fromRows);
        }
        save();
        writeFile(file, bytes);
        QCOMPARE(ratesAtStart(), fromRows);

        save();
        std::filesystem::remove(own.root / "a.wav");
        own.scan();
        purgeMissing(own.library);
        QCOMPARE(own.found(), "b.wav c.wav");
    }

    void damageAnywhereInItsFileChangesNoAnswer() {
        TestLibrary t;
        const similarity::Signature example = storeRandom(t, 4, 1).back().whole.signature;
        must(applyEdit(t.library, {SetMetadata{SoundId{3}, "description", "b"},
                                   SetMetadata{SoundId{4}, "description", "a"}}));
        const auto answers = [&] {
            Searcher searcher(t.library);
            std::vector<std::vector<Hit>> hits;
            for (const Query& query :
                 {Query{.like = {{.signature = example}}}, Query{.sketch = {{0, 1}}},
                  withClass(morphology::Profile::Gesture, "hit", {.findsNear = true}),
                  Query{.sortKey = SortKey::Path, .reversed = true}, Query{.text = "a"},
                  Query{.sortKey = SortKey::Field, .sortField = "description"}}) {
                hits.push_back(must(searcher.search(query)).hits);
            }
            return hits;
        };
        const std::vector<std::vector<Hit>> right = answers();
        SoundIndex::updateFile(t.library.database(), {}, 0);
        QVERIFY(answers() == right);
        const fs::path file = t.scratch / "library.db-index";
        const std::string bytes = readFile(file);
        for (size_t place = 0; place < bytes.size(); place += 7) {
            writeFile(file, std::string(bytes).replace(place, 1, 1, char(~bytes[place])));
            QVERIFY(answers() == right);
        }
    }

    void columnsOfManyPiecesComeBackAlsoAfterTheirFileIsReplaced() {
        const ScratchFolder scratch;
        std::vector<std::array<uint8_t, 7>> odd(100'000);
        std::vector<uint32_t> large(3'000'000);
        std::mt19937 random(1);
        std::ranges::generate(large, random);
        std::ranges::generate(odd, [&] { return std::array<uint8_t, 7>{1, uint8_t(random())}; });
        ColumnWriter writer(scratch / "columns", 5);
        writer.write(large);
        writer.write(odd);
        writer.finish();

        ColumnReader reader(scratch / "columns", 5);
        ColumnReader later = reader;
        reader.skip();
        ColumnWriter(scratch / "columns", 6).finish();
        decltype(odd) oddAgain;
        reader.read(oddAgain);
        std::vector<uint32_t> largeAgain(large.size());
        later.readInto(std::as_writable_bytes(std::span(largeAgain)));
        QVERIFY(reader.isWhole() && later.isWhole());
        QVERIFY(oddAgain == odd && largeAgain == large);
    }

    void everyOrderHoldsAsSoundsComeAndChange() {
        TestLibrary t;
        t.library.database().execute("PRAGMA synchronous = OFF");
        std::mt19937 random(1);
        const std::array roots{"/gone/m", "/gone/z", "/gone/a"};
        storeAnywhere(t, std::span(roots).first(2), 600, random);
        SoundIndex::updateFile(t.library.database(), {}, 0);
        // A few are placed among the others, and many have all put in order afresh.
        for (const size_t added : {0, 1, 12, 12, 200}) {
            storeAnywhere(t, roots, added, random);
            must(applyEdit(t.library, {SetRating{SoundId(1 + added), int(1 + added % 5)}}));
            const auto check = [&](SortKey key, auto keyOf) {
                return comesInOrder(t, {.sortKey = key, .sortField = "description"}, keyOf);
            };
            using Row = const SoundRow&;
            QVERIFY(check(SortKey::Path, [](Row row) { return row.path.string(); }));
            QVERIFY(check(SortKey::Field, [](Row row) { return naturalKeyOf(row.description); }));
            QVERIFY(comesInOrder(t, {.sortKey = SortKey::Field, .sortField = "room"},
                                 [](Row row) { return std::stoi(row.fields.at("room")); }));
            QVERIFY(check(SortKey::Name, [](Row row) { return std::stoi(row.path.stem()); }));
            QVERIFY(check(SortKey::Duration, [](Row row) { return row.durationS; }));
            QVERIFY(check(SortKey::Rating, [](Row row) { return -row.annotations.rating; }));
            QVERIFY(check(SortKey::SampleRate, [](Row row) { return row.format.sampleRateHz; }));
            QVERIFY(check(SortKey::Channels, [](Row row) { return row.format.channels; }));
            QVERIFY(check(SortKey::Added, [](Row row) { return -int(row.hit.sound); }));
            QVERIFY(check(SortKey::Class, [](Row row) {
                const std::optional<Verdict>& verdict = row.part.shape.verdicts[Profile::Dynamic];
                return verdict ? verdict->classIndex : maxClassCount;
            }));
        }
    }

    void neitherEarlierSearchesNorALimitChangeAnAnswer() {
        TestLibrary t;
        storeRandom(t, 9000, 1);
        Query impulsive = withClass(Profile::Dynamic, "impulsive");
        Query example{.like = {{t.root / "17.wav"}}};
        Query later{.like = {{t.root / "8500.wav"}}};
        must(applyEdit(t.library, {SetFavourite{SoundId{5}}, SetTag{SoundId{8502}, "a", true, 2},
                                   SetTag{SoundId{8502}, "b", true, 3}}));
        for (Query query : {Query(), example, later, withClass(Profile::Melodic, "up", later),
                            impulsive, Query{.minDurationS = 3}, Query{.favouritesOnly = true},
                            Query{.tags = {"a"}}, Query{.tags = {"b"}}, Query()}) {
            const Results fresh = must(Searcher(t.library).search(query));
            QCOMPARE(fresh.hits.size(), fresh.matches);
            query.limit = std::min<size_t>(10, fresh.matches);
            const Results limited = t.search(query);
            QVERIFY(std::ranges::equal(limited.hits, std::span(fresh.hits).first(*query.limit)));
            QCOMPARE(limited.matches, fresh.matches);
            QVERIFY(limited.classCounts == fresh.classCounts);
            QVERIFY(limited.durationCounts == fresh.durationCounts);
        }
        QCOMPARE(
            t.search({}).classCounts[Profile::Dynamic][classNamed(Profile::Dynamic, "impulsive")],
            t.search(impulsive).hits.size());
    }
};

const Suite suite = suiteOf<IndexTest>();

} // namespace index_test

#include "IndexTest.moc"
