#pragma once

#include "core/learning/Random.h"

#include <cmath>

namespace sonomorph {

/// The kinds of draw that making up a sound needs. Never draw twice among the arguments of one
/// call: their order is the compiler's choice, and the models could not be rebuilt elsewhere.
class Dice : public Random {
public:
    using Random::Random;

    bool chance(double probability) { return uniform() < probability; }
    double logUniform(double low, double high) { return low * std::pow(high / low, uniform()); }
    float decibels(double low, double high) {
        return static_cast<float>(std::pow(10, uniform(low, high) / 20));
    }
};

} // namespace sonomorph
