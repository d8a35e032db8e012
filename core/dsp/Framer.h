#pragma once

#include <algorithm>
#include <cassert>
#include <cstring>
#include <span>
#include <vector>

namespace sonomorph::dsp {

struct Frame {
    std::span<const float> samples;
    std::size_t index = 0;  ///< its centre lies this many hops into the stream
    bool overhangs = false; ///< it reaches past an end of the stream, where it holds zeros
};

/// Cuts a stream into overlapping frames, one for each hop that starts inside the stream.
class Framer {
public:
    Framer(std::size_t windowSize, std::size_t hopSize)
        : window_(windowSize), hop_(hopSize), filled_(windowSize / 2) {
        assert(hopSize > 0 && hopSize <= windowSize);
    }

    template <class OnFrame>
    void push(std::span<const float> samples, OnFrame onFrame) {
        received_ += samples.size();
        while (!samples.empty()) {
            const std::size_t count = std::min(samples.size(), window_.size() - filled_);
            std::copy_n(samples.data(), count, window_.data() + filled_);
            filled_ += count;
            samples = samples.subspan(count);
            if (filled_ == window_.size()) {
                onFrame(Frame{window_, next_, next_ * hop_ < window_.size() / 2});
                advance();
            }
        }
    }

    template <class OnFrame>
    void finish(OnFrame onFrame) {
        while (next_ * hop_ < received_) {
            std::fill(window_.data() + filled_, window_.data() + window_.size(), 0.0F);
            onFrame(Frame{window_, next_, true});
            advance();
        }
    }

private:
    void advance() {
        std::memmove(window_.data(), window_.data() + hop_,
                     (window_.size() - hop_) * sizeof(float));
        filled_ = window_.size() - hop_;
        ++next_;
    }

    std::vector<float> window_;
    std::size_t hop_;
    std::size_t filled_;
    std::size_t next_ = 0;
    std::size_t received_ = 0;
};

} // namespace sonomorph::dsp
