#include "core/models/listening/EmbedParts.h"

#include "core/analysis/BedRemoval.h"
#include "core/base/Cancelled.h"
#include "core/signal/audio/MemorySource.h"
#include "core/signal/audio/MonoReader.h"
#include "core/signal/audio/SpanReader.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::listening {
namespace {

/// A part longer than this many windows is embedded from this many, spread evenly.
constexpr std::size_t windowsOfWhole = 12;
constexpr std::size_t windowsOfEvent = 6;
/// A sound that ends within this time is decoded in one go.
constexpr double longestKeptS = 30;
/// Later than any file ends, and small enough to count in frames at any rate.
constexpr double endOfTimeS = 1e9;
constexpr std::size_t mostBlockFrames = 4096;

std::vector<float> resampled(std::span<const float> samples, int rateHz) {
    audio::Resampler resampler(dsp::analysisRateHz, rateHz, 1);
    const std::span<const float> most = resampler.push(samples);
    std::vector<float> all(most.begin(), most.end());
    std::ranges::copy(resampler.finish(), std::back_inserter(all));
    return all;
}

/// Spans of a sound as mono at the model's rate.
class PassageReader {
public:
    PassageReader(audio::AudioSource& source, int rateHz, double endS)
        : source_(source), rateHz_(rateHz) {
        if (endS <= longestKeptS) {
            kept_ = decode({0, endS});
        }
    }

    std::vector<float> read(TimeSpan span) {
        if (!kept_) {
            return decode(span);
        }
        const auto at = [this](double timeS) {
            return kept_->begin() +
                   std::clamp<std::ptrdiff_t>(std::llround(timeS * rateHz_), 0, std::ssize(*kept_));
        };
        return {at(span.startS), at(std::max(span.startS, span.endS))};
    }

    std::vector<float> readWithoutBed(TimeSpan span) {
        constexpr double bedS = 2;
        const double originS = std::max(0.0, span.startS - bedS);
        const std::vector<float> around =
            audio::MonoReader(source_, TimeSpan{originS, span.endS + bedS}).rest();
        audio::MemorySource memory(around, dsp::analysisRateHz, 1);
        audio::Excerpts excerpts(memory, 0);
        excerpts.keep(around);
        return resampled(
            analysis::withoutBed(excerpts, {span.startS - originS, span.endS - originS},
                                 {0, static_cast<double>(around.size()) / dsp::analysisRateHz}),
            rateHz_);
    }

private:
    /// Mixed as for the analysis, but resampled directly from its own rate to the model's.
    std::vector<float> decode(TimeSpan span) {
        const int ownRateHz = source_.format().sampleRateHz;
        const auto frameAt = [=](double timeS) -> std::int64_t {
            return std::llround(std::clamp(timeS, 0.0, endOfTimeS) * ownRateHz);
        };
        audio::SpanReader<float> reader(source_, frameAt(span.startS), frameAt(span.endS));
        audio::Downmixer downmixer(source_.layout());
        audio::UltrasoundDivider divider(ownRateHz, mostBlockFrames);
        audio::Resampler resampler(ownRateHz, rateHz_, 1);
        std::vector<float> samples;
        samples.reserve(
            static_cast<std::size_t>(std::clamp(span.lengthS(), 0.0, longestKeptS) * rateHz_) + 1);
        const auto append = [&samples](std::span<const float> more) {
            samples.insert(samples.end(), more.begin(), more.end());
        };
        for (std::span<const float> block = reader.next(); !block.empty(); block = reader.next()) {
            append(resampler.push(divider.push(downmixer.mix(block))));
        }
        append(resampler.finish());
        return samples;
    }

    audio::AudioSource& source_;
    int rateHz_;
    std::optional<std::vector<float>> kept_;
};

/// Up to `count` windows spread evenly over the spans, each on its span's grid of windows.
std::vector<TimeSpan> samplesOf(std::span<const TimeSpan> spans, std::size_t count,
                                double windowS) {
    double totalS = 0;
    for (const TimeSpan span : spans) {
        totalS += span.lengthS();
    }
    std::vector<TimeSpan> windows;
    double beforeS = 0;
    std::size_t next = 0;
    for (const TimeSpan span : spans) {
        for (; next < count; ++next) {
            const double intoS =
                totalS * static_cast<double>(next) / static_cast<double>(count) - beforeS;
            if (intoS >= span.lengthS()) {
                break;
            }
            const double startS = span.startS + std::floor(intoS / windowS) * windowS;
            if (windows.empty() || windows.back().startS != startS) {
                windows.push_back({startS, startS + windowS});
            }
        }
        beforeS += span.lengthS();
    }
    return windows;
}

std::vector<TimeSpan> passagesOf(std::span<const PartSpan> parts, std::size_t index,
                                 double windowS) {
    const std::size_t count = index == 0 ? windowsOfWhole : windowsOfEvent;
    if (parts[index].span.lengthS() <= static_cast<double>(count) * windowS) {
        return {parts[index].span};
    }
    // For a file of takes, the windows come from the takes and not from the gaps between them.
    std::vector<TimeSpan> spans;
    for (const PartSpan& event : parts.subspan(index == 0 ? 1 : parts.size())) {
        if (event.role == analysis::Role::Take) {
            spans.push_back(event.span);
        }
    }
    return samplesOf(spans.empty() ? std::vector{parts[index].span} : spans, count, windowS);
}

} // namespace

EmbeddingInput inputOf(std::span<const PartSpan> parts, std::size_t place, double windowS) {
    const std::vector<TimeSpan> spans = passagesOf(parts, place, windowS);
    return {spans, parts[place].role == analysis::Role::Inside && spans.size() == 1};
}

std::vector<std::optional<Embedding>>
embedParts(ListeningModel& model, const ModelDescription& description, audio::AudioSource& source,
           std::span<const PartSpan> parts, std::span<const std::size_t> places,
           const std::function<bool()>& goOn) {
    double endS = 0;
    for (const PartSpan& part : parts) {
        endS = std::max(endS, part.span.endS);
    }
    PassageReader reader(source, description.sampleRateHz, endS);
    std::vector<std::optional<Embedding>> embeddings;
    for (const std::size_t place : places) {
        std::vector<std::vector<float>> passages;
        const auto [spans, removesBed] = inputOf(parts, place, description.windowS);
        for (const TimeSpan span : spans) {
            if (goOn && !goOn()) {
                throw Cancelled();
            }
            passages.push_back(removesBed ? reader.readWithoutBed(span) : reader.read(span));
        }
        embeddings.push_back(model.embed(passages));
    }
    return embeddings;
}

} // namespace sonomorph::listening
