#include "core/analysis/learning/Random.h"

#include <cassert>
#include <cmath>
#include <numbers>

namespace sonomorph::learning {

std::uint64_t Random::next() {
    state_ += 0x9E3779B97F4A7C15U;
    std::uint64_t bits = state_;
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31U);
}

double Random::uniform(double low, double high) {
    return low + (high - low) * static_cast<double>(next() >> 11U) * 0x1p-53;
}

std::size_t Random::below(std::size_t count) {
    assert(count > 0);
    return next() % count;
}

double Random::normal(double mean, double deviation) {
    const double radius = std::sqrt(-2 * std::log(1 - uniform()));
    return mean + deviation * radius * std::cos(2 * std::numbers::pi * uniform());
}

double Random::logUniform(double low, double high) {
    return low * std::pow(high / low, uniform());
}

float Random::decibels(double low, double high) {
    return static_cast<float>(std::pow(10, uniform(low, high) / 20));
}

} // namespace sonomorph::learning
