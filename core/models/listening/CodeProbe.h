#pragma once

#include "core/models/listening/Embedding.h"

namespace sonomorph::listening {

/// Takes the dot products of one direction with many codes, without unpacking them.
class CodeProbe {
public:
    explicit CodeProbe(const Direction& direction);

    /// The caller must still divide each product by `lengthOf` its code.
    void measure(std::span<const Code> codes, std::span<float> products) const;

    using Factors = std::array<std::int16_t, directionSize>;

private:
    alignas(64) Factors factors_{};
    float scale_ = 0;
    float offset_ = 0;
};

} // namespace sonomorph::listening
