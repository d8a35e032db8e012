#pragma once

#include "core/analysis/Analysis.h"
#include "core/training/LabelTable.h"

namespace sonomorph::training {

struct RetrievalScore {
    std::size_t queries = 0;
    double vote = 0;          ///< how often the commonest class of the top three is right
    double precisionAt10 = 0; ///< the share of the top ten in the query's class
};

/// Makes each sound the example of a search among the others, as `search --like` ranks them: each
/// by its best part. The class is in `cells[0]`. If there is a `cells[1]`, results with the query's
/// own are dropped. Fails on a file that cannot be read, and if no query has any result.
Result<RetrievalScore> scoreRetrieval(std::span<const LabelledSound> sounds,
                                      const similarity::AspectValues& weights);

} // namespace sonomorph::training
