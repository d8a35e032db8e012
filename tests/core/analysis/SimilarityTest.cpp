#include "core/analysis/learning/Random.h"
#include "core/analysis/similarity/Metric.h"
#include "core/analysis/similarity/Ranker.h"
#include "core/analysis/similarity/Sketch.h"
#include "core/base/Parallel.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/signal/audio/MonoReader.h"
#include "core/training/Retrieval.h"
#include "tests/support/Analysed.h"
#include "tests/support/Files.h"
#include "tests/support/Suite.h"

#include <QTest>

#include <numbers>
#include <numeric>

namespace similarity_test {

using namespace sonomorph;
using namespace sonomorph::analysis;
using namespace sonomorph::audio;
using namespace sonomorph::decoding;
using namespace sonomorph::learning;
using namespace sonomorph::morphology;
using namespace sonomorph::similarity;
using namespace sonomorph::training;
using namespace sonomorph::testing;
using std::string;
using std::vector;

namespace {

Signature signatureFor(const Samples& samples) {
    return analysed(samples).whole.signature;
}

AspectValues only(Aspect aspect) {
    AspectValues weights{};
    weights[size_t(aspect)] = 1;
    return weights;
}

float scoreOf(const Likeness& likeness, const Signature& candidate) {
    float score = 0;
    Ranker(likeness).score({&candidate, 1}, {&score, 1});
    return score;
}

/// The places of the candidates, the best first.
vector<size_t> ranking(const Likeness& likeness, const vector<Signature>& candidates) {
    vector<float> scores(candidates.size());
    Ranker(likeness).score(candidates, scores);
    vector<size_t> order(scores.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater<>(), [&](size_t index) { return scores[index]; });
    return order;
}

vector<size_t> bySketch(Track track, const vector<float>& curve, const vector<Part>& parts) {
    const SketchMatcher matcher(track, curve);
    vector<size_t> order(parts.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](size_t index) {
        const Part& part = parts[index];
        return matcher.distanceTo(outlineOf(track, part.tracks, part.shape, part.signature));
    });
    return order;
}

Samples whistle(double fromHz, double toHz, double lengthS) {
    Samples samples = silence(lengthS);
    double phase = 0;
    for (size_t index = 0; index < samples.size(); ++index) {
        const double share = double(index) / double(samples.size());
        phase += 2 * std::numbers::pi * fromHz * std::pow(toHz / fromHz, share) / rateHz;
        samples[index] = float(0.4 * std::sin(phase));
    }
    return samples;
}

/// Noise through a broad resonance that moves.
Samples noiseSweep(double fromHz, double toHz, double lengthS) {
    Samples samples = whiteNoise(lengthS, 0.05);
    double low = 0;
    double band = 0;
    for (size_t index = 0; index < samples.size(); ++index) {
        const double share = double(index) / double(samples.size());
        const double step = 2 * std::numbers::pi * fromHz * std::pow(toHz / fromHz, share) / rateHz;
        low += step * band;
        band += step * (samples[index] - low - 0.4 * band);
        samples[index] = float(band);
    }
    return samples;
}

struct Collection {
    vector<LabelledSound> sounds;
    vector<Signature> signatures;
    vector<Part> parts;
};

Collection collectionIn(const string& folder) {
    Collection all{*readLabelTables(std::array{sharedPath("sounds/" + folder + "/labels.tsv")})};
    all.signatures.resize(all.sounds.size());
    all.parts.resize(all.sounds.size());
    forEachInParallel(all.sounds.size(), [&](size_t index) {
        all.parts[index] = analyseFile(all.sounds[index].path)->whole;
        all.signatures[index] = all.parts[index].signature;
    });
    return all;
}

} // namespace

class SimilarityTest : public QObject {
    Q_OBJECT

    Collection shaped_;

private slots:
    void weightsSteer() {
        const Signature example = signatureFor(whistle(1200, 2400, 1));
        const vector candidates{signatureFor(noiseSweep(500, 4000, 2)),
                                signatureFor(whistle(2200, 1100, 1.2)),
                                signatureFor(noiseSweep(4000, 500, 1)), signatureFor(hit())};
        QCOMPARE(ranking({{example}, {}, only(Aspect::Melody)}, candidates).front(), 0);
        QCOMPARE(ranking({{example}, {}, only(Aspect::Timbre)}, candidates).front(), 1);
        const AspectValues alike = Ranker({{example}}).explain(candidates[0]);
        QVERIFY(alike[size_t(Aspect::Melody)] > 0.8F && alike[size_t(Aspect::Timbre)] < 0.5F);
    }

