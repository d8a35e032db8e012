#include "core/analysis/descriptors/Catalogue.h"
#include "core/analysis/descriptors/EnvelopeDescriptors.h"
#include "core/analysis/descriptors/FrameAnalyser.h"
#include "core/analysis/descriptors/PeakDescriptors.h"
#include "core/analysis/descriptors/Summariser.h"
#include "core/analysis/descriptors/TwoSlopeModels.h"
#include "tests/support/Analysed.h"
#include "tests/support/Suite.h"

#include <QTest>

#include <numbers>
#include <set>

namespace worked_answers_test {

using namespace sonomorph;
using namespace sonomorph::analysis;
using namespace sonomorph::descriptors;
using namespace sonomorph::testing;
using std::string;
using std::numbers::pi;

namespace {

Components componentsOf(const std::vector<float>& hz, const std::vector<float>& amplitudes) {
    Components components(hz.size());
    components.setFrequencies(hz);
    components.setAmplitudes(amplitudes);
    return components;
}

/// 256 bins up to 4 kHz, with the given amplitudes over and over.
Components binsOf(const std::vector<float>& pattern) {
    std::vector<float> hz;
    std::vector<float> amplitudes;
    for (size_t bin = 0; bin < 256; ++bin) {
        hz.push_back(15.625F * float(bin + 1));
        amplitudes.push_back(pattern[bin % pattern.size()]);
    }
    return componentsOf(hz, amplitudes);
}

/// The last of the frames at each hop.
FrameValues lastFrameOf(const Samples& samples) {
    FrameAnalyser analyser({});
    FrameValues values;
    for (size_t first = 0; first + frameSamples <= samples.size(); first += hopSamples) {
        values = analyser.analyse({&samples[first], frameSamples});
    }
    return values;
}

} // namespace

/// Every descriptor against an answer derived on paper, read by its name in the catalogue.
class WorkedAnswersTest : public QObject {
    Q_OBJECT

    FrameValues frame_;
    GlobalValues global_;
    std::set<string> checked_;

    void compare(const string& name, double actual, double expected, double tolerance) {
        checked_.insert(name.substr(0, name.find('.')));
        QVERIFY2(
            std::abs(actual - expected) <= tolerance + 1e-4 * std::abs(expected),
            qPrintable(QString("%1 is %2, not %3").arg(name.c_str()).arg(actual).arg(expected)));
    }

    void expect(const string& name, double expected, double tolerance = 1e-9) {
        const Descriptor* descriptor = findDescriptor(name);
        QVERIFY2(descriptor != nullptr, name.c_str());
        compare(name,
                descriptor->scope == Scope::Frame
                    ? asRow(frame_)[descriptor->slot]
                    : std::bit_cast<GlobalRow>(global_)[descriptor->slot],
                expected, tolerance);
    }

    void expect(const Analysis& analysis, const string& key, double expected, double tolerance) {
        compare(key, valueOf(analysis, key), expected, tolerance);
    }

    /// Weight at 500 Hz and, with the share p, at 2 kHz, among components at 500, 1000 and 2000 Hz.
    void expectTwoPoints(const string& prefix, double p) {
        const double pq = p * (1 - p);
        expect(prefix + "centroid_hz", 500 + 1500 * p);
        expect(prefix + "spread_hz", 1500 * std::sqrt(pq));
        expect(prefix + "slope_per_hz", (500 + 1500 * p - 3500 / 3.0) / (3.5e6 / 3));
        expect(prefix + "centroid_octaves", 2 * p - 1);
        expect(prefix + "spread_octaves", 2 * std::sqrt(pq));
        expect(prefix + "slope_per_octave", (2 * p - 1) / 2);
        for (const char* axis : {"", "octave_"}) {
            expect(prefix + axis + "skewness", (1 - 2 * p) / std::sqrt(pq));
            expect(prefix + axis + "kurtosis", 1 / pq - 3);
        }
    }

private slots:
    void init() {
        frame_ = {};
        global_ = {};
    }

