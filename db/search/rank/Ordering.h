#pragma once

#include "db/search/rank/Matches.h"
#include "db/store/sounds/Sounds.h"

namespace sonomorph::db {

/// Sorts matches. Its buffers are reused between searches, since allocating them would cost as much
/// as the sort.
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

    /// A sort key for each match: its rank in the high 32 bits, its unique name rank in the low.
    std::vector<std::uint64_t> keys_;
    std::vector<std::uint32_t> placesByName_; ///< of the matches
};

} // namespace sonomorph::db
