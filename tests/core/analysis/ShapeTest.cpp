#include "core/analysis/Curves.h"
#include "core/analysis/learning/Random.h"
#include "core/analysis/morphology/ProfileModels.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/signal/audio/MemorySource.h"
#include "core/signal/audio/MonoReader.h"
#include "core/training/LabelTable.h"
#include "tests/support/Analysed.h"
#include "tests/support/Files.h"
#include "tests/support/Suite.h"

#include <QTest>

#include <numbers>

namespace shape_test {

using namespace sonomorph;
using namespace sonomorph::analysis;
using namespace sonomorph::audio;
using namespace sonomorph::decoding;
using namespace sonomorph::learning;
using namespace sonomorph::morphology;
using namespace sonomorph::training;
using namespace sonomorph::testing;
using std::string;
using std::numbers::pi;

namespace {

Samples arch(double semitones, double seconds) {
    return tone(
        [=](double t) { return 500 * std::exp2(semitones / 12 * std::sin(pi * t / seconds)); },
        seconds);
}

Samples notes(const std::vector<int>& semitones) {
    std::vector<Samples> pieces;
    pieces.reserve(semitones.size());
    for (const int step : semitones) {
        const double hz = 330 * std::exp2(step / 12.0);
        pieces.push_back(faded(glide(hz, hz, 0.2), 0, -12));
    }
    return joined(pieces);
}

/// A pan from -1 for left to 1 for right, at constant power.
Analysis panned(const Samples& samples, const std::function<double(double)>& panAt) {
    return analysed(
        interleaved({shaped(samples, [&](double t) { return std::cos((panAt(t) + 1) * pi / 4); }),
                     shaped(samples, [&](double t) { return std::sin((panAt(t) + 1) * pi / 4); })}),
        rateHz, 2);
}

string opposite(const string& name) {
    const std::map<string, string> opposites{
        {"ascending", "descending"}, {"descending", "ascending"}, {"up", "down"}, {"down", "up"}};
    return opposites.contains(name) ? opposites.at(name) : name;
}

/// The same sound as it may stand in another library, by the name of the change.
std::map<string, Analysis> unchangedCopies(const Samples& samples, Random& random) {
    const ScratchFolder folder;
    const double gain = std::pow(10, random.uniform(-2.5, 0.5));
    const Samples lead = silence(random.uniform(0.01, 2));
    const int rate = std::array{32000, 48000, 96000}[random.below(3)];
    return {{"gain", analysed(shaped(samples, [=](double) { return gain; }))},
            {"silence", analysed(joined({lead, samples, silence(random.uniform(0, 3))}))},
            {"rate", analysed(resampled(samples, rate), rate)},
            {"codec", *analyseFile(writeSound(folder / (random.below(2) == 0 ? "a.ogg" : "a.mp3"),
                                              samples))}};
}

/// Six different takes, each with its dynamic class.
std::vector<std::pair<Samples, string>> sixTakes() {
    return {{hit(), "impulsive"},
            {faded(glide(300, 900, 1), -20, 0), "ascending"},
            {faded(whiteNoise(1.2), 0, -30), "descending"},
            {glide(800, 400, 0.7), "stable"},
            {hit(2), "impulsive"},
            {joined({faded(whiteNoise(0.6), -22, 0), faded(whiteNoise(0.6), 0, -22)}),
             "ascending-descending"}};
}

} // namespace

class ShapeTest : public QObject {
    Q_OBJECT

