#pragma once

#include "core/base/TimeSpan.h"
#include "core/signal/audio/AudioSource.h"
#include "core/signal/audio/Downmixer.h"
#include "core/signal/audio/Resampler.h"
#include "core/signal/audio/UltrasoundDivider.h"
#include "core/signal/dsp/AnalysisRate.h"

#include <functional>
#include <optional>

namespace sonomorph::audio {

/// Reads a source as mono at the analysis rate. The result does not depend on how many frames the
/// source hands over at a time.
class MonoReader {
public:
    using BlockObserver = std::function<void(std::span<const float> interleaved)>;

    /// Reads `region`, or else from where the source stands to its end. `onOriginal` sees every
    /// block before it is mixed.
    explicit MonoReader(AudioSource& source, std::optional<TimeSpan> region = std::nullopt,
                        BlockObserver onOriginal = {});

    /// The next samples, valid until the next call; empty at the end.
    std::span<const float> next();

    /// All the samples that are left.
    std::vector<float> rest();

private:
    std::span<const float> readBlock();

    AudioSource& source_;
    BlockObserver onOriginal_;
    std::size_t framesLeft_ = SIZE_MAX;
    std::vector<float> block_;
    Downmixer downmixer_;
    UltrasoundDivider divider_;
    Resampler resampler_;
    bool isFinished_ = false;
};

} // namespace sonomorph::audio
