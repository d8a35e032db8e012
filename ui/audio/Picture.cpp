#include "ui/audio/Picture.h"

#include "core/analysis/Analyse.h"
#include "core/signal/dsp/RealFft.h"
#include "db/scan/workers/RemoteFiles.h"
#include "ui/audio/Soloing.h"

#include <algorithm>
#include <bit>
#include <chrono>
#include <cmath>
#include <numbers>

namespace sonomorph::ui {
namespace {

/// A forward-only sliding window over a source, zero-padded beyond its ends.
class SlidingFrames {
public:
    SlidingFrames(audio::AudioSource& source, std::int64_t firstFrame)
        : source_(source), channels_(static_cast<std::size_t>(source.format().channels)),
          first_(firstFrame) {
        source_.seek(std::max<std::int64_t>(firstFrame, 0));
        samples_.resize(samplesIn(std::max<std::int64_t>(-firstFrame, 0)));
    }

    /// `begin` must lie within what the last call gave, or right after it.
    std::span<const float> read(std::int64_t begin, std::int64_t end) {
        samples_.erase(samples_.begin(),
                       samples_.begin() + static_cast<std::ptrdiff_t>(samplesIn(begin - first_)));
        first_ = begin;
        std::size_t filled = samples_.size();
        samples_.resize(std::max(filled, samplesIn(end - begin)));
        while (filled < samples_.size() && !hasEnded_) {
            const std::size_t frames = source_.read(std::span(samples_).subspan(filled));
            hasEnded_ = frames == 0;
            filled += frames * channels_;
        }
        return std::span(samples_).first(samplesIn(end - begin));
    }

    std::size_t samplesIn(std::int64_t frames) const {
        return static_cast<std::size_t>(frames) * channels_;
    }

private:
    audio::AudioSource& source_;
    std::size_t channels_;
    std::int64_t first_;
    std::vector<float> samples_;
    bool hasEnded_ = false;
};

class Spectrograph {
public:
    /// The window shortens with the span, so that zooming in shows more of the timing.
    Spectrograph(const audio::AudioFormat& format, double spanS,
                 const std::vector<std::size_t>& heard)
        : channels_(static_cast<std::size_t>(format.channels)),
          heard_(placesAmong(heard, channels_)),
          window_(
              static_cast<std::size_t>(std::clamp(spanS / 40, 0.008, 0.06) * format.sampleRateHz) +
              2),
          fft_(std::bit_ceil(2 * window_.size())) {
        const float size = static_cast<float>(window_.size());
        for (std::size_t at = 0; at < window_.size(); ++at) {
            const float phase = 2 * std::numbers::pi_v<float> * static_cast<float>(at) / size;
            window_[at] = (1 - std::cos(phase)) * 2 / size;
        }
        for (std::size_t row = 0; row <= Picture::rows; ++row) {
            const float hz = Picture::lowestHz * std::pow(Picture::highestHz / Picture::lowestHz,
                                                          static_cast<float>(row) / Picture::rows);
            edges_[row] =
                hz * static_cast<float>(fft_.size()) / static_cast<float>(format.sampleRateHz);
        }
        std::ranges::fill(fft_.samples(), 0.0F);
    }

    std::int64_t windowFrames() const { return static_cast<std::int64_t>(window_.size()); }

