#pragma once

#include "core/analysis/Analyse.h"
#include "tests/support/Signals.h"

namespace sonomorph::testing {

/// Throws if the analysis fails.
analysis::Analysis analysed(Samples interleaved, int sampleRateHz = rateHz, int channels = 1,
                            const analysis::AnalysisOptions& options = {});

/// NaN for none. Throws for a name that is not in the catalogue.
float valueOf(const analysis::Analysis& analysis, const std::string& summaryKey);

/// "-" for none.
std::string classOf(const analysis::Part& part, morphology::Profile profile);

} // namespace sonomorph::testing

#define VERIFY_NEAR(actual, expected, tolerance)                                                   \
    do {                                                                                           \
        const double found = (actual);                                                             \
        QVERIFY2(std::abs(found - (expected)) <= (tolerance),                                      \
                 qPrintable(QString(#actual " is %1, not %2").arg(found).arg(double(expected))));  \
    } while (false)
