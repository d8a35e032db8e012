#include "db/search/DuplicateFolding.h"

#include "db/library/Duplicates.h"

namespace sonomorph::db {

void DuplicateFolding::fold(Database& database, const SoundIndex& index,
                            std::vector<Match>& matches) {
    refresh(database, index);
    constexpr std::size_t unseen = SIZE_MAX;
    std::vector<std::size_t> placeOfGroup(groupCount_ + 1, unseen);
    std::size_t kept = 0;
    for (const Match match : matches) {
        const auto [group, rank] = memberships_[match.slot];
        if (group == 0 || placeOfGroup[group] == unseen) {
            placeOfGroup[group] = kept;
            matches[kept++] = match;
        } else {
            Match& shown = matches[placeOfGroup[group]];
            const float score = std::max(shown.score, match.score);
            shown = rank < memberships_[shown.slot].rank ? match : shown;
            shown.score = score;
        }
    }
    matches.resize(kept);
}

void DuplicateFolding::refresh(Database& database, const SoundIndex& index) {
    const SoundsMark mark = soundsMarkOf(database);
    if (sounds_ == mark && memberships_.size() == index.slotCount()) {
        return;
    }
    sounds_.reset();
    memberships_.assign(index.slotCount(), {});
    groupCount_ = 0;
    forEachGroup(database, [&](const std::vector<Copy>& group) {
        ++groupCount_;
        for (std::uint32_t rank = 0; rank < group.size(); ++rank) {
            if (const std::optional<Slot> slot = index.slotOf(group[rank].sound)) {
                memberships_[*slot] = {groupCount_, rank};
            }
        }
    });
    sounds_ = mark;
}

} // namespace sonomorph::db
