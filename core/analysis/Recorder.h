#pragma once

#include "core/analysis/AnalysisOptions.h"
#include "core/analysis/duplicates/Fingerprint.h"
#include "core/analysis/duplicates/LevelTracker.h"
#include "core/analysis/morphology/Recording.h"
#include "core/base/Result.h"

namespace sonomorph::analysis {

/// A longer sound is handed over in sections, each this long or up to two minutes more.
inline constexpr double sectionS = 3600;

/// What one pass over a sound gives. Its times count from the start of the region.
struct Pass {
    morphology::Recording recording; ///< of the last section, whose start is its time 0
    double sectionStartS = 0;
    double durationS = 0;
    std::vector<float> powers; ///< the peak in each slice of the `Waveform`
    std::uint64_t audioHash = 0;
    std::vector<float> descriptors; ///< named by `summaryKeys()`
    std::optional<duplicates::Fingerprint> fingerprint;
    duplicates::LevelTracker levels; ///< covers all sections, including the muted start
};

/// Callbacks that run while a sound is being read. Either may be empty.
struct PassHooks {
    /// Is shown the first `slateHeadS`, and may read excerpts of the first minute. If it returns a
    /// time, the pass restarts and treats everything before that time as silence.
    std::function<std::optional<double>(morphology::Recording& head)> onHead;

    /// Gets each section but the last; the section is then dropped. Returning false cancels.
    /// Without this hook there is only one section, and memory grows with the sound.
    std::function<bool(morphology::Recording& section, double startS)> onSection;

    double sectionLengthS = sectionS; ///< at least `slateHeadS`, in whole tens of seconds
};

/// Streams a source through every descriptor. The source must outlive the result.
Result<Pass> record(audio::AudioSource& source, const AnalysisOptions& options,
                    const PassHooks& hooks = {});

/// Fills only the fine tracks, which is all that events and the three fitted profiles need, at a
/// small part of the cost.
morphology::Recording recordEnvelopes(audio::AudioSource& source,
                                      std::optional<TimeSpan> region = std::nullopt);

} // namespace sonomorph::analysis
