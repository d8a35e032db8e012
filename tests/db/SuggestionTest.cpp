#include "db/engine/Suggester.h"
#include "db/engine/exchange/AnnotationExport.h"
#include "db/engine/exchange/AnnotationImport.h"
#include "db/engine/exchange/Merge.h"
#include "tests/db/MadeUpParts.h"
#include "tests/support/Suite.h"

#include <sstream>

namespace suggestion_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::similarity;
using namespace sonomorph::suggestion;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

void writeKinds(const fs::path& folder) {
    for (unsigned take = 0; take < 6; ++take) {
        const std::string end = std::to_string(take) + ".wav";
        const double fromHz = 1500 + 100 * take;
        writeSound(folder / ("zap" + end), faded(glide(fromHz, fromHz / 5, 0.4), 0, -20));
        writeSound(folder / ("hit" + end), hit(take + 1));
        writeSound(folder / ("hum" + end), sine(100 + 10 * take, 0.8));
    }
    writeSound(folder / "silent.wav", silence(0.2));
}

QString suggested(Library& library, Suggester& suggester) {
    QStringList names;
    for (const std::optional<SoundRow>& row :
         fetchRows(library, must(soundsFor(suggester, "LASER")))) {
        names << row.value().path.stem().string().c_str();
    }
    names.sort();
    return names.join(' ');
}

QString suggested(Library& library) {
    Suggester suggester(library);
    return suggested(library, suggester);
}

void tagZaps(TestLibrary& test) {
    writeKinds(test.root);
    test.scan();
    for (const char* name : {"zap0.wav", "zap2.wav", "zap5.wav"}) {
        test.tag(name, "Laser");
    }
}

} // namespace

class SuggestionTest : public QObject {
    Q_OBJECT

private slots:
    void aFewTagsSuggestTheirKindAndChangeNothing() {
        TestLibrary test;
        tagZaps(test);
        Suggester suggester(test.library);
        QCOMPARE(suggested(test.library, suggester), "zap1 zap3 zap4");
        QCOMPARE(suggester.tagsFor(test.idOf("zap1.wav")).at(0).tag, "Laser");
        for (const char* name : {"zap0.wav", "hit0.wav", "silent.wav"}) {
            QVERIFY(suggester.tagsFor(test.idOf(name)).empty());
        }
        QCOMPARE(test.tagged("laser"), "zap0.wav zap2.wav zap5.wav");

        must(applyEdit(test.library, {SetTag{test.idOf("zap0.wav"), "laser", false}}));
        QVERIFY(suggester.tagsFor(test.idOf("zap1.wav")).empty());
        QVERIFY(soundsFor(suggester, "laser").failure().reason.ends_with("3 or more"));
    }

    void aRefusalStaysRefused() {
        TestLibrary test;
        tagZaps(test);
        const SoundId refused = test.idOf("zap1.wav");
        const Applied step = must(applyEdit(test.library, {SetRefusal{refused, "laser"}}));
        const auto isRefused = [](Library& library, SoundId sound) {
            Suggester suggester(library);
            const std::vector<Hit> all = must(soundsFor(suggester, "laser", 0));
            return all.size() == 14 && std::ranges::find(all, sound, &Hit::sound) == all.end() &&
                   suggester.tagsFor(sound).empty() &&
                   annotationsOf(library, sound).refusedTags == std::vector<std::string>{"Laser"};
        };
        QVERIFY(isRefused(test.library, refused));

        // The tag goes out of use and comes back, and the file is moved and analysed again.
        Edit untag;
        for (const Hit& hit : test.search({.tags = {"laser"}}).hits) {
            untag.emplace_back(SetTag{hit.sound, "laser", false});
        }
        test.undo(test.apply(untag));
        fs::rename(test.root / "zap1.wav", test.root / "moved.wav");
        test.library.database().run("UPDATE sound SET analysis_version = 0");
        test.scan();
        QVERIFY(isRefused(test.library, test.idOf("moved.wav")));

        TestLibrary merged;
        mergeLibrary(merged.library, test.library, {});
        QVERIFY(isRefused(merged.library, *findSound(merged.library, test.root / "moved.wav")));

        TestLibrary elsewhere;
        writeKinds(elsewhere.root);
        elsewhere.scan();
        std::ostringstream table;
        exportAnnotations(test.library, table);
        must(importAnnotations(elsewhere.library, writeFile(test.scratch / "a.csv", table.str())));
        QVERIFY(isRefused(elsewhere.library, elsewhere.idOf("zap1.wav")));

        test.undo(step);
        QCOMPARE(suggested(test.library), "moved zap3 zap4");
    }

