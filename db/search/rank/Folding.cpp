#include "db/search/rank/Folding.h"

#include "db/store/sounds/Duplicates.h"
#include "db/store/sounds/SplitFileTable.h"

#include <algorithm>

namespace sonomorph::db {

void Folding::fold(Database& database, const SoundIndex& index, std::vector<Match>& matches,
                   std::span<const Match> earlier) {
    refresh(database, index);
    if (groupCount_ == 0) {
        return;
    }
    constexpr std::size_t unseen = SIZE_MAX;
    std::vector<std::size_t> placeOfGroup(groupCount_ + 1, unseen);
    constexpr std::size_t shownEarlier = unseen - 1;
    for (const Match& match : earlier) {
        placeOfGroup[memberships_[match.slot].group] = shownEarlier;
    }
    std::size_t kept = 0;
    for (const Match match : matches) {
        const auto [group, rank] = memberships_[match.slot];
        if (group == 0 || placeOfGroup[group] == unseen) {
            placeOfGroup[group] = kept;
            matches[kept++] = match;
        } else if (placeOfGroup[group] != shownEarlier) {
            Match& shown = matches[placeOfGroup[group]];
            const float score = std::max(shown.score, match.score);
            shown = rank < memberships_[shown.slot].rank ? match : shown;
            shown.score = score;
        }
    }
    matches.resize(kept);
}

void Folding::refresh(Database& database, const SoundIndex& index) {
    const SoundsMark mark = soundsMarkOf(database);
    if (sounds_ == mark && (groupCount_ == 0 || memberships_.size() == index.slotCount())) {
        return;
    }
    sounds_.reset();
    memberships_.clear();
    groupCount_ = 0;
    memberCount_ = 0;
    const auto add = [&](const std::vector<SoundId>& group) {
        memberships_.resize(index.slotCount());
        ++groupCount_;
        memberCount_ += group.size();
        for (std::uint32_t rank = 0; rank < group.size(); ++rank) {
            if (const std::optional<Slot> slot = index.slotOf(group[rank])) {
                memberships_[*slot] = {groupCount_, rank};
            }
        }
    };
    if (groups_ == Groups::SplitFiles) {
        forEachSplitSet(database, [&add](const SplitSet& set) { add(set.sounds); });
    } else {
        forEachGroup(database, [&add](const std::vector<Copy>& copies) {
            std::vector<SoundId> sounds(copies.size());
            std::ranges::transform(copies, sounds.begin(), &Copy::sound);
            add(sounds);
        });
    }
    sounds_ = mark;
}

} // namespace sonomorph::db