    void addModelledCases() {
        QTest::addColumn<Samples>("samples");
        QTest::addColumn<Profile>("profile");
        QTest::addColumn<QString>("name");
        const Samples noise = whiteNoise(1.5);
        QTest::newRow("fade in") << faded(noise, -25, 0) << Profile::Dynamic << "ascending";
        QTest::newRow("ring") << faded(sine(700, 2), 0, -60) << Profile::Dynamic << "descending";
        QTest::newRow("swell") << joined({faded(noise, -20, 0), faded(noise, 0, -20)})
                               << Profile::Dynamic << "ascending-descending";
        QTest::newRow("hiss") << noise << Profile::Dynamic << "stable";
        QTest::newRow("even train") << repeated(hit(), 0.3, 8) << Profile::Dynamic << "stable";
        QTest::newRow("hit") << hit() << Profile::Dynamic << "impulsive";
        QTest::newRow("slow glide") << glide(300, 400, 3) << Profile::Melodic << "up";
        QTest::newRow("100 ms chirp") << glide(3000, 1500, 0.1) << Profile::Melodic << "down";
        QTest::newRow("arpeggio") << notes({0, 4, 7, 12}) << Profile::Melodic << "up";
        QTest::newRow("arch") << arch(7, 1) << Profile::Melodic << "up-down";
        QTest::newRow("dip in notes") << notes({7, 3, 0, 3, 7}) << Profile::Melodic << "down-up";
        QTest::newRow("vibrato")
            << tone([](double t) { return 440 + 12 * std::sin(2 * pi * 6 * t); }, 2)
            << Profile::Melodic << "stable";
        QTest::newRow("noise") << noise << Profile::Melodic << "stable";
        QTest::newRow("rattle") << repeated(faded(whiteNoise(0.03), 0, -40), 0.05, 25)
                                << Profile::Iteration << "grain";
        QTest::newRow("knocks") << repeated(hit(), 0.4, 5) << Profile::Iteration << "repetition";
        QTest::newRow("two knocks") << repeated(hit(), 0.25, 2) << Profile::Iteration << "none";
        QTest::newRow("bass note") << glide(55, 55, 2) << Profile::Iteration << "none";
    }

private slots:
    void knownShapes_data() {
        addModelledCases();
        const auto rising = [](double attackS) {
            return shaped(whiteNoise(1.5), [=](double t) { return std::min(t / attackS, 1.0); });
        };
        const auto wavering = [](double t) { return 1 + 0.4 * std::sin(2 * pi * 6 * t); };
        QTest::newRow("4 ms") << rising(0.004) << Profile::Attack << "sharp";
        QTest::newRow("60 ms") << rising(0.06) << Profile::Attack << "medium";
        QTest::newRow("600 ms") << rising(0.6) << Profile::Attack << "long";
        QTest::newRow("100 Hz") << glide(100, 100, 1) << Profile::Spectrum << "dark";
        QTest::newRow("1 kHz") << sine(1000, 1) << Profile::Spectrum << "medium";
        QTest::newRow("white") << whiteNoise(1) << Profile::Spectrum << "strident";
        QTest::newRow("bell") << mixed(sine(523, 1, 0.3), sine(1411, 1, 0.3)) << Profile::Tonality
                              << "tonal";
        QTest::newRow("tone in noise")
            << mixed(sine(523, 1, 0.14), whiteNoise(1)) << Profile::Tonality << "mixed";
        QTest::newRow("only noise") << whiteNoise(1) << Profile::Tonality << "noisy";
        QTest::newRow("hit in silence")
            << joined({hit(), silence(4)}) << Profile::Duration << "short";
        QTest::newRow("a second") << whiteNoise(1) << Profile::Duration << "medium";
        QTest::newRow("4 seconds") << whiteNoise(4) << Profile::Duration << "long";
        QTest::newRow("bright bass")
            << harmonics(80, std::vector<double>(30, 0.02), 1) << Profile::Pitch << "low";
        QTest::newRow("A4") << sine(440, 1) << Profile::Pitch << "medium";
        QTest::newRow("hiss is high") << whiteNoise(1) << Profile::Pitch << "high";
        QTest::newRow("plain glide") << glide(300, 600, 2) << Profile::Texture << "plain";
        QTest::newRow("plain noise") << whiteNoise(2) << Profile::Texture << "plain";
        QTest::newRow("hits are no tremolo")
            << repeated(hit(), 0.25, 9) << Profile::Texture << "plain";
        QTest::newRow("gliding vibrato")
            << tone([](double t) { return 440 + 30 * t + 12 * std::sin(2 * pi * 6 * t); }, 2)
            << Profile::Texture << "vibrato";
        QTest::newRow("tremolo") << shaped(sine(440, 2), wavering) << Profile::Texture << "tremolo";
        QTest::newRow("tremolo in noise")
            << shaped(whiteNoise(2), wavering) << Profile::Texture << "tremolo";
        QTest::newRow("mono") << whiteNoise(1) << Profile::Position << "centre";
    }

