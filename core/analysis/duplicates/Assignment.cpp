#include "core/analysis/duplicates/Assignment.h"

#include <map>
#include <utility>

namespace sonomorph::duplicates {
namespace {

/// The share of a score that remains at the wrong gain, and under a treatment that is not plain.
constexpr float otherGainShare = 0.11F;
constexpr float processedShare = 0.6F;
/// The cost of a moment in which only one side has a sound.
constexpr float lackCost = 1.5F;
/// Hysteresis: a new match must score this many times as much as the matches that it displaces.
constexpr float holderAdvantage = 1.3F;
/// A match is ambiguous if a rival reaches this share of its score (`free`: at the rival's gain).
constexpr float twinShare = 0.9F;
constexpr float freeTwinShare = 0.7F;
constexpr int noSource = -1;

/// A hypothesis about what an edit did to all the audio that it kept. Only this can tell apart
/// takes that are the same sample at different levels.
struct Treatment {
    float gainDb = 0;
    bool isPlain = true; ///< only the gain changed; otherwise filters, fades or compression too
};

/// The best matching under one treatment, found greedily.
class Assignment {
public:
    Assignment(const Pairing& pairing, Treatment treatment)
        : pairing_(&pairing), treatment_(treatment), owners_(pairing.one.size()),
          scores_(pairing.one.size()), sources_(pairing.other.size() / phases + 2, noSource) {
        struct Ranked {
            const Candidate* candidate = nullptr;
            Indexed<float> scores;
            float total = 0;
        };
        std::vector<Ranked> ranking;
        for (const Candidate& candidate : pairing.candidates) {
            Ranked& ranked = ranking.emplace_back(
                Ranked{&candidate, Indexed<float>(candidate.agreements.size())});
            for (int index = candidate.first; index < candidate.end; ++index) {
                ranked.scores[index - candidate.first] = scoreAt(candidate, index, treatment);
            }
            for (const Run& run : runsOf(candidate, 0.25F * pairing.leastEvidence, [&](int index) {
                     return ranked.scores[index - candidate.first];
                 })) {
                ranked.total += run.score;
            }
            // Among shifts that fit equally, as all do for a steady tone, prefer a plain trim.
            const float tailFavour = candidate.shift == pairing.tailShift ? 0.7F : 0;
            const float favour = candidate.shift == 0 ? 1 : tailFavour;
            ranked.total += favour * std::min(0.1F * ranked.total, 6.0F);
        }
        std::erase_if(ranking, [](const Ranked& ranked) { return ranked.total <= 0; });
        std::ranges::stable_sort(ranking, std::greater(), &Ranked::total);
        for (int round = 0; round < 2; ++round) {
            for (const Ranked& ranked : ranking) {
                challenge(*ranked.candidate, ranked.scores);
            }
        }
    }

    /// The sum of the scores, less a cost for each cut and for a change of order.
    float total() const {
        float sum = 0;
        int lastPlace = -1;
        bool isInOrder = true;
        for (const Match& match : matches()) {
            sum += match.score - (lastPlace < 0 ? 0 : 0.2F * pairing_->leastEvidence);
            const int place = match.first + match.candidate->steps();
            isInOrder = std::exchange(lastPlace, place) < place && isInOrder;
        }
        return isInOrder ? sum : 0.8F * sum;
    }

    /// Drops the matches whose audio `other` largely assigns to different moments.
    void keepShared(const Assignment& other) {
        for (const Match& match : matches()) {
            float disputed = 0;
            for (int index = match.first; index < match.end; ++index) {
                const int source = other.sources_[index + match.candidate->steps()];
                disputed += source != noSource && std::abs(source - index) > 2 ? scores_[index] : 0;
            }
            if (disputed > 0.3F * match.score) {
                setAside(match);
            }
        }
    }

    std::vector<Match> finish(float beforeContent) {
        dropDoubtful(beforeContent);
        // Extend forwards first: a gap may hold the tail of the take before it.
        for (const Match& match : matches()) {
            extend(*match.candidate, match.end - 1, 1);
        }
        for (const Match& match : matches()) {
            extend(*match.candidate, match.first, -1);
        }
        for (const Match& match : matches()) {
            dropStrangers(match);
        }
        for (const Match& match : matches()) {
            dropForeignTail(match);
        }
        return matches();
    }

private:
    /// A moment's score, reduced if the gain is not the treatment's or one side lacks the sound.
    float scoreAt(const Candidate& candidate, int index, Treatment treatment) const {
        const Agreement& agreement = candidate.at(index);
        const float excessDb = agreement.gainDb - treatment.gainDb;
        const Moment& louder =
            excessDb > 0 ? pairing_->otherAt(index, candidate.shift) : pairing_->one[index];
        const float score = treatment.isPlain ? agreement.plainScore : agreement.score;
        const float offDb = std::max(std::abs(excessDb) - agreement.gainErrorDb, 0.0F);
        const float share = treatment.isPlain
                                ? otherGainShare + (1 - otherGainShare) / (1 + 4.5F * offDb * offDb)
                                : processedShare;
        return std::min(score, share * score) - lackCost * rampOf(std::abs(excessDb), 15, 25) *
                                                    (agreement.isOutside ? 0 : louder.prominence);
    }

