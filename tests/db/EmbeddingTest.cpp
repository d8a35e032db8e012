#include "db/engine/SavedSearches.h"
#include "db/engine/Suggester.h"
#include "db/engine/exchange/Merge.h"
#include "db/scan/EmbeddingPass.h"
#include "db/search/index/SoundIndex.h"
#include "db/search/query/QueryFields.h"
#include "db/store/sounds/EmbeddingRows.h"
#include "tests/db/TestLibrary.h"
#include "tests/support/Model.h"
#include "tests/support/Suite.h"
#include "tests/support/Tables.h"

namespace embedding_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

struct Clip {
    fs::path path;
    std::string kind;
    std::string fold;
};

std::vector<std::string> embeddingsIn(Library& library) {
    return library.database().column<std::string>(
        "SELECT path || number || hex(bytes) FROM vector JOIN sound ON id = sound_id"
        " WHERE space <> 'signature' ORDER BY 1");
}

void copyDrums(const fs::path& folder) {
    fs::create_directories(folder);
    for (const char* name : {"bd_808", "drum_roll", "drum_snare_hard", "elec_bell", "misc_crow"}) {
        fs::copy(fs::path("/usr/share/sonic-pi/samples") / (std::string(name) + ".flac"), folder);
    }
}

} // namespace

/// The listening model on ESC-10, whose files have numbers for names. It prints the figures.
class EmbeddingTest : public QObject {
    Q_OBJECT

    std::unique_ptr<TestLibrary> t_;
    std::map<SoundId, Clip> clips_;

    /// Of the first so many hits that are not passed over, in percent.
    double precision(const Query& query, const std::string& kind, size_t count,
                     const std::function<bool(const Clip&)>& isPassedOver = {}) {
        double right = 0;
        size_t seen = 0;
        for (const Hit& hit : t_->search(query).hits) {
            if (const Clip& clip = clips_.at(hit.sound);
                (!isPassedOver || !isPassedOver(clip)) && seen++ < count) {
                right += clip.kind == kind ? 1 : 0;
            }
        }
        return 100 * right / double(count);
    }

    /// Tags so many of a kind, from the first fold, and returns the edit that undoes it.
    Applied tagSome(const std::string& kind, const std::string& tag, size_t count) {
        Edit edit;
        for (const auto& [sound, clip] : clips_) {
            if (clip.kind == kind && clip.fold == "1" && edit.size() < count) {
                edit.emplace_back(SetTag{sound, tag});
            }
        }
        return must(applyEdit(t_->library, edit));
    }

private slots:
    void initTestCase() {
        REQUIRE_MODEL();
        t_ = std::make_unique<TestLibrary>();
        fs::create_directories(t_->root);
        std::vector<Clip> clips;
        for (const auto& row :
             must(readTable(sharedPath("sounds/esc10/labels.tsv"), {"path"})).rows) {
            const size_t number = clips.size() * 173 % 400;
            clips.push_back(
                {t_->root / (std::to_string(number) + ".ogg"), row.cells[1], row.cells[2]});
            fs::copy_file(sharedPath("sounds/esc10") / row.cells[0], clips.back().path);
        }
        QCOMPARE(t_->scan().added, 400);
        QCOMPARE(countEmbedded(t_->library).embedded, 400);
        for (const Clip& clip : clips) {
            clips_[t_->idOf(clip.path)] = clip;
        }
    }

    void examplesFindTheirKind() {
        double votes = 0;
        double shares = 0;
        for (const auto& [sound, example] : clips_) {
            std::vector<std::string> kinds;
            for (const Hit& hit : t_->search({.like = {{example.path}}}).hits) {
                if (const Clip& clip = clips_.at(hit.sound); clip.fold != example.fold) {
                    kinds.push_back(clip.kind);
                }
            }
            votes += kinds[kinds[1] == kinds[2] ? 1 : 0] == example.kind ? 0.25 : 0;
            shares += double(std::count(kinds.begin(), kinds.begin() + 10, example.kind)) / 40;
        }
        qInfo("Example: vote %.1f, P@10 %.1f", votes, shares);
        QVERIFY(votes >= 97 && shares >= 90);
    }

