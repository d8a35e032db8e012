#pragma once

#include "core/audio/AudioSource.h"
#include "core/base/TimeSpan.h"

#include <filesystem>
#include <vector>

namespace sonomorph::ui {

/// A stretch of a file, as it is to be heard or rendered.
struct Passage {
    std::filesystem::path path;
    double fileDurationS = 0;
    TimeSpan span;
    bool reversed = false;
    double semitones = 0; ///< varispeed: the length changes with the pitch

    double speed() const;
    /// Whether it is the whole file, unchanged.
    bool isOriginal() const;
    bool operator==(const Passage&) const = default;
};

/// An event with a moment before it, so that its attack is whole.
TimeSpan withLead(TimeSpan event, double fileDurationS);

/// Reads the frames of a span, forwards or backwards, with little memory whatever its length.
class PassageReader {
public:
    PassageReader(audio::AudioSource& source, TimeSpan span, bool reversed);

    /// The next interleaved frames, valid until the next call; empty at the end.
    std::span<float> next();

    std::int64_t framesLeft() const { return end_ - begin_; }

private:
    std::span<float> readFully(std::int64_t frames);

    audio::AudioSource& source_;
    std::size_t channels_;
    bool reversed_;
    std::int64_t begin_;
    std::int64_t end_;
    std::vector<float> block_;
};

} // namespace sonomorph::ui
