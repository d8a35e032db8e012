#include "core/analysis/similarity/Summary.h"

#include "core/analysis/descriptors/Catalogue.h"
#include "core/analysis/similarity/Layout.h"

#include <cmath>
#include <string>

namespace sonomorph::similarity {
namespace {

/// One stored descriptor as a feature.
struct SummaryInput {
    std::size_t place = 0;
    bool isLogarithmic = false; ///< for values that span orders of magnitude

    float operator()(std::span<const float> descriptors) const {
        return isLogarithmic ? std::log(std::abs(descriptors[place]) + 1e-9F) : descriptors[place];
    }
};

SummaryInput inputNamed(const std::string& key) {
    return {descriptors::findSummaryKey(key).value(),
            key.ends_with(".variance") || key.ends_with("crest.mean") ||
                key.find("_hz") != std::string::npos || key.ends_with("_s")};
}

/// None of them depends on gain.
std::vector<SummaryInput> timbreInputs() {
    std::vector<SummaryInput> inputs;
    const auto add = [&inputs](const std::string& name) {
        for (const char* statistic : {".mean", ".variance", ".derivative"}) {
            inputs.push_back(inputNamed(name + statistic));
        }
    };
    for (int order = 1; order <= 12; ++order) {
        add("mfcc_" + std::to_string(order));
        inputs.push_back(inputNamed("mfcc_delta_" + std::to_string(order) + ".variance"));
        inputs.push_back(inputNamed("mfcc_delta_delta_" + std::to_string(order) + ".variance"));
    }
    for (int band = 1; band <= 24; ++band) {
        inputs.push_back(inputNamed("relative_loudness_" + std::to_string(band) + ".mean"));
        inputs.push_back(inputNamed("relative_loudness_" + std::to_string(band) + ".variance"));
    }
    for (int band = 1; band <= 4; ++band) {
        for (const char* measure : {"_contrast_db", "_crest", "_tonality"}) {
            add("band_" + std::to_string(band) + measure);
        }
    }
    for (const char* name : {"spectral_centroid_octaves",
                             "spectral_spread_octaves",
                             "spectral_power_centroid_octaves",
                             "spectral_power_spread_octaves",
                             "spectral_rolloff_hz",
                             "spectral_flatness",
                             "spectral_crest",
                             "spectral_variation",
                             "spectral_power_variation",
                             "bark_variation",
                             "bark_power_variation",
                             "spectral_predictivity",
                             "spectral_uniformity_bits",
                             "spectral_peak_structure_bits",
                             "zero_crossing_rate_hz",
                             "noisiness",
                             "sharpness",
                             "loudness_spread",
                             "tonal_power_ratio",
                             "autocorrelation_maximum",
                             "harmonic_concentration"}) {
        add(name);
    }
    for (const char* key :
         {"log_attack_time", "temporal_increase_per_s", "temporal_decrease_per_s",
          "effective_duration_s", "relative_effective_duration", "low_energy_share",
          "energy_modulation_hz", "energy_modulation_depth", "mfcc_periodicity"}) {
        inputs.push_back(inputNamed(key));
    }
    return inputs;
}

std::vector<SummaryInput> inputsNamed(std::initializer_list<const char*> keys) {
    std::vector<SummaryInput> inputs;
    for (const char* key : keys) {
        inputs.push_back(inputNamed(key));
    }
    return inputs;
}

morphology::Features picked(std::span<const SummaryInput> inputs,
                            std::span<const float> descriptors) {
    morphology::Features features;
    features.reserve(inputs.size());
    for (const SummaryInput& input : inputs) {
        features.push_back(input(descriptors));
    }
    return features;
}

} // namespace

SignatureFeatures summaryFeaturesOf(std::span<const float> descriptors) {
    static const std::vector<SummaryInput> timbre = timbreInputs();
    static const std::vector<SummaryInput> dynamics =
        inputsNamed({"log_attack_time", "temporal_increase_per_s", "temporal_decrease_per_s",
                     "dynamic_slope_1", "dynamic_slope_2", "dynamic_relative_duration_1",
                     "dynamic_error", "relative_effective_duration", "low_energy_share"});
    static const std::vector<SummaryInput> rhythm =
        inputsNamed({"energy_modulation_hz", "energy_modulation_depth", "f0_modulation_hz",
                     "f0_modulation_cents", "mfcc_periodicity", "mfcc_period_s", "low_energy_share",
                     "dynamic_error", "spectral_variation.mean", "spectral_variation.variance",
                     "bark_variation.mean", "bark_variation.variance"});
    static const std::vector<SummaryInput> plain =
        inputsNamed({"melodic_slope_1", "melodic_slope_2", "spectral_centroid_octaves.derivative",
                     "spectral_power_centroid_octaves.mean", "noisiness.mean",
                     "spectral_centroid_octaves.mean", "effective_duration_s"});
    // Each brings the spread of its value among sounds to about half the range of a byte.
    constexpr std::array<float, 7> scales{300, 300, 400, 20, 40, 6, 25};

    morphology::Features coordinates = picked(plain, descriptors);
    for (std::size_t at = 0; at < scales.size(); ++at) {
        coordinates[at] = std::isnan(coordinates[at]) ? 0 : scales[at] * coordinates[at];
    }
    SignatureFeatures features{picked(timbre, descriptors), picked(dynamics, descriptors),
                               picked(rhythm, descriptors)};
    // Coordinates that the descriptors cannot supply, such as the contours, are 0 for all sounds.
    features.melody.assign(coordinates.begin(), coordinates.begin() + 3);
    features.melody.resize(runOf(Aspect::Melody).size);
    features.beat.resize(runOf(Aspect::Rhythm).size - rhythmDimensions);
    features.pitch.assign(coordinates.begin() + 3, coordinates.end() - 1);
    features.length = coordinates.back();
    return features;
}

Signature summaryOf(std::span<const float> descriptors) {
    return signatureOf(summaryFeaturesOf(descriptors), summaryMetric());
}

} // namespace sonomorph::similarity