    void eachAspectFindsItsOwn() {
        const auto check = [](Aspect aspect, const Samples& example, const Samples& alike,
                              const Samples& otherwiseAlike) {
            const Likeness likeness{{signatureFor(example)}, {}, only(aspect)};
            QVERIFY2(scoreOf(likeness, signatureFor(alike)) >
                         scoreOf(likeness, signatureFor(otherwiseAlike)) + 0.2F,
                     aspectNames[size_t(aspect)].data());
        };
        const Samples note = glide(220, 220, 2);
        const Samples blip = faded(sine(900, 0.1), 0, -50);
        check(Aspect::Dynamics, faded(note, -25, 0), faded(whiteNoise(1), -25, 0),
              faded(note, 0, -25));
        check(Aspect::Rhythm, repeated(hit(), 0.2, 9), repeated(blip, 0.2, 6),
              repeated(hit(), 0.7, 5));
        check(Aspect::Pitch, note, faded(glide(225, 225, 0.5), 0, -20), glide(1320, 1320, 2));
        check(Aspect::Length, note, whiteNoise(2), glide(220, 220, 0.2));
    }

    void examplesCombineAndCounterExamplesPushDown() {
        const Signature low = signatureFor(glide(200, 200, 1));
        const Signature high = signatureFor(glide(800, 800, 1));
        const Signature noise = signatureFor(whiteNoise(1));
        const Signature otherNoise = signatureFor(whiteNoise(1.2, 0.1, 2));
        QCOMPARE(scoreOf({{low}}, low), 1.0F);
        const Likeness both{{low, high}, {}, only(Aspect::Pitch)};
        QVERIFY(scoreOf(both, signatureFor(glide(400, 400, 1))) > scoreOf(both, low));
        QVERIFY(scoreOf({{low}, {noise}}, otherNoise) < 0.5F * scoreOf({{low}}, otherNoise));
        QVERIFY(scoreOf({{low}, {noise}}, high) > 0.9F * scoreOf({{low}}, high));
    }

    void silenceIsLikeNothing() {
        QVERIFY(scoreOf({{signatureFor(hit())}}, signatureFor(silence(1))) < 0.01F);
    }

    void sketchesFindTheirShape_data() {
        QTest::addColumn<bool>("isLevel");
        QTest::addColumn<QString>("name");
        QTest::addColumn<vector<float>>("curve");
        const auto add = [](bool isLevel, const char* name, const vector<float>& curve) {
            QTest::addRow("%s %s in %zu", isLevel ? "level" : "pitch", name, curve.size())
                << isLevel << name << curve;
        };
        add(true, "ascending", {0, 1});
        add(true, "ascending", {0.2F, 0.25F, 0.4F, 0.6F, 0.9F});
        add(true, "descending", {1, 0});
        add(true, "descending", {0.9F, 0.6F, 0.35F, 0.2F, 0.1F});
        add(true, "ascending-descending", {0, 1, 0});
        add(true, "ascending-descending", {0.1F, 0.9F, 0.6F, 0.2F});
        add(true, "stable", {1, 1});
        add(true, "stable", {0.5F, 0.55F, 0.5F});
        add(true, "impulsive", {1, 0.1F, 0, 0, 0, 0, 0, 0});
        add(true, "impulsive", {1, 0, 0, 0, 0, 0});
        add(false, "up", {0, 1});
        add(false, "up", {0.3F, 0.35F, 0.5F, 0.7F});
        add(false, "down", {1, 0});
        add(false, "down", {0.8F, 0.5F, 0.4F});
        add(false, "up-down", {0, 1, 0});
        add(false, "up-down", {0.3F, 0.6F, 0.7F, 0.2F});
        add(false, "down-up", {1, 0, 1});
        add(false, "stable", {0.5F, 0.5F});
    }

