#include "core/analysis/BedRemoval.h"

#include "core/signal/dsp/AnalysisRate.h"
#include "core/signal/dsp/RealFft.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"
#include "core/signal/dsp/Window.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::analysis {
namespace {

constexpr std::size_t removalWindow = 1024;
constexpr std::size_t removalHop = removalWindow / 4;
constexpr std::size_t removalBins = removalWindow / 2 + 1;
constexpr double removalHopS = static_cast<double>(removalHop) / dsp::analysisRateHz;

/// How much of the bed on either side of a sound is used to estimate the bed's spectrum.
constexpr double bedSampleS = 1.5;

/// A row of bins for each frame.
using Spectrogram = std::vector<std::vector<float>>;

class Transform {
public:
    Transform() : fft_(removalWindow), window_(dsp::hannWindow(removalWindow)) {}

    std::vector<float> powersOf(std::span<const float> samples) {
        dsp::multiply(window_, samples, fft_.samples());
        std::vector<float> powers(removalBins);
        const float total = dsp::sum(fft_.samples());
        powers.front() = total * total;
        fft_.forwardPowers(std::span(powers).subspan(1));
        return powers;
    }

    /// Scales the power of each bin of a frame, and adds the result to `sums`.
    void addFiltered(std::span<const float> samples, std::span<const float> gains,
                     std::span<float> sums) {
        dsp::multiply(window_, samples, fft_.samples());
        fft_.forward();
        const std::span<std::complex<float>> bins = fft_.bins();
        for (std::size_t bin = 0; bin < removalBins; ++bin) {
            bins[bin] *= std::sqrt(gains[bin]);
        }
        fft_.inverse();
        dsp::multiply(fft_.samples(), window_, fft_.samples());
        dsp::addScaled(fft_.samples(), removalHop / (removalWindow * dsp::dot(window_, window_)),
                       sums);
    }

private:
    dsp::RealFft fft_;
    std::vector<float> window_;
};

std::vector<float> samplesIn(audio::Excerpts& audio, TimeSpan span, TimeSpan part) {
    std::vector<float> samples(
        static_cast<std::size_t>(std::max(span.lengthS(), 0.0) * dsp::analysisRateHz));
    audio.read(part, (span.startS + span.endS) / 2, samples);
    return samples;
}

/// The bed's mean power in each bin. Frames far above the median are other sounds, and are capped.
std::vector<float> bedSpectrum(Transform& transform, audio::Excerpts& audio, TimeSpan span,
                               TimeSpan part) {
    constexpr double gapS = 0.1;
    constexpr float mostOverMedian = 8;
    Spectrogram frames;
    for (const TimeSpan side :
         {TimeSpan{part.startS, span.startS - gapS}, TimeSpan{span.endS + gapS, part.endS}}) {
        const std::vector<float> samples = samplesIn(audio, side, part);
        for (std::size_t first = 0; first + removalWindow <= samples.size();
             first += removalWindow) {
            frames.push_back(transform.powersOf(std::span(samples).subspan(first)));
        }
    }
    std::vector<float> spectrum(removalBins, 1e-20F);
    std::vector<float> powers(frames.size());
    for (std::size_t bin = 0; bin < removalBins && !frames.empty(); ++bin) {
        std::ranges::transform(frames, powers.begin(),
                               [=](const std::vector<float>& frame) { return frame[bin]; });
        const float most = mostOverMedian * dsp::quantile(powers, 0.5F);
        for (float& power : powers) {
            power = std::min(power, most);
        }
        spectrum[bin] += dsp::meanOf(powers);
    }
    return spectrum;
}

Spectrogram smoothedInTime(const Spectrogram& rows, std::size_t reach) {
    Spectrogram smoothed(rows.size(), std::vector<float>(removalBins));
    for (std::size_t frame = 0; frame < rows.size(); ++frame) {
        const std::size_t first = frame - std::min(frame, reach);
        const std::size_t end = std::min(frame + reach + 1, rows.size());
        for (std::size_t other = first; other < end; ++other) {
            dsp::addScaled(rows[other], 1 / static_cast<float>(end - first), smoothed[frame]);
        }
    }
    return smoothed;
}

/// Means over bands that widen with frequency.
std::vector<float> smoothedInBands(std::span<const float> row) {
    constexpr std::size_t leastReach = 2;
    constexpr std::size_t binsPerReach = 8;
    std::vector<double> sums(row.size() + 1);
    for (std::size_t bin = 0; bin < row.size(); ++bin) {
        sums[bin + 1] = sums[bin] + row[bin];
    }
    std::vector<float> smoothed(row.size());
    for (std::size_t bin = 0; bin < row.size(); ++bin) {
        const std::size_t reach = leastReach + bin / binsPerReach;
        const std::size_t first = bin - std::min(bin, reach);
        const std::size_t end = std::min(bin + reach + 1, row.size());
        smoothed[bin] =
            static_cast<float>((sums[end] - sums[first]) / static_cast<double>(end - first));
    }
    return smoothed;
}

/// The power of the mixture and of the sound alone, relative to the bed's power in each bin.
struct Separation {
    Spectrogram mixture;
    Spectrogram sound;
};

/// Spectral subtraction: per bin where a partial is well above the bed, and otherwise from band
/// means, which have less variance. After `shownFrames` the sound is masked, and is set to 0.
Separation subtractBed(const Spectrogram& ratios, std::size_t shownFrames) {
    constexpr float plainRatio = 4;
    constexpr float bandMargin = 1.5F;
    constexpr float mostBesidePartial = 2;
    Separation parts{smoothedInTime(ratios, 1), ratios};
    for (std::size_t frame = 0; frame < ratios.size(); ++frame) {
        parts.mixture[frame] = dsp::movingMean(parts.mixture[frame], 1);
        std::vector<float>& row = parts.sound[frame];
        for (std::size_t bin = 0; bin < removalBins; ++bin) {
            row[bin] = std::min(row[bin], parts.mixture[frame][bin] > plainRatio ? mostBesidePartial
                                                                                 : INFINITY);
        }
        row = smoothedInBands(row);
    }
    parts.sound = smoothedInTime(parts.sound, 2);
    for (std::size_t frame = 0; frame < ratios.size(); ++frame) {
        for (std::size_t bin = 0; bin < removalBins; ++bin) {
            float& mixture = parts.mixture[frame][bin];
            float& sound = parts.sound[frame][bin];
            const bool isPlain = mixture > plainRatio;
            mixture = isPlain ? mixture : std::max(sound, 1.0F);
            sound =
                frame < shownFrames ? std::max(mixture - (isPlain ? 1 : bandMargin), 0.0F) : 0.0F;
        }
    }
    return parts;
}

/// Attenuates the bands that on average hardly rise above the bed, as their excess is only the
/// bed's own fluctuation. Returns the sound's mean power in each bin.
std::vector<float> keepRisenBands(std::span<const std::vector<float>> shownRatios,
                                  Spectrogram& sound) {
    constexpr float chanceRatio = 1.3F;
    constexpr float certainRatio = 4.3F;
    std::vector<float> means(removalBins);
    for (const std::vector<float>& row : shownRatios) {
        dsp::addScaled(row, 1 / static_cast<float>(shownRatios.size()), means);
    }
    std::vector<float> trust = smoothedInBands(means);
    for (std::size_t bin = 0; bin < removalBins; ++bin) {
        trust[bin] =
            std::clamp((trust[bin] - chanceRatio) / (certainRatio - chanceRatio), 0.0F, 1.0F);
        means[bin] = std::max(means[bin] - 1, 0.0F) * trust[bin];
    }
    for (std::vector<float>& row : sound) {
        dsp::multiply(row, trust, row);
    }
    return means;
}

/// Holes in a spectrum sound artificial, so the bins that the bed masks get a spectral floor: a
/// little of the sound's mean spectrum, which follows its level and then decays.
void fillHidden(Spectrogram& sound, std::span<const float> means, std::span<const float> bed,
                std::size_t shownFrames) {
    constexpr float fillShare = 0.3F;
    constexpr float mostFill = 0.4F;
    constexpr double fastestDecayDbPerS = 90; // for a sound that is unmasked for one second
    std::vector<float> weights(removalBins);
    std::ranges::transform(bed, weights.begin(), [](float power) { return std::sqrt(power); });
    const double shownS = static_cast<double>(shownFrames) * removalHopS;
    const float decay =
        dsp::dbToPower(static_cast<float>(-fastestDecayDbPerS * removalHopS / std::sqrt(shownS)));
    std::vector<float> levels(sound.size());
    for (std::size_t frame = 0; frame < sound.size(); ++frame) {
        levels[frame] =
            std::max(dsp::dot(sound[frame], weights), frame > 0 ? decay * levels[frame - 1] : 0.0F);
    }
    const float scale = fillShare / (dsp::meanOf(std::span(levels).first(shownFrames)) + 1e-30F);
    for (std::size_t frame = 0; frame < sound.size(); ++frame) {
        for (std::size_t bin = 0; bin < removalBins; ++bin) {
            sound[frame][bin] =
                std::max(sound[frame][bin], std::min(scale * levels[frame] * means[bin], mostFill));
        }
    }
}

} // namespace

