#include "core/analysis/Recorder.h"
#include "core/analysis/Section.h"
#include "core/analysis/learning/Random.h"
#include "core/analysis/morphology/Bed.h"
#include "core/analysis/similarity/Ranker.h"
#include "core/media/decoding/Bytes.h"
#include "core/media/metadata/MarkerCollector.h"
#include "core/signal/audio/MemorySource.h"
#include "tests/support/Analysed.h"
#include "tests/support/SoundFiles.h"
#include "tests/support/Suite.h"

#include <QTest>

#include <algorithm>
#include <cmath>

namespace events_test {

using namespace sonomorph;
using namespace sonomorph::analysis;
using namespace sonomorph::testing;
using decoding::toBytes;
using morphology::Profile;

namespace {

Samples placed(Samples file, const Samples& sound, double atS) {
    return mixed(std::move(file), joined({silence(atS), sound}));
}

/// Noise that falls by 30 dB.
Samples shot(double lengthS, unsigned seed) {
    return faded(whiteNoise(lengthS, 0.2, seed), 0, -30);
}

Samples bark() {
    return faded(glide(600, 400, 0.4), 0, -12);
}

Samples latch() {
    return placed(shot(0.04, 1), faded(shot(0.08, 2), -3, -3), 0.07);
}

Samples threeShots() {
    return joined({silence(0.5), shot(0.4, 1), silence(1), shot(0.4, 2), silence(1), shot(0.4, 3),
                   silence(0.5)});
}

Analysis split(const Samples& samples, morphology::Splitting splitting) {
    return analysed(samples, rateHz, 1, {.splitting = std::move(splitting)});
}

Analysis marked(Samples samples, const std::vector<metadata::Marker>& markers,
                const AnalysisOptions& options = {}) {
    audio::MemorySource source(std::move(samples), rateHz, 1);
    return *analyse(source, options, markers);
}

/// The initial of each event's role, with a capital for the slate.
std::string rolesOf(const Analysis& analysis) {
    std::string roles;
    for (const Part& event : analysis.events) {
        roles += std::string_view("tSis")[static_cast<std::size_t>(event.role)];
    }
    return roles;
}

float likenessOf(const Part& example, const Part& part) {
    float score = 0;
    similarity::Ranker({.like = {example.signature}}).score({&part.signature, 1}, {&score, 1});
    return score;
}

} // namespace

class EventsTest : public QObject {
    Q_OBJECT

private slots:
    void eachTakeIsAnEvent_data() {
        QTest::addColumn<double>("lengthS");
        QTest::addColumn<double>("leastStepS");
        QTest::addColumn<double>("mostStepS");
        QTest::newRow("wide") << 0.4 << 1.2 << 2.2;
        QTest::newRow("tight") << 0.25 << 0.35 << 0.5;
        QTest::newRow("even") << 0.3 << 0.6 << 0.6;
        QTest::newRow("ringing") << 1.2 << 0.8 << 1.1;
    }

    void eachTakeIsAnEvent() {
        QFETCH(double, lengthS);
        QFETCH(double, leastStepS);
        QFETCH(double, mostStepS);
        learning::Random random(3);
        Samples file;
        std::vector<double> startsS{0.4};
        for (unsigned take = 0; take < 6; ++take) {
            const double gainDb = random.uniform(-6, 0);
            file = placed(file, faded(shot(lengthS, take), gainDb, gainDb), startsS.back());
            startsS.push_back(startsS.back() + random.uniform(leastStepS, mostStepS));
        }
        const Analysis analysis = analysed(mixed(file, whiteNoise(startsS.back() + 1, 5e-4, 9)));
        QCOMPARE(rolesOf(analysis), "tttttt");
        for (std::size_t take = 0; take < 6; ++take) {
            VERIFY_NEAR(analysis.events[take].span.startS, startsS[take], 0.015);
            VERIFY_NEAR(analysis.events[take].span.lengthS(),
                        std::min(lengthS, take < 5 ? startsS[take + 1] - startsS[take] : lengthS),
                        0.05);
        }
    }

