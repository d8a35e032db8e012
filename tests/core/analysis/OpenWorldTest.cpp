#include "core/analysis/learning/Random.h"
#include "core/analysis/morphology/Arc.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/signal/audio/MonoReader.h"
#include "core/signal/dsp/Biquad.h"
#include "core/training/LabelTable.h"
#include "tests/support/Analysed.h"
#include "tests/support/Files.h"
#include "tests/support/Suite.h"

#include <QTest>

#include <numbers>

namespace open_world_test {

using namespace sonomorph;
using namespace sonomorph::analysis;
using namespace sonomorph::morphology;
using namespace sonomorph::testing;
using std::numbers::pi;
using training::LabelledSound;

namespace {

Samples rumble(double cornerHz, unsigned seed) {
    Samples samples = whiteNoise(2, 1, seed);
    for (int stage = 0; stage < 2; ++stage) {
        dsp::BiquadState().filter(dsp::Biquad::lowPass(cornerHz, 0.7), samples);
    }
    return samples;
}

Samples hitsAt(const std::vector<double>& timesS) {
    Samples samples;
    unsigned seed = 0;
    for (const double timeS : timesS) {
        samples = mixed(samples, joined({silence(timeS), hit(++seed)}));
    }
    return samples;
}

Samples crackle() {
    learning::Random random(2);
    Samples samples = whiteNoise(2, 0.005);
    for (unsigned grain = 0; grain < 120; ++grain) {
        const double db = random.uniform(-15, 0);
        samples = mixed(samples, joined({silence(random.uniform(0, 2)),
                                         faded(whiteNoise(0.008, 0.2, grain), db, db - 40)}));
    }
    return samples;
}

float scoreIn(const Samples& samples, Profile profile) {
    return scoreOf(analysed(samples).whole.shape.verdicts[profile].value());
}

std::vector<LabelledSound> referenceSet(const std::string& name,
                                        const std::vector<std::string>& columns = {}) {
    return *training::readLabelTables(std::array{sharedPath("sounds/" + name + "/labels.tsv")},
                                      columns);
}

} // namespace

/// Sounds without a simple shape, and how marked the shapes of the others are.
class OpenWorldTest : public QObject {
    Q_OBJECT

private slots:
    void anArcIsTheNearestRiseAndFall() {
        const Arc arc = fitArc(std::array{0.0F, 3.0F, 1.0F, 8.0F, 5.0F});
        QCOMPARE(arc.rise, 8);
        QCOMPARE(arc.fall, 3);
        QCOMPARE(arc.turn, 0.7F);
        VERIFY_NEAR(arc.misfit, std::sqrt(2 / 5.0), 1e-5);
        QCOMPARE(fitRise(std::array{4.0F, 2.0F, 0.0F}).rise, 0);
        QCOMPARE(countLegs(std::array{0.0F, 5.0F, 4.0F, 6.0F, 0.0F, 4.0F}, 3), 3);
    }

    void classes_data() {
        QTest::addColumn<Samples>("samples");
        QTest::addColumn<Profile>("profile");
        QTest::addColumn<QString>("name");
        const Samples zigzag =
            tone([](double t) { return 500 * std::exp2(0.3 * std::sin(2 * pi * 1.3 * t)); }, 2);
        const Samples clatter = hitsAt({0, 0.2, 0.9, 1.02, 1.25, 2.2});
        const Samples click = joined({silence(0.2), whiteNoise(0.002), silence(0.2)});
        QTest::newRow("zigzag") << zigzag << Profile::Melodic << "complex";
        QTest::newRow("zigzag's level") << zigzag << Profile::Dynamic << "stable";
        QTest::newRow("zigzag's kind") << zigzag << Profile::Kind << "effect";
        QTest::newRow("clatter") << clatter << Profile::Dynamic << "complex";
        QTest::newRow("clatter's pulse") << clatter << Profile::Iteration << "none";
        QTest::newRow("three hits") << hitsAt({0, 0.3, 0.6}) << Profile::Iteration << "none";
        QTest::newRow("four hits")
            << hitsAt({0, 0.3, 0.6, 0.9}) << Profile::Iteration << "repetition";
        const Samples gallop = hitsAt({0, 0.09, 0.18, 0.55, 0.64, 0.73, 1.1, 1.19, 1.28});
        QTest::newRow("gallop's pulse") << gallop << Profile::Iteration << "none";
        QTest::newRow("gallop's surface") << gallop << Profile::Surface << "smooth";
        const Samples spring =
            tone([](double t) { return 400 * std::exp2(0.1 * std::sin(2 * pi * 6 * t)); }, 1.5);
        QTest::newRow("spring") << mixed(hit(), faded(spring, -12, -50)) << Profile::Texture
                                << "vibrato";
        QTest::newRow("tremolo") << shaped(glide(330, 330, 2), [](double t) {
            return 1 + 0.3 * std::sin(2 * pi * 5 * t);
        }) << Profile::Iteration << "none";
        QTest::newRow("spike on a swell") << mixed(faded(whiteNoise(1, 0.03), -35, 0),
                                                   joined({silence(0.9), whiteNoise(0.004, 0.15)}))
                                          << Profile::Attack << "long";
        QTest::newRow("click") << click << Profile::Dynamic << "impulsive";
        QTest::newRow("click's pitch") << click << Profile::Melodic << "-";
        QTest::newRow("click's pulse") << click << Profile::Iteration << "none";
        QTest::newRow("crackle") << crackle() << Profile::Surface << "rough";
        QTest::newRow("crackle's pulse") << crackle() << Profile::Iteration << "none";
        QTest::newRow("rattle") << repeated(faded(whiteNoise(0.03), 0, -40), 0.04, 30)
                                << Profile::Surface << "rough";
        QTest::newRow("hiss") << whiteNoise(2) << Profile::Surface << "smooth";
        QTest::newRow("rumble") << rumble(150, 1) << Profile::Surface << "smooth";
        QTest::newRow("note") << glide(220, 220, 1) << Profile::Surface << "smooth";
    }

