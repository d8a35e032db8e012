#pragma once

#include "core/signal/audio/Resampler.h"
#include "core/signal/audio/SpanReader.h"
#include "core/signal/chain/Routing.h"

#include <functional>

namespace sonomorph::chain {

/// The one signal chain, for playing and for rendering: read, route, resample, fade, amplify.
class Chain {
public:
    /// One run through the clip.
    struct Pass {
        std::optional<double> gain;  ///< linear; it takes the place of the clip's
        std::optional<double> fromS; ///< the time in the source at which to start
        bool loops = false; ///< repeats for ever, with the resampler running across the seam
    };

    /// `rateHz` is 0 for the source's. `onBlock` is called for each block that is read, and may
    /// throw to cancel. Call `start` next.
    Chain(audio::AudioSource& source, Routing routing, const Clip& clip, int rateHz,
          std::function<void()> onBlock = {});

    const Routing& routing() const { return routing_; }
    int rateHz() const { return rateHz_; }

    /// The span in source frames. After a full pass, `end` is clamped to the source's real length.
    std::int64_t begin() const { return begin_; }
    std::int64_t end() const { return end_; }

    /// Frames of output for each frame of the source.
    double stretch() const { return stretch_; }

    void start(const Pass& pass);

    /// The next interleaved frames, valid until the next call; empty at the end.
    std::span<const double> next();

private:
    std::int64_t reachedEnd();
    std::span<double> read();
    void shape(std::span<double> interleaved);

    audio::AudioSource& source_;
    Routing routing_;
    std::function<void()> onBlock_;
    bool isReversed_;
    double clipGain_;
    int rateHz_;
    double stretch_;
    std::int64_t begin_ = 0;
    std::int64_t end_ = INT64_MAX;
    double outputFrames_ = HUGE_VAL; ///< found beforehand only where fades or reversing need it
    double fadeInFrames_;
    double fadeOutFrames_;

    Pass pass_;
    std::optional<audio::SpanReader<double>> reader_; ///< none once the pass is over
    std::optional<audio::Resampler> resampler_;
    double frame_ = 0; ///< of the output
    std::vector<float> narrowed_;
    std::vector<double> resampled_;
};

} // namespace sonomorph::chain
