#pragma once

#include "db/search/rank/Matches.h"
#include "db/store/file/Revision.h"

namespace sonomorph::db {

/// Collapses each group of related files into one result. Groups are cached between searches.
class Folding {
public:
    enum class Groups : std::uint8_t { Duplicates, SplitFiles };

    explicit Folding(Groups groups) : groups_(groups) {}

    /// Of the matches in each group it keeps the best file or first channel, and gives that the
    /// highest score.
    /// A group that has one of the `earlier` matches is dropped.
    void fold(Database& database, const SoundIndex& index, std::vector<Match>& matches,
              std::span<const Match> earlier = {});

    /// How many files in the whole library are not the first of their group, as of the last fold.
    std::size_t hiddenCount() const { return memberCount_ - groupCount_; }

private:
    /// Groups count from 1; 0 is none. The best file has rank 0.
    struct Membership {
        std::uint32_t group = 0;
        std::uint32_t rank = 0;
    };

    void refresh(Database& database, const SoundIndex& index);

    Groups groups_;
    std::vector<Membership> memberships_; ///< by slot
    std::uint32_t groupCount_ = 0;
    std::size_t memberCount_ = 0;
    std::optional<SoundsMark> sounds_;
};

} // namespace sonomorph::db