    void wordsFindUnnamedSounds() {
        const std::map<std::string, std::string> otherWords{{"Dog bark", "angry terrier"},
                                                            {"Rain", "heavy shower"},
                                                            {"Sea waves", "breakers on a coast"},
                                                            {"Baby cry", "upset infant"},
                                                            {"Clock tick", "metronome"},
                                                            {"Person sneeze", "hay fever"},
                                                            {"Helicopter", "chopper"},
                                                            {"Chainsaw", "lumberjack at work"},
                                                            {"Rooster", "farmyard at dawn"},
                                                            {"Fire crackling", "bonfire"}};
        double byName = 0;
        double byOtherWords = 0;
        double taught = 0;
        for (const auto& [kind, words] : otherWords) {
            byName += precision({.about = kind}, kind, 10) / 10;
            byOtherWords += precision({.about = words}, kind, 10) / 10;
            const Applied step = tagSome(kind, "zorblat", 3);
            taught += precision({.about = "Zorblat"}, kind, 10,
                                [](const Clip& clip) { return clip.fold == "1"; }) /
                      10;
            t_->undo(step);
        }
        qInfo("P@10 by name %.1f, in other words %.1f, taught %.1f", byName, byOtherWords, taught);
        QVERIFY(byName >= 97 && byOtherWords >= 58 && taught >= 85);
        const Results unknown = t_->search({.about = "zorblat"});
        QVERIFY(!unknown.words->isKnown && unknown.hits.empty());
    }

    void aboutCombinesWithIconsAndExamples() {
        QueryBuilder builder;
        builder.set("about", "animal");
        builder.set("dynamic", "impulsive");
        QCOMPARE(t_->search(builder.query()).matches,
                 t_->search({.classes = builder.query().classes}).matches);
        QVERIFY(precision(builder.query(), "Dog bark", 5) >= 80);
        QVERIFY(must(queryFromText(toText(builder.query()))) == builder.query());

        const auto wave = std::ranges::find_if(
            clips_, [](const auto& entry) { return entry.second.kind == "Sea waves"; });
        QVERIFY(precision({.like = {{wave->second.path}}, .about = "rain"}, "Rain", 10) >
                precision({.like = {{wave->second.path}}}, "Rain", 10));
    }

    void namesComeFirstAndSoundsLikeThemFollow() {
        const Applied step = tagSome("Clock tick", "rooster", 1);
        const Results results = t_->search({.text = "rooster", .findsByEar = true});
        QCOMPARE(clips_.at(results.hits.front().sound).kind, "Clock tick");
        QVERIFY(!results.hits.front().isByEar && results.hits.back().isByEar);
        QCOMPARE(results.byEar, results.matches - 1);
        QCOMPARE(precision({.text = "rooster", .findsByEar = true}, "Rooster", 10), 90);
        QVERIFY(results.matches < 60);
        for (const char* exact : {"\"rooster\"", "rooster -hen"}) {
            QCOMPARE(t_->search({.text = exact, .findsByEar = true}).matches, 1);
        }
        QCOMPARE(t_->search({.text = "rooster"}).matches, 1);
        t_->undo(step);
    }

    void theSourceFollowsTimbreUnlessItIsNamed() {
        const auto sourceWith = [](const char* list) {
            QueryBuilder builder;
            builder.set("weights", list);
            return builder.query().weights[sourceAspect];
        };
        QCOMPARE(sourceWith("timbre=0,melody=1"), 0);
        QCOMPARE(sourceWith("source=0.5,timbre=0"), 0.5F);
        QCOMPARE(sourceWith("rhythm=1"), 1);
    }

    void anExampleFromOutsideIsHeardLikeItsCopyInside() {
        const auto& [sound, clip] = *clips_.begin();
        fs::copy_file(clip.path, t_->scratch / "outside.ogg");
        const Results results = t_->search({.like = {{t_->scratch / "outside.ogg"}},
                                            .weights = withSource(similarity::AspectValues{}, 1)});
        QCOMPARE(results.hits.front().sound, sound);
        QVERIFY(results.sourceLikenesses.front() > 0.99F);
    }

    void categoriesAndTagsAreSuggested() {
        const std::map<std::string, std::vector<std::string>> fitting{
            {"Dog bark", {"ANMLDog"}},
            {"Rain", {"RAIN"}},
            {"Sea waves", {"WATRSurf", "WATRWave"}},
            {"Baby cry", {"VOXBaby", "VOXCry"}},
            {"Clock tick", {"CLOCKTick", "CLOCKMech"}},
            {"Person sneeze", {"HMNSneez"}},
            {"Helicopter", {"AEROHeli"}},
            {"Chainsaw", {"TOOLPowr"}},
            {"Rooster", {"BIRDFowl"}},
            {"Fire crackling", {"FIRECrkl", "FIREBurn"}}};
        Suggester suggester(t_->library);
        double offered = 0;
        double right = 0;
        for (const auto& [sound, clip] : clips_) {
            if (const auto category = suggester.namingFor(sound)->category) {
                offered += 1;
                right += double(std::ranges::count(fitting.at(clip.kind), category->id));
            }
        }
        qInfo("A category for %.0f%%, right for %.0f%% of those", offered / 4,
              100 * right / offered);
        QVERIFY(right > 0.6 * offered && offered > 300);

        offered = right = 0;
        for (const auto& [kind, categories] : fitting) {
            const Applied step = tagSome(kind, "mine", 5);
            for (const Hit& hit : must(soundsFor(suggester, "mine"))) {
                offered += 1;
                right += clips_.at(hit.sound).kind == kind ? 1 : 0;
            }
            t_->undo(step);
        }
        qInfo("From 5 tags: precision %.0f%%, recall %.0f%%", 100 * right / offered, right / 3.5);
        QVERIFY(right > 0.9 * offered && right > 0.55 * 350);
    }

