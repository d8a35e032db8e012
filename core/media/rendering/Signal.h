#pragma once

#include "core/media/rendering/Routing.h"

#include <cmath>
#include <functional>

namespace sonomorph::rendering {

/// The samples of a render before their gain, which can be run through as often as needed.
class Signal {
public:
    /// `goOn` is asked between blocks; false throws `Cancelled`.
    Signal(audio::AudioSource& source, Routing& routing, std::optional<TimeSpan> span,
           const Recipe& recipe, std::function<bool()> goOn);

    int rateHz() const { return rateHz_; }

    /// Frames of the source. The end is the true one once the samples have been run through.
    std::int64_t begin() const { return begin_; }
    std::int64_t end() const { return end_; }

    /// Frames of the render for each of the source.
    double stretch() const { return stretch_; }

    /// Passes on the interleaved samples in blocks, until `take` returns false.
    void run(double gain, const std::function<bool(std::span<const double>)>& take);

    /// The gain that brings it to a loudness; none for silence. A sound of under 400 ms counts as
    /// that long, with silence after it.
    std::optional<double> gainFor(double lufs);

private:
    void shape(std::span<double> interleaved, double gain, std::int64_t& frame) const;

    audio::AudioSource& source_;
    Routing& routing_;
    const Recipe& recipe_;
    std::function<bool()> goOn_;
    int rateHz_;
    double stretch_;
    std::int64_t begin_ = 0;
    std::int64_t end_ = INT64_MAX;
    double lastFrame_ = HUGE_VAL; ///< of the render, if it is known beforehand
    double fadeInFrames_;
    double fadeOutFrames_;
};

} // namespace sonomorph::rendering
