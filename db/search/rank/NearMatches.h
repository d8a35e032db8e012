#pragma once

#include "db/search/rank/Matches.h"

namespace sonomorph::db {

/// The classes that a query asks for in one profile.
class ChosenClasses {
public:
    ChosenClasses(Database& database, SoundIndex& index, const Query& query,
                  morphology::Profile profile);

    /// That of the likeliest of them; see `Chances`.
    std::uint8_t surprisalOf(std::size_t part) const {
        std::uint8_t least = morphology::Chances::impossible;
        for (const std::span<const std::uint8_t> column : columns_) {
            least = std::min(least, column[part]);
        }
        return least;
    }

private:
    std::vector<std::span<const std::uint8_t>> columns_;
};

/// The `count` best sounds that pass and are not among `sure`, best first. A part scores by the
/// probability that it has a chosen class in every profile. `scores` is working memory.
std::vector<Match> findNearMatches(Database& database, SoundIndex& index, const Query& query,
                                   const Passing& passing, std::span<const Match> sure,
                                   std::size_t count, std::vector<float>& scores);

} // namespace sonomorph::db
