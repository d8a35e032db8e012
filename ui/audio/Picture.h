#pragma once

#include "core/analysis/Curves.h"
#include "core/base/Result.h"
#include "core/signal/audio/SoundFiles.h"

#include <array>
#include <filesystem>
#include <functional>
#include <stop_token>

/// Computes the waveforms, spectrograms and curves to draw. These functions read files, so call
/// them on a JobThread. They throw `Cancelled` on `stop`.
namespace sonomorph::ui {

/// A waveform and a spectrogram of a span, in even columns.
struct Picture {
    static constexpr std::size_t rows = 192;
    static constexpr float lowestHz = 30;
    static constexpr float highestHz = 20000;

    struct Extremes {
        float low = 0;
        float high = 0;
    };

    struct Column {
        std::vector<Extremes> lanes; ///< one for each channel
        /// Mean power of the audible channels, in log-spaced bands from `lowestHz` up. The unit is
        /// 0.5 dB, and 255 is full scale.
        std::array<std::uint8_t, rows> levels{};
    };

    TimeSpan span;
    std::size_t width = 0;
    audio::ChannelLayout layout;
    std::vector<Column> columns; ///< fewer than `width` while it is being made
};

/// Computes at most `width` columns for a span. If that is slow, `onProgress` gets partial results.
Result<Picture> takePicture(const audio::SoundFiles& files, TimeSpan span,
                            const std::vector<std::size_t>& heard, std::size_t width,
                            const std::stop_token& stop,
                            const std::function<void(const Picture&)>& onProgress = {});

/// The level and melody of a part; empty if the file cannot be read.
analysis::Curves traceFile(const audio::SoundFiles& files, TimeSpan part,
                           const std::stop_token& stop);

/// Each frame descriptor over a file, by slot, as means of even slices; NaN where undefined.
std::vector<std::vector<float>> traceDescriptors(const std::filesystem::path& path,
                                                 double durationS, const std::stop_token& stop);

} // namespace sonomorph::ui