    void theMapsNeighboursAreOfOneKind() {
        const std::vector<Hit> hits = t_->search({}).hits;
        const std::vector<similarity::Signature> vectors = t_->searcher.signaturesOf(hits);
        size_t right = 0;
        for (size_t own = 0; own < hits.size(); ++own) {
            std::pair<int, size_t> nearest{INT_MAX, 0};
            for (size_t other = 0; other < hits.size(); ++other) {
                int distance = 0;
                for (size_t at = 0; at < similarity::signatureSize; ++at) {
                    distance += (vectors[own][at] - vectors[other][at]) *
                                (vectors[own][at] - vectors[other][at]);
                }
                if (clips_.at(hits[own].sound).fold != clips_.at(hits[other].sound).fold) {
                    nearest = std::min(nearest, {distance, other});
                }
            }
            right += clips_.at(hits[own].sound).kind == clips_.at(hits[nearest.second].sound).kind
                         ? 1
                         : 0;
        }
        qInfo("Nearest on the map: %.1f%%", double(right) / 4);
        QVERIFY(right >= 376);
    }

    void theIndexFileGivesTheSameScoresAlsoWhenDamaged() {
        const Query query{.about = "dog"};
        const std::vector<Hit> hits = t_->search(query).hits;
        SoundIndex::updateFile(t_->library.database(), {}, 1);
        const fs::path file = t_->scratch / "library.db-meanings";
        QVERIFY(fs::file_size(file) > 400 * 500);
        QVERIFY(must(Searcher(t_->library).search(query)).hits == hits);
        fs::resize_file(file, fs::file_size(file) / 2);
        QVERIFY(must(Searcher(t_->library).search(query)).hits == hits);
    }

    void shapesComeFirstAndListeningResumes() {
        TestLibrary t;
        copyDrums(t.root);
        fs::copy_file(t.root / "misc_crow.flac", t.root / "again.flac");
        writeSound(t.root / "silence.wav", silence(1));
        ScanControl control;
        ScanOptions options{.folders = {t.root}, .control = &control};
        options.onProgress = [&](const ScanProgress& progress) {
            control.cancelled = progress.phase == ScanPhase::Embedding;
        };
        QVERIFY(must(scan(t.library, options)).cancelled);
        QCOMPARE(t.search({}).matches, 7);
        QCOMPARE(countEmbedded(t.library).pending, 7);
        QVERIFY(t.search({.about = "crow"}).modelWarning.find("0 of 7") != std::string::npos);

        t.mark();
        QCOMPARE(t.scan().unchanged, 7);
        QCOMPARE(t.analysedSinceMark(), 0);
        QCOMPARE(countEmbedded(t.library).pending, 0);
        QCOMPARE(t.found({.about = "crow", .limit = 2}), "again.flac misc_crow.flac");
        QVERIFY(t.found({.about = "crow"}).endsWith("silence.wav"));

        // Embeddings of another version are neither compared nor kept.
        t.library.database().execute("UPDATE vector SET version = 0 WHERE space <> 'signature'");
        QCOMPARE(must(Searcher(t.library).search({.about = "crow"})).hits.front().score, 0);
        t.scan();
        QCOMPARE(countEmbedded(t.library).embedded, 7);
    }

    void shardsAndMergeCarryEmbeddings() {
        TestLibrary t;
        copyDrums(t.root);
        t.scan();
        Library merged = must(Library::open(t.scratch / "merged.db"));
        Library pending = must(Library::open(t.scratch / "unheard.db"));
        must(scan(pending, {.folders = {t.root}, .embeds = false}));
        for (const unsigned number : {1, 2}) {
            Library shard = must(Library::open(t.scratch / (std::to_string(number) + ".db")));
            must(scan(shard, {.folders = {t.root}, .shard = {number, 2}}));
            mergeLibrary(merged, shard, {});
            mergeLibrary(pending, shard, {});
        }
        QVERIFY(embeddingsIn(t.library).size() >= 5);
        QVERIFY(embeddingsIn(merged) == embeddingsIn(t.library));
        QVERIFY(embeddingsIn(pending) == embeddingsIn(t.library));
    }
};

const Suite suite = suiteOf<EmbeddingTest, QCoreApplication>();

} // namespace embedding_test

#include "EmbeddingTest.moc"
