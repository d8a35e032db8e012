#pragma once

#include "core/duplicates/Fingerprint.h"
#include "db/library/Library.h"
#include "db/search/Query.h"

#include <deque>
#include <stop_token>

namespace sonomorph::db {

struct ExampleSound {
    /// In each space that it can be had in.
    std::vector<std::pair<similarity::Space, similarity::Signature>> vectors;
    std::optional<duplicates::Fingerprint> fingerprint; ///< of a whole file only
};

/// Gets what a search needs of examples: from the library where it has it, and else by analysis.
class ExampleReader {
public:
    /// A file of like takes stands for a typical one, unless its rhythm is wanted.
    Result<ExampleSound> read(Library& library, const Example& example, bool wantsRhythm,
                              const std::stop_token& stop);

private:
    struct Analysed {
        Example example;
        bool wantsRhythm = false;
        std::int64_t sizeBytes = 0;
        std::int64_t modifiedNs = 0;
        ExampleSound sound;
    };
    std::deque<Analysed> recent_;
};

} // namespace sonomorph::db
