#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

namespace sonomorph::learning {

/// Seeded random numbers (SplitMix64). Unlike the distributions of <random>, they are the same
/// with every standard library, so that fitted models can be rebuilt. Never draw twice among the
/// arguments of one call: their order is the compiler's choice.
class Random {
public:
    explicit Random(std::uint64_t seed) : state_(seed) {}

    std::uint64_t next();

    /// In [low, high).
    double uniform(double low = 0, double high = 1);

    /// In [0, count).
    std::size_t below(std::size_t count);

    double normal(double mean = 0, double deviation = 1);
    bool chance(double probability) { return uniform() < probability; }
    double logUniform(double low, double high);
    /// A gain between two levels in dB.
    float decibels(double low, double high);

    template <class Items>
    void shuffle(Items& items) {
        for (std::size_t left = items.size(); left > 1; --left) {
            std::swap(items[left - 1], items[below(left)]);
        }
    }

private:
    std::uint64_t state_;
};

} // namespace sonomorph::learning