    void sketchesFindTheirShape() {
        REQUIRE_SHARED();
        QFETCH(bool, isLevel);
        QFETCH(QString, name);
        QFETCH(vector<float>, curve);
        if (shaped_.sounds.empty()) {
            shaped_ = collectionIn("shaped");
        }
        const Profile profile = isLevel ? Profile::Dynamic : Profile::Melodic;
        vector<size_t> order =
            bySketch(isLevel ? Track::Level : Track::Pitch, curve, shaped_.parts);
        std::erase_if(order,
                      [&](size_t index) { return !shaped_.sounds[index].labels.classes[profile]; });
        const auto right = std::count_if(order.begin(), order.begin() + 20, [&](size_t index) {
            return shaped_.sounds[index].labels.classes[profile] ==
                   classNamed(profile, name.toStdString());
        });
        qInfo("%d of 20", int(right));
        QVERIFY(right >= 18);
    }

    void aSketchFindsThePeakWhereItIsDrawn() {
        vector<Part> swells;
        for (int tenth = 1; tenth <= 9; ++tenth) {
            // Deeper than any sketch, which must not matter more than the place of the peak.
            swells.push_back(analysed(joined({faded(whiteNoise(0.3 * tenth), -35, 0),
                                              faded(whiteNoise(3 - 0.3 * tenth), 0, -35)}))
                                 .whole);
        }
        for (size_t tenth = 1; tenth <= 9; ++tenth) {
            vector<float> curve;
            for (size_t point = 0; point <= 10; ++point) {
                curve.push_back(point <= tenth ? float(point) / float(tenth)
                                               : float(10 - point) / float(10 - tenth));
            }
            QCOMPARE(bySketch(Track::Level, curve, swells).front(), tenth - 1);
        }
    }

    void aSketchOfBrightnessIsNotOneOfPitch() {
        const Samples note = harmonics(110, {0.3, 0.2, 0.1}, 2);
        vector<Part> parts;
        for (const Samples& hiss :
             {noiseSweep(300, 5000, 2), noiseSweep(5000, 300, 2), noiseSweep(1200, 1200, 2)}) {
            parts.push_back(analysed(mixed(note, faded(hiss, 12, 12))).whole);
        }
        QCOMPARE(bySketch(Track::Brightness, {0, 1}, parts), (vector<size_t>{0, 2, 1}));
        QCOMPARE(bySketch(Track::Brightness, {1, 0}, parts), (vector<size_t>{1, 2, 0}));
        QCOMPARE(bySketch(Track::Brightness, {0.5F, 0.5F}, parts).front(), 2U);
    }

    void aCopyFindsItsOriginalAmongItsNeighbours() {
        REQUIRE_SHARED();
        const Collection notes = collectionIn("instruments");
        const ScratchFolder folder;
        vector<size_t> found(notes.sounds.size() / 4);
        forEachInParallel(found.size(), [&](size_t copy) {
            Random random(copy);
            const double gain = std::pow(10, random.uniform(-1, 0));
            const int rate = std::array{32000, 44100, 48000}[random.below(3)];
            const Samples samples = MonoReader(**openAudio(notes.sounds[4 * copy].path)).rest();
            const string name =
                std::to_string(copy) + std::array{".ogg", ".mp3", ".flac"}[copy % 3];
            const std::filesystem::path path =
                writeSound(folder / name,
                           resampled(shaped(samples, [=](double) { return gain; }), rate), rate);
            found[copy] = ranking({{analyseFile(path)->whole.signature}}, notes.signatures).front();
        });
        int wrong = 0;
        for (size_t copy = 0; copy < found.size(); ++copy) {
            wrong += found[copy] == 4 * copy ? 0 : 1;
        }
        qInfo("%d of %zu wrong", wrong, found.size());
        QVERIFY(wrong <= 1);
    }

    void fieldRecordingsFindTheirKind() {
        REQUIRE_SHARED();
        const RetrievalScore score = *scoreRetrieval(
            *readLabelTables(std::array{sharedPath("sounds/esc10/labels.tsv")}, {"class", "fold"}),
            defaultWeights);
        QCOMPARE(score.queries, 400);
        QVERIFY(score.vote >= 0.89 && score.precisionAt10 >= 0.785);
    }

    void theMetricSurvivesItsText() {
        const string text = shippedMetric().toText();
        QCOMPARE(Metric::fromText(text)->unrelated, shippedMetric().unrelated);
        QVERIFY(!Metric::fromText(text.substr(0, text.size() / 2)));
    }
};

const Suite suite = suiteOf<SimilarityTest>();

} // namespace similarity_test

#include "SimilarityTest.moc"