    void shapeOnEveryScale() {
        ShapeMeter meter(3, 0.95F);
        meter.measure(componentsOf({500, 1000, 2000}, {0.1F, 0, 1}));
        const ShapeValues shape = meter.measure(componentsOf({500, 1000, 2000}, {1, 0, 0.1F}));
        for (const auto& [prefix, field] :
             {std::pair<string, ShapeValues*>{"spectral_", &frame_.spectral},
              {"harmonic_", &frame_.harmonic.shape},
              {"bark_", &frame_.bark.shape}}) {
            frame_ = {};
            *field = shape;
            // The amplitudes 1 and 0.1 are the powers 1 and 0.01, and the levels 60 and 40.
            expectTwoPoints(prefix, 1 / 11.0);
            expectTwoPoints(prefix + "power_", 1 / 101.0);
            expectTwoPoints(prefix + "level_", 0.4);
            expect(prefix + "decrease", (-1 - 0.9 / 2) / 0.1);
            expect(prefix + "rolloff_hz", 500);
            expect(prefix + "variation", 1 - 0.2 / 1.01);
            expect(prefix + "power_variation", 1 - 0.02 / 1.0001);
            expect(prefix + "level_variation", 1 - 4800 / 5200.0);
        }
        frame_.spectral = shape;
        expect("spectral_bandwidth_octaves", 20 / 101.0);
        QCOMPARE(*rolloffHz(binsOf({1}), 0.95F), 244 * 15.625F);
    }

    void seriesOnEveryScale() {
        // The levels are 60, 40, 40, 20 and 20.
        const SeriesValues series =
            seriesOf(componentsOf({1, 2, 3, 4, 5}, {1, 0.1F, 0.1F, 0.01F, 0.01F}));
        for (const string prefix : {"", "bark_"}) {
            frame_ = {};
            (prefix.empty() ? frame_.harmonic.series : frame_.bark.series) = series;
            const string longPrefix = prefix.empty() ? "harmonic_" : prefix;
            expect(longPrefix + "deviation", (0.45 + 0.3 + 0.03 + 0.03) / 5);
            expect(longPrefix + "power_deviation", (0.495 + 0.33 + 0.0033 + 0.0033) / 5);
            expect(longPrefix + "level_deviation_db", (10 + 3 * 20 / 3.0) / 5);
            expect(prefix + "amplitude_odd_to_even_ratio", 1.11 / 0.11);
            expect(prefix + "odd_to_even_ratio", 1.0101 / 0.0101);
            expect(prefix + "level_odd_to_even_ratio", 2);
            for (const auto& [scale, parts] :
                 {std::pair<string, std::array<double, 3>>{"", {1, 0.21, 0.01}},
                  {"power_", {1, 0.0201, 0.0001}},
                  {"level_", {60, 100, 20}}}) {
                for (size_t index = 0; index < 3; ++index) {
                    expect(prefix + scale + "tristimulus_" + std::to_string(index + 1),
                           parts[index] / (parts[0] + parts[1] + parts[2]));
                }
            }
        }
    }

    void loudnessOfTwoBands() {
        std::array<float, barkBandCount> energies{};
        energies[4] = 1;
        energies[19] = std::pow(0.5F, 1 / 0.23F);
        frame_.bark = LoudnessModel(Spectrum(frameSamples), 0.95F).measureBands(energies);
        expect("loudness", 1.5);
        for (int band = 1; band <= 24; ++band) {
            expect("relative_loudness_" + std::to_string(band),
                   (band == 5 ? 2 / 3.0 : 0) + (band == 20 ? 1 / 3.0 : 0), 1e-6);
        }
        expect("sharpness", 0.11 * (5 + 20 * 0.066 * std::exp(0.171 * 20) * 0.5) / 1.5);
        expect("loudness_spread", 1 / 9.0);
    }

    void earAndBarkBandsOfOneTone() {
        // 1 kHz is 8.5 Bark, where the ear passes -2.184 + 6.5 exp(-3.174) - 0.001 = -1.913 dB.
        frame_ = lastFrameOf(sine(1000, 0.1, 1));
        VERIFY_NEAR(*frame_.bark.relativeLoudness[8] * *frame_.bark.loudness,
                    std::pow(0.5 * std::pow(10, -0.1913), 0.23), 1e-3);
    }