    void aTakeEndsWhereverTheRoomToneLies() {
        Samples file =
            shaped(whiteNoise(10, 0.001), [](double t) { return std::exp2(std::sin(0.9 * t)); });
        const std::array startsS{0.5, 2.6, 4.2, 6.5, 8.1};
        for (const double startS : startsS) {
            file = placed(file, bark(), startS);
        }
        const Analysis analysis = analysed(file);
        QCOMPARE(rolesOf(analysis), "ttttt");
        for (std::size_t take = 0; take < startsS.size(); ++take) {
            VERIFY_NEAR(analysis.events[take].span.endS, startsS[take] + 0.4, 0.05);
        }
    }

    void aRepetitionIsAlsoItsTakes() {
        const Analysis clock = analysed(repeated(hit(), 0.6, 6));
        QCOMPARE(clock.events.size(), 6);
        QCOMPARE(classOf(clock.whole, Profile::Iteration), "repetition");
        QCOMPARE(classOf(clock.events[2], Profile::Dynamic), "impulsive");
    }

    void oneSoundIsNotCutToPieces() {
        QCOMPARE(analysed(latch()).events.size(), 1);
        QCOMPARE(analysed(placed(shot(0.05, 1), shot(0.1, 2), 0.3)).events.size(), 1);
        QCOMPARE(analysed(repeated(latch(), 0.8, 5)).events.size(), 5);
        for (const double periodS : {0.04, 0.09, 0.2}) {
            const Samples burst = repeated(shot(0.04, 1), periodS, 8);
            QCOMPARE(analysed(burst).events.size(), 1);
            QCOMPARE(analysed(repeated(burst, 2.2, 4)).events.size(), 4);
        }
    }

    void finenessSplitsMoreOrLess() {
        const Samples group = repeated(placed(latch(), latch(), 0.22), 0.9, 3);
        const Samples file = joined({silence(0.3), group, silence(2), group});
        std::vector<std::size_t> counts;
        for (int fineness = -2; fineness <= 2; ++fineness) {
            counts.push_back(split(file, {fineness}).events.size());
        }
        QCOMPARE(counts, (std::vector<std::size_t>{1, 2, 6, 12, 24}));
    }

    void fixedEventsStandAsTheyAre() {
        const Analysis joinedTakes = split(threeShots(), {0, {{0.45, 2.4}}});
        QCOMPARE(joinedTakes.events.size(), 2);
        QCOMPARE(joinedTakes.events[0].span, (TimeSpan{0.45, 2.4}));
        QCOMPARE(joinedTakes.whole, analysed(threeShots()).whole);

        const Analysis middle = split(glide(300, 900, 3), {-2, {{1, 2}}});
        QCOMPARE(middle.events.size(), 3);
        QCOMPARE(middle.events[1].span, (TimeSpan{1, 2}));
        QCOMPARE(middle.events[2].span.startS, 2);

        const Analysis odd = split(threeShots(), {0, {{1.2, 1.6}, {4, 9}, {20, 21}}});
        QCOMPARE(odd.events.size(), 5);
        QCOMPARE(classOf(odd.events[1], Profile::Dynamic), "-");
        QCOMPARE(odd.events[4].span, (TimeSpan{4, 9}));
    }

    void markersNameTakes() {
        const Samples noise = whiteNoise(3);
        const Analysis points = marked(noise, {{0, 0}, {1, 1}, {1, 1}, {2.2, 2.2}, {7, 7}});
        QCOMPARE(points.events.size(), 3);
        QCOMPARE(points.events[1].span, (TimeSpan{1, 2.2}));
        QCOMPARE(points.whole, analysed(noise).whole);
        const Analysis regions = marked(threeShots(), {{0.4, 2.5, "Both"}});
        QCOMPARE(regions.events.size(), 2);
        QCOMPARE(regions.events[0].span, (TimeSpan{0.4, 2.5}));
        QCOMPARE(marked(threeShots(), {{0.2, 0.2}, {1.7, 1.7}}).events.size(), 3);
        const Analysis part =
            marked(noise, {{0.2, 0.2}, {1.5, 1.5}, {2, 2}}, {.region = TimeSpan{1, 3}});
        QCOMPARE(part.events.size(), 3);
        QCOMPARE(part.events[1].span, (TimeSpan{1.5, 2}));

        for (const metadata::Marker& none :
             {metadata::Marker{1, 2, "Loop"}, {1, 1, "Sync"}, {0, 3, "All"}}) {
            QCOMPARE(marked(noise, {none}).events.size(), 1);
        }
    }

