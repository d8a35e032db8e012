#include "core/analysis/TypicalTake.h"
#include "core/analysis/descriptors/Catalogue.h"
#include "db/engine/SavedSearches.h"
#include "tests/db/MadeUpParts.h"
#include "tests/db/TestLibrary.h"
#include "tests/support/Suite.h"

#include <random>

namespace search_test {

using namespace sonomorph;
using namespace sonomorph::analysis;
using namespace sonomorph::db;
using namespace sonomorph::descriptors;
using namespace sonomorph::morphology;
using namespace sonomorph::similarity;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

bool hasAny(const Shape& shape, const ProfileInfo& info, ClassSet classes) {
    for (size_t index = 0; index < info.classes.size(); ++index) {
        if (classes[index] && shape.answersTo(info.profile, index)) {
            return true;
        }
    }
    return false;
}

/// The parts that meet the classes and the range, found the plain way.
std::vector<Part> passingParts(const Analysis& analysis, const Query& query) {
    std::vector<Part> parts = analysis.events;
    parts.push_back(analysis.whole);
    std::erase_if(parts, [&](const Part& part) {
        return part.span.lengthS() < query.minDurationS.value_or(0) ||
               part.span.lengthS() > query.maxDurationS.value_or(99) ||
               std::ranges::any_of(allProfiles(), [&](const ProfileInfo& info) {
                   const ClassSet wanted = query.classes[info.profile];
                   const ClassSet unwanted = query.notClasses[info.profile];
                   return (wanted.any() && !hasAny(part.shape, info, wanted)) ||
                          hasAny(part.shape, info, unwanted) ||
                          hasAny(analysis.whole.shape, info, unwanted);
               });
    });
    return parts;
}

std::size_t countMatches(const std::vector<Analysis>& analyses, const Query& query) {
    return std::ranges::count_if(
        analyses, [&](const Analysis& analysis) { return !passingParts(analysis, query).empty(); });
}

} // namespace

class SearchTest : public QObject {
    Q_OBJECT

private slots:
    void matchesCountsAndScoresAgreeWithAPlainSearch() {
        TestLibrary t;
        storeRandom(t, 100, 1);
        t.searcher.refresh();
        const std::vector<Analysis> all = storeRandom(t, 400, 2); // replaces those, and adds more
        std::mt19937 random(3);
        for (int round = 0; round < 12; ++round) {
            Query query{.like = {{.signature = all[random() % all.size()].whole.signature}}};
            for (int row = 0; row < round % 4; ++row) {
                query.classes.values[random() % profileCount] = 1 + random() % 7;
            }
            for (int row = 0; row < round / 4; ++row) {
                query.notClasses.values[random() % profileCount] = 1 + random() % 2;
            }
            if (round % 3 == 0) {
                query.minDurationS = 0.5;
                query.maxDurationS = 2;
            }
            const Results results = t.search(query);
            QCOMPARE(results.matches, countMatches(all, query));
            QCOMPARE(results.hits.size(), results.matches);
            QVERIFY(std::ranges::is_sorted(results.hits, std::greater(), &Hit::score));
            const Ranker ranker(results.likenesses.empty() ? Likeness() : results.likenesses[0]);
            for (const Hit& hit : results.hits) {
                float best = 0;
                for (const Part& part : passingParts(all[static_cast<int>(hit.sound) - 1], query)) {
                    float score = 0;
                    ranker.score({&part.signature, 1}, {&score, 1});
                    const bool isWhole = part == all[static_cast<int>(hit.sound) - 1].whole;
                    best = std::max(best, isWhole ? score : scoreOfTake(score));
                }
                QCOMPARE(hit.score, best);
            }
            for (const ProfileInfo& info : allProfiles()) {
                const std::size_t index = random() % info.classes.size();
                Query only = query;
                only.classes[info.profile] = 1U << index;
                only.notClasses[info.profile].reset();
                QCOMPARE(results.classCounts[info.profile][index], countMatches(all, only));
            }
            Query inBin = query;
            const std::size_t bin = durationBinOf(3.0);
            inBin.minDurationS = durationBinStartS(bin);
            inBin.maxDurationS = durationBinStartS(bin + 1);
            QCOMPARE(results.durationCounts[bin], countMatches(all, inBin));
            query.limit = 3;
            QVERIFY(std::ranges::equal(t.search(query).hits, std::span(results.hits).first(3)));
        }
    }