    void cepstrumOfCosines() {
        // A cosine of amplitude a over the 40 log energies gives a sqrt(20) at its own order.
        Cepstrum cepstrum((Spectrum(frameSamples)));
        for (const double scale : {0.0, 0.25, 1.0}) {
            MelBands energies{};
            for (size_t band = 0; band < melBandCount; ++band) {
                double log = -2;
                for (int order = 1; order <= 12; ++order) {
                    log += scale * order / 10 * std::cos(pi * order * (double(band) + 0.5) / 40);
                }
                energies[band] = std::exp(log);
            }
            frame_.cepstrum = cepstrum.measureBands(energies);
        }
        expect("mfcc_0", -2 * std::sqrt(40));
        for (int order = 1; order <= 12; ++order) {
            const double value = order / 10.0 * std::sqrt(20);
            expect("mfcc_" + std::to_string(order), value);
            expect("mfcc_delta_" + std::to_string(order), 0.75 * value);
            expect("mfcc_delta_delta_" + std::to_string(order), 0.5 * value);
        }
    }

    void magnitudesOfAComb() {
        // One bin in four is 1 and the others 1/4: the mean is 7/16, the geometric mean 4^(-3/4).
        const Components bins = binsOf({1, 0.25F, 0.25F, 0.25F});
        MagnitudeMeter meter(bins.size());
        frame_.magnitudes = meter.measureWhole(bins);
        frame_.octaves = meter.measureOctaves(bins);
        const double flatness = std::pow(4, -0.75) * 16 / 7;
        expect("magnitude_skewness", 2 / std::numbers::sqrt3);
        expect("magnitude_kurtosis", -2 / 3.0);
        expect("spectral_crest", 1 / 112.0);
        expect("spectral_flatness", flatness);
        expect("arithmetic_to_harmonic_mean_db", 20 * std::log10(7 / 16.0 * 13 / 4));
        expect("spectral_uniformity_bits", 6 + std::log2(19) - 4 * 16 / 19.0);
        for (const string band : {"band_1_", "band_2_", "band_3_", "band_4_"}) {
            expect(band + "flatness", flatness);
            expect(band + "crest", 16 / 7.0);
            expect(band + "tonality", -std::log10(flatness) / 6);
            expect(band + "peak_db", 0, 1e-5);
            expect(band + "valley_db", -20 * std::log10(4));
            expect(band + "contrast_db", 20 * std::log10(4));
        }
    }

    void changeOfThreeSpectra() {
        // Flat at 1, flat at 2, and then proportional to frequency: 4 times the power each octave.
        const std::vector<float> zeros(256);
        const dsp::SplitBins unused{zeros, zeros};
        std::vector<float> rising(256);
        std::iota(rising.begin(), rising.end(), 1.0F);
        SpectralChange change(binsOf({1}));
        change.measure(binsOf({1}), unused);
        frame_.change = change.measure(binsOf({2}), unused);
        expect("spectral_flux", std::sqrt(256) / 256);
        expect("harmonic_derivative", 0, 1e-6);
        frame_.change = change.measure(binsOf(rising), unused);
        double meanWeight = 0;
        for (int bin = 1; bin <= 128; ++bin) {
            meanWeight += 1 / std::log(15.625 * bin) / 128;
        }
        expect("harmonic_derivative", std::log(4) * meanWeight);
        expect("mixed_derivative", std::log(4) * meanWeight);
        // The sum of |k² - 8 + 1|, of which the first two terms are negative.
        expect("second_temporal_derivative", 256 * 257 * 513 / 6.0 - 7 * 256 + 2 * (6 + 3));
    }

    void peakOfAParabola() {
        // Logarithms on a parabola whose top is 0.3 bins above the eleventh bin; a shoulder beside
        // it is the largest of three but not of five.
        std::vector<float> amplitudes(256, 1e-4F);
        for (int bin = 9; bin <= 11; ++bin) {
            amplitudes[bin] = std::exp(-0.5 * (bin - 10.3) * (bin - 10.3));
        }
        amplitudes[12] = 0.9F;
        PeakPicker picker(256);
        picker.pick(binsOf(amplitudes));
        QCOMPARE(picker.all().size(), 1);
        VERIFY_NEAR(picker.all().hz[0], 11.3 * 15.625, 1e-3);
        VERIFY_NEAR(picker.all().amplitudes[0], 1, 1e-5);
    }

