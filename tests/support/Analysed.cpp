#include "tests/support/Analysed.h"

#include "core/audio/MemorySource.h"
#include "core/descriptors/Catalogue.h"

namespace sonomorph::testing {

Analysis analysed(Samples interleaved, int sampleRateHz, int channels,
                  const AnalysisOptions& options) {
    MemorySource source(std::move(interleaved), sampleRateHz, channels);
    return *analyse(source, options);
}

float valueOf(const Analysis& analysis, const std::string& summaryKey) {
    return analysis.descriptors.at(findSummaryKey(summaryKey).value());
}

std::string classOf(const Part& part, Profile profile) {
    const std::optional<Verdict>& verdict = part.shape.verdicts[profile];
    return verdict ? std::string(infoOf(profile).classes[verdict->classIndex].name) : "-";
}

} // namespace sonomorph::testing