    void knownShapes() {
        QFETCH(Samples, samples);
        QFETCH(Profile, profile);
        QFETCH(QString, name);
        QCOMPARE(classOf(analysed(samples).whole, profile).c_str(), name);
    }

    void formChangesNoClassAndReversalSwaps_data() { addModelledCases(); }

    void formChangesNoClassAndReversalSwaps() {
        QFETCH(Samples, samples);
        QFETCH(Profile, profile);
        QFETCH(QString, name);
        Random random(samples.size());
        for (const auto& [change, copy] : unchangedCopies(samples, random)) {
            QVERIFY2(classOf(copy.whole, profile) == name.toStdString(), change.c_str());
        }
        QCOMPARE(classOf(analysed(reversed(samples)).whole, profile), opposite(name.toStdString()));
    }

    void theSameHoldsForRealSounds() {
        REQUIRE_SHARED();
        const std::array tables{sharedPath("sounds/shaped/labels.tsv"),
                                sharedPath("sounds/found/labels.tsv")};
        const std::vector<LabelledSound> sounds = *readLabelTables(tables);
        Random random(1);
        QStringList changed;
        int compared = 0;
        for (size_t index = 0; index < sounds.size(); index += 12) {
            const Samples samples = MonoReader(**openAudio(sounds[index].path)).rest();
            const Part original = analysed(samples).whole;
            std::map<string, Analysis> copies = unchangedCopies(samples, random);
            copies.emplace("reversal", analysed(reversed(samples)));
            for (const Profile profile : modelledProfiles) {
                const string name = classOf(original, profile);
                for (const auto& [change, copy] : copies) {
                    if (sounds[index].labels.classes[profile]) {
                        ++compared;
                        if (classOf(copy.whole, profile) !=
                            (change == "reversal" ? opposite(name) : name)) {
                            changed << QString::fromStdString(
                                sounds[index].path.filename().string() + " " + change);
                        }
                    }
                }
            }
        }
        qInfo("%d of %d changed: %s", int(changed.size()), compared,
              qPrintable(changed.join(", ")));
        QVERIFY(compared > 400 && changed.size() <= compared / 100);
    }

    void aHeldPitchHasANote() {
        VERIFY_NEAR(analysed(glide(440, 440, 1)).whole.shape.noteMidi.value_or(0), 69, 0.05);
        QVERIFY(!analysed(glide(300, 900, 1)).whole.shape.noteMidi);
        QVERIFY(!analysed(whiteNoise(1)).whole.shape.noteMidi);
    }

    void positionAndMovement() {
        const auto check = [](const Analysis& analysis, const string& position,
                              const string& movement) {
            QCOMPARE(classOf(analysis.whole, Profile::Position), position);
            QCOMPARE(classOf(analysis.whole, Profile::Movement), movement);
        };
        const Samples noise = whiteNoise(2);
        check(panned(noise, [](double) { return -0.5; }), "left", "still");
        check(panned(noise, [](double) { return 1; }), "right", "still");
        check(panned(noise, [](double t) { return t - 1; }), "centre", "rightward");
        check(panned(noise, [](double t) { return -t / 2; }), "left", "leftward");
        check(analysed(interleaved({noise, whiteNoise(2, 0.1, 2)}), rateHz, 2), "centre", "still");
        const std::array sides{"left", "right", "centre", "centre",
                               "left", "right", "left",   "right"};
        for (const int channels : {6, 8}) {
            for (int sounding = 0; sounding < channels; ++sounding) {
                std::vector<Samples> surround(channels, silence(0.5));
                surround[sounding] = whiteNoise(0.5);
                check(analysed(interleaved(surround), rateHz, channels), sides[sounding], "still");
            }
        }
    }

    void periodsAreExactAndNoOctaveOff() {
        for (const double periodS : {0.027, 0.04, 0.0625, 0.11, 0.15, 0.33, 0.5, 1.0, 1.7}) {
            const Samples element = faded(whiteNoise(std::min(periodS, 0.1)), 0, -40);
            const Shape shape =
                analysed(repeated(element, periodS, periodS < 0.125 ? 20 : 6)).whole.shape;
            VERIFY_NEAR(shape.periodS.value_or(0) / periodS, 1, 0.01);
        }
        QVERIFY(!analysed(whiteNoise(2)).whole.shape.periodS);
    }