    std::vector<Match> matches() const {
        std::vector<Match> found;
        for (int index = 0; index < owners_.count(); ++index) {
            if (owners_[index] != nullptr) {
                if (index == 0 || owners_[index - 1] != owners_[index]) {
                    found.push_back({{index}, owners_[index]});
                }
                found.back().end = index + 1;
                found.back().score += scores_[index];
            }
        }
        return found;
    }

    void release(int first, int end) {
        for (int index = std::max(first, 0); index < end; ++index) {
            if (owners_[index] != nullptr) {
                sources_[index + owners_[index]->steps()] = noSource;
                owners_[index] = nullptr;
                scores_[index] = 0;
            }
        }
    }

    /// Releases a match, and keeps its neighbours from being extended over it.
    void setAside(const Match& match) {
        release(match.first, match.end);
        for (int index = match.first; index < match.end; ++index) {
            if (pairing_->one[index].prominence > 0.5F) {
                sources_[index + match.candidate->steps()] = index;
            }
        }
    }

    void claim(const Candidate& candidate, int first, int end) {
        release(first, end);
        for (int index = first; index < end; ++index) {
            int& source = sources_[index + candidate.steps()];
            release(source, source + 1);
            source = index;
            owners_[index] = &candidate;
            scores_[index] = scoreAt(candidate, index, treatment_);
        }
    }

    /// Claims the runs in which a candidate clearly beats the matches it displaces in both sounds.
    void challenge(const Candidate& candidate, const Indexed<float>& scores) {
        const int steps = candidate.steps();
        const auto displacedAt = [&](int index) {
            return sources_[index + steps] == noSource ? 0 : scores_[sources_[index + steps]];
        };
        const auto end = owners_.begin() + candidate.end;
        const bool isKnown = std::find(owners_.begin() + candidate.first, end, &candidate) != end;
        const float least = (isKnown ? 0.3F : 1) * pairing_->leastEvidence;
        const float leastProfit = 0.38F * least;
        for (const Run& run : runsOf(candidate, leastProfit, [&](int index) {
                 return scores[index - candidate.first] -
                        std::max({scores_[index], displacedAt(index), 0.0F});
             })) {
            float evidence = 0;
            float profit = 0;
            for (int index = run.first; index < run.end; ++index) {
                const int source = sources_[index + steps];
                const float lost =
                    scores_[index] +
                    (source < run.first || source >= run.end ? displacedAt(index) : 0);
                evidence +=
                    treatment_.isPlain ? candidate.at(index).plainScore : candidate.at(index).score;
                profit += scores[index - candidate.first] - holderAdvantage * lost;
            }
            if (evidence > least && profit > leastProfit) {
                claim(candidate, run.first, run.end);
            }
        }
    }

    /// Whether another shift explains a match about as well. `isFree` lets it use its own gain.
    bool isAmbiguous(const Match& match, bool isFree) const {
        return std::ranges::any_of(pairing_->candidates, [&](const Candidate& rival) {
            const auto scoreFrom = [&](int offset) {
                const Treatment treatment{isFree ? rival.gainDb : treatment_.gainDb,
                                          treatment_.isPlain};
                float sum = 0;
                for (int index = std::max(match.first + offset, rival.first);
                     index < std::min(match.end + offset, rival.end); ++index) {
                    sum += scoreAt(rival, index, treatment);
                }
                return sum;
            };
            const int offset = match.candidate->steps() - rival.steps();
            return std::abs(offset) > 2 && std::max(scoreFrom(0), scoreFrom(offset)) >
                                               (isFree ? freeTwinShare : twinShare) * match.score;
        });
    }

