#include "core/base/Parallel.h"
#include "core/training/LabelTable.h"
#include "core/training/Studio.h"
#include "tests/support/Analysed.h"
#include "tests/support/Files.h"
#include "tests/support/Suite.h"

#include <QTest>

#include <map>

namespace gesture_test {

using namespace sonomorph;
using namespace sonomorph::analysis;
using namespace sonomorph::morphology;
using namespace sonomorph::testing;

namespace {

Samples inRoom(Samples samples, double decayS) {
    learning::Random random(5);
    if (decayS > 0) {
        training::addReverb(random, samples, decayS, 0.3F);
    }
    return samples;
}

Samples noiseThrough(double fromHz, double toHz, double seconds) {
    Samples samples = whiteNoise(seconds);
    training::filterAlong(samples, [=](double share) {
        return dsp::Biquad::lowPass(fromHz * std::pow(toHz / fromHz, share), 2);
    });
    training::evenOut(samples);
    setRms(samples, 0.1F);
    return samples;
}

/// Bursts that die away, at a rate that moves evenly.
Samples pulsed(Samples samples, double fromHz, double toHz) {
    const double seconds = lengthS(samples);
    return shaped(std::move(samples), [=](double timeS) {
        const double cycles = timeS * (fromHz + (toHz - fromHz) * timeS / seconds / 2);
        return std::pow(10, -1.5 * std::fmod(cycles, 1));
    });
}

Samples passBy(double leadS) {
    return shaped(whiteNoise(2 * leadS),
                  [=](double timeS) { return 1 / (1 + 40 * std::pow(timeS / leadS - 1, 2)); });
}

} // namespace

class GestureTest : public QObject {
    Q_OBJECT

private slots:
    void aGestureAndItsPeakOutlastARoom_data() {
        QTest::addColumn<Samples>("dry");
        QTest::addColumn<double>("roomS");
        QTest::addColumn<QString>("gesture");
        QTest::addColumn<double>("peakS");
        for (const double roomS : {0.0, 2.0, 4.0}) {
            const auto add = [=](const char* name, const Samples& dry, const char* gesture,
                                 double peakS) {
                QTest::addRow("%s, %g s", name, roomS) << dry << roomS << gesture << peakS;
            };
            add("fade in", faded(whiteNoise(3), -30, 0), "riser", 3);
            add("five octaves up", glide(80, 2560, 4), "riser", 4);
            add("opening filter", noiseThrough(200, 8000, 3), "riser", 3);
            add("quickening pulse", pulsed(whiteNoise(4), 3, 24), "riser", 4);
            add("three octaves down", faded(glide(1200, 150, 2), 0, -8), "downer", 0);
            add("closing filter", faded(noiseThrough(8000, 200, 3), 0, -8), "downer", 0);
            add("pass-by", passBy(0.5), "whoosh", 0.5);
            add("click", hit(), "hit", 0);
            add("boom", faded(whiteNoise(4), 0, -70), "hit", 0);
            add("hum", mixed(glide(100, 100, 6), whiteNoise(6, 0.01)), "drone", -1);
        }
    }

    void aGestureAndItsPeakOutlastARoom() {
        QFETCH(Samples, dry);
        QFETCH(double, roomS);
        QFETCH(QString, gesture);
        QFETCH(double, peakS);
        constexpr double headS = 0.5;
        const Analysis sound = analysed(joined({silence(headS), inRoom(dry, roomS), silence(1)}));
        QCOMPARE(classOf(sound.whole, Profile::Gesture), gesture.toStdString());
        QCOMPARE(sound.events.size(), 1U);
        const Timing timing = sound.whole.shape.timing.value();
        VERIFY_NEAR(timing.onsetS, headS, 0.02);
        QCOMPARE(timing.peakS.has_value(), peakS >= 0);
        VERIFY_NEAR(timing.peakS.value_or(headS - 1), headS + peakS, 0.05);
        if (gesture != "hit" && gesture != "whoosh") {
            VERIFY_NEAR(timing.releaseS, headS + lengthS(dry), 0.05);
        }
        QVERIFY(timing.endS >= timing.releaseS + roomS / 3);
    }

