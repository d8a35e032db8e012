#pragma once

#include "core/duplicates/Fingerprint.h"
#include "core/listening/Hearing.h"
#include "core/system/Files.h"
#include "db/library/Library.h"
#include "db/search/Query.h"

#include <deque>
#include <stop_token>

namespace sonomorph::db {

struct ExampleSound {
    /// In each space that it can be had in.
    std::vector<std::pair<similarity::Space, similarity::Signature>> vectors;
    std::optional<duplicates::Fingerprint> fingerprint; ///< of a whole file only
    /// What the listening model is to hear of its file: the part, and for a whole its events too.
    std::vector<listening::HeardPart> heardParts;
    std::optional<listening::Code> meaning;
};

/// Gets what a search needs of examples: from the library where it has it, and else by analysis.
class ExampleReader {
public:
    /// A file of like takes stands for a typical one, unless its rhythm is wanted.
    Result<ExampleSound> read(Library& library, const Example& example, bool wantsRhythm,
                              const std::stop_token& stop);

    /// Gives it its meaning, if it has one and the model is installed. Says why that failed.
    std::optional<Failure> hear(Library& library, const Example& example, ExampleSound& sound,
                                const std::stop_token& stop);

private:
    struct Heard {
        std::filesystem::path path;
        std::vector<listening::HeardPart> parts;
        std::optional<system::FileStamp> stamp;
        std::optional<listening::Code> meaning;
    };
    struct Analysed {
        Example example;
        bool wantsRhythm = false;
        std::int64_t sizeBytes = 0;
        std::int64_t modifiedNs = 0;
        ExampleSound sound;
    };
    std::deque<Analysed> recent_;
    std::deque<Heard> recentlyHeard_;
};

} // namespace sonomorph::db
