#include "core/training/classifiers/HiddenMarkov.h"

#include <utility>

namespace sonomorph::classifiers {
namespace {

/// Adds `prior` to each, and scales them to a sum of 1. Returns the sum before that.
double normalise(std::span<double> values, double prior) {
    const double sum =
        std::accumulate(values.begin(), values.end(), prior * static_cast<double>(values.size()));
    for (double& value : values) {
        value = (value + prior) / sum;
    }
    return sum;
}

} // namespace

HiddenMarkov::HiddenMarkov(const learning::Examples& frames, std::size_t stateCount) {
    std::vector<std::pair<std::size_t, std::size_t>> sequences;
    for (std::size_t row = 0; row < frames.size(); ++row) {
        if (row == 0 || frames.groups[row] != frames.groups[row - 1]) {
            sequences.emplace_back(row, row);
        }
        ++sequences.back().second;
    }
    const Counts none{{stateCount, frames.size()}, {stateCount + 1, stateCount}};
    Counts counts = none;
    for (const auto& [first, end] : sequences) {
        std::size_t before = stateCount;
        for (std::size_t row = first; row < end; ++row) {
            const std::size_t state = (row - first) * stateCount / (end - first);
            counts.occupancy(state, row) = 1;
            ++counts.moves(std::exchange(before, state), state);
        }
    }
    double previous = -INFINITY;
    for (int round = 0; round < 20; ++round) {
        estimate(frames.features, std::exchange(counts, none));
        double likelihood = 0;
        for (const auto& [first, end] : sequences) {
            likelihood +=
                count(frames.features, first, end, counts) / static_cast<double>(frames.size());
        }
        if (likelihood - std::exchange(previous, likelihood) < 1e-3) {
            break;
        }
    }
}

double HiddenMarkov::logLikelihood(const learning::Matrix& frames) const {
    return forward(frames, 0, frames.rows()).logLikelihood;
}

HiddenMarkov::Forward HiddenMarkov::forward(const learning::Matrix& frames, std::size_t first,
                                            std::size_t end) const {
    const std::size_t states = states_.size();
    Forward pass{{end - first, states}, {end - first, states}};
    for (std::size_t time = 0; time < end - first; ++time) {
        const std::span<double> emissions = pass.emissions.row(time);
        std::ranges::transform(states_, emissions.begin(), [&](const Gaussian& state) {
            return state.logDensity(frames.row(first + time));
        });
        pass.logLikelihood += learning::softmax(emissions);
        for (std::size_t to = 0; to < states; ++to) {
            double reached = time == 0 ? transitions_(states, to) : 0;
            for (std::size_t from = 0; from < states && time > 0; ++from) {
                reached += pass.beliefs(time - 1, from) * transitions_(from, to);
            }
            pass.beliefs(time, to) = reached * emissions[to];
        }
        const double scale = normalise(pass.beliefs.row(time), 0);
        pass.logLikelihood += std::log(scale);
        for (double& emission : emissions) {
            emission /= scale;
        }
    }
    return pass;
}

double HiddenMarkov::count(const learning::Matrix& frames, std::size_t first, std::size_t end,
                           Counts& counts) const {
    const std::size_t states = states_.size();
    const Forward pass = forward(frames, first, end);
    std::vector<double> backward(states, 1);
    for (std::size_t time = end - first; time-- > 0;) {
        std::vector<double> earlier(states);
        for (std::size_t to = 0; to < states; ++to) {
            counts.occupancy(to, first + time) = pass.beliefs(time, to) * backward[to];
            for (std::size_t from = 0; from < states && time > 0; ++from) {
                const double onward =
                    transitions_(from, to) * pass.emissions(time, to) * backward[to];
                earlier[from] += onward;
                counts.moves(from, to) += pass.beliefs(time - 1, from) * onward;
            }
        }
        backward = std::move(earlier);
    }
    for (std::size_t state = 0; state < states; ++state) {
        counts.moves(states, state) += counts.occupancy(state, first);
    }
    return pass.logLikelihood;
}

// The priors keep every state and every move possible.
void HiddenMarkov::estimate(const learning::Matrix& frames, Counts counts) {
    states_.clear();
    for (std::size_t state = 0; state < counts.occupancy.rows(); ++state) {
        normalise(counts.occupancy.row(state), 1e-9);
        states_.emplace_back(frames, counts.occupancy.row(state), MixtureOptions());
    }
    transitions_ = std::move(counts.moves);
    for (std::size_t from = 0; from < transitions_.rows(); ++from) {
        normalise(transitions_.row(from), 0.1);
    }
}

} // namespace sonomorph::classifiers
