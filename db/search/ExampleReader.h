#pragma once

#include "db/library/Library.h"
#include "db/search/Query.h"

#include <deque>

namespace sonomorph {

/// Gets the signatures of examples: from the library where it has them, and else by analysis.
class ExampleReader {
public:
    Result<Signature> signatureOf(Library& library, const Example& example);

private:
    struct Analysed {
        Example example;
        std::int64_t sizeBytes = 0;
        std::int64_t modifiedNs = 0;
        Signature signature{};
    };
    std::deque<Analysed> recent_;
};

} // namespace sonomorph
