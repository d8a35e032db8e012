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
        : buffer_(windowSize + heldHops * hopSize), size_(windowSize), hop_(hopSize),
          filled_(windowSize / 2) {
        assert(hopSize > 0 && hopSize <= windowSize);
    }

    template <class OnFrame>
    void push(std::span<const float> samples, OnFrame onFrame) {
        received_ += samples.size();
        while (!samples.empty()) {
            const std::size_t count = std::min(samples.size(), size_ - filled_);
            std::copy_n(samples.data(), count, window().data() + filled_);
            filled_ += count;
            samples = samples.subspan(count);
            if (filled_ == size_) {
                onFrame(Frame{window(), next_, next_ * hop_ < size_ / 2});
                advance();
            }
        }
    }

    template <class OnFrame>
    void finish(OnFrame onFrame) {
        while (next_ * hop_ < received_) {
            std::fill(window().data() + filled_, window().data() + size_, 0.0F);
            onFrame(Frame{window(), next_, true});
            advance();
        }
    }

private:
    /// The window slides this many hops along the buffer before its samples are moved to the front.
    static constexpr std::size_t heldHops = 8;

    std::span<float> window() { return {&buffer_[start_], size_}; }

    void advance() {
        start_ += hop_;
        if (start_ > heldHops * hop_) {
            std::memmove(buffer_.data(), buffer_.data() + start_, (size_ - hop_) * sizeof(float));
            start_ = 0;
        }
        filled_ = size_ - hop_;
        ++next_;
    }

    std::vector<float> buffer_;
    std::size_t size_;
    std::size_t start_ = 0;
    std::size_t hop_;
    std::size_t filled_;
    std::size_t next_ = 0;
    std::size_t received_ = 0;
};

} // namespace sonomorph::dsp
