#include "db/search/Scoring.h"

#include "core/analysis/TypicalTake.h"
#include "core/system/Process.h"

#include <algorithm>
#include <thread>
#include <utility>

namespace sonomorph::db {
namespace {

constexpr std::size_t blockParts = 512;
constexpr std::size_t partsWorthAThread = 50'000;

/// Scores a block where it lies if most of it is wanted, and else a packed copy of what is.
void scoreBlock(const similarity::Ranker& ranker, std::span<const similarity::Signature> signatures,
                std::span<const std::uint8_t> passing, std::span<float> scores,
                std::vector<similarity::Signature>& packed) {
    if (2 * static_cast<std::size_t>(std::ranges::count(passing, 1)) > passing.size()) {
        ranker.score(signatures, scores);
        return;
    }
    packed.clear();
    for (std::size_t part = 0; part < passing.size(); ++part) {
        if (passing[part] != 0) {
            packed.push_back(signatures[part]);
        }
    }
    std::array<float, blockParts> packedScores{};
    ranker.score(packed, std::span(packedScores).first(packed.size()));
    for (std::size_t part = 0, next = 0; part < passing.size(); ++part) {
        scores[part] = passing[part] != 0 ? packedScores[next++] : 0.0F;
    }
}

std::vector<float> scoreByLikeness(const PartColumns& parts, const similarity::Likeness& likeness,
                                   std::span<const std::uint8_t> passing) {
    const similarity::Ranker ranker(likeness);
    std::vector<float> scores(passing.size());
    const std::size_t shares =
        std::clamp<std::size_t>(passing.size() / partsWorthAThread, 1, system::usableCores());
    const auto scoreShare = [&](std::size_t share) {
        std::vector<similarity::Signature> packed;
        const std::size_t end = passing.size() * (share + 1) / shares;
        for (std::size_t first = passing.size() * share / shares; first < end;
             first += blockParts) {
            const std::size_t count = std::min(blockParts, end - first);
            scoreBlock(ranker, std::span(parts.signatures).subspan(first, count),
                       passing.subspan(first, count), std::span(scores).subspan(first, count),
                       packed);
            for (std::size_t part = first; part < first + count; ++part) {
                // Silence has no classes, and resembles nothing.
                scores[part] = parts.classes[part] == 0 ? 0.0F : scores[part];
            }
        }
    };
    std::vector<std::jthread> helpers;
    for (std::size_t share = 1; share < shares; ++share) {
        helpers.emplace_back(scoreShare, share);
    }
    scoreShare(0);
    helpers.clear();
    return scores;
}

/// Gives each waiting part the score of its whole file.
void scoreBySummary(Database& database, SoundIndex& index, const similarity::Likeness& likeness,
                    std::span<const std::uint8_t> waiting, std::span<float> scores) {
    const similarity::Ranker ranker(likeness);
    const std::span<const std::uint32_t> firstPart = index.sounds().firstPart;
    for (Slot slot = 0; slot < index.slotCount(); ++slot) {
        std::optional<float> score;
        for (std::uint32_t part = firstPart[slot]; part < firstPart[slot + 1]; ++part) {
            if (waiting[part] != 0 && index.parts().classes[part] != 0) {
                if (!score) {
                    ranker.score({&index.summary(database, slot), 1}, {&score.emplace(), 1});
                }
                scores[part] = *score;
            }
        }
    }
}

std::vector<float> scoreInEachSpace(Database& database, SoundIndex& index,
                                    std::span<const similarity::Likeness> likenesses,
                                    std::span<const std::uint8_t> passing) {
    const std::span<const std::uint8_t> versions = index.parts().signatureVersions;
    const auto isIn = [](similarity::Space space) {
        const bool isOfSignatures = space.name == similarity::signatureSpace().name;
        return [=](int version) { return isOfSignatures && version == space.version; };
    };
    if (std::ranges::all_of(versions, isIn(likenesses.front().space))) {
        return scoreByLikeness(index.parts(), likenesses.front(), passing);
    }
    std::vector<float> scores(passing.size());
    std::vector<std::uint8_t> waiting(passing.begin(), passing.end());
    for (const similarity::Likeness& likeness : likenesses) {
        if (likeness.space == similarity::summarySpace) {
            scoreBySummary(database, index, likeness, waiting, scores);
            continue;
        }
        const auto isInSpace = isIn(likeness.space);
        std::vector<std::uint8_t> inSpace(passing.size());
        for (std::size_t part = 0; part < passing.size(); ++part) {
            inSpace[part] = isInSpace(versions[part]) ? std::exchange(waiting[part], 0) : 0;
        }
        const std::vector<float> own = scoreByLikeness(index.parts(), likeness, inSpace);
        for (std::size_t part = 0; part < passing.size(); ++part) {
            scores[part] = inSpace[part] != 0 ? own[part] : scores[part];
        }
    }
    return scores;
}

std::vector<float> scoreByClasses(const PartColumns& parts, const Query& query) {
    std::vector<morphology::Profile> chosen;
    for (const Condition& condition : conditionsOf(query)) {
        if (condition.kind == Condition::Kind::Classes) {
            chosen.push_back(static_cast<morphology::Profile>(condition.index));
        }
    }
    std::vector<float> scores(parts.classes.size());
    if (chosen.empty()) {
        const ClassBits anyLevel = profileBits(morphology::Profile::Dynamic);
        std::ranges::transform(parts.classes, scores.begin(), [anyLevel](ClassBits classes) {
            return (classes & anyLevel) != 0 ? 1.0F : 0.0F;
        });
    }
    for (const morphology::Profile profile : chosen) {
        const std::vector<std::uint16_t>& classScores = parts.scores[profile];
        const float share = 1 / (PartColumns::best * static_cast<float>(chosen.size()));
        for (std::size_t part = 0; part < scores.size(); ++part) {
            scores[part] += share * static_cast<float>(classScores[part]);
        }
    }
    return scores;
}

} // namespace

std::vector<float> scoreParts(Database& database, SoundIndex& index, const Query& query,
                              std::span<const similarity::Likeness> likenesses,
                              const SourceScores& source, std::span<const std::uint8_t> passing) {
    if (likenesses.empty()) {
        return scoreByClasses(index.parts(), query);
    }
    std::vector<float> scores = scoreInEachSpace(database, index, likenesses, passing);
    source.blendInto(scores);
    for (const std::uint32_t take : index.parts().takes) {
        scores[take] = analysis::scoreOfTake(scores[take]);
    }
    return scores;
}

std::vector<Match> bestParts(const SoundIndex& index, std::span<const float> scores,
                             std::span<const std::uint8_t> passing,
                             std::span<const float> textRelevance) {
    const bool textRanks = !textRelevance.empty();
    const std::span<const std::uint32_t> firstPart = index.sounds().firstPart;
    std::vector<Match> matches;
    matches.reserve(index.liveCount());
    for (Slot slot = 0; slot < index.slotCount(); ++slot) {
        Match best{slot, 0, -1.0F};
        for (std::uint32_t part = firstPart[slot]; part < firstPart[slot + 1]; ++part) {
            const float score = std::max(0.0F, std::min(scores[part], 1.0F));
            if (passing[part] != 0 && score > best.score) {
                best = {slot, part, score};
            }
        }
        if (best.score >= 0) {
            best.score *= textRanks ? textRelevance[slot] : 1.0F;
            matches.push_back(best);
        }
    }
    return matches;
}

} // namespace sonomorph::db
