#pragma once

#include "core/analysis/similarity/Signature.h"

#include <algorithm>

namespace sonomorph::db {

/// A search weights the signature's aspects and, last, the source: similarity of embeddings.
inline constexpr std::size_t sourceAspect = similarity::aspectCount;
using Weights = std::array<float, sourceAspect + 1>;

template <class Value>
constexpr std::array<Value, sourceAspect + 1>
withSource(const std::array<Value, sourceAspect>& others, std::type_identity_t<Value> source) {
    std::array<Value, sourceAspect + 1> all{};
    std::ranges::copy(others, all.begin());
    all.back() = source;
    return all;
}

constexpr similarity::AspectValues withoutSource(const Weights& weights) {
    similarity::AspectValues others{};
    std::copy_n(weights.begin(), others.size(), others.begin());
    return others;
}

/// The source weight divided by the timbre weight; 0 if timbre has none.
constexpr float sourceRatioOf(const Weights& weights) {
    return weights.front() > 0 ? weights.back() / weights.front() : 0;
}

inline constexpr auto weightNames = withSource(similarity::aspectNames, "source");

} // namespace sonomorph::db
