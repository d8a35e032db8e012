#pragma once

#include "db/search/rank/Matches.h"
#include "db/store/sounds/Sounds.h"

namespace sonomorph::db {

/// Puts matches in order. It keeps its memory from search to search, since new memory would cost
/// as much as the sorting.
class Ordering {
public:
    /// The matches in the query's order, up to its limit. Equal ones go by name.
    std::vector<Hit> hitsOf(Library& library, SoundIndex& index, const Query& query,
                            std::span<const Match> matches);

private:
    void makeKeys(Library& library, SoundIndex& index, const Query& query,
                  std::span<const Match> matches);
    std::vector<Hit> firstFew(std::span<const Match> matches, std::size_t count) const;
    std::vector<Hit> firstMany(const SoundColumns& sounds, std::span<const Match> matches,
                               std::size_t count);

    /// For each match its rank, and below it that of its name, which no other sound has.
    std::vector<std::uint64_t> keys_;
    std::vector<std::uint32_t> placesByName_; ///< of the matches
};

} // namespace sonomorph::db
