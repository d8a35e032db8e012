#include "db/search/rank/NearMatches.h"

#include "core/base/Parallel.h"

#include <algorithm>

namespace sonomorph::db {

ChosenClasses::ChosenClasses(Database& database, SoundIndex& index, const Query& query,
                             morphology::Profile profile) {
    for (std::size_t place = 0; place < morphology::infoOf(profile).classes.size(); ++place) {
        if (query.classes[profile][place]) {
            columns_.push_back(index.surprisals(database, profile, place));
        }
    }
}

std::vector<Match> findNearMatches(Database& database, SoundIndex& index, const Query& query,
                                   const Passing& passing, std::span<const Match> sure,
                                   std::size_t count, std::vector<float>& scores) {
    // By the sum of surprisals. The table ends before a float would underflow.
    static const auto scoresBySum = [] {
        std::array<float, 1200> table{};
        for (std::size_t sum = 0; sum < table.size(); ++sum) {
            table[sum] =
                morphology::scoreOfSecond(morphology::Chances::chanceOf(static_cast<float>(sum)));
        }
        return table;
    }();
    std::vector<ChosenClasses> rows;
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        if (query.classes[info.profile].any()) {
            rows.emplace_back(database, index, query, info.profile);
        }
    }
    scores.resize(passing.parts.size());
    forEachShare(scores.size(), [&](std::size_t first, std::size_t size) {
        for (std::size_t part = first; part < first + size; ++part) {
            std::size_t sum = 0;
            for (const ChosenClasses& row : rows) {
                sum += row.surprisalOf(part);
            }
            scores[part] =
                passing.parts[part] != 0 ? scoresBySum[std::min(sum, scoresBySum.size() - 1)] : 0;
        }
    });
    const SoundColumns& sounds = index.sounds();
    for (const Match& match : sure) {
        std::fill(&scores[sounds.firstPart[match.slot]],
                  scores.data() + sounds.firstPart[match.slot + 1], 0.0F);
    }
    for (const std::uint32_t part : index.parts().silent) {
        scores[part] = 0;
    }

    std::vector<Match> matches;
    findBestMatches(index, scores, passing, std::min(count, index.liveCount()), matches);
    std::erase_if(matches, [](const Match& match) { return match.score == 0; });
    count = std::min(count, matches.size());
    std::ranges::partial_sort(
        matches, matches.begin() + static_cast<std::ptrdiff_t>(count), {},
        [&](const Match& match) { return std::pair(-match.score, sounds.nameRank[match.slot]); });
    matches.resize(count);
    return matches;
}

} // namespace sonomorph::db
