#include "core/analysis/descriptors/Catalogue.h"
#include "db/engine/exchange/Categories.h"
#include "db/search/index/SoundIndex.h"
#include "db/search/query/ShapeWords.h"
#include "db/store/file/Revision.h"
#include "db/store/sounds/SoundTable.h"
#include "tests/db/MadeUpParts.h"
#include "tests/db/TestLibrary.h"
#include "tests/support/Suite.h"

#include <random>

namespace word_search_test {

using namespace sonomorph;
using namespace sonomorph::analysis;
using namespace sonomorph::db;
using namespace sonomorph::descriptors;
using namespace sonomorph::morphology;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

const std::vector<std::string> wordyNames{"DOORWood_CreakSlow01_XX_DEMO",
                                          "door metal slam",
                                          "Glass Bottle Break",
                                          "kick808",
                                          "HeavyFootSteps",
                                          "hi-hat open",
                                          "Tür fällt zu",
                                          "古いドアの音03",
                                          "caterpillar track",
                                          "cat meow indoors",
                                          "GLASBrk_Jar_XX_DEMO",
                                          "NEAR AND far",
                                          "bigshotgunfire",
                                          "Gun Shot",
                                          "thunderclap",
                                          "Take_007",
                                          "take 70",
                                          "Drone C3",
                                          "Drone C#3",
                                          "Pad_Db3",
                                          "Drone B♭2",
                                          "train leaves",
                                          "rain on leaf",
                                          "boring gamestart"};

/// Stores a made-up sound under a name, and gives its id.
SoundId storeNamed(TestLibrary& t, const std::string& name,
                   const std::map<std::string, std::string>& fields = {}) {
    fs::create_directories(t.root);
    const FolderId folder = addFolder(t.library, t.root).id;
    std::mt19937 random(1);
    Analysis analysis;
    analysis.descriptors.resize(summaryKeys().size());
    analysis.whole = randomPart(random, 0);
    analysis.whole.shape.verdicts[Profile::Dynamic] = Verdict{0, 1, 1};
    analysis.metadata.fields.insert(fields.begin(), fields.end());
    Revision revision(t.library.database());
    storeAnalysis(revision, {folder, name}, t.nextSeed++, analysis);
    revision.commit();
    return t.idOf(name);
}

} // namespace

class WordSearchTest : public QObject {
    Q_OBJECT

private slots:
    void searchesFindTheRightNames() {
        TestLibrary t;
        for (const std::string& name : wordyNames) {
            storeNamed(t, name);
        }
        const auto expect = [&t](const char* text, const std::vector<int>& rows) {
            std::vector<int> found;
            for (const Hit& hit : t.search({.text = text, .useThesaurus = false}).hits) {
                found.push_back(int(hit.sound) - 1);
            }
            std::ranges::sort(found);
            QVERIFY2(found == rows, text);
        };
        for (const char* text : {"wood", "CREAK", "cre", "doorwood", "DOORWood_CreakSlow01",
                                 "slow01", "creakslow01_doorwood", "door -metal", "\"creak slow\"",
                                 "“wood creak”", "\"creak sl", "wOOd"}) {
            expect(text, {0});
        }
        expect("door", {0, 1});
        expect("\"slow creak\"", {});
        expect("\"cre\"", {});
        expect("door glass", {});
        expect("door slam, glass", {1, 2});
        expect("door, glass -slam", {0, 2});
        expect("glass-break", {2});
        expect("kick 808", {3});
        expect("kick808", {3});
        expect("footstep", {4});
        expect("foot-steps", {4});
        expect("hihat", {5});
        expect("tur fallt", {6});
        expect("TU\u0308R", {6});
        expect("T\xFCr", {6});
        expect("ドア", {7});
        expect("どあ\u3000音", {7});
        expect("アド", {});
        expect("トア", {});
        expect("\"cat\"", {9});
        expect("NEAR( AND name:*", {});
        expect("NEAR AND", {11});
        expect("-door -xx -c -t -d -g", {3, 4, 5, 7, 11, 12, 22});
        expect("doors slamming", {1});
        expect("broken bottles", {2});
        expect("gun", {12, 13});
        expect("gunshots", {13});
        expect("gun -gun", {12});
        expect("\"guns\"", {});
        expect("\"gun\"", {13});
        expect("thunder claps", {14});
        expect("foot step", {4});
        expect("ring, art", {});
        expect("rain", {22});
        expect("leaf", {21, 22});
        expect("take 7", {15, 16});
        expect("take007", {15});
        expect("\"take 7\"", {});
        expect("C3", {17});
        expect("c#3", {18, 19});
        expect("C♯", {18});
        expect("drone -C#3", {17, 20});
        expect("Bb2", {20});
        expect("A#2", {20});
    }