    void peaksOfAChord() {
        // Energies 2, 1/2, 1/2 and 1/2; the strongest has one multiple, and two of three gaps
        // agree.
        const std::vector<Peak> peaks{{440, 2}, {660, 1}, {880, 1}, {1350, 1}};
        const DominantSeries series = dominantSeries(
            {std::array{440.0F, 660.0F, 880.0F, 1350.0F}, std::array{2.0F, 1.0F, 1.0F, 1.0F}}, 10,
            3.5F);
        frame_.peaks = {{},
                        virtualFundamentalMidi(std::span(peaks).first(3), 1),
                        series.concentration,
                        series.entropyBits,
                        peakStructureBits(peaks, 10)};
        expect("virtual_fundamental_midi", 57);
        expect("harmonic_concentration", 2.5 / 3.5);
        expect("harmonic_energy_entropy_bits", std::log2(5) - 1.6);
        expect("spectral_peak_structure_bits", std::log2(3) - 2 / 3.0);
    }

    void virtualFundamentalKeepsToItsGrid() {
        const std::vector<Peak> sharpA{{440 * std::exp2(0.4F / 12), 1}};
        QCOMPARE(*virtualFundamentalMidi(sharpA, 1), 69.0F);
        QCOMPARE(*virtualFundamentalMidi(sharpA, 0.5F), 69.5F);
        const Analysis quarterTones =
            analysed(sine(sharpA[0].hz, 0.5), rateHz, 1, {.temperedDivision = 0.5F});
        QCOMPARE(valueOf(quarterTones, "virtual_fundamental_midi.median"), 69.5F);
    }

    void chromaOfAScale() {
        std::vector<Peak> peaks;
        peaks.reserve(12);
        for (int step = 0; step < 12; ++step) {
            peaks.push_back({261.63F * std::exp2(float(step) / 12), std::sqrt(float(step + 1))});
        }
        frame_.peaks.chroma = chromaOf(peaks);
        for (int step = 1; step <= 12; ++step) {
            expect("chroma_" + std::to_string(step), step / 78.0);
        }
    }

    void frameOfASine() {
        frame_ = lastFrameOf(sine(1000, 0.2, 0.5));
        expect("total_energy", 0.125);
        expect("zero_crossing_rate_hz", 2000, 17);
        expect("f0_hz", 1000, 0.2);
        expect("spectral_centroid_hz", 1000, 2);
        expect("tonal_power_ratio", 1, 0.02);
        expect("harmonic_concentration", 1, 0.02);
        expect("spectral_predictivity", 1);
        expect("predictivity_ratio", 0, 0.01);
        expect("autocorrelation_maximum", 1, 0.005);
        for (int lag = 1; lag <= 12; ++lag) {
            expect("autocorrelation_" + std::to_string(lag), std::cos(2 * pi * 1000 * lag / 11025),
                   0.003);
        }
    }

    void framesOfNoise() {
        // Magnitudes follow Rayleigh's law, whose flatness is 2 exp(-γ/2) / sqrt(π).
        const Analysis white = analysed(whiteNoise(3));
        expect(white, "spectral_flatness.mean", 0.8455, 0.005);
        expect(white, "spectral_centroid_hz.mean", 11025, 50);
        expect(white, "spectral_spread_hz.mean", 22050 / std::sqrt(12), 30);
        expect(white, "spectral_rolloff_hz.mean", 0.95 * 22050, 50);
        expect(white, "zero_crossing_rate_hz.mean", 22050, 200);
        expect(white, "tonal_power_ratio.mean", 0, 0.1);
        expect(white, "spectral_predictivity.mean", 0, 0.02);
        expect(white, "noisiness.mean", 1, 0);

        // Of x[n] = 0.8 x[n - 1] + e[n], the share 1 - 0.8² of the power cannot be predicted.
        Samples samples = whiteNoise(3);
        for (size_t n = 1; n < samples.size(); ++n) {
            samples[n] += 0.8F * samples[n - 1];
        }
        expect(analysed(samples), "predictivity_ratio.mean", 0.6, 0.01);
    }