std::vector<float> withoutBed(audio::Excerpts& audio, TimeSpan span, TimeSpan bed) {
    constexpr double halfWindowS = removalWindow / 2.0 / dsp::analysisRateHz;
    constexpr double leastTailS = 0.1;
    constexpr double tailShare = 0.2;
    const double tailS = leastTailS + tailShare * span.lengthS();
    const TimeSpan part{std::max(span.startS - bedSampleS, bed.startS),
                        std::min(span.endS + bedSampleS, bed.endS)};
    Transform transform;
    const std::vector<float> bedPowers = bedSpectrum(transform, audio, span, part);
    const std::vector<float> samples =
        samplesIn(audio, {span.startS - halfWindowS, span.endS + tailS + halfWindowS}, part);
    Spectrogram ratios;
    for (std::size_t first = 0; first + removalWindow <= samples.size(); first += removalHop) {
        std::vector<float>& row =
            ratios.emplace_back(transform.powersOf(std::span(samples).subspan(first)));
        std::ranges::transform(row, bedPowers, row.begin(), std::divides<>());
    }
    const std::size_t shownFrames = static_cast<std::size_t>(span.lengthS() / removalHopS) + 1;
    Separation parts = subtractBed(ratios, shownFrames);
    const std::vector<float> means =
        keepRisenBands(std::span(ratios).first(shownFrames), parts.sound);
    fillHidden(parts.sound, means, bedPowers, shownFrames);

    std::vector<float> sums(samples.size());
    for (std::size_t frame = 0; frame < ratios.size(); ++frame) {
        std::vector<float>& gains = parts.sound[frame];
        std::ranges::transform(gains, parts.mixture[frame], gains.begin(), std::divides<>());
        transform.addFiltered(std::span(samples).subspan(frame * removalHop), gains,
                              std::span(sums).subspan(frame * removalHop));
    }
    return {sums.begin() + removalWindow / 2, sums.end() - removalWindow / 2};
}

} // namespace sonomorph::analysis