    /// Sums the channels' power spectra, since a downmix could cancel by phase.
    void measure(std::span<const float> interleaved, Picture::Column& column) {
        std::vector<float> bins(fft_.bins().size());
        for (const std::size_t channel : heard_) {
            for (std::size_t at = 0; at < window_.size(); ++at) {
                fft_.samples()[at] = interleaved[at * channels_ + channel] * window_[at];
            }
            fft_.forward();
            std::ranges::transform(
                bins, fft_.bins(), bins.begin(), [this](float sum, std::complex<float> bin) {
                    return sum + std::norm(bin) / static_cast<float>(heard_.size());
                });
        }
        for (std::size_t row = 0; row < Picture::rows; ++row) {
            const std::size_t first = static_cast<std::size_t>(edges_[row]);
            if (first + 1 >= bins.size()) {
                break;
            }
            float power =
                std::lerp(bins[first], bins[first + 1], edges_[row] - static_cast<float>(first));
            const std::size_t last =
                std::min(static_cast<std::size_t>(edges_[row + 1]), bins.size() - 1);
            for (std::size_t bin = first + 1; bin <= last; ++bin) {
                power = std::max(power, bins[bin]);
            }
            column.levels[row] = static_cast<std::uint8_t>(
                std::clamp(255 + 20 * std::log10(power + 1e-20F), 0.0F, 255.0F));
        }
    }

private:
    std::size_t channels_;
    std::vector<std::size_t> heard_;
    std::vector<float> window_;
    dsp::RealFft fft_;
    std::array<float, Picture::rows + 1> edges_{}; ///< in bins
};

std::vector<Picture::Extremes> extremesOf(std::span<const float> interleaved,
                                          std::size_t channels) {
    std::vector<Picture::Extremes> lanes;
    for (std::size_t channel = 0; channel < channels; ++channel) {
        Picture::Extremes lane{interleaved[channel], interleaved[channel]};
        for (std::size_t at = channel; at < interleaved.size(); at += channels) {
            lane = {std::min(lane.low, interleaved[at]), std::max(lane.high, interleaved[at])};
        }
        lanes.push_back(lane);
    }
    return lanes;
}

} // namespace

Result<Picture> takePicture(const audio::SoundFiles& files, TimeSpan span,
                            const std::vector<std::size_t>& heard, std::size_t width,
                            const std::stop_token& stop,
                            const std::function<void(const Picture&)>& onProgress) try {
    using Clock = std::chrono::steady_clock;
    const Result<std::unique_ptr<audio::AudioSource>> source = db::openInWorker(files, stop);
    if (!source) {
        return source.failure();
    }
    const audio::AudioFormat& format = (*source)->format();
    const std::int64_t first = std::llround(span.startS * format.sampleRateHz);
    const std::int64_t length = std::max(std::llround(span.lengthS() * format.sampleRateHz), 1LL);
    const std::int64_t columns = std::min(static_cast<std::int64_t>(width), length);
    Spectrograph spectrograph(format, span.lengthS(), heard);
    const std::int64_t margin = spectrograph.windowFrames();
    SlidingFrames frames(**source, first - margin);

    Picture picture{span, static_cast<std::size_t>(columns), (*source)->layout()};
    Clock::time_point shown = Clock::now();
    for (std::int64_t index = 0; index < columns && !stop.stop_requested(); ++index) {
        const std::int64_t begin = first + length * index / columns;
        const std::int64_t count = first + length * (index + 1) / columns - begin;
        const std::span<const float> around = frames.read(begin - margin, begin + count + margin);
        const std::span<const float> own =
            around.subspan(frames.samplesIn(margin), frames.samplesIn(count));
        picture.columns.push_back({extremesOf(own, picture.layout.channels.size())});
        // A column wider than the window shows its loudest moment, or short events would be missed.
        const std::int64_t centre =
            count > margin ? (std::ranges::max_element(own) - own.begin()) / format.channels
                           : count / 2;
        spectrograph.measure(
            around.subspan(frames.samplesIn(margin / 2 + centre), frames.samplesIn(margin)),
            picture.columns.back());
        if (onProgress && Clock::now() - shown > std::chrono::milliseconds(200)) {
            onProgress(picture);
            shown = Clock::now();
        }
    }
    return picture;
} catch (const db::WorkerLost& lost) {
    return Failure{lost.what()};
}

analysis::Curves traceFile(const audio::SoundFiles& files, TimeSpan part,
                           const std::stop_token& stop) try {
    const Result<std::unique_ptr<audio::AudioSource>> source = db::openInWorker(files, stop);
    return source ? analysis::traceCurves(**source, part) : analysis::Curves();
} catch (const db::WorkerLost&) {
    return {};
}

std::vector<std::vector<float>> traceDescriptors(const std::filesystem::path& path,
                                                 double durationS,
                                                 const std::stop_token& stop) try {
    const std::size_t slices = static_cast<std::size_t>(std::clamp(durationS / 0.02, 1.0, 120.0));
    std::vector<std::vector<float>> sums;
    std::vector<std::vector<float>> counts;
    analysis::AnalysisOptions options;
    options.onFrame = [&](double timeS, std::span<const float> values) {
        if (sums.empty()) {
            sums.assign(values.size(), std::vector<float>(slices));
            counts = sums;
        }
        const double place = std::max(timeS, 0.0) / durationS * static_cast<double>(slices);
        const std::size_t slice = std::min(static_cast<std::size_t>(place), slices - 1);
        for (std::size_t slot = 0; slot < values.size(); ++slot) {
            if (!std::isnan(values[slot])) {
                sums[slot][slice] += values[slot];
                ++counts[slot][slice];
            }
        }
    };
    const Result<std::unique_ptr<audio::AudioSource>> source = db::openInWorker(path, stop);
    if (durationS <= 0 || !source || !analysis::analyse(**source, options)) {
        return {};
    }
    for (std::size_t slot = 0; slot < sums.size(); ++slot) {
        std::ranges::transform(
            sums[slot], counts[slot], sums[slot].begin(),
            [](float sum, float count) { return count > 0 ? sum / count : NAN; });
    }
    return sums;
} catch (const db::WorkerLost&) {
    return {};
}

} // namespace sonomorph::ui
