#include "core/learning/Random.h"
#include "core/metadata/Thesaurus.h"
#include "core/metadata/UcsName.h"
#include "core/text/Encoding.h"
#include "core/text/SearchText.h"
#include "core/text/Words.h"
#include "tests/support/Files.h"
#include "tests/support/TextIndex.h"

#include <QTest>

using namespace sonomorph;
using namespace sonomorph::learning;
using namespace sonomorph::metadata;
using namespace sonomorph::text;
using namespace sonomorph::testing;
using namespace std::string_literals;

namespace {

using Names = std::vector<std::string>;

const Names names{"DOORWood_CreakSlow01_XX_DEMO",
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
                  "NEAR AND far"};

} // namespace

class TextTest : public QObject {
    Q_OBJECT

private slots:
    void bytesBecomeValidUtf8() {
        QCOMPARE(repairUtf8("Tür 音 🐕"), "Tür 音 🐕");
        QCOMPARE(repairUtf8("T\xFCr \x93x\x94 \x80 caf\xE9"), "Tür “x” € café");
        QCOMPARE(repairUtf8("Tür/T\xFCr"), "Tür/Tür");
        QCOMPARE(repairUtf8("音\xE9\x9F"), "音");
        QCOMPARE(repairUtf8("\xC0\xAF\xED\xA0\x80\x81"), "À¯í\u00A0€\uFFFD");
        QCOMPARE(fromUtf16("\xD8\x3D\xDC\x15\xD8\x3D\0a"s, std::endian::big), "🐕\uFFFDa");
        QCOMPARE(decodeText("\xFF\xFE\0\0a\0\0\0"s), "a");
    }

    void namesAreSplitAndFolded() {
        QCOMPARE(indexText("DOORWood_CreakSlow01"),
                 "door wood creak slow 01 doorwood creakslow creakslow01");
        QCOMPARE(indexText("kick808.WAV"), "kick 808 wav");
        QCOMPARE(searchKey("ÉcoleÉté Straße Øresund ﬁre ＡＢＣ"),
                 "ecole ete strasse oresund fire abc");
        QCOMPARE(searchKey("E\u0301coleE\u0301te\u0301"), "ecole ete");
        QCOMPARE(searchKey("ДВЕРЬСкрип ΉΧΟΣ ήχος"), "дверь скрип ηχοσ ηχοσ");
        QCOMPARE(searchKey("ﾄﾞｱ ト\u3099ア どあ"), "ど あ ど あ ど あ");
        QCOMPARE(searchKey("\u0301 -- ()"), "");
    }

    void searchTextIsParsed() {
        const SearchText expected{{{{"door"}, {"slow creak", true}}, {{"hi-hat"}, {"open wi"}}},
                                  {{"metal"}, {"a, b", true}}};
        QVERIFY(parseSearchText("door \"slow creak\" -metal,, hi-hat -\"a, b\" - * \"open wi") ==
                expected);
        QVERIFY(parseSearchText(" , - \"\" () ").empty());
    }