    void harmonicsInNoise() {
        const Analysis noisy = analysed(mixed(harmonics(2000, {0.4, 0.3}, 2), whiteNoise(2, 0.1)));
        expect(noisy, "harmonic_energy.mean", 0.125, 0.002);
        expect(noisy, "noise_energy.mean", 0.01, 0.002);
        expect(noisy, "noisiness.mean", 0.01 / 0.135, 0.012);

        frame_ = lastFrameOf(harmonics(200, {0.4, 0.2, 0.1, 0.1, 0.2}, 0.1));
        expect("tristimulus_1", 0.4, 0.005);
        expect("tristimulus_3", 0.2, 0.005);
        expect("odd_to_even_ratio", 21 / 5.0, 0.08);
        expect("harmonic_centroid_hz", 500, 3);
        expect("inharmonicity", 0, 0.002);

        // The second partial is a tenth of the fundamental off, with a fifth of the energy.
        frame_.harmonic.inharmonicity = inharmonicityOf(componentsOf({100, 210}, {2, 1}), 100);
        expect("inharmonicity", 2 * 0.1 / 5);
    }

    void peakAndLoudness() {
        // EBU Tech 3341: a 1 kHz sine at -23 dBFS in both channels reads -23 LUFS.
        const Samples left = sine(1000, 2, std::pow(10, -23 / 20.0), 48000);
        const Samples mirrored = shaped(left, [](double) { return -1; });
        for (const Samples& right : {left, mirrored}) {
            const Analysis analysis = analysed(interleaved({left, right}), 48000, 2);
            expect(analysis, "peak_dbfs", -23, 0.01);
            expect(analysis, "loudness_lufs", -23, 0.1);
        }
        expect(analysed(interleaved({left, Samples(left.size())}), 48000, 2), "loudness_lufs", -26,
               0.1);
    }

    void attackOfARamp_data() {
        QTest::addColumn<double>("attackS");
        QTest::addColumn<double>("tolerance");
        QTest::newRow("2 ms") << 0.002 << 0.25;
        QTest::newRow("10 ms") << 0.01 << 0.06;
        QTest::newRow("40 ms") << 0.04 << 0.05;
        QTest::newRow("200 ms") << 0.2 << 0.05;
        QTest::newRow("1 s") << 1.0 << 0.03;
    }

    void attackOfARamp() {
        QFETCH(double, attackS);
        QFETCH(double, tolerance);
        for (const double leadS : {0.0, 0.2345}) {
            const Analysis ramp =
                analysed(joined({silence(leadS), shaped(sine(880, 1.5), [=](double t) {
                                     return std::min(t / attackS, 1.0);
                                 })}));
            expect(ramp, "log_attack_time", std::log10(attackS), tolerance);
            expect(ramp, "temporal_increase_per_s", 1 / attackS, 2 * tolerance / attackS);
        }
    }

    void envelopeOfABlockAndADecay() {
        // Over 100 ms the RMS passes 40% when 16% of the window is filled: 34 ms early, 34 ms late.
        const Analysis block = analysed(joined({silence(0.5), sine(880, 1), silence(1)}));
        expect(block, "temporal_centroid_s", 1, 0.002);
        expect(block, "effective_duration_s", 1.068, 0.005);
        const Analysis decay =
            analysed(shaped(sine(880, 3), [](double t) { return std::exp(-4 * t); }));
        expect(decay, "temporal_decrease_per_s", 4, 0.05);
        expect(decay, "temporal_centroid_s", 1 / 4.0, 0.01);
        global_.lowEnergyShare = lowEnergyShare(std::vector<float>{0, 1, 1, 16, 1, 0, 0});
        expect("low_energy_share", 0.75);
    }

    void tremoloAndVibrato() {
        const Analysis tremolo = analysed(
            shaped(sine(880, 3), [](double t) { return 1 + 0.2 * std::sin(2 * pi * 4.5 * t); }));
        expect(tremolo, "energy_modulation_hz", 4.5, 0.03);
        expect(tremolo, "energy_modulation_depth", 0.2, 0.01);
        QVERIFY(std::isnan(valueOf(tremolo, "f0_modulation_hz")));
        const Analysis vibrato = analysed(
            tone([](double t) { return 440 * std::exp2(std::sin(2 * pi * 5.5 * t) / 40); }, 3));
        expect(vibrato, "f0_modulation_hz", 5.5, 0.03);
        expect(vibrato, "f0_modulation_cents", 30, 2.5);
    }