    void unevenAndDriftingStepsRepeat() {
        Random random(3);
        for (const double drift : {1.0, 0.95}) {
            Samples steps;
            double atS = 0;
            for (int step = 0; step < 9; ++step) {
                steps = mixed(steps, joined({silence(atS), hit(step)}));
                atS += 0.55 * std::pow(drift, step) * random.uniform(0.88, 1.12);
            }
            const Analysis analysis = analysed(steps);
            QCOMPARE(classOf(analysis.whole, Profile::Iteration), "repetition");
            QCOMPARE(analysis.events.size(), 9);
        }
    }

    void theRepeatedElementIsDescribed() {
        const Part rising =
            analysed(joined({silence(1), repeated(faded(glide(400, 800, 0.55), -20, 0), 0.7, 5)}))
                .whole;
        QCOMPARE(classOf(rising, Profile::Dynamic), "stable");
        QCOMPARE(classOf(rising, Profile::ElementDynamic), "ascending");
        QCOMPARE(classOf(rising, Profile::ElementMelodic), "up");
        VERIFY_NEAR(std::remainder(rising.shape.element->startS - 1, 0.7), 0, 0.02);
        VERIFY_NEAR(rising.shape.element->lengthS(), 0.55, 0.03);
        const Part siren = analysed(repeated(faded(glide(1200, 600, 0.5), 0, -10), 0.5, 6)).whole;
        QCOMPARE(classOf(siren, Profile::ElementMelodic), "down");
        QCOMPARE(classOf(analysed(repeated(hit(), 0.5, 6)).whole, Profile::ElementDynamic),
                 "impulsive");
        QCOMPARE(classOf(analysed(hit()).whole, Profile::ElementDynamic), "-");
    }

    void takesAreEvents_data() {
        QTest::addColumn<double>("floorRms");
        QTest::addColumn<double>("leadS");
        QTest::newRow("in digital silence") << 0.0 << 0.3;
        QTest::newRow("over a faint floor") << 1e-4 << 0.3;
        QTest::newRow("over a loud floor") << 3e-3 << 0.3;
        QTest::newRow("after the first minute") << 1e-5 << 58.0;
    }

    void takesAreEvents() {
        QFETCH(double, floorRms);
        QFETCH(double, leadS);
        const std::vector<std::pair<Samples, string>> takes = sixTakes();
        Samples file = silence(leadS);
        std::vector<double> startsS;
        Random random(5);
        for (const auto& [take, name] : takes) {
            startsS.push_back(double(file.size()) / rateHz);
            file = joined({file, take, silence(random.uniform(1, 2))});
        }
        const Analysis analysis =
            analysed(mixed(file, whiteNoise(double(file.size()) / rateHz, floorRms, 9)));
        QCOMPARE(analysis.events.size(), takes.size());
        for (size_t index = 0; index < takes.size(); ++index) {
            const Part& event = analysis.events[index];
            VERIFY_NEAR(event.span.startS, startsS[index], 0.04);
            VERIFY_NEAR(event.span.lengthS(), double(takes[index].first.size()) / rateHz, 0.25);
            QCOMPARE(classOf(event, Profile::Dynamic), takes[index].second);
        }
        QCOMPARE(classOf(analysis.events[1], Profile::Melodic), "up");
        QCOMPARE(classOf(analysis.events[3], Profile::Melodic), "down");
        QCOMPARE(analysis.whole.span.endS, analysis.events.back().span.endS);
    }

    void fewTakesInLongRoomToneAreEvents() {
        const Samples take = faded(glide(500, 700, 0.6), 0, -6);
        const Samples takes = joined({silence(20), take, silence(15), take, silence(20)});
        const Analysis analysis = analysed(mixed(takes, whiteNoise(56.2, 0.018)));
        QCOMPARE(analysis.events.size(), 3);
        QCOMPARE(analysis.events[0].role, Role::Stretch);
        VERIFY_NEAR(analysis.events[1].span.startS, 20, 0.1);
        VERIFY_NEAR(analysis.events[2].span.startS, 35.6, 0.1);
    }

