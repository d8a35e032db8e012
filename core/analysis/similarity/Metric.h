#pragma once

#include "core/analysis/similarity/FeatureMap.h"
#include "core/analysis/similarity/Signature.h"
#include "core/analysis/similarity/Space.h"
#include "core/base/Result.h"

#include <optional>

namespace sonomorph::similarity {

/// The fitted part of how sounds are compared. It never depends on a user's library, so adding a
/// folder changes no score, and a score means the same everywhere.
struct Metric {
    FeatureMap timbre;
    FeatureMap dynamics;
    FeatureMap rhythm;
    /// The mean squared distance in each aspect between two unrelated sounds.
    AspectValues unrelated{};

    /// Each matrix as a line with its size and its unit, and then rows of whole numbers.
    std::string toText() const;
    static Result<Metric> fromText(std::string_view text);
};

/// The one in resources/models/similarity.txt.
const Metric& shippedMetric();

/// The one in resources/models/summary.txt.
const Metric& summaryMetric();

/// `Metric::unrelated` of a space. None if the space cannot be ranked: it is unknown, or its
/// vectors have another layout than the current one.
std::optional<AspectValues> unrelatedIn(Space space);

} // namespace sonomorph::similarity
