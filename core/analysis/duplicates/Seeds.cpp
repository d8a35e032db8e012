#include "core/analysis/duplicates/Seeds.h"

#include "core/signal/dsp/VectorMath.h"

#include <map>

namespace sonomorph::duplicates {
namespace {

constexpr std::size_t valueCount = std::tuple_size_v<TrackValues>;
constexpr double mostProducts = 5e9;
constexpr std::size_t mostSeedsPerBlock = 8;

/// The detail of every `stride`th moment, soft-clipped so that onsets do not dominate.
std::vector<float> limitedDetail(std::span<const Moment> moments, std::size_t stride) {
    std::vector<float> values;
    values.reserve((moments.size() / stride + 1) * valueCount);
    for (std::size_t index = 0; index < moments.size(); index += stride) {
        const Moment& moment = moments[index];
        for (std::size_t value = 0; value < valueCount; ++value) {
            values.push_back(moment.audibility[value % trackBandCount] *
                             (0.3F + moment.prominence) * moment.detail[value] /
                             (std::abs(moment.detail[value]) + 3));
        }
    }
    return values;
}

} // namespace

std::vector<Seed> findSeeds(std::span<const Moment> one, std::span<const Moment> other) {
    const auto stride = static_cast<std::size_t>(phases);
    const std::size_t length = std::min<std::size_t>(one.size(), other.size() > 8000 ? 20 : 10);
    const std::size_t width = length * valueCount;
    const std::vector<float> blocks = limitedDetail(one, 1);
    // One target per phase, zero-padded at both ends so that a block may overhang them.
    std::vector<std::vector<float>> targets;
    for (std::size_t phase = 0; phase < stride; ++phase) {
        std::vector<float>& target =
            targets.emplace_back(limitedDetail(other.subspan(phase), stride));
        target.insert(target.begin(), width, 0.0F);
        target.resize(target.size() + width);
    }
    std::vector<float> scales(other.size() + length * stride);
    const auto windowAt = [&](std::size_t place) {
        return std::span(targets[place % stride]).subspan(place / stride * valueCount, width);
    };
    for (std::size_t place = 0; place < scales.size(); ++place) {
        scales[place] = 1 / std::sqrt(dsp::dot(windowAt(place), windowAt(place)) + 0.5F);
    }
    const auto hop = std::max((length + 1) / 2,
                              static_cast<std::size_t>(static_cast<double>(one.size()) *
                                                       static_cast<double>(scales.size() * width) /
                                                       mostProducts));
    const auto reach = static_cast<int>(std::max<std::size_t>(8 * hop, 100));

    // A shift gets a vote from each block that proposes it.
    std::map<int, std::pair<float, Seed>> found;
    std::vector<float> likeness(scales.size());
    for (std::size_t start = 0; start + length <= one.size(); start += hop) {
        const std::span<const float> block = std::span(blocks).subspan(start * valueCount, width);
        const float norm = std::sqrt(dsp::dot(block, block));
        if (norm < 0.5F) {
            continue;
        }
        for (std::size_t place = 0; place < likeness.size(); ++place) {
            likeness[place] = dsp::dot(block, windowAt(place)) * scales[place] / norm;
        }
        const float least = std::max(0.45F, 0.74F * likeness[dsp::placeOfMaximum(likeness)]);
        for (std::size_t rank = 0; rank < mostSeedsPerBlock; ++rank) {
            const std::size_t place = dsp::placeOfMaximum(likeness);
            if (likeness[place] < least) {
                break;
            }
            const int shift = static_cast<int>(place) - phases * static_cast<int>(start + length);
            const auto at = static_cast<int>(start);
            auto& [votes, seed] =
                found.try_emplace(shift, 0.0F, Seed{shift, at - reach}).first->second;
            votes += norm * (likeness[place] - 0.5F);
            seed.end = at + reach;
            std::fill(&likeness[place - std::min(place, stride)],
                      likeness.data() + std::min(place + stride + 1, likeness.size()), 0.0F);
        }
    }
    std::vector<Seed> seeds;
    seeds.reserve(found.size());
    for (const auto& [shift, entry] : found) {
        seeds.push_back(entry.second);
    }
    std::ranges::stable_sort(seeds, std::greater(),
                             [&](const Seed& seed) { return found[seed.shift].first; });
    return seeds;
}

} // namespace sonomorph::duplicates