    void nearMatchesFollowTheSureOnesByTheirChances() {
        TestLibrary t;
        const std::vector<Analysis> all = storeRandom(t, 300, 4);
        Query query =
            withClass(Profile::Gesture, "riser",
                      withClass(Profile::Melodic, "down", withClass(Profile::Dynamic, "stable")));
        query.notClasses[Profile::Kind] = 2;
        query.maxDurationS = 3;
        const Results sure = t.search(query);
        query.findsNear = true;
        const Results results = t.search(query);
        QVERIFY(!sure.hits.empty() && sure.nearCount == 0);
        QCOMPARE(results.matches, sure.matches);
        QCOMPARE(results.nearCount, usualNearCount);
        QVERIFY(std::ranges::equal(std::span(results.hits).first(sure.matches), sure.hits));

        Query others = query;
        others.classes = {};
        std::vector<int> surprisals; // of each sound that may be near
        const auto surprisalOf = [](const Part& part) {
            return part.shape.chances[Profile::Gesture].surprisals[0] +
                   part.shape.chances[Profile::Melodic].surprisals[1] +
                   part.shape.chances[Profile::Dynamic].surprisals[3];
        };
        for (const Analysis& analysis : all) {
            const std::vector<Part> parts = passingParts(analysis, others);
            if (!parts.empty() && passingParts(analysis, query).empty()) {
                surprisals.push_back(surprisalOf(std::ranges::min(parts, {}, surprisalOf)));
            }
        }
        std::ranges::sort(surprisals);
        const auto rows = fetchRows(t.library, std::span(results.hits).subspan(sure.matches));
        for (size_t place = 0; place < rows.size(); ++place) {
            QVERIFY(rows[place]->hit.isNear &&
                    !profilesMissed(query, rows[place]->part.shape).empty());
            QCOMPARE(surprisalOf(rows[place]->part), surprisals[place]);
        }
        query.limit = sure.matches + 2;
        QVERIFY(
            std::ranges::equal(t.search(query).hits, std::span(results.hits).first(*query.limit)));
        query.limit = SIZE_MAX;
        QCOMPARE(t.search(query).nearCount, surprisals.size());
    }

    void aSecondClassFindsASoundAfterTheFirstAndACorrectionEndsIt() {
        TestLibrary t;
        Analysis made = storeRandom(t, 2, 1).front();
        Revision revision(t.library.database());
        const FolderId folder = listFolders(t.library).front().id;
        for (const auto& [name, chances] :
             {std::pair{"0.wav", std::array{0.0F, 0.0F, 0.6F, 0.4F, 0.0F}},
              std::pair{"1.wav", std::array{0.0F, 0.0F, 0.3F, 0.7F, 0.0F}}}) {
            made.whole.shape.verdicts[Profile::Gesture] =
                Verdict{ClassIndex(chances[2] > 0.5F ? 2 : 3), 0.6F, 0.5F};
            made.whole.shape.chances[Profile::Gesture] = Chances::from(chances);
            storeAnalysis(revision, {folder, name}, 0, made);
        }
        revision.commit();
        QCOMPARE(t.found(withClass(Profile::Gesture, "hit")), "1.wav 0.wav");
        QCOMPARE(t.found(withClass(Profile::Gesture, "whoosh")), "0.wav");
        QCOMPARE(t.found(withClass(Profile::Gesture, "whoosh", {.findsNear = true})),
                 "0.wav 1.wav");
        QCOMPARE(t.found({.sortKey = SortKey::Class, .sortProfile = Profile::Gesture}),
                 "0.wav 1.wav");
        t.apply({SetCorrection{t.idOf("0.wav"), wholePart, Profile::Gesture, 2}});
        QCOMPARE(t.found(withClass(Profile::Gesture, "hit")), "1.wav");
    }