    void classes() {
        QFETCH(Samples, samples);
        QFETCH(Profile, profile);
        QFETCH(QString, name);
        QCOMPARE(classOf(analysed(samples).whole, profile).c_str(), name);
    }

    void darkNoiseIsNoisyAndBassIsTonal() {
        unsigned seed = 0;
        for (const double hz : {60, 90, 150, 300, 600}) {
            const Part noise = analysed(rumble(hz, ++seed)).whole;
            QCOMPARE(classOf(noise, Profile::Tonality), "noisy");
            QCOMPARE(classOf(noise, Profile::Melodic), "stable");
            QCOMPARE(classOf(noise, Profile::Spectrum), "dark");
            QVERIFY(!noise.shape.noteMidi);
            QCOMPARE(classOf(analysed(sine(hz, 1)).whole, Profile::Tonality), "tonal");
        }
    }

    void notesFromC1ToE8AreNamed() {
        for (int midi = 24; midi <= 112; ++midi) {
            const double hz = 440 * std::exp2((midi - 69) / 12.0);
            for (const Samples& note :
                 {sine(hz, 0.8), faded(harmonics(hz, {0.2, 0.3, 0.1}, 0.8), 0, -20)}) {
                VERIFY_NEAR(analysed(note).whole.shape.noteMidi.value_or(0), midi, 0.3);
            }
        }
    }

    void changesAreMeasured() {
        const auto shapeOf = [](const Samples& samples) { return analysed(samples).whole.shape; };
        VERIFY_NEAR(*shapeOf(faded(sine(500, 2), -20, 0)).changeDb, 20, 1.5);
        VERIFY_NEAR(*shapeOf(faded(whiteNoise(2), 0, -30)).changeDb, -30, 2);
        VERIFY_NEAR(*shapeOf(whiteNoise(2)).changeDb, 0, 1);
        VERIFY_NEAR(*shapeOf(glide(300, 600, 1)).changeSemitones, 12, 1);
        VERIFY_NEAR(*shapeOf(glide(900, 600, 1)).changeSemitones, -7, 1);
        VERIFY_NEAR(*shapeOf(joined({glide(600, 300, 1), glide(300, 600, 1)})).changeSemitones, -12,
                    1);
        VERIFY_NEAR(*shapeOf(sine(500, 1)).changeSemitones, 0, 0.2);
    }

    void theMoreMarkedAndTheCleanerScoreHigher() {
        const Samples rise = faded(sine(500, 2), -30, 0);
        const Samples bumpy = shaped(rise, [](double t) { return 1 + 0.5 * std::sin(14 * t); });
        QVERIFY(scoreIn(rise, Profile::Dynamic) > scoreIn(bumpy, Profile::Dynamic) + 0.05);
        QVERIFY(scoreIn(rise, Profile::Dynamic) >
                scoreIn(faded(sine(500, 2), -15, 0), Profile::Dynamic) + 0.1);
        QVERIFY(scoreIn(glide(300, 900, 1), Profile::Melodic) >
                scoreIn(glide(300, 420, 1), Profile::Melodic) + 0.1);
        QVERIFY(scoreIn(repeated(hit(), 0.3, 12), Profile::Iteration) >
                scoreIn(repeated(hit(), 0.3, 4), Profile::Iteration) + 0.1);
        QVERIFY(scoreIn(hit(), Profile::Attack) > scoreIn(whiteNoise(2), Profile::Attack) + 0.1);
        QVERIFY(scoreIn(rumble(60, 1), Profile::Pitch) >
                scoreIn(mixed(whiteNoise(2, 0.01), rumble(60, 1)), Profile::Pitch) + 0.3);
        QVERIFY(scoreIn(sine(9000, 1), Profile::Spectrum) >
                scoreIn(sine(3000, 1), Profile::Spectrum) + 0.1);
    }

