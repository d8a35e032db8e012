#pragma once

#include "db/search/index/SoundIndex.h"
#include "db/search/query/Results.h"
#include "db/search/rank/SoundFilter.h"

namespace sonomorph::db {

/// What meets all the conditions of a query.
struct Passing {
    static constexpr std::size_t blockSlots = 4096;

    /// Calls `work` for each index below `count`, each about one block of work. Runs in parallel if
    /// there are many.
    static void forEachBlock(std::size_t count, const std::function<void(std::size_t)>& work);

    std::vector<std::uint8_t> parts; ///< 1 or 0 for each
    /// Prefix sums: for each block, how many earlier sounds have a passing part. The last entry is
    /// the total.
    std::vector<std::size_t> soundsBefore;
};

/// Finds the parts that are allowed and have the query's classes, note and duration. Most searches
/// differ from the previous one only in ranking, so results are cached by block of sounds, and only
/// changed blocks are filtered again.
class PartFilter {
public:
    /// Also sets `matches`, `classCounts` and `durationCounts` in `results`. The returned value is
    /// valid until the next call.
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