    void profilesLeaveTheTailOut() {
        const Part riser = analysed(inRoom(faded(whiteNoise(1.5), -30, 0), 4)).whole;
        QCOMPARE(classOf(riser, Profile::Dynamic), "ascending");
        VERIFY_NEAR(*riser.shape.changeDb, 30, 3);
        const Part sweep = analysed(inRoom(noiseThrough(200, 8000, 2), 4)).whole;
        QCOMPARE(classOf(sweep, Profile::Melodic), "up");
        QCOMPARE(classOf(sweep, Profile::Dynamic), "stable");
        // The same rise with a fall of its own is no riser.
        const Part swell =
            analysed(joined({faded(whiteNoise(1.5), -30, 0), faded(whiteNoise(2), 0, -30)})).whole;
        QCOMPARE(classOf(swell, Profile::Dynamic), "ascending-descending");
        QCOMPARE(classOf(swell, Profile::Gesture), "whoosh");
    }

    void aPulsedRiserAndALongPassByStayOneSound() {
        const Analysis riser = analysed(pulsed(faded(noiseThrough(300, 6000, 6), -25, 0), 2, 2));
        QCOMPARE(classOf(riser.whole, Profile::Gesture), "riser");
        QCOMPARE(riser.events.size(), 1U);
        const Analysis jet = analysed(passBy(12));
        QCOMPARE(classOf(jet.whole, Profile::Gesture), "whoosh");
        QCOMPARE(jet.events.size(), 1U);
    }

    void eachTakeHasItsOwnTiming() {
        const Analysis takes =
            analysed(joined({passBy(0.4), silence(1), hit(), silence(1.5), passBy(0.4)}));
        QCOMPARE(takes.events.size(), 3U);
        QCOMPARE(classOf(takes.whole, Profile::Gesture), "-");
        VERIFY_NEAR(*takes.events[0].shape.timing->peakS, 0.4, 0.04);
        VERIFY_NEAR(*takes.events[1].shape.timing->peakS, 1.8, 0.01);
        QCOMPARE(classOf(takes.events[1], Profile::Gesture), "hit");
    }

    void aWhooshIntoAHitIsBoth() {
        const Shape shape =
            analysed(joined({faded(whiteNoise(0.6), -35, 0), faded(whiteNoise(1.5, 0.4), 0, -55)}))
                .whole.shape;
        QVERIFY(shape.answersTo(Profile::Gesture, classNamed(Profile::Gesture, "whoosh")));
        QVERIFY(shape.answersTo(Profile::Gesture, classNamed(Profile::Gesture, "hit")));
        VERIFY_NEAR(*shape.timing->peakS, 0.6, 0.04);
    }

    void tracksFollowTheSound() {
        const PartTracks tracks = analysed(faded(glide(200, 1600, 2), -24, 0)).whole.tracks.value();
        for (const size_t point : {16, 64, 112}) {
            const double share = (double(point) + 0.5) / PartTracks::points;
            VERIFY_NEAR(PartTracks::levelDbOf(tracks[Track::Level][point]), -24 * (1 - share), 1);
            VERIFY_NEAR(12 * std::log2(PartTracks::hzOf(tracks[Track::Pitch][point]) / 200),
                        36 * share, 2);
        }
        QVERIFY(tracks[Track::Brightness][112] > tracks[Track::Brightness][16] + 40);
        static_assert(sizeof(PartTracks) <= 1000);
        QVERIFY(!analysed(silence(1)).whole.tracks && !analysed(silence(1)).whole.shape.timing);
    }

    void peaksOfTheReferenceSetAreOnTime() {
        REQUIRE_SHARED();
        const auto sounds = *training::readLabelTables(
            std::array{sharedPath("sounds/timed/labels.tsv")}, {"gesture", "onset_s", "peak_s"});
        std::vector<Part> parts(sounds.size());
        forEachInParallel(sounds.size(), [&](size_t index) {
            parts[index] = analyseFile(sounds[index].path)->whole;
        });
        std::map<std::string, std::pair<int, int>> scores;
        for (size_t index = 0; index < sounds.size(); ++index) {
            const std::vector<std::string>& cells = sounds[index].cells;
            if (!cells[2].empty()) {
                const double peakS = QString::fromStdString(cells[2]).toDouble();
                const double leadS = peakS - QString::fromStdString(cells[1]).toDouble();
                const double missS =
                    std::abs(parts[index].shape.timing->peakS.value_or(-1) - peakS);
                scores[cells[0]].first +=
                    missS <= std::max(0.04, cells[0] == "whoosh" ? leadS / 10 : 0) ? 1 : 0;
                ++scores[cells[0]].second;
            }
        }
        QCOMPARE(scores.size(), 4U);
        for (const auto& [gesture, score] : scores) {
            qInfo("%s: %d of %d", gesture.c_str(), score.first, score.second);
            QVERIFY(score.first >= 0.9 * score.second);
        }
    }
};

const Suite suite = suiteOf<GestureTest, QCoreApplication>();

} // namespace gesture_test

#include "GestureTest.moc"
