#pragma once

#include "core/descriptors/Cepstrum.h"
#include "core/descriptors/Correlation.h"
#include "core/descriptors/Fundamental.h"
#include "core/descriptors/HarmonicModel.h"
#include "core/descriptors/LoudnessModel.h"
#include "core/descriptors/MagnitudeDescriptors.h"
#include "core/descriptors/SpectralChange.h"
#include "core/descriptors/Timing.h"

namespace sonomorph {

struct FrameSettings {
    std::size_t windowSamples = frameSamples;
    float rolloffShare = 0.95F;
    float temperedDivision = 1;

    bool operator==(const FrameSettings&) const = default;
};

/// Takes every descriptor of one frame after another from one shared spectrum. It allocates only
/// when it is constructed.
class FrameAnalyser {
public:
    explicit FrameAnalyser(const FrameSettings& settings);

    /// For silence the energies and the loudness are 0, and all else is none.
    FrameValues analyse(std::span<const float> frame);

    /// Forgets the earlier frames.
    void interrupt();

    const FrameSettings& settings() const { return settings_; }

    // What the last frame left, unless it was silent.
    const Spectrum& spectrum() const { return spectrum_; }
    const MelBands& melEnergies() const { return cepstrum_.energies(); }
    float periodicity() const { return periodicity_; }

private:
    PeakValues measurePeaks() const;

    FrameSettings settings_;
    Spectrum spectrum_;
    ShapeMeter shape_;
    MagnitudeMeter magnitudes_;
    Correlation correlation_;
    PeakPicker peaks_;
    FundamentalTracker fundamental_;
    HarmonicModel harmonics_;
    LoudnessModel loudness_;
    Cepstrum cepstrum_;
    SpectralChange change_;
    float periodicity_ = 0;
};

} // namespace sonomorph
