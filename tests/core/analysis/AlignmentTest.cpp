#include "core/analysis/duplicates/Alignment.h"

#include "core/analysis/Recorder.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/signal/audio/MemorySource.h"
#include "core/signal/audio/MonoReader.h"
#include "tests/support/Analysed.h"
#include "tests/support/Files.h"
#include "tests/support/Suite.h"
#include "tests/support/Tables.h"

#include <QTest>

#include <algorithm>
#include <cmath>
#include <map>
#include <random>

namespace alignment_test {

using namespace sonomorph;
using namespace sonomorph::duplicates;
using namespace sonomorph::testing;

namespace {

LevelTrack trackOf(const Samples& samples, int sampleRateHz = rateHz) {
    return analysed(samples, sampleRateHz).levelTrack;
}

LevelTrack coarseTrackOf(const Samples& samples) {
    const analysis::Analysis old = analysed(samples);
    return coarseLevelTrack(old.waveform, old.durationS, old.fingerprint);
}

Samples samplesIn(const std::filesystem::path& path) {
    return audio::MonoReader(**decoding::openAudio(path)).rest();
}

double lengthOf(const Samples& samples) {
    return static_cast<double>(samples.size()) / rateHz;
}

Samples excerpt(const Samples& samples, double startS, double endS = INFINITY) {
    return {samples.begin() + std::lround(startS * rateHz),
            samples.begin() + std::lround(std::min(endS, lengthOf(samples)) * rateHz)};
}

/// A noisy take of 0.4 s that begins a slot of 0.713 s.
Samples footstep(unsigned seed, double gainDb = 0) {
    return joined({faded(whiteNoise(0.4, 0.1, seed), gainDb, gainDb - 40), silence(0.313)});
}
constexpr double slotS = 0.713;

/// NaN if the span is not all in one segment.
double shiftOf(const Alignment& alignment, TimeSpan span) {
    for (const Segment& segment : alignment.segments) {
        if (segment.span.startS <= span.startS + 1e-6 && segment.span.endS >= span.endS - 1e-6) {
            return segment.shiftS;
        }
    }
    return NAN;
}

/// Of the footsteps' slots, where each has gone; '-' if nowhere, and '?' if only in part.
QString slotsOf(const Alignment& alignment, int count) {
    QString places;
    for (int slot = 0; slot < count; ++slot) {
        const double startS = slot * slotS;
        const double placeS = startS + shiftOf(alignment, {startS + 0.01, startS + 0.4});
        if (std::abs(std::remainder(placeS, slotS)) < 0.01) {
            places += QString::number(std::lround(placeS / slotS));
        } else {
            places += std::isnan(shiftOf(alignment, {startS + 0.1, startS + 0.1})) ? '-' : '?';
        }
    }
    return places;
}

struct Tally {
    int right = 0;
    int aside = 0;
    int wrong = 0;

    void add(double foundS, double trueS, bool isCut) {
        if (std::isnan(foundS)) {
            aside += isCut ? 0 : 1;
        } else {
            ++(!isCut && std::abs(foundS - trueS) < 0.01 ? right : wrong);
        }
    }
};

bool isOrderly(const Alignment& alignment) {
    std::vector<std::pair<double, double>> shifted;
    double lastS = 0;
    for (const auto& [span, shiftS] : alignment.segments) {
        if (span.startS < lastS || !(span.endS > span.startS) || !std::isfinite(shiftS)) {
            return false;
        }
        lastS = span.endS;
        shifted.emplace_back(span.startS + shiftS, span.endS + shiftS);
    }
    std::ranges::sort(shifted);
    return std::ranges::adjacent_find(shifted, [](const auto& one, const auto& next) {
               return one.second > next.first;
           }) == shifted.end();
}

} // namespace

class AlignmentTest : public QObject {
    Q_OBJECT

private slots:
    void aTrimIsOneSegmentWithAnExactShift() {
        const Samples rain = whiteNoise(30);
        const LevelTrack track = trackOf(rain);
        QVERIFY(track.size() < 3300);
        const Alignment whole{{{{0, 30}, 0}}, true};
        QCOMPARE(align(track, track), whole);
        QCOMPARE(align(track, trackOf(faded(rain, -9, -9))), whole);
        const Alignment head{{{{0, 7.5}, 0}}, true};
        QCOMPARE(align(track, trackOf(excerpt(rain, 0, 7.5))), head);
        const Samples rest = excerpt(rain, 4.125);
        VERIFY_NEAR(shiftOf(align(track, trackOf(rest)), {4.126, 30}), lengthOf(rest) - 30, 1e-6);
        VERIFY_NEAR(shiftOf(align(track, trackOf(excerpt(rain, 11.03, 13))), {11.04, 12.99}),
                    -11.03, 0.01);
        VERIFY_NEAR(shiftOf(align(trackOf(excerpt(rain, 11.03, 13)), track), {0, 1.96}), 11.03,
                    0.01);
    }

