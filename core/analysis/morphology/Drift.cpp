#include "core/analysis/morphology/Drift.h"

#include "core/signal/dsp/ShiftKernels.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <cassert>

namespace sonomorph::morphology {
namespace {

/// A little over an octave, in bands.
constexpr std::size_t widestShift = 39;
constexpr std::array<std::size_t, 4> linkLags{1, 2, 4, 8};
constexpr std::size_t longestLag = linkLags.back();
constexpr float bandsPerSemitone = Snapshot::bandsPerOctave / 12.0F;

/// One correlation per shift from the widest down to the widest up, plus one for SIMD padding.
using Correlations = dsp::ShiftedDots;
static_assert(std::tuple_size_v<Correlations> == 2 * widestShift + 2);

struct Link {
    std::size_t from = 0;
    std::size_t lag = 0;
    float semitones = 0;
    float confidence = 0;
};

/// A pattern with enough zero padding on both sides for every shift.
struct alignas(64) PackedPattern {
    std::array<dsp::ValuePair, Snapshot::bandCount + std::tuple_size_v<Correlations>> pairs;
};

/// A ring buffer of the current pattern and its predecessors up to the longest lag.
class RecentPatterns {
public:
    /// Adds a pattern and cross-correlates it with its predecessor at each lag. Where a lag reaches
    /// before the start, the first pattern is used.
    std::array<Correlations, linkLags.size()> correlate(const Snapshot::Bands& pattern) {
        add(pattern);
        const std::size_t later = count_ - 1;
        std::array<std::span<const dsp::ValuePair>, linkLags.size()> earlier;
        for (std::size_t row = 0; row < linkLags.size(); ++row) {
            earlier[row] =
                at(later - std::min(linkLags[row], later)).subspan(widestShift, pattern.size());
        }
        return dsp::slidingDotsOfFour(earlier, at(later));
    }

    void add(const Snapshot::Bands& pattern) {
        dsp::scaleAndFloor(pattern, 1, 0, -1, std::span(padded_).subspan(widestShift));
        dsp::packPairs(padded_, at(count_++));
    }

private:
    std::span<dsp::ValuePair> at(std::size_t index) { return ring_[index % ring_.size()].pairs; }

