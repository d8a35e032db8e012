#include "core/analysis/duplicates/Pairing.h"

#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <numbers>

namespace sonomorph::duplicates {
namespace {

/// An error of this share of the details' power scores 0, neither for nor against a match.
constexpr float evenErrorShare = 0.25F;
/// A floor on the error, so that a repeat that happens to align with the frames gains little.
constexpr float leastErrorShare = 0.02F;
/// The weight of the levels' detail, relative to the centroids'.
constexpr float levelWeight = 0.5F;
/// The score for a band whose centroid and share are unchanged, and the cost if they are far off.
constexpr float sameSpectrumScore = 0.45F;
constexpr float otherSpectrumCost = 0.4F;
/// Within `edgeSteps` of an end of either sound, negative scores are scaled by `edgeShare`.
constexpr float edgeSteps = 4.5F;
constexpr float edgeShare = 0.13F;
constexpr int mostScoredMoments = 600'000;

float contentOf(std::span<const Moment> moments) {
    float sum = 0;
    for (const Moment& moment : moments) {
        sum += moment.prominence;
    }
    return sum;
}

/// For each value of each moment, the log ratio of the details' power to their squared difference,
/// pooled over three moments. `allowance` is the share of the power excused as interpolation error.
std::vector<float> detailScores(const Pairing& pairing, const Seed& seed, float allowance) {
    constexpr std::size_t width = std::tuple_size_v<TrackValues>;
    std::vector<float> scores(static_cast<std::size_t>(seed.end - seed.first) * width);
    std::vector<float> powers(scores.size() + 2 * width);
    std::vector<float> errors(powers.size());
    std::size_t cell = width;
    for (int index = seed.first; index < seed.end; ++index) {
        const TrackValues here = pairing.one[index].detail;
        const TrackValues there = pairing.otherAt(index, seed.shift).detail;
        for (std::size_t value = 0; value < width; ++value, ++cell) {
            powers[cell] = here[value] * here[value] + there[value] * there[value];
            errors[cell] = (here[value] - there[value]) * (here[value] - there[value]);
        }
    }
    for (cell = 0; cell < scores.size(); ++cell) {
        const auto pooled = [&](const std::vector<float>& values) {
            return 0.75F * (values[cell] + values[cell + 2 * width]) + values[cell + width];
        };
        const float power = pooled(powers);
        scores[cell] =
            (evenErrorShare * power + 1) /
            (std::max(pooled(errors) - allowance * power, 0.0F) + leastErrorShare * power + 1);
    }
    dsp::logarithms(scores, 1, 1e-3F, scores);
    return scores;
}

Agreement agreementOf(const Moment& here, const Moment& there, std::span<const float> details) {
    float envelope = 0;
    float sum = 0;
    float clash = 0;
    for (std::size_t band = 0; band < trackBandCount; ++band) {
        const std::size_t centroid = trackBandCount + band;
        const float both = std::min(here.audibility[band], there.audibility[band]);
        const float either = std::max(here.audibility[band], there.audibility[band]);
        const float hereDb = here.values[band] - here.levelDb;
        const float thereDb = there.values[band] - there.levelDb;
        const float move = here.values[centroid] - there.values[centroid];
        const float distance = (hereDb - thereDb) * (hereDb - thereDb) * here.strictness[band] +
                               move * move * here.strictness[centroid];
        envelope += levelWeight * both * details[band];
        sum += both * details[centroid] + (band + 1 < trackBandCount ? either : both) *
                                              (sameSpectrumScore - otherSpectrumCost * distance) /
                                              (1 + distance);
        clash += rampOf(std::max(hereDb, thereDb), -22, -3) * distance / (distance + 2.5F);
    }
    clash = std::min(clash, 1.0F);
    // Unrelated sounds can share an envelope, so it says less where the spectra clash.
    sum += envelope - 0.4F * clash * std::max(envelope, 0.0F);
    // A noise floor may have been changed or replaced, so it counts only where it clearly agrees.
    const float prominence = std::min(here.prominence, there.prominence);
    const float score = prominence * sum + (1 - prominence) * std::max(sum - 2, 0.0F);
    return {score, score - clash * (0.3F * std::max(score, 0.0F) + 0.7F * prominence), clash,
            prominence, there.broadLevelDb - here.broadLevelDb};
}

Candidate candidateOf(const Pairing& pairing, const Seed& seed, bool isInterpolated) {
    constexpr std::size_t width = std::tuple_size_v<TrackValues>;
    const float between = std::abs(
        std::sin(std::numbers::pi_v<float> * static_cast<float>(seed.shift % phases) / phases));
    const std::vector<float> details =
        detailScores(pairing, seed, isInterpolated ? 0.018F * between : 0);
    Candidate candidate{seed};
    candidate.agreements.reserve(details.size() / width);
    for (int index = seed.first; index < seed.end; ++index) {
        Agreement& agreement = candidate.agreements.emplace_back(
            agreementOf(pairing.one[index], pairing.otherAt(index, seed.shift),
                        std::span(details).subspan(candidate.agreements.size() * width)));
        agreement.gainErrorDb =
            std::abs(pairing.one[std::min(index + 1, pairing.one.count() - 1)].broadLevelDb -
                     pairing.one[std::max(index - 1, 0)].broadLevelDb) /
            (4 * phases);
        const double depth = pairing.depthOf(index, seed.shift);
        agreement.isOutside = depth < 1;
        if (depth < edgeSteps) {
            agreement.score = std::max(agreement.score, edgeShare * agreement.score);
            agreement.plainScore = std::max(agreement.plainScore, edgeShare * agreement.plainScore);
        }
    }
    std::vector<float> gainsDb;
    std::vector<float> weights;
    for (const Run& run : runsOf(seed, pairing.leastEvidence,
                                 [&](int index) { return candidate.at(index).score; })) {
        candidate.evidence += run.score;
        for (int index = run.first; index < run.end; ++index) {
            gainsDb.push_back(candidate.at(index).gainDb);
            weights.push_back(std::max(candidate.at(index).score, 0.0F));
        }
    }
    candidate.gainDb = gainsDb.empty() ? 0 : dsp::weightedQuantile(gainsDb, weights, 0.5F);
    return candidate;
}

} // namespace

Pairing::Pairing(const BandTrack& oneTrack, const BandTrack& otherTrack)
    : stepS(oneTrack.stepMs / 1000.0), oneS(oneTrack.durationS), otherS(otherTrack.durationS),
      tailShift(static_cast<int>(std::lround((otherS - oneS) / stepS * phases))),
      one(momentsOf(oneTrack, oneTrack.stepMs, 1)),
      other(momentsOf(otherTrack, oneTrack.stepMs, phases)), oneContent(contentOf(one)),
      otherContent(contentOf(other) / phases),
      leastEvidence(std::min(14.0F, 0.33F * std::min(oneContent, otherContent))) {
    std::vector<Seed> seeds = findSeeds(one, other);
    // A steady sound gives seeds only at its ends, so the best are scored over the whole sound.
    for (Seed& seed : std::span(seeds).first(std::min<std::size_t>(seeds.size(), 6))) {
        seed = {seed.shift, 0, one.count()};
    }
    std::erase_if(seeds,
                  [&](const Seed& seed) { return seed.shift == 0 || seed.shift == tailShift; });
    if (tailShift != 0) {
        seeds.insert(seeds.begin(), {tailShift, 0, one.count()});
    }
    seeds.insert(seeds.begin(), {0, 0, one.count()});
    int budget = std::min(60 * one.count() + 1000, mostScoredMoments);
    for (const Seed& wanted : seeds) {
        if (const Seed seed = clipped(wanted); seed.first < seed.end && budget > 0) {
            budget -= seed.end - seed.first;
            candidates.push_back(candidateOf(*this, seed, oneTrack.stepMs == otherTrack.stepMs));
        }
    }
    std::erase_if(candidates, [](const Candidate& candidate) { return candidate.evidence <= 0; });
    std::ranges::stable_sort(candidates, std::greater(), &Candidate::evidence);
}

Seed Pairing::clipped(Seed seed) const {
    return {seed.shift, std::max({seed.first, 0, (phases - 1 - seed.shift) / phases}),
            std::min({seed.end, one.count(), (other.count() - seed.shift + phases - 1) / phases})};
}

double Pairing::depthOf(int index, int shift) const {
    const double hereS = (index - marginSteps) * stepS;
    const double thereS = hereS + shift * stepS / phases;
    return std::min({hereS, oneS - hereS, thereS, otherS - thereS}) / stepS;
}

} // namespace sonomorph::duplicates
