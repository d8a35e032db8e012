#pragma once

#include "core/analysis/live/LiveInput.h"

#include <array>

namespace sonomorph::cli {

/// 32-bit floats in the machine's byte order, from standard input.
class PipedInput final : public live::LiveInput {
public:
    Result<std::span<const float>> read() override;
    bool hasEnded() const override { return hasEnded_; }

    /// The number of bytes left over from an incomplete sample.
    std::size_t strayBytes() const { return held_; }

private:
    std::array<float, 2048> samples_{};
    std::array<char, sizeof samples_> bytes_{};
    std::size_t held_ = 0;
    bool hasEnded_ = false;
};

} // namespace sonomorph::cli