    std::array<PackedPattern, longestLag + 1> ring_;
    std::array<float, Snapshot::bandCount + std::tuple_size_v<Correlations> + 1> padded_{};
    std::size_t count_ = 0;
};

/// The offset is in bands. Smaller shifts are favoured, as harmonics also match an octave away.
dsp::Vertex bestShift(const Correlations& correlations) {
    static const Correlations favours = [] {
        Correlations made{};
        for (std::size_t place = 0; place < made.size(); ++place) {
            made[place] =
                1 - 0.2F * std::abs(static_cast<float>(place) - widestShift) / widestShift;
        }
        return made;
    }();
    Correlations scores;
    dsp::multiply(correlations, favours, scores);
    const std::size_t best = 1 + dsp::placeOfMaximum({&scores[1], 2 * widestShift - 1});
    const dsp::Vertex top =
        dsp::vertexOf(correlations[best - 1], correlations[best], correlations[best + 1]);
    return {static_cast<float>(best) - widestShift + std::clamp(top.offset, -1.0F, 1.0F),
            correlations[best]};
}

/// The best correlation upwards less the best downwards, among shifts of `least` to `most` bands.
float leaning(const Correlations& correlations, std::size_t least, std::size_t most) {
    float up = 0;
    float down = 0;
    for (std::size_t shift = least; shift <= most; ++shift) {
        up = std::max(up, correlations[widestShift + shift]);
        down = std::max(down, correlations[widestShift - shift]);
    }
    return up - down;
}

/// Solves for the path by weighted least squares, with a banded LDL factorisation.
std::vector<float> solvePath(std::span<const Link> links, std::span<const float> weights,
                             std::size_t count) {
    struct Row {
        std::array<double, longestLag> before; ///< the band left of the diagonal
        double diagonal;                       ///< its inverse, once the row is done
        double right;
    };
    // Padding rows of zeros at both ends remove the boundary cases.
    assert(count <= snapshotCount);
    std::array<Row, snapshotCount + 2 * longestLag> padded{};
    Row* const rows = &padded[longestLag];
    rows[0].diagonal = 1;
    for (std::size_t index = 0; index < links.size(); ++index) {
        const Link& link = links[index];
        const double weight = weights[index];
        Row& from = rows[link.from];
        Row& to = rows[link.from + link.lag];
        from.diagonal += weight;
        to.diagonal += weight;
        to.before[longestLag - link.lag] -= weight;
        from.right -= weight * link.semitones;
        to.right += weight * link.semitones;
    }
    for (std::size_t place = 0; place < count; ++place) {
        Row& row = rows[place];
        std::array<double, longestLag> scaled = row.before;
        double diagonal = row.diagonal;
        double right = row.right;
#pragma GCC unroll 8
        for (std::size_t column = 0; column < longestLag; ++column) {
            const Row& other = padded[place + column];
#pragma GCC unroll 8
            for (std::size_t inner = 0; inner < column; ++inner) {
                scaled[column] -= scaled[inner] * other.before[longestLag - column + inner];
            }
            const double factor = scaled[column] * other.diagonal;
            row.before[column] = factor;
            diagonal -= scaled[column] * factor;
            right -= factor * other.right;
        }
        row.diagonal = 1 / diagonal;
        row.right = right;
    }
    std::vector<float> path(count);
    for (std::size_t place = count; place-- > 0;) {
        double value = rows[place].right * rows[place].diagonal;
        // The nearest row is added last, as its value has only just been computed.
        for (std::size_t after = longestLag; after > 0; --after) {
            value -= rows[place + after].before[longestLag - after] * rows[place + after].right;
        }
        rows[place].right = value;
        path[place] = static_cast<float>(value);
    }
    return path;
}

/// Iteratively reweighted least squares: links far from the path lose weight, as outliers.
void fitPath(std::span<const Link> links, std::size_t count, Drift& drift) {
    std::vector<float> weights(links.size());
    std::ranges::transform(links, weights.begin(), &Link::confidence);
    const float confidence = dsp::sum(weights);
    for (const float tolerance : {2.0F, 1.0F, 0.5F, 0.25F, 0.25F, 0.25F}) {
        drift.semitones = solvePath(links, weights, count);
        float misfit = 0;
        for (std::size_t index = 0; index < links.size(); ++index) {
            const Link& link = links[index];
            const float miss = std::abs(drift.semitones[link.from + link.lag] -
                                        drift.semitones[link.from] - link.semitones);
            weights[index] = link.confidence * tolerance / (tolerance + miss);
            misfit += link.confidence * miss;
        }
        drift.misfit = misfit / confidence;
    }
}

} // namespace

Drift followDrift(std::span<const Snapshot::Bands> patterns) {
    Drift drift;
    std::vector<Link> links;
    links.reserve((1 + linkLags.size()) * patterns.size());
    std::array<float, 4> pairsInQuarter{};
    for (std::size_t from = 0; from + 1 < patterns.size(); ++from) {
        // A weak prior of no movement keeps the path level where no link is confident.
        links.push_back({from, 1, 0, 0.03F});
    }
    RecentPatterns recent;
    recent.add(patterns.front());
    for (std::size_t later = 1; later < patterns.size(); ++later) {
        const std::array<Correlations, linkLags.size()> rows = recent.correlate(patterns[later]);
        for (std::size_t row = 0; row < linkLags.size() && linkLags[row] <= later; ++row) {
            const Correlations& correlations = rows[row];
            const std::size_t lag = linkLags[row];
            const std::size_t from = later - lag;
            const dsp::Vertex best = bestShift(correlations);
            const float sureness = std::clamp((best.height - 0.35F) / 0.45F, 0.0F, 1.0F);
            links.push_back({from, lag, best.offset / bandsPerSemitone, sureness * sureness});
            if (lag >= 4) {
                const std::size_t quarter = (2 * from + lag + 1) * 2 / patterns.size();
                drift.leanings[0][quarter] += leaning(correlations, 1, 2);
                drift.leanings[1][quarter] += leaning(correlations, 3, 9);
                drift.leanings[2][quarter] += leaning(correlations, 10, 30);
                drift.likeness += best.height;
                drift.stillness += correlations[widestShift];
                ++pairsInQuarter[quarter];
            }
        }
    }
    for (std::array<float, 4>& quarters : drift.leanings) {
        for (std::size_t quarter = 0; quarter < quarters.size(); ++quarter) {
            quarters[quarter] /= std::max(pairsInQuarter[quarter], 1.0F);
        }
    }
    drift.likeness /= std::max(dsp::sum(pairsInQuarter), 1.0F);
    drift.stillness /= std::max(dsp::sum(pairsInQuarter), 1.0F);
    fitPath(links, patterns.size(), drift);
    return drift;
}

} // namespace sonomorph::morphology
