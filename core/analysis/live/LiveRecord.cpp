#include "core/analysis/live/LiveRecord.h"

#include "core/analysis/descriptors/Catalogue.h"

namespace sonomorph::live {
namespace {

constexpr std::string_view peakFrequencies = "spectral_peaks_hz";
constexpr std::string_view peakAmplitudes = "spectral_peak_amplitudes";

} // namespace

std::vector<std::string_view> LiveRecord::knownNames() {
    std::vector<std::string_view> names;
    for (const descriptors::Descriptor& descriptor : descriptors::catalogue()) {
        if (descriptor.scope == descriptors::Scope::Frame) {
            names.emplace_back(descriptor.name);
        }
    }
    names.insert(names.end(), {peakFrequencies, peakAmplitudes});
    return names;
}

std::vector<std::string_view> LiveRecord::defaultNames() {
    return {"loudness",
            "spectral_centroid_hz",
            "spectral_spread_hz",
            "spectral_slope_per_hz",
            "spectral_decrease",
            "spectral_rolloff_hz",
            "f0_hz",
            "virtual_fundamental_midi",
            peakFrequencies,
            peakAmplitudes};
}

LiveRecord::LiveRecord(std::span<const std::string_view> names, std::size_t peakCount)
    : peakCount_(peakCount) {
    peaks_.reserve(descriptors::PeakPicker::strongCapacity);
    for (const std::string_view name : names) {
        const bool isList = name == peakFrequencies || name == peakAmplitudes;
        fields_.push_back({std::string(name), isList});
        fields_.back().values.reserve(isList ? peakCount : 1);
        slots_.push_back(isList ? 0 : descriptors::findDescriptor(name)->slot);
        isList ? stages_.add(descriptors::Stage::Peaks) : stages_.addFor(slots_.back());
    }
}

void LiveRecord::fill(const LiveFrame& frame) {
    timeS_ = frame.timeS;
    peaks_.assign(frame.peaks.begin(), frame.peaks.end());
    while (peaks_.size() > peakCount_) {
        peaks_.erase(std::ranges::min_element(peaks_, {}, &descriptors::Peak::amplitude));
    }
    const descriptors::FrameRow row = descriptors::asRow(frame.values);
    for (std::size_t index = 0; index < fields_.size(); ++index) {
        Field& field = fields_[index];
        field.values.clear();
        if (field.isList) {
            std::ranges::transform(peaks_, std::back_inserter(field.values),
                                   field.name == peakFrequencies ? &descriptors::Peak::hz
                                                                 : &descriptors::Peak::amplitude);
        } else if (!std::isnan(row[slots_[index]])) {
            field.values.push_back(row[slots_[index]]);
        }
    }
}

} // namespace sonomorph::live
