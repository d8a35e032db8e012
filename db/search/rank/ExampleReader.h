#pragma once

#include "core/analysis/duplicates/Fingerprint.h"
#include "core/base/system/Files.h"
#include "core/models/listening/EmbedParts.h"
#include "db/search/query/Query.h"
#include "db/store/file/Library.h"

#include <deque>
#include <stop_token>

namespace sonomorph::db {

struct ExampleSound {
    /// In each space that it can be had in.
    std::vector<std::pair<similarity::Space, similarity::Signature>> vectors;
    std::optional<duplicates::Fingerprint> fingerprint; ///< of a whole file only
    /// What the listening model is to hear of its file: the part, and for a whole its events too.
    std::vector<listening::PartSpan> parts;
    std::optional<listening::Code> embedding;
};

/// Gets what a search needs of examples: from the library where it has it, and else by analysis.
class ExampleReader {
public:
    /// A file of like takes stands for a typical one, unless its rhythm is wanted.
    Result<ExampleSound> read(Library& library, const Example& example, bool wantsRhythm,
                              const std::stop_token& stop);

    /// Gives it its embedding, if it has one and the model is installed. Says why that failed.
    std::optional<Failure> embed(Library& library, const Example& example, ExampleSound& sound,
                                 const std::stop_token& stop);

private:
    struct Embedded {
        std::filesystem::path path;
        std::vector<listening::PartSpan> parts;
        std::optional<system::FileStamp> stamp;
        std::optional<listening::Code> embedding;
    };
    struct Analysed {
        Example example;
        bool wantsRhythm = false;
        std::int64_t sizeBytes = 0;
        std::int64_t modifiedNs = 0;
        ExampleSound sound;
    };
    std::deque<Analysed> recent_;
    std::deque<Embedded> recentlyEmbedded_;
};

} // namespace sonomorph::db
