#pragma once

#include "core/analysis/live/LiveAnalyser.h"

#include <string>

namespace sonomorph::live {

/// Selects values by name from each frame in turn.
class LiveRecord {
public:
    struct Field {
        std::string name;
        bool isList = false;
        std::vector<float> values; ///< none if undefined
    };

    /// The frame descriptors of the catalogue, and the two lists of the spectral peaks.
    static std::vector<std::string_view> knownNames();
    /// The descriptors of Malt and Jourdan, with the loudness and the fundamental.
    static std::vector<std::string_view> defaultNames();

    /// For known names. The lists hold the `peakCount` strongest peaks, in rising frequency.
    LiveRecord(std::span<const std::string_view> names, std::size_t peakCount);

    /// What must be computed for these names.
    descriptors::FrameStages stages() const { return stages_; }

    /// Allocates nothing.
    void fill(const LiveFrame& frame);

    double timeS() const { return timeS_; }
    std::span<const Field> fields() const { return fields_; }

private:
    std::vector<Field> fields_;
    std::vector<std::size_t> slots_; ///< of each field that is no list
    std::size_t peakCount_;
    std::vector<descriptors::Peak> peaks_;
    descriptors::FrameStages stages_;
    double timeS_ = 0;
};

} // namespace sonomorph::live