    void everyMarkerGivesItsTake() {
        std::vector<metadata::Marker> markers(800);
        for (std::size_t index = 0; index < markers.size(); ++index) {
            markers[index].startS = markers[index].endS = 0.16 * static_cast<double>(index);
        }
        for (const Samples& file :
             {whiteNoise(128), joined(std::vector(800, joined({shot(0.1, 1), silence(0.06)})))}) {
            const Analysis analysis = marked(file, markers);
            QCOMPARE(rolesOf(analysis), std::string(markers.size(), 't'));
            for (std::size_t index = 0; index < markers.size(); ++index) {
                QCOMPARE(analysis.events[index].span.startS, markers[index].startS);
            }
            QCOMPARE(analysis.warning, "");
        }
    }

    void tooManyTakesAreJoinedAroundTheMarkedOnes() {
        const std::vector<metadata::Marker> regions{{10, 10.3}, {11.5, 11.8}, {50, 50.3}};
        const Analysis analysis =
            marked(joined(std::vector(600, joined({shot(0.2, 1), silence(0.3)}))), regions);
        QVERIFY(analysis.events.size() > mostSectionEvents / 3 &&
                analysis.events.size() <= mostSectionEvents + 2 * regions.size());
        VERIFY_NEAR(analysis.events.back().span.endS, 299.7, 0.05);
        for (const metadata::Marker& region : regions) {
            QCOMPARE(std::ranges::count(analysis.events, TimeSpan{region.startS, region.endS},
                                        &Part::span),
                     1);
        }
        for (std::size_t index = 1; index < analysis.events.size(); ++index) {
            QVERIFY(analysis.events[index].span.startS >= analysis.events[index - 1].span.endS);
        }
        QVERIFY(analysis.warning.ends_with("neighbours were joined"));
    }

    void aBusyBedKeepsItsPlainestSoundsAndIsNoProblem() {
        learning::Random random(5);
        Samples file = whiteNoise(300, 0.03);
        const Samples call = faded(glide(2000, 1500, 0.1), -6, -12);
        for (int index = 1; index < 370; ++index) {
            const double atS = 0.8 * index + random.uniform(0, 0.4);
            const auto from = file.begin() + std::lround(atS * rateHz);
            std::ranges::transform(call, std::span(from, call.size()), from, std::plus<>());
        }
        const Analysis analysis = split(file, {.fineness = 2});
        QCOMPARE(std::ranges::count(rolesOf(analysis), 'i'), mostInsideEvents);
        QCOMPARE(analysis.warning, "");
    }

    void markersPastTheLimitGiveAWarning() {
        std::string cues = toBytes(metadata::mostMarkers + 1, 4);
        for (std::size_t index = 0; index <= metadata::mostMarkers; ++index) {
            cues += toBytes(index, 4) + std::string(16, 0) + toBytes(4000 * index, 4);
        }
        const decoding::Bytes file(
            wave(waveFormat(1, 8000) + chunk("cue ", cues) + chunk("data", std::string(16000, 0))));
        QCOMPARE(analyseFile(file, "a.wav", {})->warning,
                 "the file has too many markers, so only 5000 were read");
    }

