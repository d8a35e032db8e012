#pragma once

#include "db/search/index/SoundIndex.h"
#include "db/search/query/Results.h"
#include "db/search/rank/SoundFilter.h"

namespace sonomorph::db {

/// What meets all the conditions of a query.
struct Passing {
    static constexpr std::size_t blockSlots = 4096;

    /// Calls `work` for each index below `count`, each with a block's worth to do. Many are shared
    /// among the cores.
    static void forEachBlock(std::size_t count, const std::function<void(std::size_t)>& work);

    std::vector<std::uint8_t> parts; ///< 1 or 0 for each
    /// For each block of slots, how many sounds before it have a part that passes; then all of
    /// them.
    std::vector<std::size_t> soundsBefore;
};

/// Finds the parts that are allowed and have the query's classes, note and duration. Most searches
/// differ from the one before only in what ranks them, so it looks again only at the blocks of
/// sounds for which something has changed.
class PartFilter {
public:
    /// Sets `matches`, `classCounts` and `durationCounts` of the results on the way. The answer
    /// lasts until the next call.
    const Passing& apply(const SoundIndex& index, const Query& query, Allowed allowed,
                         Results& results);

private:
    /// For each bit of a word, how many sounds have it.
    using BitCounts = std::array<std::uint32_t, 64>;

    struct Tally {
        std::size_t sounds = 0;
        BitCounts classes{};
        BitCounts durationBins{};
    };

    Tally filterBlock(const SoundIndex& index, std::size_t block);
    void addUp(Results& results);

    std::int64_t revision_ = -1;
    Query conditions_; ///< only those on parts
    Allowed allowed_;
    std::vector<Tally> tallies_; ///< by block
    Passing passing_;
};

} // namespace sonomorph::db