    void aSearchFindsTheEventAndItsCorrectionOutlivesAnalysis() {
        TestLibrary t;
        const Samples takes =
            joined({sine(440, 1), silence(1.5), hit(), silence(1.5), sine(440, 1)});
        writeSound(t.root / "takes.wav", takes);
        t.scan();
        QCOMPARE(t.search({}).hits.at(0).part, wholePart);
        const Results hits = t.search(withClass(Profile::Dynamic, "impulsive"));
        const SoundRow row = *fetchRows(t.library, hits.hits).at(0);
        QCOMPARE(row.hit.part, 2U);
        QVERIFY(std::abs(row.part.span.startS - 2.5) < 0.1 && row.eventCount == 3);
        QCOMPARE(t.found({.notesMidi = {69}}) + t.found({.notesMidi = {70}}), "takes.wav");

        const Query corrected = withClass(Profile::Melodic, "down-up");
        QCOMPARE(t.found(corrected), "");
        const ClassIndex downUp = classNamed(Profile::Melodic, "down-up");
        must(applyEdit(t.library, {SetCorrection{row.hit.sound, 3, Profile::Melodic, downUp}}));
        const Hit third{row.hit.sound, 3, 1};
        QCOMPARE(t.search(corrected).hits, std::vector{third});
        writeSound(t.root / "takes.wav", joined({takes, silence(1.5), hit()}));
        QCOMPARE(t.scan(), ScanCounts{.updated = 1});
        QCOMPARE(t.search(corrected).hits, std::vector{third});
        QCOMPARE(t.searcher.classesOf({&third, 1}, Profile::Melodic).at(0), downUp);
        QVERIFY(!applyEdit(t.library, {SetCorrection{row.hit.sound, 9, Profile::Melodic, 0}}));
        writeSound(t.root / "takes.wav",
                   joined({sine(440, 1), silence(1.5), hit(), silence(1.5), whiteNoise(1)}));
        t.scan();
        QCOMPARE(t.found(corrected), "");
    }

    void anIconsResultsRunFromTheMostMarkedAndTheEmptyComeLast() {
        TestLibrary t;
        writeSound(t.root / "a silent.wav", silence(1));
        writeSound(t.root / "b six samples.wav", Samples{0, 0.5F, -0.5F, 0.4F, -0.2F, 0});
        writeSound(t.root / "c slight.wav", glide(400, 520, 1));
        writeSound(t.root / "d octave.wav", glide(400, 800, 1));
        writeSound(t.root / "more/e hiss.wav", whiteNoise(1));
        t.scan();
        QCOMPARE(t.found(withClass(Profile::Melodic, "up")), "d octave.wav c slight.wav");
        const std::vector<Hit> hits = t.search(withClass(Profile::Melodic, "up")).hits;
        QVERIFY(hits[0].score < 1 && hits[0].score > hits[1].score + 0.02F);
        QVERIFY(t.found().endsWith("hiss.wav a silent.wav b six samples.wav"));

        Query query{.notFolders = {t.root / "more"}};
        query.notClasses[Profile::Melodic].set(classNamed(Profile::Melodic, "up"));
        query.notNotesMidi = {60};
        QCOMPARE(t.found(query), "a silent.wav b six samples.wav");
        QVERIFY(*queryFromText(toText(query)) == query);
        QCOMPARE(conditionsOf(query).size(), 3U);
    }

    void examplesRankAndAreLeftOut() {
        TestLibrary t;
        writeSound(t.root / "tone.wav", sine(440, 0.5));
        writeSound(t.root / "tone2.wav", sine(450, 0.5));
        writeSound(t.root / "hit.wav", hit(1));
        const fs::path silent = writeSound(t.root / "silent.wav", silence(0.5));
        t.scan();
        QCOMPARE(t.found({.like = {{t.root / "tone.wav"}}}), "tone2.wav hit.wav silent.wav");
        const fs::path outside =
            writeSound(t.scratch / "both.wav", joined({hit(2), silence(1.5), sine(440, 0.5)}));
        QCOMPARE(t.found({.like = {{outside, 1}}, .limit = 1}), "hit.wav");
        QVERIFY(t.found({.like = {{outside, 0, TimeSpan{1.2, 9}}}}).startsWith("tone"));
        QVERIFY(t.found({.unlike = {{t.root / "tone.wav"}}}).startsWith("hit"));
        for (const Example& wrong : {Example{silent}, Example{outside, 3}, Example{"/no/such.wav"},
                                     Example{outside, 0, TimeSpan{50, 60}}}) {
            QVERIFY(!t.searcher.search({.like = {wrong}}));
        }
    }