    void aSlateSetsNeitherClassNorLevel() {
        const Samples take = faded(shot(0.2, 1), -10, -10);
        const Analysis alone = analysed(joined({silence(0.5), take, silence(0.3)}));
        const Samples file = joined({sine(1000, 2, 0.9), silence(0.5), take, silence(0.3)});
        std::size_t frames = 0;
        const Analysis slated = analysed(
            file, rateHz, 1, {.onFrame = [&](double, std::span<const float>) { ++frames; }});
        QCOMPARE(rolesOf(slated), "St");
        QCOMPARE(frames, 150);
        VERIFY_NEAR(slated.events[0].span.endS, 2, 0.02);
        VERIFY_NEAR(slated.whole.span.startS, 2.5, 0.01);
        QCOMPARE(classOf(slated.whole, Profile::Dynamic), "impulsive");
        VERIFY_NEAR(valueOf(slated, "peak_dbfs"), valueOf(alone, "peak_dbfs"), 0.01);
        VERIFY_NEAR(valueOf(slated, "loudness_lufs"), valueOf(alone, "loudness_lufs"), 1.5);
        QCOMPARE(slated.waveform[10], 255);
        audio::MemorySource source(file, rateHz, 1);
        QCOMPARE(slated.audioHash, record(source, {})->audioHash);

        const Analysis ambience = analysed(joined({sine(1000, 1), whiteNoise(12, 0.02)}));
        QCOMPARE(rolesOf(ambience), "Ss");
        QCOMPARE(classOf(ambience.whole, Profile::Tonality), "noisy");
    }

    void beepsAreNoSlates() {
        const Samples beep = sine(1000, 0.4);
        for (const Samples& file :
             {mixed(joined({beep, silence(1)}), whiteNoise(1.4, 0.004)), repeated(beep, 1, 4),
              joined({sine(600, 0.4), sine(800, 0.4)}), joined({shot(0.3, 1), silence(1), beep})}) {
            QCOMPARE(rolesOf(analysed(file)).find('S'), std::string::npos);
        }
    }

    void aSoundInABedIsDescribedWithoutIt() {
        const Samples bed = whiteNoise(30, 0.1, 4);
        const Samples file = placed(bed, bark(), 17);
        const Analysis analysis = analysed(file);
        QCOMPARE(rolesOf(analysis), "si");
        VERIFY_NEAR(analysis.events[1].span.startS, 17, 0.05);
        VERIFY_NEAR(analysis.events[1].span.endS, 17.4, 0.08);
        QCOMPARE(classOf(analysis.events[1], Profile::Melodic), "down");
        const Part dry = analysed(bark()).whole;
        const Part inBed = analysed(file, rateHz, 1, {.region = analysis.events[1].span}).whole;
        QVERIFY(likenessOf(dry, analysis.events[1]) > likenessOf(dry, inBed) + 0.1F);
        QCOMPARE(rolesOf(analysed(bed)), "t");
        QCOMPARE(rolesOf(split(file, {-2})), "t");
        QCOMPARE(rolesOf(split(file, {0, {{16.9, 17.5}}})), "si");
    }

    void whatABedNearlyHidesHasNoCourse() {
        const auto heardAt = [](double gainDb) -> morphology::Shape {
            const Samples sound = faded(whiteNoise(0.5, 0.1, 7), gainDb, gainDb - 3);
            return analysed(placed(whiteNoise(15, 0.1, 4), sound, 7)).events.at(1).shape;
        };
        const morphology::Shape faint = heardAt(3);
        const morphology::Shape plain = heardAt(13);
        QVERIFY(!faint.verdicts[Profile::Dynamic] && plain.verdicts[Profile::Dynamic]);
        QVERIFY(faint.verdicts[Profile::Tonality]->strength <
                plain.verdicts[Profile::Tonality]->strength * 0.7F);
    }

    void anEvenSoundIsABedUnlessItIsCertainlyMusic() {
        audio::MemorySource source(whiteNoise(12), rateHz, 1);
        const descriptors::Tracks tracks = recordEnvelopes(source).tracks;
        QVERIFY(morphology::isBed(tracks, tracks.all(), 0.9F));
        QVERIFY(!morphology::isBed(tracks, tracks.all(), 0.999F));
    }

