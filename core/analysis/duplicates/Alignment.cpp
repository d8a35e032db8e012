#include "core/analysis/duplicates/Alignment.h"

#include "core/analysis/duplicates/Assignment.h"
#include "core/analysis/duplicates/CoarseAlignment.h"
#include "core/signal/dsp/Statistics.h"

namespace sonomorph::duplicates {
namespace {

/// Joins adjacent matches whose shifts differ by at most one phase, keeping the better shift.
std::vector<Match> joinedMatches(const std::vector<Match>& matches) {
    std::vector<Match> joined;
    for (const Match& match : matches) {
        if (joined.empty() || joined.back().end + 1 < match.first ||
            std::abs(joined.back().candidate->shift - match.candidate->shift) > 1) {
            joined.push_back(match);
            continue;
        }
        const Match better = std::ranges::max(joined.back(), match, {}, &Match::score);
        joined.back() = {{joined.back().first, match.end, better.score}, better.candidate};
    }
    return joined;
}

/// The shift that minimises the error in detail, by parabolic interpolation. A result close to the
/// shift of a plain trim snaps to it.
double exactShiftS(const Pairing& pairing, const Match& match) {
    const int shift = match.candidate->shift;
    std::array<float, 5> fits{};
    const int end = pairing.clipped({shift + 2, match.first, match.end}).end;
    for (int index = pairing.clipped({shift - 2, match.first, match.end}).first; index < end;
         ++index) {
        const Moment& here = pairing.one[index];
        const float weight =
            (here.prominence + 0.1F) * (pairing.depthOf(index, shift) < 2 ? 0.2F : 1);
        for (std::size_t place = 0; place < fits.size(); ++place) {
            const Moment& there = pairing.otherAt(index, shift - 2 + static_cast<int>(place));
            for (std::size_t value = 0; value < here.detail.size(); ++value) {
                const float error = here.detail[value] - there.detail[value];
                const float scale = 16 + here.detail[value] * here.detail[value];
                fits[place] -= weight * here.audibility[value % trackBandCount] * error * error /
                               (error * error + scale);
            }
        }
    }
    const std::size_t top =
        std::ranges::max({2U, 1U, 3U}, {}, [&](std::size_t place) { return fits[place]; });
    const float offset =
        std::clamp(dsp::vertexOf(fits[top - 1], fits[top], fits[top + 1]).offset, -1.0F, 1.0F);
    const double shiftS = (shift - 2 + static_cast<double>(top) + offset) * pairing.stepS / phases;
    const double tailS = pairing.otherS - pairing.oneS;
    const double trimS = std::abs(shiftS) < std::abs(shiftS - tailS) + 0.001 ? 0 : tailS;
    // A steady tone's only detail is the cut itself, which biases the estimate, so snap further.
    const auto length = static_cast<float>(match.end - match.first);
    const bool isSteady =
        match.score < length && pairing.oneContent > 0.9 * pairing.oneS / pairing.stepS;
    return std::abs(shiftS - trimS) < (isSteady ? 0.6 * pairing.stepS : 0.004 + pairing.stepS / 16)
               ? trimS
               : shiftS;
}

enum class Likeness : std::uint8_t { Other, Same, SurelySame };

/// The verdict. Evidence per piece, the share of the smaller sound that was found, and the share
/// found at one shift count for a match; spectral clash counts against it. A transposed copy is
/// rejected because it clashes and matches only in pieces.
Likeness likenessOf(const Pairing& pairing, const std::vector<Match>& matches, std::size_t pieces) {
    const int mainShift = std::ranges::max(matches, {}, &Match::score).candidate->shift;
    float evidence = 0;
    float clash = 0;
    float found = 0.01F;
    float foundAtOnce = 0;
    for (const Match& match : matches) {
        for (int index = match.first; index < match.end; ++index) {
            const Agreement& agreement = match.candidate->at(index);
            evidence += agreement.score;
            clash += agreement.prominence * agreement.clash;
            found += agreement.prominence;
            foundAtOnce +=
                std::abs(match.candidate->shift - mainShift) <= 1 ? agreement.prominence : 0;
        }
    }
    const float content = std::min(pairing.oneContent, pairing.otherContent);
    const float share = std::min(found / content, 1.0F);
    const float meanClash = clash / found;
    const float merit = std::log(std::max(evidence, 1.0F) / static_cast<float>(pieces)) +
                        2 * share + 0.67F * std::min(foundAtOnce / content, 1.0F) - 3 * meanClash;
    if (merit < 3) {
        return Likeness::Other;
    }
    const bool isSure = share > 0.8F && meanClash < 0.3F && evidence > 50 &&
                        evidence / found > 2.3F + 8 * std::max(meanClash - 0.1F, 0.0F);
    return isSure ? Likeness::SurelySame : Likeness::Same;
}

/// Shifts are finer than the steps that were matched, so two segments can overlap by a little.
void keepApart(std::vector<Segment>& segments) {
    for (const double shifted : {1.0, 0.0}) {
        const auto startOf = [=](const Segment& segment) {
            return segment.span.startS + shifted * segment.shiftS;
        };
        std::ranges::sort(segments, {}, startOf);
        for (std::size_t index = 1; index < segments.size(); ++index) {
            auto& [span, shiftS] = segments[index - 1];
            span.endS = std::min(span.endS, startOf(segments[index]) - shifted * (shiftS + 1e-9));
        }
        std::erase_if(segments, [](const Segment& segment) { return segment.span.lengthS() <= 0; });
    }
}

Alignment alignFinely(const BandTrack& before, const BandTrack& after) {
    const bool isSwapped = before.stepMs < after.stepMs;
    const Pairing pairing(isSwapped ? after : before, isSwapped ? before : after);
    const std::vector<Match> matches =
        assignMoments(pairing, isSwapped ? pairing.otherContent : pairing.oneContent);
    const std::vector<Match> pieces = joinedMatches(matches);
    const Likeness likeness =
        matches.empty() ? Likeness::Other : likenessOf(pairing, matches, pieces.size());
    if (likeness == Likeness::Other) {
        return {};
    }
    std::vector<Segment> segments;
    for (const Match& piece : pieces) {
        const double foundS = exactShiftS(pairing, piece);
        const double shiftS = isSwapped ? 0 - foundS : foundS;
        const auto timeOf = [&](int index) {
            return (index - marginSteps - 0.5) * pairing.stepS + (isSwapped ? foundS : 0);
        };
        segments.push_back(
            {{std::max({0.0, timeOf(piece.first), -shiftS}),
              std::min({timeOf(piece.end), before.durationS, after.durationS - shiftS})},
             shiftS});
    }
    keepApart(segments);
    return {segments, likeness == Likeness::SurelySame && !segments.empty()};
}

} // namespace

Alignment align(const LevelTrack& before, const LevelTrack& after) {
    const std::optional<BandTrack> one = decodeTrack(before);
    const std::optional<BandTrack> other = decodeTrack(after);
    if (!one || !other || one->rows.empty() != other->rows.empty()) {
        return {};
    }
    if (one->rows.empty() || before == after) {
        return {{{{0, std::min(one->durationS, other->durationS)}}},
                !one->rows.empty() && one->stepMs > 0};
    }
    return one->stepMs == 0 || other->stepMs == 0 ? alignCoarsely(*one, *other)
                                                  : alignFinely(*one, *other);
}

} // namespace sonomorph::duplicates
