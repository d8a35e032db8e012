#include "core/analysis/similarity/Layout.h"

namespace sonomorph::similarity {
namespace {

/// Fixed bounds and 16-bit differences let the compiler use multiply-add instructions.
template <Aspect Which>
float squaresIn(const Signature& first, const Signature& second) {
    constexpr Run run = runOf(Which);
    int squares = 0;
    for (std::size_t at = run.first; at < run.end(); ++at) {
        const auto difference = static_cast<std::int16_t>(first[at] - second[at]);
        squares += difference * difference;
    }
    return static_cast<float>(squares);
}

} // namespace

AspectValues squaredDistances(const Signature& first, const Signature& second) {
    return {squaresIn<Aspect::Timbre>(first, second), squaresIn<Aspect::Dynamics>(first, second),
            squaresIn<Aspect::Melody>(first, second), squaresIn<Aspect::Rhythm>(first, second),
            squaresIn<Aspect::Pitch>(first, second),  squaresIn<Aspect::Length>(first, second)};
}

} // namespace sonomorph::similarity
