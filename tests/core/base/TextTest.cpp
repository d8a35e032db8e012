#include "core/analysis/learning/Random.h"
#include "core/base/text/Encoding.h"
#include "core/base/text/SearchText.h"
#include "core/base/text/Vocabulary.h"
#include "core/base/text/WordForms.h"
#include "core/base/text/Words.h"
#include "core/media/metadata/Thesaurus.h"
#include "core/media/metadata/UcsName.h"
#include "tests/support/Files.h"
#include "tests/support/Suite.h"

#include <QTest>

namespace text_test {

using namespace sonomorph;
using namespace sonomorph::learning;
using namespace sonomorph::metadata;
using namespace sonomorph::text;
using namespace sonomorph::testing;
using namespace std::string_literals;

namespace {

using Names = std::vector<std::string>;

bool has(const Names& names, const std::string& name) {
    return std::ranges::count(names, name) > 0;
}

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
        QCOMPARE(searchKey("PianoC#3 B♭2 F♯ Take#3"), "piano c ♯ 3 b ♭ 2 f ♯ take 3");
        QCOMPARE(searchKey("\u0301 -- ()"), "");
    }

    void searchTextIsParsed() {
        const SearchText expected{{{{"door"}, {"slow creak", true}}, {{"hi-hat"}, {"open wi"}}},
                                  {{"metal"}, {"a, b", true}}};
        QVERIFY(parseSearchText("door \"slow creak\" -metal,, hi-hat -\"a, b\" - * \"open wi") ==
                expected);
        QVERIFY(parseSearchText(" , - \"\" () ").empty());
    }

    void fieldsAreParsedAndOtherColonsStayText() {
        const IsField isField = [](std::string_view name) { return name == "library"; };
        const SearchText expected{{{{"Big Ones", true, "library"}, {"re:mix"}, {"12:30"}}},
                                  {{"old", false, "library"}}};
        QVERIFY(parseSearchText("library:\"Big Ones\" re:mix -library:old 12:30 library:",
                                isField) == expected);
        const auto open = [](std::string_view text) {
            const OpenTerm term = openTermOf(text);
            return std::to_string(term.start) + '|' + std::string(term.field) + '|' +
                   std::string(term.text);
        };
        QCOMPARE(open(""), "0||");
        QCOMPARE(open("a:b cat"), "4||cat");
        QCOMPARE(open("x -category:do"), "3|category|do");
        QCOMPARE(open("x library:\"Big O"), "2|library|Big O");
    }

    void anyTextIsWrittenBackAsTheSameSearch() {
        const Names pieces{"\"", "-", ",", " ", "(",  "*",    ":",
                           "#",  "'", "a", "B", "音", "\xFF", "\0"s};
        Random random(1);
        for (int trial = 0; trial < 2000; ++trial) {
            std::string text;
            for (size_t left = random.below(14); left > 0; --left) {
                text += pieces[random.below(pieces.size())];
            }
            QVERIFY(openTermOf(text).start <= text.size());
            if (std::ranges::count(text, '"') % 2 == 0) {
                const SearchText search = parseSearchText(text);
                QVERIFY2(parseSearchText(toText(search)) == search, text.c_str());
            }
        }
    }

    void wordsHaveTheirFormsButNoOthers() {
        for (const auto& [one, other] :
             std::vector<std::pair<std::string, std::string>>{{"pistols", "pistol"},
                                                              {"glasses", "glass"},
                                                              {"cries", "crying"},
                                                              {"slammed", "slamming"},
                                                              {"scraping", "scrapes"},
                                                              {"knives", "knife"},
                                                              {"broke", "breaking"},
                                                              {"geese", "goose"},
                                                              {"buses", "bus"},
                                                              {"echoes", "echo"},
                                                              {"buzzing", "buzz"},
                                                              {"flew", "flies"},
                                                              {"dying", "dies"}}) {
            QVERIFY2(has(formsOf(one), other) && has(formsOf(other), one), one.c_str());
        }
        for (const auto& [one, other] :
             std::vector<std::pair<std::string, std::string>>{{"hoping", "hop"},
                                                              {"scraping", "scrap"},
                                                              {"animals", "animation"},
                                                              {"string", "str"},
                                                              {"news", "new"},
                                                              {"hiss", "his"},
                                                              {"cared", "car"}}) {
            QVERIFY2(!has(formsOf(one), other) && !has(formsOf(other), one), one.c_str());
        }
        QVERIFY(has(rootsOf("metallic"), "metal") && has(rootsOf("wooden"), "wood"));
    }

    void slipsAreCountedInLetters() {
        const Vocabulary words({"thunder", "tundra", "under", "дверь"});
        QCOMPARE(words.mistypedAs("thudner", 1), std::vector<WordId>{0});
        QCOMPARE(words.mistypedAs("tunder", 1), (std::vector<WordId>{0, 2}));
        QCOMPARE(words.mistypedAs("tunder", 2), std::vector<WordId>{1});
        QCOMPARE(words.mistypedAs("двер", 1), std::vector<WordId>{3});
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
        const Names synonyms = thesaurus("Shatter");
        QVERIFY(has(synonyms, "glasbrk") && has(synonyms, "break") && !has(synonyms, "window"));
        QVERIFY(has(thesaurus("aircraft"), "aerojet"));
        QVERIFY(has(thesaurus("hit"), "impact") && !has(thesaurus("hit"), "metlimpt"));
    }

    void theBuiltInListIsWholeAndFolded() {
        QCOMPARE(builtInUcsList().size(), 753U);
        for (const UcsCategory& category : builtInUcsList()) {
            QVERIFY2(!category.synonyms.empty() || category.id == "AIRBlow" ||
                         category.category == "ARCHIVED",
                     category.id.c_str());
            for (const std::string& synonym : category.synonyms) {
                QCOMPARE(searchKey(synonym), synonym);
            }
        }
        QVERIFY(isUcsWord("train") && !isUcsWord("trian"));
    }
};

const Suite suite = suiteOf<TextTest>();

} // namespace text_test

#include "TextTest.moc"
