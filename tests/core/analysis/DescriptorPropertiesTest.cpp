#include "core/analysis/descriptors/Catalogue.h"
#include "core/analysis/descriptors/FrameValues.h"
#include "core/analysis/descriptors/GlobalValues.h"
#include "core/analysis/learning/Random.h"
#include "core/base/table/Table.h"
#include "core/signal/audio/MemorySource.h"
#include "tests/support/Analysed.h"
#include "tests/support/Files.h"
#include "tests/support/Suite.h"
#include "tests/support/Tables.h"

#include <QRegularExpression>
#include <QTest>

#include <numbers>
#include <set>

namespace descriptor_properties_test {

using namespace sonomorph;
using namespace sonomorph::analysis;
using namespace sonomorph::audio;
using namespace sonomorph::descriptors;
using namespace sonomorph::learning;
using namespace sonomorph::morphology;
using namespace sonomorph::table;
using namespace sonomorph::testing;

namespace {

/// Hands over its audio in blocks of random sizes.
class ChoppySource final : public AudioSource {
public:
    ChoppySource(MemorySource source, unsigned seed) : source_(std::move(source)), random_(seed) {}

    const AudioFormat& format() const override { return source_.format(); }
    void seek(std::int64_t frame) override { source_.seek(frame); }
    size_t read(std::span<float> interleaved) override {
        const size_t frames = 1 + random_.below(random_.below(2) == 0 ? 5 : 3000);
        return source_.read(
            interleaved.first(std::min(interleaved.size(), frames * format().channels)));
    }

private:
    MemorySource source_;
    Random random_;
};

/// A swelling tone with vibrato over a bed of sines, all below 15 kHz: the same at any rate.
Samples randomSound(unsigned seed, int sampleRateHz) {
    constexpr double turn = 2 * std::numbers::pi;
    Random random(seed);
    Samples samples(size_t(sampleRateHz) * 4 / 5);
    const double f0Hz = random.uniform(110, 600);
    for (int partial = 1; partial <= 48; ++partial) {
        const bool isHarmonic = partial <= 8;
        const double hz =
            isHarmonic ? partial * f0Hz : 80 * std::pow(180, (partial - 8 - random.uniform()) / 40);
        const double amplitude = random.uniform(0.5, 1) * (isHarmonic ? 0.2 / partial : 0.002);
        for (size_t i = 0; i < samples.size(); ++i) {
            const double t = double(i) / sampleRateHz;
            samples[i] +=
                amplitude * std::sin(turn * t / 1.6) *
                std::sin(turn * hz * (t + (isHarmonic ? 3e-4 * std::sin(turn * 6 * t) : 0)));
        }
    }
    return samples;
}

bool followsGain(const std::string& name) {
    static const std::set<std::string> names{"peak_dbfs",
                                             "loudness_lufs",
                                             "total_energy",
                                             "harmonic_energy",
                                             "noise_energy",
                                             "loudness",
                                             "mfcc_0",
                                             "spectral_flux",
                                             "second_temporal_derivative",
                                             "harmonic_deviation",
                                             "harmonic_power_deviation",
                                             "bark_deviation",
                                             "bark_power_deviation"};
    return names.contains(name);
}

/// The names whose means, or global values, differ by more than `share` of their size plus their
/// deviation over time.
QString differing(const Analysis& first, const Analysis& second, double share, bool withGain) {
    QStringList names;
    for (const Descriptor& descriptor : catalogue()) {
        const bool isGlobal = descriptor.scope == Scope::Global;
        const std::string key = descriptor.name + (isGlobal ? "" : ".mean");
        const double a = valueOf(first, key);
        const double b = valueOf(second, key);
        const double size =
            std::abs(a) +
            (isGlobal ? 1e-3 : std::sqrt(valueOf(first, descriptor.name + ".variance")));
        const bool agrees = std::abs(a - b) <= share * size || (std::isnan(a) && std::isnan(b));
        if (!agrees && (withGain || !followsGain(descriptor.name))) {
            names << QString("%1 %2 %3").arg(key.c_str()).arg(a).arg(b);
        }
    }
    return names.join(", ");
}

} // namespace

class DescriptorPropertiesTest : public QObject {
    Q_OBJECT

private slots:
    void catalogueNamesEveryValueOnce() {
        std::set<std::string> names;
        std::set<std::pair<Scope, size_t>> places;
        for (const Descriptor& descriptor : catalogue()) {
            QVERIFY2(names.insert(descriptor.name).second, descriptor.name.c_str());
            places.emplace(descriptor.scope, descriptor.slot);
            QVERIFY(!descriptor.meaning.empty() && !descriptor.source.empty());
        }
        QCOMPARE(places.size(), frameValueCount + std::tuple_size_v<GlobalRow>);
        QCOMPARE(std::ranges::count_if(catalogue(),
                                       [](const Descriptor& d) { return !d.xmlTag.empty(); }),
                 234);
    }

