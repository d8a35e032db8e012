#include "tests/support/Analysed.h"

#include "core/analysis/descriptors/Catalogue.h"
#include "core/signal/audio/MemorySource.h"

namespace sonomorph::testing {

analysis::Analysis analysed(Samples interleaved, int sampleRateHz, int channels,
                            const analysis::AnalysisOptions& options) {
    audio::MemorySource source(std::move(interleaved), sampleRateHz, channels);
    return *analysis::analyse(source, options);
}

float valueOf(const analysis::Analysis& analysis, const std::string& summaryKey) {
    return analysis.descriptors.at(descriptors::findSummaryKey(summaryKey).value());
}

std::string classOf(const analysis::Part& part, morphology::Profile profile) {
    const std::optional<morphology::Verdict>& verdict = part.shape.verdicts[profile];
    return verdict ? std::string(morphology::infoOf(profile).classes[verdict->classIndex].name)
                   : "-";
}

} // namespace sonomorph::testing