    void scenesWithoutSilenceAreEvents() {
        const Samples floor = whiteNoise(27, 0.003, 3);
        const Analysis scenes = analysed(
            mixed(joined({whiteNoise(12), glide(300, 330, 3), whiteNoise(12, 0.1, 2)}), floor));
        QCOMPARE(scenes.events.size(), 3);
        VERIFY_NEAR(scenes.events[1].span.startS, 12, 0.15);
        VERIFY_NEAR(scenes.events[1].span.endS, 15, 0.15);
        QCOMPARE(classOf(scenes.events[1], Profile::Tonality), "tonal");

        const Samples cycle = mixed(faded(glide(300, 300, 3), 0, -25), whiteNoise(3, 0.01));
        const Samples siren = tone([](double t) { return 700 + 250 * std::sin(t); }, 27);
        QCOMPARE(analysed(mixed(repeated(cycle, 3, 9), whiteNoise(27, 1e-4))).events.size(), 9);
        for (const Samples& whole : {glide(100, 3000, 27), siren, faded(whiteNoise(27), -40, 0)}) {
            QCOMPARE(analysed(mixed(whole, whiteNoise(27, 1e-4))).events.size(), 1);
        }
    }

    void burstsStayWholeAndTicksAreTakes() {
        const Samples burst = repeated(hit(), 0.09, 12);
        QCOMPARE(analysed(burst).events.size(), 1);
        QCOMPARE(analysed(repeated(burst, 2.5, 3)).events.size(), 3);
        QCOMPARE(analysed(repeated(hit(), 1.5, 6)).events.size(), 6);
        const Analysis clock = analysed(mixed(repeated(hit(), 1, 8), whiteNoise(8, 1e-3)));
        QCOMPARE(clock.events.size(), 8);
        QCOMPARE(classOf(clock.whole, Profile::Iteration), "repetition");
    }

    void aFadeIsNotCutAtAnImaginedFloor() {
        const Analysis fade = analysed(faded(whiteNoise(8), 0, -35));
        QCOMPARE(fade.events.size(), 1);
        QCOMPARE(fade.whole.span, (TimeSpan{0, 8}));
    }

    void aRegionKeepsTheFilesTimes() {
        const Samples file = joined({glide(900, 300, 1), silence(1), glide(300, 900, 1)});
        const Analysis region = analysed(file, rateHz, 1, {.region = TimeSpan{1.5, 99}});
        QCOMPARE(classOf(region.whole, Profile::Melodic), "up");
        VERIFY_NEAR(region.whole.span.startS, 2, 0.01);
        MemorySource source(file, rateHz, 1);
        QCOMPARE(analyse(source, {.region = TimeSpan{5, 6}}).failure().reason,
                 "the region holds no audio");
    }

    void normalisingKeepsAMelodyThatCrossesTheFirstMinute() {
        const Samples faint = joined({silence(59), faded(arch(7, 2), -60, -60)});
        QCOMPARE(classOf(analysed(faint, rateHz, 1, {.normalise = true}).whole, Profile::Melodic),
                 "up-down");
    }

    void curvesFollowLevelAndPitch() {
        MemorySource source(joined({silence(1), faded(glide(300, 600, 1), -20, 0)}), rateHz, 1);
        const Curves curves = traceCurves(source, {1, 2});
        QVERIFY(curves.melodyHz.size() > 20 && curves.levelDb.size() > 100);
        for (const CurvePoint& point : curves.melodyHz) {
            VERIFY_NEAR(12 * std::log2(point.value / 300), 12 * (point.timeS - 1), 1);
        }
        for (const CurvePoint& point : std::span(curves.levelDb).subspan(10, 400)) {
            VERIFY_NEAR(point.value, 20 * (point.timeS - 2), 1);
        }
        QVERIFY(traceCurves(source, {0, 0.5}).levelDb.empty());
    }
};

const Suite suite = suiteOf<ShapeTest>();

} // namespace shape_test

#include "ShapeTest.moc"