    void aRefusalMakesItsNeighboursLessLikely() {
        TestLibrary test;
        tagZaps(test);
        Suggester suggester(test.library);
        const auto confidence = [&] {
            const std::vector<Hit> all = must(soundsFor(suggester, "laser", 0));
            return std::ranges::find(all, test.idOf("zap4.wav"), &Hit::sound)->score;
        };
        const float before = confidence();
        must(applyEdit(test.library, {SetRefusal{test.idOf("zap3.wav"), "laser"}}));
        QVERIFY(confidence() < before);
    }

    void theBestFewForManyTagsAreTheFirstOfAllForEach() {
        TestLibrary test;
        storeRandom(test, 1500, 1);
        const std::vector<std::string> tags{"few", "absent", "many"};
        Edit edit{SetRefusal{SoundId{900}, "many"}};
        for (int sound = 1; sound <= 40; ++sound) {
            edit.emplace_back(SetTag{SoundId{3 * sound - 1}, sound <= 4 ? "few" : "many"});
        }
        must(applyEdit(test.library, edit));
        Suggester suggester(test.library);
        const auto found = suggester.soundsForEach(tags, 0, 5);
        QVERIFY(!found[1]);
        for (const size_t tag : {0, 2}) {
            const std::vector<Hit> all = must(soundsFor(suggester, tags[tag], 0));
            QCOMPARE(all.size(), tag == 0 ? 996U : 963U);
            QVERIFY(std::ranges::equal(*found[tag], std::span(all).first(5)));
        }
    }

    void aBarStopsOnlyTheSoundsThatMissItsConfidence() {
        std::mt19937 random(1);
        std::vector<SoundVectors> sounds(600);
        for (size_t sound = 0; sound < sounds.size(); ++sound) {
            // Ten kinds, with takes that stray ever further.
            for (size_t at = 0; at < signatureSize; ++at) {
                sounds[sound].signature[at] =
                    int8_t(sound < 10 ? random() % 60
                                      : sounds[sound % 10].signature[at] + random() % (sound / 10));
            }
        }
        const LibrarySpace space(sounds);
        for (const size_t stride : {10, 5, 1}) {
            std::vector<SoundVectors> tagged(12);
            for (size_t example = 0; example < tagged.size(); ++example) {
                tagged[example] = sounds[200 + example * stride];
            }
            const TagModel model(space, tagged, std::span(sounds).first(2));
            for (const TagModel::Direction& sound : space.sample()) {
                const float confidence = model.confidence(sound);
                QVERIFY(model.confidenceOver(model.barFor(confidence), sound) == confidence);
                QVERIFY(!model.confidenceOver(model.barFor(confidence + 0.1F), sound));
            }
        }
    }

    void aLibraryOfEqualSoundsHasFiniteConfidences() {
        const std::vector<SoundVectors> equal(4, {Signature{1, 2, 3}});
        const LibrarySpace space(equal);
        const float confidence = TagModel(space, equal, equal).confidence(space.directionOf({}));
        QVERIFY(confidence >= 0 && confidence <= 1);
    }
};

const Suite suite = suiteOf<SuggestionTest, QCoreApplication>();

} // namespace suggestion_test

#include "SuggestionTest.moc"
