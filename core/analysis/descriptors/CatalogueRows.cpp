#include "core/analysis/descriptors/CatalogueRows.h"

#include "core/analysis/descriptors/FrameValues.h"
#include "core/analysis/descriptors/GlobalValues.h"

#include <algorithm>
#include <cstdint>

namespace sonomorph::descriptors {
namespace {

using std::string;
using std::string_view;

// The rows refer to fields of these two objects; a field's offset gives its slot.
constexpr FrameValues inFrame;
constexpr GlobalValues inWhole;

struct Row {
    const Reading& field;
    string name;
    string_view unit;
    string meaning;
    string_view xmlTag;
    string_view departure;
};

class Table {
public:
    void add(string_view source, std::initializer_list<Row> rows) {
        for (const Row& row : rows) {
            const bool isGlobal = offsetIn(&inWhole, row.field) < sizeof inWhole;
            const std::size_t offset =
                isGlobal ? offsetIn(&inWhole, row.field) : offsetIn(&inFrame, row.field);
            descriptors.push_back({row.name, isGlobal ? Scope::Global : Scope::Frame, row.unit,
                                   source, row.meaning, row.departure, row.xmlTag,
                                   std::ranges::count(oftenRead, row.name) > 0,
                                   offset / sizeof(Reading)});
        }
    }

    /// One row for each field, with its number from 1 in place of the # in name and meaning.
    template <std::size_t Count>
    void addNumbered(string_view source, const std::array<Reading, Count>& fields, const Row& row) {
        for (std::size_t index = 0; index < Count; ++index) {
            const auto numbered = [=](string text) -> string {
                return text.replace(text.find('#'), 1, std::to_string(index + 1));
            };
            add(source, {{fields[index], numbered(row.name), row.unit, numbered(row.meaning),
                          row.xmlTag, row.departure}});
        }
    }

    std::vector<Descriptor> descriptors;

private:
    static constexpr std::array<string_view, 14> oftenRead{"spectral_centroid_hz",
                                                           "spectral_spread_hz",
                                                           "spectral_rolloff_hz",
                                                           "zero_crossing_rate_hz",
                                                           "f0_hz",
                                                           "noisiness",
                                                           "inharmonicity",
                                                           "odd_to_even_ratio",
                                                           "total_energy",
                                                           "loudness",
                                                           "sharpness",
                                                           "spectral_flatness",
                                                           "spectral_flux",
                                                           "virtual_fundamental_midi"};

