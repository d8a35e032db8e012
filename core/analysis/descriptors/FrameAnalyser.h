#pragma once

#include "core/analysis/descriptors/Cepstrum.h"
#include "core/analysis/descriptors/Correlation.h"
#include "core/analysis/descriptors/FrameStages.h"
#include "core/analysis/descriptors/Fundamental.h"
#include "core/analysis/descriptors/HarmonicModel.h"
#include "core/analysis/descriptors/LoudnessModel.h"
#include "core/analysis/descriptors/MagnitudeDescriptors.h"
#include "core/analysis/descriptors/SpectralChange.h"
#include "core/analysis/descriptors/Timing.h"

namespace sonomorph::descriptors {

struct FrameSettings {
    std::size_t windowSamples = frameSamples;
    float rolloffShare = 0.95F;
    float temperedDivision = 1;
    FrameStages stages = FrameStages::all(); ///< the values of other stages stay none

    bool operator==(const FrameSettings&) const = default;
};

/// The only state of an analyser that is older than its last two frames. Analysers with equal
/// memory and the same last two frames give the same values from then on.
struct PitchMemory {
    FundamentalTracker tracker;
    float f0Hz = 0; ///< of the last frame; 0 without one

    bool operator==(const PitchMemory&) const = default;
};

/// Takes the descriptors of one frame after another from one shared spectrum. It allocates only
/// when it is constructed.
class FrameAnalyser {
public:
    explicit FrameAnalyser(const FrameSettings& settings);

    /// For silence the energies and the loudness are 0, and all else is none.
    FrameValues analyse(std::span<const float> frame);

    /// Forgets the earlier frames.
    void interrupt();

    const FrameSettings& settings() const { return settings_; }
    const PitchMemory& pitchMemory() const { return pitch_; }

    // Intermediate results of the last frame, valid unless it was silent.
    const Spectrum& spectrum() const { return spectrum_; }
    const MelBands& melEnergies() const { return cepstrum_.energies(); }
    std::span<const Peak> strongPeaks() const { return peaks_.strong(); }
    float periodicity() const { return periodicity_; }

private:
    bool runs(Stage stage) const { return settings_.stages.has(stage); }
    void measureSpectrum(FrameValues& values);
    void measureTones(FrameValues& values);
    PeakValues measurePeaks();

    FrameSettings settings_;
    Spectrum spectrum_;
    ShapeMeter shape_;
    MagnitudeMeter magnitudes_;
    Correlation correlation_;
    PeakPicker peaks_;
    PitchMemory pitch_;
    HarmonicModel harmonics_;
    LoudnessModel loudness_;
    Cepstrum cepstrum_;
    SpectralChange change_;
    std::vector<float> scratch_;
    float periodicity_ = 0;
};

} // namespace sonomorph::descriptors