    void searchesFindTheRightNames_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<std::vector<int>>("rows");
        const auto add = [](const char* text, const std::vector<int>& rows) {
            QTest::newRow(text) << QByteArray(text) << rows;
        };
        for (const char* text : {"wood", "CREAK", "cre", "doorwood", "DOORWood_CreakSlow01",
                                 "slow01", "creakslow01_doorwood", "door -metal", "\"creak slow\"",
                                 "“wood creak”", "\"creak sl", "wOOd"}) {
            add(text, {0});
        }
        add("door", {0, 1});
        add("\"slow creak\"", {});
        add("\"cre\"", {});
        add("door glass", {});
        add("door slam, glass", {1, 2});
        add("door, glass -slam", {0, 2});
        add("glass-break", {2});
        add("kick 808", {3});
        add("kick808", {3});
        add("footstep", {4});
        add("foot-steps", {4});
        add("hihat", {5});
        add("tur fallt", {6});
        add("TU\u0308R", {6});
        add("T\xFCr", {6});
        add("ドア", {7});
        add("どあ\u3000音", {7});
        add("アド", {});
        add("トア", {});
        add("\"cat\"", {9});
        add("NEAR( AND name:*", {});
        add("NEAR AND", {11});
        add("-door -xx -c", {2, 3, 4, 5, 6, 7, 11});
    }
    void searchesFindTheRightNames() {
        QFETCH(QByteArray, text);
        QFETCH(std::vector<int>, rows);
        std::vector<int> found = TextIndex(names).find(toFts(parseSearchText(text.data())));
        std::ranges::sort(found);
        QCOMPARE(found, rows);
    }

    void aWholeWordRanksAboveALongerOne() {
        QCOMPARE(TextIndex(names).find(toFts(parseSearchText("cat"))), (std::vector<int>{9, 8}));
    }

    void noTextIsASyntaxError() {
        const Names pieces{"\"", "-", ",", " ",  "(",   ")",    "*",  ":",    "^",      "+",  "{",
                           "'",  "a", "B", "OR", "NOT", "NEAR", "音", "\xFF", "\u0301", "\0"s};
        const TextIndex index(names);
        Random random(1);
        for (int trial = 0; trial < 2000; ++trial) {
            std::string text;
            for (size_t left = trial < 5 ? 5000 : random.below(14); left > 0; --left) {
                text += pieces[random.below(pieces.size())];
            }
            QVERIFY_THROWS_NO_EXCEPTION(index.find(toFts(parseSearchText(text))));
        }
    }

    void ucsNamesAreRead() {
        QVERIFY((parseUcsName("DOORWood-Barn_Slow Creak_XX_DEMO_take_2") ==
                 UcsName{"DOORWood", "Barn", "Slow Creak", "XX", "DEMO", "take_2"}));
        QVERIFY((parseUcsName("UIBeep_Confirm") == UcsName{"UIBeep", "", "Confirm"}));
        QCOMPARE(parseUcsName("RAIN_Tin Roof")->categoryId, "RAIN");
        QVERIFY((parseUcsName("VEHCar_Saab 900-Pass by") ==
                 UcsName{"VEHCar", "", "Pass by", "", "", "", "Saab 900"}));
        QCOMPARE(parseUcsName("GUNAuto_AK-47 burst")->effectName, "AK-47 burst");
        for (const char* stem :
             {"", "_", "DOORWood", "DOORWood_", "Door_Slam_01_a", "SFX_Door", "A101_3_x_y"}) {
            QVERIFY2(!parseUcsName(stem), stem);
        }
    }

    void aUcsListIsReadAsJsonOrTable() {
        const std::vector<UcsCategory> expected{{"GLASBrk", "GLASS", "BREAK", {"smash", "eclat"}}};
        QVERIFY(*parseUcsList("\xEF\xBB\xBF"
                              "[{\"CatID\": \"GLASBrk\", \"Category\": \"GLASS\", \"SubCategory\": "
                              "\"BREAK\", \"Synonyms\": [\"Smash\", 3, \"Éclat\"]}]") == expected);
        QVERIFY(*parseUcsList("UCS\nCategory;SubCategory;CatID;Synonyms - Comma Separated\n"
                              "GLASS;BREAK;GLASBrk;Smash, \xC9\x63lat,\nX;Y;GLASBrk\n") ==
                expected);
        QCOMPARE(parseUcsList("// mine\n[{},\n]").failure().reason, "line 3 is not valid JSON");
        for (const char* text :
             {"", "[]", "[1]", "[1e999]", "{}", "[{\"CatID\": ", "[{\"a\": 1}]", "a,b"}) {
            QVERIFY2(!parseUcsList(text), text);
        }
    }

    void theThesaurusFindsACategoryAndCloseWords() {
        REQUIRE_SHARED();
        const Result<std::vector<UcsCategory>> list =
            parseUcsList(readFile(sharedPath("ucs/en.json")));
        QCOMPARE(list->size(), 752U);
        for (const UcsCategory& category : *list) {
            QCOMPARE(parseUcsName(category.id + "_a").value().categoryId, category.id);
        }
        const Thesaurus thesaurus(*list);
        const auto find = [&](const char* text) {
            std::vector<int> rows = TextIndex(names).find(toFts(parseSearchText(text), thesaurus));
            std::ranges::sort(rows);
            return rows;
        };
        QCOMPARE(find("shatter"), (std::vector<int>{2, 10}));
        QCOMPARE(find("shatter jar"), std::vector<int>{10});
        QCOMPARE(find("\"shatter\""), std::vector<int>{});
        QCOMPARE(find("bottle -shatter"), std::vector<int>{2});
    }
};

QTEST_APPLESS_MAIN(TextTest)
#include "TextTest.moc"