    /// Drops slivers and ambiguous takes. The best match stays if the gain is unchanged, if it
    /// covers all of the earlier sound, or if the sound has no gaps and so no takes.
    void dropDoubtful(float beforeContent) {
        const std::vector<Match> all = matches();
        std::map<const Candidate*, float> sums;
        for (const Match& match : all) {
            sums[match.candidate] += match.score;
        }
        const bool hasGaps = pairing_->oneContent < 0.8 * pairing_->oneS / pairing_->stepS;
        const auto main = std::ranges::max_element(
            all, {}, [&](const Match& match) { return sums[match.candidate]; });
        for (const Match& match : all) {
            const bool isAlone = sums[match.candidate] < 3.3F * match.score;
            if (match.candidate != main->candidate) {
                if (match.score < 0.2F * pairing_->leastEvidence) {
                    release(match.first, match.end);
                } else if (isAlone && match.candidate->shift != 0 && isAmbiguous(match, false)) {
                    setAside(match);
                }
            } else if (isAlone && hasGaps && (treatment_.gainDb != 0 || !treatment_.isPlain)) {
                float content = 0;
                for (int index = match.first; index < match.end; ++index) {
                    content += pairing_->one[index].prominence;
                }
                if (content < 0.9F * beforeContent && isAmbiguous(match, true)) {
                    setAside(match);
                }
            }
        }
    }

    /// Extends a match over tails and gaps, while both sides are unmatched and do not disagree.
    void extend(const Candidate& candidate, int from, int direction) {
        float sum = 0;
        int reached = from;
        for (int index = from + direction;
             index >= candidate.first && index < candidate.end && owners_[index] == nullptr &&
             sources_[index + candidate.steps()] == noSource;
             index += direction) {
            sum = std::min(
                sum + scoreAt(candidate, index, treatment_) +
                    1.2F * (1 - 0.6F * candidate.at(index).clash * candidate.at(index).prominence),
                0.0F);
            if (sum < -4) {
                break;
            }
            reached =
                sum > -0.5F || pairing_->depthOf(index, candidate.shift) < 3 ? index : reached;
        }
        claim(candidate, std::min(from, reached), std::max(from, reached) + 1);
    }

    /// Splits a match at its gaps into takes, and drops each take whose own score is negative.
    void dropStrangers(const Match& match) {
        Run take{match.first};
        float peak = 0;
        for (int index = match.first; index <= match.end; ++index) {
            const float prominence =
                index == match.end
                    ? 0
                    : std::max(pairing_->one[index].prominence,
                               pairing_->otherAt(index, match.candidate->shift).prominence);
            if (prominence > 0.3F) {
                take.score += scores_[index] - 0.13F * match.candidate->at(index).clash;
                peak = std::max(peak, prominence);
            } else {
                if (peak == 1 && take.score < 0 && index - take.first > 2 &&
                    static_cast<float>(index - take.first) < 0.8F * pairing_->oneContent) {
                    release(take.first, index);
                }
                take = {index + 1};
                peak = 0;
            }
        }
    }

    /// Drops the start of a match if it is the fading tail of a take that was not matched.
    void dropForeignTail(const Match& match) {
        const Indexed<Moment>& one = pairing_->one;
        if (pairing_->depthOf(match.first, match.candidate->shift) < 1 ||
            owners_[match.first - 1] != nullptr) {
            return;
        }
        int end = match.first;
        while (end + 1 < match.end && one[end].prominence < 1 &&
               one[end + 1].levelDb < one[end].levelDb - 0.5F) {
            ++end;
        }
        release(match.first, end);
    }

    const Pairing* pairing_;
    Treatment treatment_;
    Indexed<const Candidate*> owners_; ///< for each moment of the first sound
    Indexed<float> scores_;
    Indexed<int> sources_; ///< for each step of the other sound, the moment matched to it
};

} // namespace

std::vector<Match> assignMoments(const Pairing& pairing, float beforeContent) {
    if (pairing.candidates.empty()) {
        return {};
    }
    std::vector<Treatment> treatments{{0, true}, {pairing.candidates[0].gainDb, false}};
    for (int index = 0; index < std::min(pairing.candidates.count(), 12); ++index) {
        const float gainDb = pairing.candidates[index].gainDb;
        if (std::ranges::none_of(treatments, [=](Treatment known) {
                return known.isPlain && std::abs(known.gainDb - gainDb) < 0.3F;
            })) {
            treatments.push_back({gainDb, true});
        }
    }
    std::vector<Assignment> assignments;
    assignments.reserve(treatments.size());
    for (const Treatment treatment : treatments) {
        assignments.emplace_back(pairing, treatment);
    }
    // Most edits keep the gain, so another treatment must fit far better to win. If it fits only
    // somewhat better, the matches that the two dispute are dropped.
    Assignment& unchanged = assignments.front();
    Assignment& best = *std::ranges::max_element(assignments, {}, &Assignment::total);
    if (best.total() > 1.7F * unchanged.total()) {
        return best.finish(beforeContent);
    }
    if (best.total() > 1.5F * unchanged.total()) {
        unchanged.keepShared(best);
    }
    return unchanged.finish(beforeContent);
}

} // namespace sonomorph::duplicates
