#include "core/training/classifiers/Neighbours.h"

#include "core/signal/dsp/VectorMath.h"

#include <utility>

namespace sonomorph::classifiers {
namespace {

class NeighbourClassifier final : public learning::Classifier {
public:
    NeighbourClassifier(learning::Examples examples, std::size_t count)
        : examples_(std::move(examples)), count_(std::min(count, examples_.size())) {}

    std::vector<float> probabilities(std::span<const float> features) const override {
        std::vector<std::pair<float, std::size_t>> byDistance(examples_.size());
        for (std::size_t row = 0; row < examples_.size(); ++row) {
            byDistance[row] = {dsp::squaredDistance(features, examples_.features.row(row)), row};
        }
        std::ranges::partial_sort(byDistance,
                                  byDistance.begin() + static_cast<std::ptrdiff_t>(count_));

        // Breaks ties: a class gains a small bonus from the rank of its nearest member.
        const auto count = static_cast<float>(count_);
        std::vector<float> votes(examples_.classCount);
        float total = 0;
        for (std::size_t rank = 0; rank < count_; ++rank) {
            float& own = votes[examples_.labels[byDistance[rank].second]];
            const float vote = own > 0 ? 1 : 1 + 0.01F * (1 - static_cast<float>(rank) / count);
            own += vote;
            total += vote;
        }
        for (float& share : votes) {
            share /= total;
        }
        return votes;
    }

private:
    learning::Examples examples_;
    std::size_t count_;
};

} // namespace

std::unique_ptr<learning::Classifier> fitNeighbours(learning::Examples examples,
                                                    std::size_t count) {
    assert(examples.size() > 0 && count > 0);
    return std::make_unique<NeighbourClassifier>(std::move(examples), count);
}

} // namespace sonomorph::classifiers
