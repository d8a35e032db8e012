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
    /// Its vector in each space that is available.
    std::vector<std::pair<similarity::Space, similarity::Signature>> vectors;
    std::optional<duplicates::Fingerprint> fingerprint; ///< of a whole file only
    /// The spans to embed: the part and, for a whole sound, its events too.
    std::vector<listening::PartSpan> parts;
    std::optional<listening::Code> embedding;
};

/// Gets the vectors of a query's examples: from the library if stored, or else by analysis.
class ExampleReader {
public:
    /// A file of similar takes is represented by a typical one, unless `wantsRhythm`.
    Result<ExampleSound> read(Library& library, const Example& example, bool wantsRhythm,
                              const std::stop_token& stop);

    /// Fills in `sound.embedding`, if the model is installed and gives one. Returns any failure.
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