    void takesAreFollowed_data() {
        QTest::addColumn<QString>("kept");
        QTest::addColumn<QString>("places");
        QTest::newRow("first cut") << "1234" << "-0123";
        QTest::newRow("middle cut") << "0134" << "01-23";
        QTest::newRow("last cut") << "0123" << "0123-";
        QTest::newRow("one left") << "3" << "---0-";
        QTest::newRow("reordered") << "30421" << "14302";
        QTest::newRow("replaced") << "01734" << "01-34";
        QTest::newRow("appended") << "0123478" << "01234";
        QTest::newRow("all others") << "56789" << "-----";
    }

    void takesAreFollowed() {
        QFETCH(const QString, kept);
        QFETCH(const QString, places);
        const auto fileOf = [](const QString& takes) {
            std::vector<Samples> pieces;
            for (const QChar take : takes) {
                pieces.push_back(footstep(static_cast<unsigned>(take.digitValue()) + 1));
            }
            return joined(pieces);
        };
        const Alignment alignment = align(trackOf(fileOf("01234")), trackOf(fileOf(kept)));
        QCOMPARE(slotsOf(alignment, 5), places);
        QVERIFY(isOrderly(alignment));
    }

    void oneSampleAtSeveralGainsIsToldByItsGain() {
        const auto trackAt = [](const std::vector<double>& gainsDb) {
            std::vector<Samples> pieces(gainsDb.size());
            std::ranges::transform(gainsDb, pieces.begin(),
                                   [](double gainDb) { return footstep(1, gainDb); });
            return trackOf(joined(pieces));
        };
        const LevelTrack before = trackAt({0, -2, -4, -6, -8});
        QCOMPARE(slotsOf(align(before, trackAt({-2, -4, -6, -8})), 5), "-0123");
        QCOMPARE(slotsOf(align(before, trackAt({0, -2, -6, -8})), 5), "01-23");
        QCOMPARE(slotsOf(align(before, trackAt({-4})), 5), "--0--");
        // At a gain that none of them had, it could be any.
        QCOMPARE(slotsOf(align(before, trackAt({5})), 5), "-----");
    }

    void processingKeepsTheRecording() {
        const Samples steps = joined({footstep(1), footstep(2), footstep(3)});
        const LevelTrack track = trackOf(steps);
        const ScratchFolder folder;
        for (const LevelTrack& copy :
             {trackOf(samplesIn(writeSound(folder / "copy.ogg", steps))),
              trackOf(samplesIn(writeSound(folder / "copy.mp3", steps))),
              trackOf(resampled(steps, 8000), 8000), trackOf(faded(steps, 0, -12)),
              trackOf(mixed(steps, whiteNoise(lengthOf(steps), 0.001, 9))),
              analysed(interleaved({steps, faded(steps, -6, -6)}), rateHz, 2).levelTrack}) {
            QCOMPARE(slotsOf(align(track, copy), 3), "012");
        }
    }

