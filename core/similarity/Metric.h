#pragma once

#include "core/base/Result.h"
#include "core/similarity/Embedding.h"
#include "core/similarity/Signature.h"

namespace sonomorph::similarity {

/// The fitted part of how sounds are compared. It never depends on a user's library, so adding a
/// folder moves no result, and a score means the same everywhere.
struct Metric {
    Embedding timbre;
    Embedding dynamics;
    Embedding rhythm;
    /// The mean squared distance in each aspect between two unrelated sounds.
    AspectValues unrelated{};

    /// Each matrix as a line with its size and its unit, and then rows of whole numbers.
    std::string toText() const;
    static Result<Metric> fromText(std::string_view text);
};

/// The one in resources/models/similarity.txt.
const Metric& shippedMetric();

} // namespace sonomorph::similarity