    void silenceHasNoValues() {
        const Analysis analysis = analysed(silence(1));
        QCOMPARE(analysis.descriptors.size(), summaryKeys().size());
        for (size_t index = 0; index < summaryKeys().size(); ++index) {
            QVERIFY2(std::isnan(analysis.descriptors[index]), summaryKeys()[index].name.c_str());
        }
        QVERIFY(analysis.events.empty());
        QCOMPARE(analysis.whole.shape, Shape());
    }

    void silentFramesHaveOnlyZeroEnergies() {
        std::vector<float> last;
        analysed(joined({hit(), silence(0.2)}), rateHz, 1,
                 {.onFrame = [&](double, std::span<const float> values) {
                     last.assign(values.begin(), values.end());
                 }});
        for (const Descriptor& descriptor : catalogue()) {
            if (descriptor.scope == Scope::Frame) {
                const bool isEnergy =
                    descriptor.name.ends_with("_energy") || descriptor.name == "loudness";
                QVERIFY2(isEnergy ? last[descriptor.slot] == 0 : std::isnan(last[descriptor.slot]),
                         descriptor.name.c_str());
            }
        }
    }

    void whatNeedsTimeIsNoneForATooShortInput() {
        for (const size_t length : {1, 2, 3, 50, 97, 441, 880}) {
            Samples samples = whiteNoise(0.1);
            samples.resize(length);
            const Analysis analysis = analysed(samples);
            for (size_t index = 0; index < summaryKeys().size(); ++index) {
                const SummaryKey& key = summaryKeys()[index];
                const float value = analysis.descriptors[index];
                const bool needsTime = key.statistic == "derivative" ||
                                       QString::fromStdString(key.name).contains(QRegularExpression(
                                           "variation|delta|flux|modulation|^dynamic|^melodic|"
                                           "period|lufs|mixed|second|spectral_pred"));
                QVERIFY2(needsTime ? std::isnan(value) : !std::isinf(value), key.name.c_str());
            }
        }
        MemorySource nothing({}, rateHz, 1);
        QCOMPARE(analyse(nothing).failure().reason, "the file holds no audio");
    }

    void anyLengthRateAndLevelGivesSaneResults() {
        Random random(7);
        for (int round = 0; round < 150; ++round) {
            const int rate = std::array{4000, 8000, 44100, 96000, 384000}[random.below(5)];
            const double gain = std::pow(10, random.uniform(-9, 9));
            Samples samples =
                shaped(round % 2 == 0 ? whiteNoise(0.5, 0.1, round) : sine(50 * round, 0.5),
                       [=](double t) { return round % 3 == 0 && t > 1e-4 ? 0 : gain; });
            samples.resize(size_t(std::pow(22050, random.uniform())));
            const Analysis analysis = analysed(samples, rate);
            QVERIFY(std::ranges::none_of(analysis.descriptors,
                                         [](float value) { return std::isinf(value); }));
            for (const std::optional<Verdict>& verdict : analysis.whole.shape.verdicts.values) {
                QVERIFY2(!verdict ||
                             (verdict->confidence >= 0.2F && verdict->confidence <= 1.0001F &&
                              verdict->strength >= 0 && verdict->strength <= 1),
                         qPrintable(QString::number(round)));
            }
            QVERIFY(analysis.whole.span.endS <= analysis.durationS);
        }
    }

    void blocksDoNotMatter() {
        for (unsigned seed = 1; seed <= 4; ++seed) {
            const int rate = seed % 2 == 0 ? 44100 : 48000;
            const Samples samples =
                interleaved({randomSound(seed, rate), randomSound(seed + 9, rate)});
            const Analysis whole = analysed(samples, rate, 2);
            ChoppySource source({samples, rate, 2}, seed);
            const Analysis chopped = *analyse(source);
            QCOMPARE(differing(whole, chopped, 0, true), "");
            QCOMPARE(chopped.whole, whole.whole);
            QCOMPARE(chopped.audioHash, whole.audioHash);
        }
    }