    void tonesAreToldByPitchAndTimbre() {
        for (const double lengthS : {0.05, 1.0}) {
            const auto note = [&](double hz, const std::vector<double>& amplitudes = {0.5}) {
                return shaped(harmonics(hz, amplitudes, lengthS), [&](double atS) {
                    return std::min({atS / 0.005, 1.0, 3 * (1 - atS / lengthS)});
                });
            };
            const LevelTrack track = trackOf(note(300));
            QCOMPARE(shiftOf(align(track, trackOf(note(300, {0.1}))), {0, lengthS}), 0.0);
            for (const Samples& other :
                 {note(330), note(440), note(3000), note(300, {0.5, 0, 0.167, 0, 0.1, 0, 0.07})}) {
                QCOMPARE(align(track, trackOf(other)), Alignment());
                QCOMPARE(align(coarseTrackOf(note(300)), trackOf(other)), Alignment());
            }
            QCOMPARE(
                align(trackOf(whiteNoise(lengthS, 0.1, 1)), trackOf(whiteNoise(lengthS, 0.1, 2))),
                Alignment());
        }
    }

    void aToneIsFoundInAddedSilence() {
        const Samples note = faded(sine(300, 1), 0, -10);
        const LevelTrack padded = trackOf(joined({silence(0.31), note, silence(0.2)}));
        VERIFY_NEAR(shiftOf(align(trackOf(note), padded), {0, 1}), 0.31, 0.01);
    }

    void silenceMatchesOnlySilence() {
        const Alignment unsure{{{{0, 1}, 0}}, false};
        QCOMPARE(align(trackOf(silence(2)), trackOf(silence(1))), unsure);
        QCOMPARE(align(coarseTrackOf(silence(1)), trackOf(silence(1))), unsure);
        QCOMPARE(align(trackOf(silence(1)), trackOf(sine(300, 1))), Alignment());
    }

    void aCoarseTrackFindsTrims() {
        const Samples file = joined({footstep(1), faded(sine(400, 0.6), 0, -30), silence(0.2),
                                     faded(glide(900, 300, 0.5), -20, 0), footstep(2, -6)});
        const LevelTrack coarse = coarseTrackOf(file);
        const Alignment same = align(coarse, trackOf(file));
        QCOMPARE(shiftOf(same, {0, lengthOf(file)}), 0.0);
        QVERIFY(!same.isSure);
        VERIFY_NEAR(shiftOf(align(coarse, trackOf(excerpt(file, 0.5))), {0.5, 2.5}), -0.5, 1e-5);
        VERIFY_NEAR(shiftOf(align(trackOf(excerpt(file, 0, 2.1)), coarse), {0, 2.1}), 0, 0);
        QCOMPARE(align(coarse, trackOf(reversed(file))), Alignment());
    }

    void aSlateIsInTheTrack() {
        const Samples file = joined({sine(1000, 2, 0.9), silence(0.5), footstep(1)});
        const analysis::Analysis slated = analysed(file, rateHz, 1, {.normalise = true});
        QCOMPARE(slated.events.front().role, analysis::Role::Slate);
        audio::MemorySource source(file, rateHz, 1);
        const LevelTrack unmuted =
            analysis::record(source, {})->levels.finish(slated.waveform, slated.durationS);
        VERIFY_NEAR(shiftOf(align(unmuted, slated.levelTrack), {0, 3.2}), 0, 0);
        VERIFY_NEAR(shiftOf(align(slated.levelTrack, trackOf(footstep(1))), {2.51, 2.9}), -2.5,
                    0.01);
    }

