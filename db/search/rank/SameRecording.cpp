#include "db/search/rank/SameRecording.h"

#include "core/analysis/duplicates/Sameness.h"
#include "db/store/sounds/FingerprintTable.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::db {
namespace {

constexpr float leastComparedScore = 0.6F;

} // namespace

void favourSameRecording(Database& database, const SoundIndex& index,
                         const duplicates::Fingerprint& example, std::span<Match> matches) {
    std::vector<Match*> best;
    for (Match& match : matches) {
        if (match.score >= leastComparedScore) {
            best.push_back(&match);
        }
    }
    const auto end =
        best.begin() + std::min(std::ssize(best), std::ptrdiff_t{mostComparedRecordings});
    std::ranges::partial_sort(
        best, end, {}, [](const Match* match) { return std::pair(-match->score, match->slot); });
    for (Match* match : std::span(best.begin(), end)) {
        const std::optional<duplicates::Fingerprint> theirs =
            readFingerprint(database, index.sounds().ids[match->slot]);
        const float difference = theirs ? duplicates::differenceOf(example, *theirs) : INFINITY;
        if (duplicates::isSameRecording(difference)) {
            match->score = 1 - difference / 100;
        }
    }
}

} // namespace sonomorph::db
