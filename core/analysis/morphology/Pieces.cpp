#include "core/analysis/morphology/Pieces.h"

#include "core/analysis/morphology/Level.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <numbers>
#include <numeric>
#include <ranges>

namespace sonomorph::morphology {
namespace {

constexpr float levelRangeDb = 70;

/// A valley's rim is this far below the lower of its two peaks. Its depth and length are capped.
constexpr float valleyShoulderDb = 6;
constexpr float deepestValleyDb = 25;
constexpr double longestValleyS = 0.8;
/// A valley ends where the level rises this far above its rim.
constexpr float ridgeDb = 4;

/// The shots of a burst are about equally loud.
constexpr float burstRangeDb = 4;

double secondsOf(std::size_t fineSteps) {
    return static_cast<double>(fineSteps) / descriptors::fineRateHz;
}

/// The level of the room tone that a take settles on, given the levels from its peak on: a flat
/// stretch after a steep fall. It may lie well above the floor elsewhere in the file.
std::optional<float> restingDb(std::span<const float> levels) {
    constexpr std::size_t shortestRestSteps = 60;
    constexpr float evenDb = 3;
    constexpr float leastFallDb = 15;
    float restSum = dsp::sum(levels);
    for (std::size_t step = 0; step + shortestRestSteps < levels.size(); ++step) {
        const std::size_t restSteps = levels.size() - step;
        const float restDb = restSum / static_cast<float>(restSteps);
        if (levels[step] < restDb + evenDb &&
            levels[step - std::min(step, restSteps)] > restDb + leastFallDb) {
            return restDb;
        }
        restSum -= levels[step];
    }
    return std::nullopt;
}

} // namespace

LevelCurve::LevelCurve(const descriptors::Tracks& tracks, TimeSpan span, std::size_t reach)
    : span_(span), reachS_(secondsOf(reach)), levels_(levelDb(tracks, span, reach, -levelRangeDb)),
      floorDb_(dsp::quantile(levels_, 0.05F)) {}

std::span<const float> LevelCurve::in(TimeSpan span) const {
    const auto stepAt = [&](double timeS) -> std::size_t {
        return static_cast<std::size_t>(
            std::max(std::lround((timeS - span_.startS) * descriptors::fineRateHz), 0L));
    };
    const std::size_t first = std::min(stepAt(span.startS), levels_.size() - 1);
    return std::span(levels_).subspan(
        first, std::clamp(stepAt(span.endS), first + 1, levels_.size()) - first);
}

float LevelCurve::peakIn(TimeSpan span) const {
    // Leave out the end of the span, where smoothing mixes in the sound that follows.
    return std::ranges::max(in({span.startS, span.endS - 2 * reachS_}));
}

float LevelCurve::reliefOf(const Piece& piece) const {
    constexpr double restS = 0.1;
    const std::span<const float> levels = in(piece.span);
    std::vector<float> powers(levels.size());
    dsp::exponentials(levels, std::numbers::ln10_v<float> / 10, powers);
    const double restEndS = piece.span.startS - reachS_;
    return dsp::powerToDb(dsp::meanOf(powers)) - dsp::meanOf(in({restEndS - restS, restEndS}));
}

double LevelCurve::endOfSound(TimeSpan span) const {
    constexpr float overFloorDb = 6;
    constexpr float leastTailDb = 20;
    constexpr float mostTailDb = 55;
    constexpr std::size_t restSteps = 150;
    const std::span<const float> levels = in({span.startS, span.endS - 2 * reachS_});
    const auto peak = std::ranges::max_element(levels);
    const float floorDb = std::max(floorDb_, restingDb({peak, levels.end()}).value_or(floorDb_));
    const float edgeDb = std::clamp(floorDb + overFloorDb, *peak - mostTailDb, *peak - leastTailDb);
    // After a rest, only what is nearly as loud as the take still belongs to it.
    auto last = static_cast<std::size_t>(peak - levels.begin());
    for (std::size_t step = last; step < levels.size(); ++step) {
        if (levels[step] > (step - last < restSteps ? edgeDb : *peak - leastTailDb)) {
            last = step;
        }
    }
    return last + 1 == levels.size() ? span.endS : span.startS + secondsOf(last + 1);
}

float LevelCurve::valleyBetween(const Piece& before, const Piece& after) const {
    const float rimDb = std::min(before.peakDb, after.peakDb) - valleyShoulderDb;
    const std::span<const float> levels =
        in({std::max(before.span.startS, after.span.startS - longestValleyS), after.span.startS});
    float area = 0;
    for (const float db : std::views::reverse(levels)) {
        if (area > 0 && db >= rimDb + ridgeDb) {
            break;
        }
        area += std::clamp(rimDb - db, 0.0F, deepestValleyDb);
    }
    return area / static_cast<float>(descriptors::fineRateHz);
}

/// A take that swells, or has a soft beginning, starts before its steepest rise.
double LevelCurve::footOf(const Piece& piece, double earliestS) const {
    constexpr double longestFootS = 0.25;
    constexpr float overValleyDb = 4;
    constexpr float faintestFootDb = 35;
    const std::span<const float> before =
        in({std::max(piece.span.startS - longestFootS, earliestS), piece.span.startS});
    const float footDb =
        std::max(std::ranges::min(before) + overValleyDb, piece.peakDb - faintestFootDb);
    const auto backwards = std::views::reverse(before);
    const auto foot = std::ranges::find_if(backwards, [=](float db) { return db <= footDb; });
    return piece.span.startS -
           std::max(secondsOf(static_cast<std::size_t>(foot - backwards.begin())) - reachS_, 0.0);
}

/// Joins each piece that `isInner` picks to the one before it.
template <class IsInner>
void LevelCurve::joinWhere(std::vector<Piece>& pieces, IsInner isInner) const {
    std::vector<Piece> kept;
    for (Piece piece : pieces) {
        if (!kept.empty()) {
            piece.valleyDbS = valleyBetween(kept.back(), piece);
        }
        if (kept.empty() || !isInner(kept.back(), piece)) {
            kept.push_back(piece);
        } else {
            kept.back().span.endS = piece.span.endS;
            kept.back().peakDb = std::max(kept.back().peakDb, piece.peakDb);
        }
    }
    for (std::size_t index = 1; index < kept.size(); ++index) {
        kept[index].valleyDbS = valleyBetween(kept[index - 1], kept[index]);
    }
    pieces = std::move(kept);
}

std::vector<Piece> LevelCurve::piecesAt(std::span<const double> onsets,
                                        const PieceDemands& demands) const {
    std::vector<Piece> pieces;
    for (std::size_t index = 0; index < onsets.size(); ++index) {
        const double startS = onsets[index];
        const float peakDb =
            peakIn({startS, index + 1 < onsets.size() ? onsets[index + 1] : span_.endS});
        if (peakDb >= demands.faintestDb) {
            if (!pieces.empty()) {
                pieces.back().span.endS = startS;
            }
            pieces.push_back({{startS, span_.endS}, peakDb});
        }
    }
    double lastShotS = 0;
    joinWhere(pieces, [&](const Piece& before, const Piece& piece) {
        lastShotS = std::max(lastShotS, before.span.startS);
        const bool isInner = piece.span.startS - lastShotS < demands.spacingS;
        if (piece.peakDb > before.peakDb - burstRangeDb) {
            lastShotS = piece.span.startS;
        }
        return isInner;
    });
    if (pieces.size() < 2) {
        return pieces;
    }
    std::vector<float> valleys(pieces.size() - 1);
    std::transform(pieces.begin() + 1, pieces.end(), valleys.begin(),
                   [](const Piece& piece) { return piece.valleyDbS; });
    const float leastValley =
        std::max(demands.valleyDbS, demands.valleyShare * dsp::quantile(valleys, 0.75F));
    joinWhere(pieces, [&](const Piece& /*before*/, const Piece& piece) {
        return piece.valleyDbS < leastValley;
    });
    pieces.front().span.startS = footOf(pieces.front(), span_.startS);
    for (std::size_t index = 1; index < pieces.size(); ++index) {
        Piece& before = pieces[index - 1];
        before.span.endS =
            footOf(pieces[index], std::midpoint(before.span.startS, before.span.endS));
        pieces[index].span.startS = before.span.endS;
    }
    return pieces;
}

} // namespace sonomorph::morphology
