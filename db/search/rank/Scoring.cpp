#include "db/search/rank/Scoring.h"

#include "core/analysis/TypicalTake.h"
#include "core/base/Parallel.h"
#include "db/search/rank/NearMatches.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace sonomorph::db {
namespace {

constexpr std::size_t blockParts = 512;

/// Counts the ones among bytes that are 0 or 1, eight bytes at a time.
std::size_t countOnes(std::span<const std::uint8_t> bytes) {
    static_assert(blockParts / 8 < 256);
    std::uint64_t sums = 0;
    for (std::uint64_t word = 0; bytes.size() >= sizeof word; bytes = bytes.subspan(sizeof word)) {
        std::memcpy(&word, bytes.data(), sizeof word);
        sums += word;
    }
    auto count = static_cast<std::size_t>(std::ranges::count(bytes, 1));
    for (; sums != 0; sums >>= 8U) {
        count += sums & 0xFFU;
    }
    return count;
}

/// Scores a block in place if most of its parts pass; otherwise packs the passing ones first.
void scoreBlock(const similarity::Ranker& ranker, std::span<const similarity::Signature> signatures,
                std::span<const std::uint8_t> passing, std::span<float> scores,
                std::vector<similarity::Signature>& packed) {
    if (2 * countOnes(passing) > passing.size()) {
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

void scoreByLikeness(std::span<const similarity::Signature> signatures,
                     const similarity::Likeness& likeness, std::span<const std::uint8_t> passing,
                     std::span<float> scores) {
    const similarity::Ranker ranker(likeness);
    forEachShare(passing.size(), [&](std::size_t start, std::size_t size) {
        std::vector<similarity::Signature> packed;
        for (std::size_t first = start; first < start + size; first += blockParts) {
            const std::size_t count = std::min(blockParts, start + size - first);
            scoreBlock(ranker, signatures.subspan(first, count), passing.subspan(first, count),
                       scores.subspan(first, count), packed);
        }
    });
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

void scoreInEachSpace(Database& database, SoundIndex& index,
                      std::span<const similarity::Likeness> likenesses,
                      std::span<const std::uint8_t> passing, std::span<float> scores) {
    const std::span<const std::uint8_t> versions = index.parts().signatureVersions;
    const auto isIn = [](similarity::Space space) {
        const bool isOfSignatures = space.name == similarity::signatureSpace().name;
        return [=](int version) { return isOfSignatures && version == space.version; };
    };
    if (!versions.empty() && isIn(likenesses.front().space)(versions.front()) &&
        std::memcmp(versions.data(), versions.data() + 1, versions.size() - 1) == 0) {
        scoreByLikeness(index.signatures(database), likenesses.front(), passing, scores);
        return;
    }
    std::ranges::fill(scores, 0.0F);
    std::vector<float> own(passing.size());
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
        scoreByLikeness(index.signatures(database), likeness, inSpace, own);
        for (std::size_t part = 0; part < passing.size(); ++part) {
            scores[part] = inSpace[part] != 0 ? own[part] : scores[part];
        }
    }
}

/// Multiplies the scores by the sketch's. With liked examples it takes the geometric mean instead,
/// so that they and the sketch count alike.
void applySketch(Database& database, SoundIndex& index, const Query& query,
                 std::span<const std::uint8_t> passing, std::span<float> scores) {
    std::vector<std::pair<similarity::SketchMatcher, std::span<const similarity::Outline>>> curves;
    for (const morphology::Track track : morphology::allTracks) {
        if (!query.sketch[track].empty()) {
            curves.emplace_back(similarity::SketchMatcher(track, query.sketch[track]),
                                index.outlines(database, track));
        }
    }
    const float share = 1 / static_cast<float>(curves.size());
    forEachShare(scores.size(), [&](std::size_t first, std::size_t count) {
        for (std::size_t part = first; part < first + count; ++part) {
            float distance = 0;
            for (const auto& [matcher, outlines] :
                 std::span(curves).first(passing[part] != 0 ? curves.size() : 0)) {
                distance += share * matcher.distanceTo(outlines[part]);
            }
            const float score = scores[part] * similarity::scoreAt(distance);
            scores[part] = query.like.empty() ? score : std::sqrt(score);
        }
    });
}

/// Adds each part's score in one profile. A part that has a chosen class only as its second gets
/// the score for that. For a note, which has no class, its verdict counts.
void addClassScores(Database& database, SoundIndex& index, const Query& query,
                    morphology::Profile profile, float share, std::span<float> scores) {
    const PartColumns& parts = index.parts();
    const ClassBits wanted = profileBits(profile, query.classes[profile]);
    const ChosenClasses chosen(database, index, query, profile);
    forEachShare(scores.size(), [&](std::size_t first, std::size_t count) {
        const std::span<const std::uint16_t> own = parts.scores[profile];
        for (std::size_t part = first; part < first + count; ++part) {
            const bool isSecond =
                (parts.secondClasses[part] & wanted) != 0 && (parts.verdictsOf(part) & wanted) == 0;
            scores[part] +=
                share * (isSecond ? morphology::scoreOfSecond(
                                        morphology::Chances::chanceOf(chosen.surprisalOf(part)))
                                  : static_cast<float>(own[part]) * (1 / PartColumns::best));
        }
    });
}

void scoreByClasses(Database& database, SoundIndex& index, const Query& query,
                    std::span<float> scores) {
    std::vector<morphology::Profile> chosen;
    for (const Condition& condition : conditionsOf(query)) {
        if (condition.kind == Condition::Kind::Classes) {
            chosen.push_back(static_cast<morphology::Profile>(condition.index));
        }
    }
    const ClassBits anyLevel = chosen.empty() ? profileBits(morphology::Profile::Dynamic) : 0;
    forEachShare(scores.size(), [&](std::size_t first, std::size_t count) {
        std::ranges::transform(
            std::span(index.parts().classes).subspan(first, count), &scores[first],
            [anyLevel](ClassBits classes) { return (classes & anyLevel) != 0 ? 1.0F : 0.0F; });
    });
    for (const morphology::Profile profile : chosen) {
        addClassScores(database, index, query, profile, 1 / static_cast<float>(chosen.size()),
                       scores);
    }
}

} // namespace

void scoreParts(Database& database, SoundIndex& index, const Query& query,
                std::span<const similarity::Likeness> likenesses, const SourceScores& source,
                std::span<const std::uint8_t> passing, std::span<float> scores) {
    if (likenesses.empty() && query.sketch.empty()) {
        scoreByClasses(database, index, query, scores);
        return;
    }
    if (likenesses.empty()) {
        std::ranges::fill(scores, 1.0F);
    } else {
        scoreInEachSpace(database, index, likenesses, passing, scores);
    }
    for (const std::uint32_t part : index.parts().silent) {
        scores[part] = 0;
    }
    source.blendInto(scores);
    if (!query.sketch.empty()) {
        applySketch(database, index, query, passing, scores);
    }
    for (const std::uint32_t take : index.parts().takes) {
        scores[take] = analysis::scoreOfTake(scores[take]);
    }
}

} // namespace sonomorph::db