    void nearerWordsRankHigher() {
        TestLibrary t;
        for (const char* name :
             {"ashotgunfire", "gunner", "guns", "gun/x", "a-gun-far-off", "gun", "GUNPis_y"}) {
            storeNamed(t, name);
        }
        storeNamed(t, "z", {{"category_id", "GLASBrk"}});
        storeNamed(t, "shatter");
        QCOMPARE(t.found({.text = "gun -pis"}), "gun a-gun-far-off guns gun/x gunner ashotgunfire");
        QCOMPARE(t.found({.text = "shattering"}), "shatter z");
        QCOMPARE(t.search({.text = "shatter"}).bySynonym, 1U);
        QCOMPARE(t.found({.text = "\"shatter\""}), "shatter");
        QCOMPARE(t.found({.text = "glass -shatter"}), "z");
    }

    void sharpsThatFormat1DroppedAreFoundAfterTheUpgrade() {
        const ScratchFolder folder;
        const fs::path file = writeFile(folder / "library.db",
                                        readFile(sourcePath("tests/app/released/1/library.db")));
        Database(file).execute("UPDATE sound SET path = 'C#3.wav' WHERE id = 4; UPDATE sound SET "
                               "path = 'C3.wav' WHERE id = 5;"
                               "UPDATE sound_text SET name = 'c 3 wav' WHERE rowid IN (4, 5)");
        Library library(file, Library::Use::Write);
        Searcher searcher(library);
        QCOMPARE(must(searcher.search({.text = "C#3"})).matches, 1U);
        QCOMPARE(must(searcher.search({.text = "C3 -C#3"})).matches, 1U);
    }

    void typosAndMissingWordsAreAdvisedOn() {
        TestLibrary t;
        for (const char* name : {"door slam", "heavy rain", "boat", "thunder"}) {
            storeNamed(t, name);
        }
        QCOMPARE(t.search({.text = "thudner -rain"}).text.corrected, "thunder -rain");
        for (const char* text : {"thund", "goat", "\"thudner\"", "xylophonic"}) {
            QCOMPARE(t.search({.text = text}).text.corrected, "");
        }
        const Results strict = t.search({.text = "the heavy door slams"});
        QCOMPARE(strict.matches, 0U);
        QCOMPARE(strict.text.partial.value().text, "door slams");
        QCOMPARE(strict.text.partial.value().dropped, (std::vector<std::string>{"the", "heavy"}));
        QCOMPARE(t.found({.text = "heavy door", .allowsPartial = true}), "door slam");
        QCOMPARE(t.found({.text = "\"heavy\" door", .allowsPartial = true}), "heavy rain");
        QVERIFY(!t.search({.text = "door channels:7", .allowsPartial = true}).text.partial);
        QVERIFY(!t.search({.text = "door a b c d e f g h i j k l m n o p"}).text.partial);
        QVERIFY(!t.search({.text = "door slam", .allowsPartial = true}).text.partial);
    }

    void fieldsAreSearchedAndCompleted() {
        TestLibrary t;
        storeNamed(t, "a", {{"category_id", "DOORWood"}, {"library", "Big Rooms 02"}});
        storeNamed(t, "b", {{"category", "Door"}, {"mic_position", "Big"}});
        storeNamed(t, "doors-re-mix");
        QCOMPARE(t.found({.text = "category:doors"}), "a b");
        for (const char* text :
             {"Category:doorwood", "subcategory:wood", "catid:door", "library:big",
              "library:\"big rooms\"", "library:room library:2", "big -MicPosition:big"}) {
            QCOMPARE(t.found({.text = text}), "a");
        }
        QCOMPARE(
            t.searcher.facetsOf({.text = "purple rooms", .allowsPartial = true}).categories.size(),
            1U);
        QCOMPARE(t.found({.text = "library:\"room\", designer:big"}), "");
        QCOMPARE(t.found({.text = "re:mix"}), "doors-re-mix");
        using Texts = std::vector<std::string>;
        QCOMPARE(t.search({.text = "x mic"}).text.completions, Texts{"mic_position:"});
        QCOMPARE(t.search({.text = "library:ro"}).text.completions,
                 Texts{"library:\"Big Rooms 02\""});
        storeNamed(t, "c", {{"library", "Big Too"}, {"weather", "Wet"}});
        QCOMPARE(t.found({.text = "library:big weather:wet"}), "c");
    }

    void wordsForShapesBecomeClasses() {
        const Query typed{.text = "Dark metal risers \"hit\" -short"};
        const Query query = withShapes(typed, shapeWordsIn(typed.text));
        QVERIFY(query ==
                withClass(Profile::Spectrum, "dark",
                          withClass(Profile::Gesture, "riser", {.text = "metal \"hit\" -short"})));
    }