    void anyBytesAreSafe() {
        const Samples steps = joined({footstep(1), footstep(2), footstep(3)});
        const LevelTrack track = trackOf(steps);
        QCOMPARE(align({}, {}), Alignment());
        QCOMPARE(align(track, {track.begin(), track.end() - 80}), Alignment());
        QVERIFY(coarseLevelTrack({}, 1, std::nullopt).empty());
        std::mt19937 random(1); // NOLINT(bugprone-random-generator-seed)
        for (const LevelTrack& good : {track, coarseTrackOf(steps)}) {
            for (int round = 0; round < 200; ++round) {
                LevelTrack bad = good;
                for (int count = round % 2 == 0 ? 1 : round; count > 0; --count) {
                    bad[random() % (round % 2 == 0 ? 11 : bad.size())] =
                        static_cast<std::uint8_t>(random());
                }
                QVERIFY(isOrderly(align(bad, track)) && isOrderly(align(track, bad)));
            }
        }
    }

    /// The bytes are stored, so later releases must read them as this one does.
    void theLayoutStays() {
        const LevelTrack track = trackOf(sine(620, 0.1));
        QCOMPARE(track.size(), std::size_t{203 + 6 * 8});
        QCOMPARE(LevelTrack(track.begin(), track.begin() + 9),
                 LevelTrack({1, 20, 0, 0xA0, 0x86, 1, 0, 0, 0}));
        VERIFY_NEAR(track[203 + 2 * 8 + 2], 255, 1);
        VERIFY_NEAR(track[203 + 2 * 8 + 3], 127, 1);
    }

    void noSharedTakeLandsOnAnother() {
        REQUIRE_SHARED();
        std::map<std::string, std::map<double, double>> files;
        const Result<WholeTable> table = readTable(sharedPath("sounds/takes/labels.tsv"), {"path"});
        for (const table::TableRow& row : table->rows) {
            files[row.cells[0]][QByteArray::fromStdString(row.cells[2]).toDouble()] =
                QByteArray::fromStdString(row.cells[3]).toDouble();
        }
        Tally tally;
        for (const auto& [name, ends] : files) {
            const Samples samples = samplesIn(sharedPath("sounds/takes/" + name));
            const LevelTrack track = trackOf(samples);
            const std::vector<std::pair<double, double>> takes(ends.begin(), ends.end());
            for (const std::size_t cut : {std::size_t{0}, takes.size() / 2, takes.size() - 1}) {
                const double fromS = takes[cut].first - 0.01;
                const double toS =
                    cut + 1 < takes.size() ? takes[cut + 1].first - 0.01 : lengthOf(samples);
                const Alignment alignment = align(
                    track, trackOf(joined({excerpt(samples, 0, fromS), excerpt(samples, toS)})));
                QVERIFY(isOrderly(alignment));
                for (std::size_t take = 0; take < takes.size(); ++take) {
                    const double middleS = (takes[take].first + takes[take].second) / 2;
                    tally.add(shiftOf(alignment, {middleS, middleS}), take > cut ? fromS - toS : 0,
                              take == cut);
                }
            }
        }
        const auto [right, aside, wrong] = tally;
        qInfo("takes: %d right, %d set aside, %d wrong", right, aside, wrong);
        QCOMPARE(wrong, 0);
        QVERIFY(aside * 50 <= right);
    }

    /// Neighbours by name are of one class or instrument, and often of one source.
    void neighbouringSharedSoundsDiffer() {
        REQUIRE_SHARED();
        int pairs = 0;
        int same = 0;
        for (const std::string set : {"esc10", "instruments"}) {
            const Result<WholeTable> table =
                readTable(sharedPath("sounds/" + set + "/labels.tsv"), {"path"});
            const auto trackAt = [&](std::size_t row) {
                return trackOf(
                    samplesIn(sharedPath("sounds/" + set + "/" + table->rows[row].cells[0])));
            };
            for (std::size_t row = 1; row < table->rows.size(); row += 10, ++pairs) {
                const Alignment alignment = align(trackAt(row - 1), trackAt(row));
                QVERIFY(!alignment.isSure);
                same += alignment.segments.empty() ? 0 : 1;
            }
        }
        qInfo("%d of %d pairs match", same, pairs);
        QVERIFY(same <= 2);
    }
};

const Suite suite = suiteOf<AlignmentTest>();

} // namespace alignment_test

#include "AlignmentTest.moc"
