#pragma once

#include "core/analysis/Analysis.h"
#include "core/training/LabelTable.h"

namespace sonomorph::training {

struct RetrievalScore {
    std::size_t queries = 0;
    double vote = 0;          ///< how often the commonest class of the top three is right
    double precisionAt10 = 0; ///< the share of the top ten in the query's class
};

/// Uses each sound as a query among the others, ranked as `search --like` does, by their best
/// parts. The class is in `cells[0]`. Results that share the query's `cells[1]`, if given, are
/// dropped. Fails on a file that cannot be read, and if no query has any result.
Result<RetrievalScore> scoreRetrieval(std::span<const LabelledSound> sounds,
                                      const similarity::AspectValues& weights);

} // namespace sonomorph::training