    void anUnknownStrengthEqualsItselfAndScoresInTheMiddle() {
        const Verdict unknown{1, 0.8F};
        QCOMPARE(unknown, (Verdict{1, 0.8F}));
        QVERIFY(unknown != (Verdict{1, 0.8F, 0.5F}));
        QCOMPARE(scoreOf(unknown), 0.4F);
    }

    void whatIsAsGoodAsEmptyHasNoCourseAndComesLast() {
        for (const Samples& samples :
             {Samples{0.1F, -0.5F, 0.4F, 0.2F, -0.3F, 0.1F}, whiteNoise(1, 2e-5)}) {
            const Shape shape = analysed(samples).whole.shape;
            for (const Profile profile : {Profile::Dynamic, Profile::Melodic, Profile::Iteration}) {
                QVERIFY(!shape.verdicts[profile]);
            }
            for (const std::optional<Verdict>& verdict : shape.verdicts.values) {
                QVERIFY(!verdict || scoreOf(*verdict) == 0);
            }
        }
        for (const std::optional<Verdict>& verdict : analysed(hit()).whole.shape.verdicts.values) {
            QVERIFY(!verdict || (scoreOf(*verdict) > 0 && scoreOf(*verdict) <= 1));
        }
    }

    void degreesAreInOrder() {
        REQUIRE_SHARED();
        std::map<std::string, std::map<int, float>> scores;
        for (const LabelledSound& sound :
             referenceSet("degrees", {"source", "profile", "class", "amount"})) {
            const Profile profile = *findProfile(sound.cells[1]);
            const Part whole = analyseFile(sound.path)->whole;
            QCOMPARE(classOf(whole, profile), sound.cells[2]);
            scores[sound.cells[0] + sound.cells[1]][std::stoi(sound.cells[3])] =
                scoreOf(*whole.shape.verdicts[profile]);
        }
        QCOMPARE(scores.size(), 24);
        for (const auto& [source, byAmount] : scores) {
            float fainter = -1;
            for (const auto& [amount, score] : byAmount) {
                QVERIFY2(score >= fainter + 0.02F, source.c_str());
                fainter = score;
            }
        }
    }

    void theWordsOfSpeechAreNoEffectsAndHaveNoShape() {
        REQUIRE_SHARED();
        Samples speech;
        for (const LabelledSound& sound : referenceSet("others")) {
            if (sound.labels.is(Profile::Kind, "voice") && speech.size() < size_t{20} * rateHz) {
                // One syllable after each sentence, which alone would be a swell and a glide.
                const Samples sentence =
                    audio::MonoReader(**decoding::openAudio(sound.path)).rest();
                speech = joined({speech, sentence, silence(0.7),
                                 faded(glide(260, 180, 0.25), -12, -20), silence(0.7)});
            }
        }
        const Analysis analysis = analysed(speech);
        QVERIFY(analysis.events.size() > 6);
        for (const Part& event : analysis.events) {
            QCOMPARE(classOf(event, Profile::Kind), "voice");
            QCOMPARE(classOf(event, Profile::Dynamic), "complex");
            QCOMPARE(classOf(event, Profile::Melodic), "complex");
            QCOMPARE(classOf(event, Profile::Iteration), "none");
        }
    }

    void theKindDoesNotGoByBandwidthOrCodec() {
        REQUIRE_SHARED();
        const ScratchFolder folder;
        const std::vector<LabelledSound> sounds = referenceSet("others");
        int compared = 0;
        int changed = 0;
        for (size_t index = 0; index < sounds.size(); index += 3) {
            const Samples samples =
                audio::MonoReader(**decoding::openAudio(sounds[index].path)).rest();
            const std::string kind = classOf(analysed(samples).whole, Profile::Kind);
            for (const Analysis& copy : {analysed(resampled(samples, 8000), 8000),
                                         *analyseFile(writeSound(folder / "a.mp3", samples))}) {
                ++compared;
                changed += classOf(copy.whole, Profile::Kind) == kind ? 0 : 1;
            }
        }
        qInfo("%d of %d changed", changed, compared);
        QVERIFY(compared > 100 && changed <= compared / 30);
    }
};

const Suite suite = suiteOf<OpenWorldTest>();

} // namespace open_world_test

#include "OpenWorldTest.moc"
