#include "core/training/FeatureSets.h"

#include "core/analysis/descriptors/Catalogue.h"

#include <algorithm>

namespace sonomorph::training {
namespace {

bool isPaperFeature(std::string_view name, std::optional<morphology::Profile> profile) {
    const bool isInPaper = profile && *profile <= morphology::Profile::Iteration;
    const auto isFor = [=](morphology::Profile candidate) -> bool {
        return !isInPaper || profile == candidate;
    };
    return (isFor(morphology::Profile::Dynamic) &&
            (name.starts_with("dynamic_") || name == "relative_effective_duration")) ||
           (isFor(morphology::Profile::Melodic) && name.starts_with("melodic_")) ||
           (isFor(morphology::Profile::Iteration) && name.starts_with("mfcc_period"));
}

bool belongsTo(std::string_view set, std::string_view name,
               std::optional<morphology::Profile> profile) {
    constexpr std::array<std::string_view, 10> baseline{"spectral_centroid_hz",
                                                        "spectral_rolloff_hz",
                                                        "spectral_flux",
                                                        "zero_crossing_rate_hz",
                                                        "mfcc_1",
                                                        "mfcc_2",
                                                        "mfcc_3",
                                                        "mfcc_4",
                                                        "mfcc_5",
                                                        "low_energy_share"};
    constexpr std::array<std::string_view, 8> harmonicity{
        "harmonic_concentration",       "harmonic_energy_entropy_bits",
        "spectral_peak_structure_bits", "second_temporal_derivative",
        "harmonic_derivative",          "mixed_derivative",
        "spectral_uniformity_bits",     "spectral_bandwidth_octaves"};
    if (set == "paper") {
        return isPaperFeature(name, profile);
    }
    if (set == "standard") {
        return (name.starts_with("mfcc_") && !name.starts_with("mfcc_period")) ||
               (name.starts_with("band_") && !name.ends_with("_tonality")) ||
               name.starts_with("chroma_");
    }
    return set == "baseline" ? std::ranges::count(baseline, name) > 0
                             : std::ranges::count(harmonicity, name) > 0;
}

} // namespace

std::vector<std::size_t> pickKeys(std::span<const std::string> sets,
                                  std::optional<morphology::Profile> profile) {
    std::vector<std::size_t> picked;
    const std::span<const descriptors::SummaryKey> keys = descriptors::summaryKeys();
    for (std::size_t index = 0; index < keys.size(); ++index) {
        const descriptors::SummaryKey& key = keys[index];
        if ((key.statistic.empty() || key.statistic == "mean" || key.statistic == "variance") &&
            std::ranges::any_of(sets, [&](const std::string& set) {
                return belongsTo(set, key.descriptor->name, profile);
            })) {
            picked.push_back(index);
        }
    }
    return picked;
}

morphology::Features pickFeatures(std::span<const float> descriptors,
                                  std::span<const std::string> sets,
                                  std::optional<morphology::Profile> profile) {
    morphology::Features features;
    for (const std::size_t key : pickKeys(sets, profile)) {
        features.push_back(descriptors::summaryKeys()[key].statistic == "variance"
                               ? std::sqrt(descriptors[key])
                               : descriptors[key]);
    }
    return features;
}

} // namespace sonomorph::training