    static std::size_t offsetIn(const void* values, const Reading& field) {
        return reinterpret_cast<std::uintptr_t>(&field) - reinterpret_cast<std::uintptr_t>(values);
    }
};

struct ScaleText {
    string prefix;
    string words;
    string_view unit;
    string_view departure;
};

/// Calls `visit` with the text of each amplitude scale and that scale's member of each argument.
template <class Visit, class... Values>
void forEachScale(Visit visit, const PerAmplitudeScale<Values>&... values) {
    visit(ScaleText{"", "amplitude", "", ""}, values.linear...);
    visit(ScaleText{"power_", "power", "", ""}, values.power...);
    visit(ScaleText{"level_", "level", "dB",
                    "The level scale is decibels above a floor 60 dB below the strongest "
                    "component, so that weights are positive and gain does not matter."},
          values.level...);
}

/// The tags of centroid, spread, skewness, kurtosis, slope, decrease, roll-off and variation.
using ShapeTags = std::array<string_view, 8>;

void addShape(Table& table, const ShapeValues& shape, const string& prefix, const string& of,
              const ShapeTags& tags) {
    constexpr string_view source = "Peeters 2004, 6.1";
    const auto addMoments = [&](const ScaleText& scale, const Moments& moments, bool inHz) {
        const string name = prefix + scale.prefix;
        const string axis = inHz ? "" : "octave_";
        const string suffix = inHz ? "_hz" : "_octaves";
        const string_view unit = inHz ? "Hz" : "octaves";
        const string subject =
            " the " + scale.words + " of " + of + (inHz ? "" : ", over octaves from 1 kHz");
        table.add(source,
                  {{moments.centroid, name + "centroid" + suffix, unit,
                    "Centre of gravity of" + subject, tags[0], scale.departure},
                   {moments.spread, name + "spread" + suffix, unit,
                    "Deviation about the centroid of" + subject, tags[1],
                    "The square root of the printed formula, which is a variance."},
                   {moments.skewness, name + axis + "skewness", "", "Asymmetry of" + subject,
                    tags[2], scale.departure},
                   {moments.kurtosis, name + axis + "kurtosis", "",
                    "Peakedness (3 for a bell curve) of" + subject, tags[3], scale.departure},
                   {moments.slope, name + (inHz ? "slope_per_hz" : "slope_per_octave"),
                    inHz ? "1/Hz" : "1/octave", "Slope, divided by the sum, of" + subject, tags[4],
                    scale.departure}});
    };
    forEachScale(
        [&](const ScaleText& scale, const Moments& overHz, const Moments& overOctaves) {
            addMoments(scale, overHz, true);
            addMoments(scale, overOctaves, false);
        },
        shape.overHz, shape.overOctaves);
    table.add(source,
              {{shape.decrease, prefix + "decrease", "",
                "How the amplitude of " + of + " rises (+) or falls (-) from the lowest", tags[5]},
               {shape.rolloffHz, prefix + "rolloff_hz", "Hz",
                "Frequency below which 95% of the power of " + of + " lies", tags[6]}});
    forEachScale(
        [&](const ScaleText& scale, const Reading& variation) {
            table.add("Peeters 2004, 6.2.1", {{variation, prefix + scale.prefix + "variation", "",
                                               "Change since the last frame, from 0 to 1, in the " +
                                                   scale.words + " of " + of,
                                               tags[7], scale.departure}});
        },
        shape.variation);
}

/// The tags are those of deviation, odd-to-even ratio and tristimulus.
void addSeries(Table& table, const SeriesValues& series, const string& prefix, const string& of,
               const std::array<string_view, 3>& tags) {
    forEachScale(
        [&](const ScaleText& scale, const Reading& deviation, const Reading& ratio,
            const std::array<Reading, 3>& shares) {
            const string name = prefix + scale.prefix;
            const string subject = " the " + scale.words + " of " + of;
            // The source defines this ratio on power, which therefore takes the plain name.
            string ratioName = scale.prefix.empty() ? prefix + "amplitude_" : name;
            ratioName = scale.words == "power" ? prefix : ratioName;
            table.add("Peeters 2004, 7.1.4",
                      {{deviation,
                        (prefix.empty() ? "harmonic_" : "") + name +
                            (scale.unit.empty() ? "deviation" : "deviation_db"),
                        scale.unit, "Mean distance from its three-point envelope of" + subject,
                        tags[0], "Takes absolute values; the printed terms would cancel."}});
            table.add("Peeters 2004, 7.1.5", {{ratio, ratioName + "odd_to_even_ratio", "",
                                               "Odd-numbered over even-numbered, in" + subject,
                                               tags[1], scale.departure}});
            table.add("Peeters 2004, 7.1.6",
                      {{shares[0], name + "tristimulus_1", "", "Share of the first in" + subject,
                        tags[2], scale.departure},
                       {shares[1], name + "tristimulus_2", "",
                        "Share of the second to fourth in" + subject, tags[2], scale.departure},
                       {shares[2], name + "tristimulus_3", "",
                        "Share of the fifth and above in" + subject, tags[2], scale.departure}});
        },
        series.deviation, series.oddToEven, series.tristimulus);
}

void addTemporal(Table& table) {
    constexpr string_view finer = "Measured on an envelope as fine as the attack needs, down to 1 "
                                  "ms; one of 100 ms cannot tell 2 ms from 40 ms.";
    table.add(
        "EBU R128",
        {{inWhole.peakDbfs, "peak_dbfs", "dBFS", "Largest sample in any original channel"},
         {inWhole.loudnessLufs, "loudness_lufs", "LUFS",
          "Integrated loudness of the original channels; none under 400 ms, -70 LUFS or 4 kHz, "
          "or over 64 channels"}});
    table.add(
        "Peeters 2004, 3",
        {{inWhole.envelope.logAttackTime, "log_attack_time", "log10 s",
          "Length of the attack, by the weakest-effort method", "mpeg7:LogAttackTime", finer},
         {inWhole.envelope.increasePerS, "temporal_increase_per_s", "1/s",
          "Slope of the attack, as a share of the envelope's maximum", "cuidado:TemporalIncrease",
          finer},
         {inWhole.envelope.decreasePerS, "temporal_decrease_per_s", "1/s",
          "Rate of the exponential decay, from the maximum to 40 dB below it",
          "cuidado:TemporalDecrease"},
         {inWhole.envelope.centroidS, "temporal_centroid_s", "s",
          "Centre of gravity of the RMS envelope", "mpeg7:TemporalCentroid"},
         {inWhole.envelope.effectiveDurationS, "effective_duration_s", "s",
          "Time that the RMS envelope is above 40% of its maximum",
          "cuidado:TemporalEffectiveDuration"},
         {inWhole.energyModulation.hz, "energy_modulation_hz", "Hz",
          "Rate of tremolo, from 1 to 10 Hz; none if the depth is under 0.5%", "mpeg7:AudioPower"},
         {inWhole.energyModulation.amplitude, "energy_modulation_depth", "",
          "Amplitude of tremolo, as a share of the RMS level", "mpeg7:AudioPower"},
         {inWhole.f0Modulation.hz, "f0_modulation_hz", "Hz",
          "Rate of vibrato, from 1 to 10 Hz; none if it is under 1 cent",
          "mpeg7:AudioFundamentalFrequency"},
         {inWhole.f0Modulation.amplitude, "f0_modulation_cents", "cents",
          "Amplitude of vibrato, to either side", "mpeg7:AudioFundamentalFrequency"}});
    constexpr string_view swapped = "Section 4 swaps this tag with that of the autocorrelation.";
    table.addNumbered("Peeters 2004, 4.1", inFrame.correlation.coefficients,
                      {{},
                       "autocorrelation_#",
                       "",
                       "Autocorrelation at lag # at 11025 Hz",
                       "cuidado:AudioXcorr",
                       "Divided by the value at lag 0, not by the first sample squared."});
    table.add("Peeters 2004, 4.2", {{inFrame.zeroCrossingRateHz, "zero_crossing_rate_hz", "Hz",
                                     "Zero crossings a second", "cuidado:AudioZcr", swapped}});
    table.add("Peeters 2004, 5",
              {{inFrame.energy, "total_energy", "", "Mean square; 0.5 for a full-scale sine",
                "mpeg7:AudioPower"},
               {inFrame.harmonic.harmonicEnergy, "harmonic_energy", "",
                "Mean square of the first 64 harmonics below 16 kHz", "cuidado:AudioHarmonicPower"},
               {inFrame.harmonic.noiseEnergy, "noise_energy", "",
                "Mean square of all but the harmonics", "cuidado:AudioNoisePower"}});
}

void addSpectral(Table& table) {
    addShape(table, inFrame.spectral, "spectral_", "the spectrum",
             {"mpeg7:AudioSpectrumCentroid", "mpeg7:AudioSpectrumSpread",
              "cuidado:AudioSpectrumSkewness", "cuidado:AudioSpectrumKurtosis",
              "cuidado:AudioSpectrumSlope", "cuidado:AudioSpectrumDecrease",
              "cuidado:AudioSpectrumRollOff", "cuidado:AudioSpectrumVariation"});
    constexpr string_view source = "Peeters 2004, 6.3.1";
    constexpr string_view mel =
        "Takes 40 bands up to 16 kHz, as Peeters and Deruty do, on the usual "
        "mel scale, 2595 log10(1 + f/700).";
    constexpr string_view backward =
        "A backward difference, so that live input needs no look-ahead.";
    table.add("Peeters and Deruty, III-B",
              {{inFrame.cepstrum.mfcc0, "mfcc_0", "", "The MFCC that follows the level"}});
    table.addNumbered(
        source, inFrame.cepstrum.mfcc,
        {{}, "mfcc_#", "", "Mel-frequency cepstral coefficient #", "cuidado:AudioMFCC", mel});
    table.addNumbered(source, inFrame.cepstrum.delta,
                      {{},
                       "mfcc_delta_#",
                       "",
                       "Change in MFCC # since the last frame",
                       "cuidado:AudioMFCC",
                       backward});
    table.addNumbered(source, inFrame.cepstrum.secondDelta,
                      {{},
                       "mfcc_delta_delta_#",
                       "",
                       "Change in the delta of MFCC #",
                       "cuidado:AudioMFCC",
                       backward});
}

void addHarmonic(Table& table) {
    table.add("Peeters 2004, 7.1",
              {{inFrame.harmonic.f0Hz, "f0_hz", "Hz",
                "Fundamental frequency, from 34 Hz to 5 kHz; none for noise",
                "mpeg7:AudioFundamentalFrequency",
                "Not by maximum likelihood: the autocorrelation proposes periods and the spectral "
                "peaks choose among them."},
               {inFrame.harmonic.noisiness, "noisiness", "",
                "Share of the energy outside the harmonics; 1 without a fundamental",
                "mpeg7:AudioHarmonicity"},
               {inFrame.harmonic.inharmonicity, "inharmonicity", "",
                "How far partials lie from multiples of the fundamental, from 0 to 1",
                "cuidado:AudioInharmonicity"}});
    addSeries(table, inFrame.harmonic.series, "", "the harmonics",
              {"mpeg7:HarmonicSpectralDeviation", "cuidado:HarmonicSpectralOERatio",
               "cuidado:HarmonicSpectralTristimulus"});
    addShape(table, inFrame.harmonic.shape, "harmonic_", "the harmonics",
             {"mpeg7:HarmonicSpectralCentroid", "mpeg7:HarmonicSpectralSpread",
              "cuidado:HarmonicSpectralSkewness", "cuidado:HarmonicSpectralKurtosis",
              "cuidado:HarmonicSpectralSlope", "cuidado:HarmonicSpectralDecrease",
              "cuidado:HarmonicSpectralRollOff", "mpeg7:HarmonicSpectralVariation"});
}

void addPerceptual(Table& table) {
    constexpr string_view source = "Peeters 2004, 8.1";
    constexpr string_view ear =
        "The ear's filter, printed only as a figure, is that of PEAQ (ITU-R BS.1387). The Bark "
        "scale's second term is 3.5 atan((f/7500)²).";
    table.add(source, {{inFrame.bark.loudness, "loudness", "",
                        "Sum over 24 Bark bands of their energy to the power 0.23",
                        "cuidado:AudioLoudness", ear}});
    table.addNumbered(source, inFrame.bark.relativeLoudness,
                      {{},
                       "relative_loudness_#",
                       "",
                       "Share of the loudness in Bark band #",
                       "cuidado:AudioRelativeSpecificLoudness",
                       ear});
    table.add(source, {{inFrame.bark.sharpness, "sharpness", "acum",
                        "Centroid of the loudness over Bark bands, with the highs stressed",
                        "cuidado:AudioSharpness", ear},
                       {inFrame.bark.spread, "loudness_spread", "",
                        "Squared share of the loudness outside the loudest band",
                        "cuidado:AudioSpread", ear}});
    addShape(table, inFrame.bark.shape, "bark_", "the Bark bands",
             {"cuidado:AudioFilterbankCentroid", "cuidado:AudioFilterbankSpread",
              "cuidado:AudioFilterbankSkewness", "cuidado:AudioFilterbankKurtosis",
              "cuidado:AudioFilterbankSlope", "cuidado:AudioFilterbankDecrease",
              "cuidado:AudioFilterbankRolloff", "cuidado:AudioFilterbankVariation"});
    addSeries(table, inFrame.bark.series, "bark_", "the Bark bands",
              {"cuidado:AudioFilterbankDeviation", "cuidado:AudioFilterbankOERatio",
               "cuidado:AudioFilterbankTristimulus"});
}

void addOctaves(Table& table) {
    constexpr std::array<string_view, 4> ranges{"250 to 500 Hz", "500 Hz to 1 kHz", "1 to 2 kHz",
                                                "2 to 4 kHz"};
    for (std::size_t index = 0; index < ranges.size(); ++index) {
        const OctaveValues& octave = inFrame.octaves[index];
        const string band = "band_" + std::to_string(index + 1);
        const string from = ", from " + string(ranges[index]);
        table.add("Peeters 2004, 9.1",
                  {{octave.flatness, band + "_flatness", "",
                    "Geometric over arithmetic mean of the amplitudes" + from,
                    "mpeg7:AudioSpectrumFlatness"},
                   {octave.crest, band + "_crest", "", "Largest over mean amplitude" + from,
                    "cuidado:AudioSpectrumCrest"},
                   {octave.tonality, band + "_tonality", "",
                    "Flatness in decibels over -60, at most 1" + from}});
        table.add(
            "Peeters and Deruty, III-B",
            {{octave.peakDb, band + "_peak_db", "dB",
              "Mean of the strongest fifth of the bins, against the frame's strongest" + from},
             {octave.valleyDb, band + "_valley_db", "dB",
              "Mean of the weakest fifth of the bins, against the frame's strongest" + from},
             {octave.contrastDb, band + "_contrast_db", "dB", "Peak less valley" + from}});
    }
}

void addLerch(Table& table) {
    constexpr string_view ofValues =
        "A moment of the magnitudes as values, unlike Peeters's over frequency; named apart.";
    table.add("Lerch, 3.2", {{inFrame.magnitudes.skewness,
                              "magnitude_skewness",
                              "",
                              "Asymmetry of the distribution of the bins' magnitudes",
                              {},
                              ofValues},
                             {inFrame.magnitudes.kurtosis,
                              "magnitude_kurtosis",
                              "",
                              "Its excess kurtosis, 0 for a bell curve",
                              {},
                              ofValues}});
    table.add("Lerch, 3.3.2", {{inFrame.change.flux, "spectral_flux", "",
                                "Distance from the last frame's amplitudes, over the bin count"}});
    table.add(
        "Lerch, 3.4.1",
        {{inFrame.magnitudes.crest, "spectral_crest", "", "Largest amplitude over the sum of all"},
         {inFrame.magnitudes.flatness, "spectral_flatness", "",
          "Geometric over arithmetic mean of all amplitudes"},
         {inFrame.peaks.tonalPowerRatio,
          "tonal_power_ratio",
          "",
          "Share of the energy in tones",
          {},
          "A tone is a peak 10 dB above the bins around it, with its whole lobe, so that a sine "
          "gives 1 at any gain."},
         {inFrame.correlation.maximum, "autocorrelation_maximum", "",
          "Largest absolute autocorrelation of the windowed frame, after the main lobe"},
         {inFrame.correlation.predictivityRatio, "predictivity_ratio", "",
          "RMS error of linear prediction from 12 samples, over the RMS: 0 for tones, 1 for white "
          "noise"},
         {inFrame.change.predictivity,
          "spectral_predictivity",
          "",
          "How well magnitudes and phases follow from the last two frames: 1 for steady tones",
          {},
          "Equation 3.55 takes imaginary exponents and the sum of the magnitudes. The errors are "
          "weighted by power before the logarithm, or empty bins would decide."}});
}

void addPeakStructure(Table& table) {
    constexpr string_view floored =
        "The mean absolute value over the bins, with amplitudes floored "
        "120 dB below the strongest, and f in Hz.";
    table.add("Malt and Jourdan, III-G",
              {{inFrame.peaks.virtualFundamentalMidi,
                "virtual_fundamental_midi",
                "MIDI",
                "The tempered pitch that the 24 strongest peaks and their subharmonics favour",
                {},
                "Peaks are interpolated on logarithms, and the sign in their printed height is "
                "corrected. Of pitches within 2% of the most votes, the highest wins."}});
    table.add("Srinivasan and Kankanhalli",
              {{inFrame.peaks.concentration, "harmonic_concentration", "",
                "Share of the energy in peaks at multiples of the strongest"},
               {inFrame.peaks.energyEntropyBits, "harmonic_energy_entropy_bits", "bits",
                "Entropy of the energy among those peaks"},
               {inFrame.peaks.structureBits, "spectral_peak_structure_bits", "bits",
                "Entropy of the distances between the 24 strongest peaks; 0 if they are even"},
               {inFrame.change.secondDerivative, "second_temporal_derivative", "",
                "Sum over the bins of the absolute second difference of power, over the last three "
                "frames"},
               {inFrame.change.harmonicDerivative,
                "harmonic_derivative",
                "",
                "Change in log power from each bin to its octave, over log frequency",
                {},
                floored},
               {inFrame.change.mixedDerivative,
                "mixed_derivative",
                "",
                "Change in those differences since the last frame",
                {},
                floored},
               {inFrame.magnitudes.uniformityBits, "spectral_uniformity_bits", "bits",
                "Entropy of the power over the bins"},
               {inFrame.spectral.overOctaves.power.spread, "spectral_bandwidth_octaves", "octaves",
                "Deviation of the power over log frequency; equals spectral_power_spread_octaves"},
               {inFrame.magnitudes.meanRatioDb,
                "arithmetic_to_harmonic_mean_db",
                "dB",
                "Arithmetic over harmonic mean of the amplitudes; 0 for a flat spectrum",
                {},
                "In decibels, since the plain ratio spans many orders of magnitude."},
               {inWhole.lowEnergyShare,
                "low_energy_share",
                "",
                "Share of the frames whose RMS is below the mean",
                {},
                "Silence before and after the sound is left out."}});
    table.addNumbered("Peeters and Deruty, III-B", inFrame.peaks.chroma,
                      {{},
                       "chroma_#",
                       "",
                       "Share of the strongest peaks' energy in pitch class #, where 1 is C"});
}

void addSlopes(Table& table, string_view source, const TwoSlopes& slopes, const string& prefix,
               const string& curve, const string& shared) {
    table.add(
        source,
        {{slopes.firstSlope, prefix + "_slope_1", "",
          "First of two slopes, over the whole length, of " + curve},
         {slopes.secondSlope, prefix + "_slope_2", "", "Second of those slopes"},
         {slopes.firstShare, prefix + "_relative_" + shared + "_1", "",
          "Share of the " + shared + " under the first slope"},
         {slopes.secondShare, prefix + "_relative_" + shared + "_2", "",
          "Share of the " + shared + " under the second slope"},
         {slopes.firstError, prefix + "_error_1", "", "Relative squared error of the first"},
         {slopes.secondError, prefix + "_error_2", "", "Relative squared error of the second"},
         {slopes.error, prefix + "_error", "", "Relative squared error of both"}});
}

void addMorphological(Table& table) {
    addSlopes(table, "Peeters and Deruty, II-B", inWhole.dynamic, "dynamic",
              "the log loudness, before and after its maximum", "duration");
    table.add(
        "Peeters and Deruty, II-B",
        {{inWhole.relativeEffectiveDuration,
          "relative_effective_duration",
          "",
          "Share of the sound in which the loudness is above 40% of its maximum",
          {},
          "Divided by the length of the sound, not of the file, so silence does not count."}});
    addSlopes(table, "Peeters and Deruty, II-C", inWhole.melodic, "melodic",
              "the summed steps of the most excited of 160 mel filters, in each half", "energy");
    constexpr string_view squared = "From squared distances, which makes the lag function an "
                                    "autocorrelation and its cost nearly linear.";
    table.add("Peeters and Deruty, II-D",
              {{inWhole.lag.periodicity,
                "mfcc_periodicity",
                "",
                "Autocorrelation of the MFCC lag function at its period",
                {},
                squared},
               {inWhole.lag.periodS,
                "mfcc_period_s",
                "s",
                "Period of the MFCC lag function, from 0.05 to 10 s",
                {},
                squared}});
}

} // namespace

std::vector<Descriptor> listDescriptors() {
    Table table;
    for (void (*addGroup)(Table&) : {addTemporal, addSpectral, addHarmonic, addPerceptual,
                                     addOctaves, addLerch, addPeakStructure, addMorphological}) {
        addGroup(table);
    }
    return std::move(table.descriptors);
}

} // namespace sonomorph::descriptors
