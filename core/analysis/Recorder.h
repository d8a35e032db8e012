#pragma once

#include "core/analysis/AnalysisOptions.h"
#include "core/base/Result.h"
#include "core/duplicates/Fingerprint.h"
#include "core/morphology/Recording.h"

namespace sonomorph::analysis {

/// What one pass over a sound gives. Its times count from the start of the region.
struct Pass {
    morphology::Recording recording;
    std::uint64_t audioHash = 0;
    std::vector<float> descriptors; ///< named by `summaryKeys()`
    std::optional<duplicates::Fingerprint> fingerprint;
};

/// Streams a source through every descriptor. The source must outlive the result.
Result<Pass> record(audio::AudioSource& source, const AnalysisOptions& options);

/// Fills only the fine tracks, which is all that events and the three fitted profiles need, at a
/// small part of the cost.
morphology::Recording recordEnvelopes(audio::AudioSource& source,
                                      std::optional<TimeSpan> region = std::nullopt);

} // namespace sonomorph::analysis
