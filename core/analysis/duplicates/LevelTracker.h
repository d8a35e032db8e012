#pragma once

#include "core/analysis/duplicates/BandTrack.h"
#include "core/analysis/duplicates/Fingerprinter.h"

namespace sonomorph::duplicates {

/// Takes the level track of a sound that is being analysed. Its step doubles as the sound grows,
/// from 20 ms to 160 ms.
class LevelTracker {
public:
    /// Call for every frame, with its spectrum and the gain that was applied to the samples.
    void addFrame(const Fingerprinter::Powers& powers, float gain = 1);

    LevelTrack finish(std::span<const std::uint8_t, 192> waveform, double durationS) const;

private:
    void doubleStep();

    std::vector<BandRow> rows_;
    BandRow lastFrame_;
    std::size_t stepFrames_ = 1;
    std::size_t frameCount_ = 0;
};

} // namespace sonomorph::duplicates