    /// Texts are replaced at random, and the index is now and then saved, damaged or started anew.
    void theWordIndexHoldsTheLatestTextOfEachSound() {
        TestLibrary t;
        Database& database = t.library.database();
        database.execute("PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF");
        const fs::path file = t.scratch / "library.db-index";
        using Places = std::vector<std::pair<std::string, WordIndex::Place>>;
        std::map<WordIndex::Place, Places> latest;
        std::mt19937 random(1);
        const auto words = [&](WordIndex::Place sound, WordIndex::Place column, unsigned most) {
            std::string text;
            for (WordIndex::Place at = 0, count = random() % most; at < count; ++at) {
                const std::string word = "w" + std::to_string(random() % (1 + random() % 900));
                latest[sound].emplace_back(word, (sound << 32) + (column << 28) + at);
                text += word + ' ';
            }
            return text;
        };
        SoundIndex index;
        for (int round = 0; round < 40; ++round) {
            Revision revision(database);
            for (int write = 0; write < 9; ++write) {
                const WordIndex::Place sound = 1 + random() % 60 * 7;
                latest.erase(sound);
                const std::string name = words(sound, 0, 6);
                database.run("INSERT OR REPLACE INTO sound_text VALUES (?, ?, '', '', '', ?, ?)",
                             sound, name, words(sound, 4, write == 0 ? 20'000 : 9),
                             revision.number());
            }
            revision.commit();
            if (round % 4 == 1) {
                SoundIndex::updateFile(database, {}, 0);
                index = {};
            }
            if (round % 8 == 5) {
                std::string bytes = readFile(file);
                bytes[bytes.size() - 20] ^= 1;
                writeFile(file, bytes);
            }
            index.refresh(database);
            WordIndex& own = index.words(database);
            Places found;
            for (const text::WordId word : own.vocabulary().beginningWith("")) {
                own.visit(database, word, [&](WordIndex::Place place) {
                    found.emplace_back(own.vocabulary()[word], place);
                });
            }
            Places expected;
            for (const auto& [sound, places] : latest) {
                expected.insert(expected.end(), places.begin(), places.end());
            }
            std::ranges::sort(found);
            std::ranges::sort(expected);
            QVERIFY(!found.empty() && found == expected);
        }
    }

    void textFindsNamesFoldersAndSynonyms() {
        TestLibrary t;
        for (const char* name : {"DOORWood_CreakSlow01_XX_YY.wav", "Tür 10.wav", "Tür 2.wav",
                                 "creak/x.wav", "大きな雷の音.wav", "timber.wav"}) {
            t.write(name);
        }
        t.scan();
        const QString door = "DOORWood_CreakSlow01_XX_YY.wav";
        QCOMPARE(t.found({.text = "CREA"}), door + " creak/x.wav");
        QCOMPARE(t.found({.text = "creak -wood"}), "creak/x.wav");
        QCOMPARE(t.found({.text = "tu\u0308r"}), "Tür 2.wav Tür 10.wav");
        QCOMPARE(t.found({.text = "雷, \"creak slow\"", .sortKey = SortKey::Name}),
                 door + " 大きな雷の音.wav");
        QCOMPARE(t.search({.text = "-tur"}).matches, 4U);
        QCOMPARE(t.search({.text = "* ( \""}).matches, 6U);
        QCOMPARE(t.search({.text = "name: NEAR(x) OR ^'"}).matches, 0U);

        const fs::path list = writeFile(t.scratch / "ucs.json", R"([{"CatID": "DOORWood",
            "Category": "PORTALS", "SubCategory": "WOOD", "Synonyms": ["Timber"]}])");
        const auto warningFor = [&](const std::string& table) {
            return must(importCategories(t.library, writeFile(t.scratch / "ucs.csv", table)))
                .warning;
        };
        const std::string header = "Cat Id,Category,Sub Category,Synonyms\n";
        QCOMPARE(warningFor(header + "A,B,C,fenêtre"), "");
        QVERIFY(warningFor(header + "A,B,C,fen\xEAtre").find("1252") != std::string::npos);
        QVERIFY(warningFor(header + "A,B,C,").find("no synonyms") != std::string::npos);
        QCOMPARE(must(importCategories(t.library, list)).categories, 1U);
        QCOMPARE(t.found({.text = "timber"}), "timber.wav " + door);
        QCOMPARE(t.found({.text = "timber", .useThesaurus = false}), "timber.wav");
        QCOMPARE(t.found({.text = "portals", .useThesaurus = false}), door);
        QVERIFY(!importCategories(t.library, writeFile(list, "[1,")));
        QCOMPARE(t.library.database().integer("SELECT count(*) FROM category"), 1);
    }
};

const Suite suite = suiteOf<WordSearchTest, QCoreApplication>();

} // namespace word_search_test

#include "WordSearchTest.moc"
