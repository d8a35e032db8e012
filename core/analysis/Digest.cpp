#include "core/analysis/Digest.h"

#include "core/signal/dsp/VectorMath.h"

#include <cmath>
#include <utility>

namespace sonomorph::analysis {
namespace {

constexpr std::size_t mostDigestBlocks = 120;

template <class Entry>
void appendPart(const std::vector<Entry>& track, double rateHz, TimeSpan span,
                std::vector<Entry>& out) {
    const auto at = [&](double timeS) {
        return track.begin() +
               std::min<std::ptrdiff_t>(std::lround(timeS * rateHz), std::ssize(track));
    };
    out.insert(out.end(), at(span.startS), at(span.endS));
}

void appendPart(const descriptors::Tracks& tracks, TimeSpan span, descriptors::Tracks& out) {
    appendPart(tracks.frames, descriptors::frameRateHz, span, out.frames);
    appendPart(tracks.fine, descriptors::fineRateHz, span, out.fine);
    appendPart(tracks.power, descriptors::powerRateHz, span, out.power);
    out.durationS += span.lengthS();
}

} // namespace

void Digest::add(const descriptors::Tracks& tracks) {
    for (std::size_t startS = 0; static_cast<double>(startS) < tracks.durationS; startS += blockS) {
        const TimeSpan span{static_cast<double>(startS),
                            std::min(static_cast<double>(startS + blockS), tracks.durationS)};
        Block block{offered_++, dsp::sum(descriptors::frameCurve(
                                    tracks, span, &descriptors::FrameTrace::energy))};
        appendPart(tracks, span, block.tracks);
        offer(std::move(block));
        if (blocks_.size() > mostDigestBlocks) {
            blocksInShare_ *= 2;
            for (Block& kept : std::exchange(blocks_, {})) {
                offer(std::move(kept));
            }
        }
    }
}

void Digest::offer(Block block) {
    if (blocks_.empty() || blocks_.back().index / blocksInShare_ != block.index / blocksInShare_) {
        blocks_.push_back(std::move(block));
    } else if (block.energy > blocks_.back().energy) {
        blocks_.back() = std::move(block);
    }
}

descriptors::Tracks Digest::tracks() const {
    descriptors::Tracks joined;
    for (const Block& block : blocks_) {
        appendPart(block.tracks, block.tracks.all(), joined);
    }
    return joined;
}

std::vector<float> Digest::pick(std::span<const float> frameValues) const {
    constexpr auto blockFrames = static_cast<std::size_t>(blockS * descriptors::frameRateHz);
    std::vector<float> picked;
    for (const Block& block : blocks_) {
        std::ranges::copy(
            frameValues.subspan(block.index * blockFrames, block.tracks.frames.size()),
            std::back_inserter(picked));
    }
    return picked;
}

} // namespace sonomorph::analysis
