#pragma once

#include "core/analysis/descriptors/Tracks.h"

#include <span>

namespace sonomorph::analysis {

/// Up to 20 minutes that represent a recording of any length. The recording is cut into equal
/// shares, and the loudest 10 s of each are kept.
class Digest {
public:
    /// Takes the next tracks. All but the last must be a whole number of `blockS` long.
    void add(const descriptors::Tracks& tracks);

    bool empty() const { return blocks_.empty(); }

    /// The kept blocks, concatenated, without the stereo track.
    descriptors::Tracks tracks() const;

    /// Picks the kept blocks out of a curve that has a value for each frame of the recording.
    std::vector<float> pick(std::span<const float> frameValues) const;

    static constexpr std::size_t blockS = 10;

private:
    struct Block {
        std::size_t index = 0;
        float energy = 0;
        descriptors::Tracks tracks;
    };

    void offer(Block block);

    std::vector<Block> blocks_;
    std::size_t offered_ = 0;
    std::size_t blocksInShare_ = 1;
};

} // namespace sonomorph::analysis
