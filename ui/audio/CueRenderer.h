#pragma once

#include "core/signal/audio/Resampler.h"
#include "core/signal/audio/SpanReader.h"
#include "core/signal/audio/StereoFold.h"
#include "ui/audio/Passage.h"

#include <functional>
#include <optional>

namespace sonomorph::ui {

/// What to play, and from where.
struct Cue {
    Passage passage;
    double fromS = 0; ///< within the passage's span
    bool loops = false;
    float gain = 1;
    int outputRateHz = 48000;
    /// If set, it makes the sound, and the passage has no files.
    std::function<std::unique_ptr<audio::AudioSource>()> synthesise;

    /// The time in the file that is reached after so many frames of output.
    double timeAfter(std::size_t frames) const;
};

/// Turns a cue into stereo at the output's rate. Wherever it cuts into the file it fades for a
/// moment; the file's own ends stay as they are, so attacks and seamless loops do too.
class CueRenderer {
public:
    CueRenderer(audio::AudioSource& source, const Cue& cue);

    /// The next interleaved frames, valid until the next call; empty at the end.
    std::span<const float> next();

private:
    void beginPass(TimeSpan span);
    std::span<const float> readStereo();

    audio::AudioSource& source_;
    Cue cue_;
    std::vector<std::size_t> channels_;
    audio::StereoFold fold_;
    std::optional<audio::SpanReader<float>> reader_;
    bool fadesIn_ = false;
    bool fadesOut_ = false;
    std::int64_t framesRead_ = 0; ///< in this pass
    std::vector<float> heard_;
    audio::Resampler resampler_;
    bool isFinished_ = false;
};

} // namespace sonomorph::ui