    void conditionsCombineSortAndRelax() {
        TestLibrary t;
        writeSound(t.root / "low/b.wav", sine(200, 0.3));
        writeSound(t.root / "low2/a.wav", sine(3000, 0.2));
        writeSound(t.root / "c.wav", silence(0.4));
        t.scan();
        const SoundId b = t.idOf("low/b.wav");
        must(applyEdit(t.library, {SetRating{b, 3}, SetFavourite{b}, SetMembership{b, "Mine"}}));
        const auto where = [](const std::string& test) {
            return Query{.where = {must(parseDescriptorTest("spectral_centroid_hz.mean" + test))}};
        };
        for (const Query& query :
             {Query{.minRating = 3}, Query{.favouritesOnly = true}, Query{.folder = t.root / "low"},
              Query{.collection = "mine"}, Query{.minDurationS = 0.3, .maxDurationS = 0.3},
              where(" <= 2e3")}) {
            QCOMPARE(t.found(query), "low/b.wav");
        }
        QCOMPARE(t.found(where("!=0")), "low2/a.wav low/b.wav");
        QVERIFY(parseDescriptorTest("spectral_centriod.mean>1")
                    .failure()
                    .reason.ends_with(" spectral_centroid_hz.mean"));
        QCOMPARE(t.found({.sortKey = SortKey::Path}), "c.wav low/b.wav low2/a.wav");
        QCOMPARE(t.found({.sortKey = SortKey::Duration, .reversed = true}),
                 "c.wav low/b.wav low2/a.wav");
        QCOMPARE(t.found({.sortKey = SortKey::Rating}), "low/b.wav low2/a.wav c.wav");

        const Results none = t.search({.minDurationS = 0.1, .minRating = 4, .folder = t.root});
        QCOMPARE(none.relaxations.size(), 1U);
        QCOMPARE(none.relaxations[0].condition.kind, Condition::Kind::Rating);
        QCOMPARE(none.relaxations[0].sounds, 3U);
    }

    void storedValuesOutliveAChangeOfTheCatalogue() {
        TestLibrary t;
        writeSound(t.root / "a.wav", sine(3000, 0.2));
        t.scan();
        const std::vector<float> before =
            fetchDetails(t.library, t.idOf("a.wav"))->analysis.descriptors;
        // As if an earlier version had kept the centroid where the peak is now, and had no peak.
        t.library.database().execute(
            "UPDATE descriptor_key SET layout = -1; UPDATE descriptor_values SET layout = -1;"
            "DELETE FROM descriptor_key WHERE name = 'spectral_centroid_hz.mean';"
            "UPDATE descriptor_key SET name = 'spectral_centroid_hz.mean' WHERE name = "
            "'peak_dbfs'");
        const std::vector<float> after =
            fetchDetails(t.library, t.idOf("a.wav"))->analysis.descriptors;
        const std::size_t peak = *findSummaryKey("peak_dbfs");
        QCOMPARE(after[*findSummaryKey("spectral_centroid_hz.mean")], before[peak]);
        QVERIFY(std::isnan(after[peak]));
        QCOMPARE(t.found({.where = {{"spectral_centroid_hz.mean", Comparison::Less, 0}}}), "a.wav");
    }

    void aQuerySurvivesBeingSaved() {
        Query query{"a&b=%\n雷", false};
        query = withClass(Profile::Duration, "long", withClass(Profile::Pitch, "low", query));
        query.notesMidi = {0, 61};
        query.maxDurationS = 1.0 / 3;
        query.tags = {"x,y", "z"};
        query.minRating = 2;
        query.favouritesOnly = query.reversed = true;
        query.folder = system::pathOf("/caf\xE9");
        query.collection = "Mine";
        query.where = {{"peak_dbfs", Comparison::AtLeast, -1e-7}};
        query.like = {{"/a", 2}, {"take", 0, TimeSpan{0.1, 0.7}, Signature{-128, 127}}};
        query.unlike = {{"/b", 1}};
        query.weights[1] = 0.1F;
        query.sketch = {{0, 0.3F}, {1, 0.7F, 0}, {0, 1}};
        query.findsNear = true;
        query.sortKey = SortKey::Class;
        query.sortProfile = Profile::Attack;
        query.limit = 0;
        TestLibrary t;
        must(applyEdit(t.library, {SetSavedSearch{"all", toText(query)}}));
        QVERIFY(listSavedSearches(t.library).at(0).query == query);
        t.apply({SetSavedSearch{"all"}});
        QVERIFY(listSavedSearches(t.library).empty());
        QVERIFY(must(queryFromText(toText(Query()))) == Query());
        for (const char* wrong : {"text", "text=%", "text=%zz", "colour=red", "region=1:2"}) {
            QVERIFY2(!queryFromText(wrong), wrong);
        }
    }
};

const Suite suite = suiteOf<SearchTest>();

} // namespace search_test

#include "SearchTest.moc"