    void gainDoesNotMatter() {
        for (unsigned seed = 1; seed <= 4; ++seed) {
            const Samples samples = mixed(randomSound(seed, rateHz), whiteNoise(0.8, 1e-3, seed));
            const double gain = std::pow(10, Random(seed).uniform(-3, 1));
            const Samples scaled = shaped(samples, [=](double) { return gain; });
            QCOMPARE(differing(analysed(samples), analysed(scaled), 0.002, false), "");
            const AnalysisOptions normalised{.normalise = true};
            VERIFY_NEAR(valueOf(analysed(scaled, rateHz, 1, normalised), "loudness.mean"),
                        valueOf(analysed(samples, rateHz, 1, normalised), "loudness.mean"), 1e-3);
        }
    }

    void sampleRateDoesNotMatter() {
        for (unsigned seed = 1; seed <= 3; ++seed) {
            const Analysis reference = analysed(randomSound(seed, 44100));
            for (const int rate : {48000, 96000}) {
                QCOMPARE(differing(reference, analysed(randomSound(seed, rate), rate), 0.01, true),
                         "");
            }
        }
    }

    void offsetAndMirroredChannelsDoNotMatter() {
        const Samples samples = mixed(randomSound(1, rateHz), whiteNoise(0.8, 1e-3));
        const Analysis plain = analysed(samples);
        const Analysis offset = analysed(mixed(samples, Samples(samples.size(), 0.3F)));
        const Analysis mirrored =
            analysed(interleaved({samples, shaped(samples, [](double) { return -1; })}), rateHz, 2);
        for (const char* key :
             {"total_energy.mean", "zero_crossing_rate_hz.mean", "spectral_centroid_hz.mean"}) {
            VERIFY_NEAR(valueOf(offset, key) / valueOf(plain, key), 1, 0.005);
            VERIFY_NEAR(valueOf(mirrored, key) / valueOf(plain, key), 1, 1e-5);
        }
    }

    void aQuietFirstMinuteIsLeftOutOfTheSummary() {
        const Analysis analysis = analysed(joined({whiteNoise(61, 1e-4), sine(1000, 3)}));
        VERIFY_NEAR(valueOf(analysis, "spectral_power_centroid_hz.mean"), 1000, 5);
        VERIFY_NEAR(valueOf(analysis, "spectral_centroid_hz.median"), 1000, 150);
    }

    void fundamentalIsFoundAlsoWhenMissing() {
        VERIFY_NEAR(valueOf(analysed(sine(38, 1)), "f0_hz.mean"), 38, 0.5);
        for (const double hz : {55.0, 110.0, 233.0, 440.0, 1046.5, 2093.0}) {
            for (const std::vector<double>& amplitudes : {std::vector<double>{0.5},
                                                          {0, 0.2, 0.2, 0.2},
                                                          {0, 0, 0.1, 0.1, 0.1, 0.1},
                                                          {0.03, 0.5, 0.1},
                                                          {0.3, 0, 0.1, 0, 0.06}}) {
                const float found = valueOf(analysed(harmonics(hz, amplitudes, 0.5)), "f0_hz.mean");
                QVERIFY2(std::abs(1200 * std::log2(found / hz)) < 10,
                         qPrintable(QString("%1 Hz, %2 harmonics: %3")
                                        .arg(hz)
                                        .arg(amplitudes.size())
                                        .arg(found)));
            }
        }
    }

    void noiseHasNoFundamental() {
        for (const float memory : {0.0F, 0.9F, 0.99F, 0.999F}) {
            Samples samples = whiteNoise(2, 0.01);
            for (size_t n = 1; n < samples.size(); ++n) {
                samples[n] += memory * samples[n - 1];
            }
            QVERIFY(std::isnan(valueOf(analysed(samples), "f0_hz.mean")));
        }
    }

    void fundamentalOfInstruments() {
        REQUIRE_SHARED();
        const WholeTable table =
            std::move(*readTable(sharedPath("sounds/instruments/labels.tsv"), {"path"}));
        int notes = 0;
        int right = 0;
        for (const TableRow& row : table.rows) {
            const std::string& family = row.cells[*table.findColumn("family")];
            const double midi = *table.number(row, *table.findColumn("midi_note"));
            if (family != "keyboard" && family != "percussion" && midi >= 36) {
                const Analysis note = *analyseFile(sharedPath("sounds/instruments") / row.cells[0]);
                ++notes;
                right +=
                    std::abs(69 + 12 * std::log2(valueOf(note, "f0_hz.mean") / 440) - midi) <= 0.5
                        ? 1
                        : 0;
            }
        }
        qInfo("%d of %d notes", right, notes);
        QVERIFY(notes > 250 && right >= 0.95 * notes);
    }
};

const Suite suite = suiteOf<DescriptorPropertiesTest>();

} // namespace descriptor_properties_test

#include "DescriptorPropertiesTest.moc"
