#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <span>
#include <vector>

namespace sonomorph::audio {

/// Samples in block floating point, at half the size of floats: 16 bits each, scaled to the peak of
/// their 23 ms block.
class PackedSamples {
public:
    std::size_t size() const { return blocks_.size() * blockSamples + rest_.size(); }

    void append(std::span<const float> samples);

    /// Fills `out` from the sample `first` on. The whole range must have been appended.
    void read(std::size_t first, std::span<float> out) const;

private:
    static constexpr std::size_t blockSamples = 1024;

    struct Block {
        float peak;
        std::array<std::int16_t, blockSamples> values;
    };

    std::deque<Block> blocks_;
    std::vector<float> rest_; ///< less than a block
};

} // namespace sonomorph::audio