    void twoSlopesOfATent() {
        // The log loudness rises by 2 over a quarter of the length, and falls by 1.5 over the rest.
        std::vector<float> loudness(50, 0.0F);
        for (int step = 0; step <= 4000; ++step) {
            loudness.push_back(
                std::exp(step < 1000 ? (step - 1000) / 500.0 : (1000 - step) / 2000.0));
        }
        global_.dynamic = dynamicSlopes(loudness);
        global_.relativeEffectiveDuration = relativeEffectiveDuration(loudness);
        expect("dynamic_slope_1", 8, 0.02);
        expect("dynamic_slope_2", -2, 0.02);
        expect("dynamic_relative_duration_1", 0.25, 0.001);
        expect("dynamic_relative_duration_2", 0.75, 0.001);
        expect("dynamic_error", 0, 1e-5);
        expect("relative_effective_duration", std::log(2.5) * (1 / 8.0 + 1 / 2.0), 0.001);

        // A ripple that alternates by ±10% is ±2% after smoothing over five: an error of 0.02².
        for (size_t step = 1150; step < loudness.size(); ++step) {
            loudness[step] *= step % 2 == 0 ? 1.1F : 0.9F;
        }
        global_.dynamic = dynamicSlopes(loudness);
        expect("dynamic_error_1", 0, 5e-5);
        expect("dynamic_error_2", 4e-4, 5e-5);
    }

    void twoSlopesOfATrack() {
        // Up a filter each frame at full energy, then down by three at half of it.
        std::vector<float> filters;
        std::vector<float> energies;
        for (int frame = 0; frame <= 200; ++frame) {
            filters.push_back(float(frame <= 100 ? frame : 400 - 3 * frame));
            energies.push_back(frame <= 100 ? 1 : 0.5F);
        }
        global_.melodic = melodicSlopes(filters, energies);
        expect("melodic_slope_1", 1);
        expect("melodic_slope_2", -0.5);
        expect("melodic_relative_energy_1", 100 / 151.0);
        expect("melodic_relative_energy_2", 51 / 151.0);
        for (const char* name : {"melodic_error_1", "melodic_error_2", "melodic_error"}) {
            expect(name, 0, 1e-9);
        }

        // From 500 Hz to 8 kHz is 100 of the filters, so this track steps up in each of 50 frames.
        const Analysis sweep =
            analysed(tone([](double t) { return 1200 * std::pow(7.25, t) - 700; }, 1));
        expect(sweep, "melodic_slope_1", 1, 0.1);
        expect(sweep, "melodic_slope_2", 1, 0.1);
    }

    void lagFunctionOfAPulse() {
        // The lag function is a cosine over three quarters of the length, 12 s, so its own
        // autocorrelation at one period is 1 - 0.5 / 12.
        const Analysis pulse =
            analysed(shaped(harmonics(200, std::vector<double>(70, 0.003), 16),
                            [](double t) { return std::exp(std::sin(2 * pi * t / 0.5)); }));
        expect(pulse, "mfcc_period_s", 0.5, 0.002);
        expect(pulse, "mfcc_periodicity", 1 - 0.5 / 12, 0.01);
    }

    void summariesAreWeightedByLoudness() {
        Summariser summariser;
        for (const auto [energy, loudness, centroid] :
             {std::array<float, 3>{1, 1, 100}, {1, 3, 200}, {1, 4, 400}, {1e-5F, 9, 9000}}) {
            frame_.energy = energy;
            frame_.bark.loudness = loudness;
            frame_.spectral.overHz.linear.centroid = centroid;
            summariser.add(frame_, false);
        }
        const Analysis summary{.descriptors = summariser.finish({})};
        expect(summary, "spectral_centroid_hz.mean", 2300 / 8.0, 0);
        expect(summary, "spectral_centroid_hz.variance", 770000 / 8.0 - 287.5 * 287.5, 0);
        expect(summary, "spectral_centroid_hz.derivative", (2 * 100 + 3.5 * 200) / 5.5, 0);
        expect(summary, "spectral_centroid_hz.median", 200, 0);
        expect(summary, "spectral_centroid_hz.range", 380 - 110, 0);
    }

    void everyDescriptorHasAnAnswerAbove() {
        for (const Descriptor& descriptor : catalogue()) {
            QVERIFY2(checked_.contains(descriptor.name), descriptor.name.c_str());
        }
    }
};

const Suite suite = suiteOf<WorkedAnswersTest>();

} // namespace worked_answers_test

#include "WorkedAnswersTest.moc"