    void aSoundStandsOutOfAHum() {
        const Analysis analysis = analysed(placed(glide(100, 100, 20), bark(), 9));
        QCOMPARE(rolesOf(analysis), "si");
    }

    void aRecordingIsClassedByItsBed() {
        const Samples bed = whiteNoise(70, 0.004, 4);
        const Analysis analysis = analysed(placed(bed, bark(), 64));
        QCOMPARE(rolesOf(analysis), "si");
        QCOMPARE(analysis.whole.span, (TimeSpan{0, 70}));
        QCOMPARE(classOf(analysis.whole, Profile::Dynamic), "stable");
        QVERIFY(likenessOf(analysed(bed).whole, analysis.whole) > 0.95F);
        QCOMPARE(classOf(analysis.events[1], Profile::Melodic), "down");
    }

    void aLongDecayHasNoBed() {
        const Analysis gong = analysed(faded(glide(200, 200, 25), 0, -36));
        QCOMPARE(rolesOf(gong), "t");
        QCOMPARE(classOf(gong.whole, Profile::Dynamic), "descending");
    }

    void aBedThatChangesHasStretches() {
        const auto mixAt = [](double timeS) -> double {
            return std::clamp((timeS - 25) / 10, 0.0, 1.0);
        };
        const Samples hum = mixed(glide(100, 100, 60), whiteNoise(60, 0.003));
        const Analysis analysis =
            analysed(mixed(shaped(hum, [&](double timeS) { return 1 - mixAt(timeS); }),
                           shaped(whiteNoise(60, 0.1, 2), mixAt)));
        QCOMPARE(rolesOf(analysis).find_first_not_of('s'), std::string::npos);
        QVERIFY(analysis.events.size() == 2 || analysis.events.size() == 3);
        QCOMPARE(classOf(analysis.events.front(), Profile::Tonality), "tonal");
        QCOMPARE(classOf(analysis.events.back(), Profile::Tonality), "noisy");
    }

    void sectionsAddUpToTheWhole() {
        const Samples left = placed(faded(whiteNoise(330, 0.05), -6, 0), bark(), 250);
        const Samples both = interleaved({left, faded(left, -3, -3)});
        audio::MemorySource first(both, rateHz, 2);
        const Pass whole = std::move(*record(first, {}));

        std::size_t frames = 0;
        std::size_t sections = 0;
        const auto check = [&](morphology::Recording& section, double startS) -> bool {
            const descriptors::Tracks& all = whole.recording.tracks;
            Samples excerpt(100);
            section.audio.read(section.tracks.all(), 70, excerpt);
            const auto step = static_cast<std::size_t>(startS * descriptors::frameRateHz);
            const bool isSame =
                step == frames && section.tracks.frames[7].energy == all.frames[step + 7].energy &&
                section.tracks.stereo[7].left == all.stereo[step + 7].left &&
                section.tracks.power[0] == all.power[18 * step] &&
                (section.tracks.durationS < 71 ||
                 std::abs(excerpt[50] / left[static_cast<std::size_t>(startS + 70) * rateHz] -
                          0.85F) < 0.2F);
            frames += section.tracks.frames.size();
            ++sections;
            return isSame;
        };
        audio::MemorySource second(both, rateHz, 2);
        Result<Pass> parted = record(second, {}, {.onSection = check, .sectionLengthS = 90});
        QVERIFY(parted && check(parted->recording, parted->sectionStartS));
        QVERIFY(sections >= 2);
        QCOMPARE(frames, whole.recording.tracks.frames.size());
        QCOMPARE(parted->audioHash, whole.audioHash);
        for (std::size_t index = 0; index < whole.descriptors.size(); ++index) {
            const float value = whole.descriptors[index];
            QVERIFY(std::isnan(value) ? std::isnan(parted->descriptors[index])
                                      : parted->descriptors[index] == value);
        }
    }
};

const Suite suite = suiteOf<EventsTest>();

} // namespace events_test

#include "EventsTest.moc"
