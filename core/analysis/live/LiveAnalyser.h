#pragma once

#include "core/analysis/descriptors/FrameAnalyser.h"
#include "core/signal/audio/MonoReader.h"
#include "core/signal/dsp/DcBlocker.h"
#include "core/signal/dsp/Framer.h"

#include <functional>

namespace sonomorph::live {

struct LiveSettings {
    int inputRateHz = dsp::analysisRateHz;
    descriptors::FrameSettings frame;
    std::size_t hop =
        descriptors::hopSamples; ///< in samples at the analysis rate; at most a window
};

struct LiveFrame {
    double timeS = 0; ///< of the window's centre, from the first sample
    descriptors::FrameValues values;
    std::span<const descriptors::Peak> peaks; ///< the strong ones, in rising frequency
};

/// Analyses a mono stream as it arrives, with the same stages as a file, so both give the same
/// values however the stream is cut into blocks. Once under way it allocates nothing.
class LiveAnalyser {
public:
    using OnFrame = std::function<void(const LiveFrame&)>;

    LiveAnalyser(const LiveSettings& settings, OnFrame onFrame);

    /// Takes any number of samples, and reports each frame that they complete.
    void push(std::span<const float> samples);

    /// Reports the frames that reach past the end of the stream.
    void finish();

    /// How many samples were not finite, and were taken as 0.
    std::size_t repairedSamples() const { return repairedSamples_; }

private:
    void pushResampled(std::span<const float> samples);
    void report(const dsp::Frame& frame);

    OnFrame onFrame_;
    double frameRateHz_;
    std::vector<float> slice_;
    audio::Resampler resampler_;
    dsp::DcBlocker blocker_;
    dsp::Framer framer_;
    descriptors::FrameAnalyser analyser_;
    std::size_t repairedSamples_ = 0;
};

} // namespace sonomorph::live
