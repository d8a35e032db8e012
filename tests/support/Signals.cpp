#include "tests/support/Signals.h"

#include "core/signal/audio/Resampler.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

namespace sonomorph::testing {
namespace {

constexpr double turn = 2 * std::numbers::pi;

} // namespace

Samples silence(double lengthS) {
    return Samples(std::lround(lengthS * rateHz));
}

Samples sine(double hz, double lengthS, double amplitude, int sampleRateHz) {
    return harmonics(hz, {amplitude}, lengthS, sampleRateHz);
}

Samples harmonics(double f0Hz, const std::vector<double>& amplitudes, double lengthS,
                  int sampleRateHz) {
    Samples samples(std::lround(lengthS * sampleRateHz));
    for (size_t i = 0; i < samples.size(); ++i) {
        double sum = 0;
        for (size_t h = 0; h < amplitudes.size(); ++h) {
            sum += amplitudes[h] * std::sin(turn * f0Hz * double((h + 1) * i) / sampleRateHz);
        }
        samples[i] = sum;
    }
    return samples;
}

Samples tone(const std::function<double(double)>& hzAt, double lengthS) {
    Samples samples = silence(lengthS);
    double phase = 0;
    for (size_t i = 0; i < samples.size(); ++i) {
        for (int h = 1; h <= 5; ++h) {
            samples[i] += 0.3 * std::sin(h * phase) / h;
        }
        phase += turn * hzAt(double(i) / rateHz) / rateHz;
    }
    return samples;
}

Samples glide(double fromHz, double toHz, double lengthS) {
    return tone([=](double t) { return fromHz * std::pow(toHz / fromHz, t / lengthS); }, lengthS);
}

Samples whiteNoise(double lengthS, double rms, unsigned seed) {
    std::mt19937 random(seed);
    std::normal_distribution<float> normal;
    Samples samples = silence(lengthS);
    std::ranges::generate(samples, [&] { return float(rms) * normal(random); });
    return samples;
}

Samples hit(unsigned seed) {
    return faded(whiteNoise(0.12, 0.2, seed), 0, -60);
}

Samples medley(int sampleRateHz) {
    Samples samples =
        joined({harmonics(220, {0.3, 0.2, 0.1}, 0.3, sampleRateHz), silence(0.15), whiteNoise(0.2),
                shaped(glide(300, 900, 0.3), [](double) { return 0.5; })});
    for (float& sample : samples) {
        sample = sample == 0 ? 0 : std::round((sample + 0.01F) * 32768) / 32768;
    }
    return samples;
}

Samples shaped(Samples samples, const std::function<double(double)>& gainAt) {
    for (size_t i = 0; i < samples.size(); ++i) {
        samples[i] *= gainAt(double(i) / rateHz);
    }
    return samples;
}

Samples faded(Samples samples, double fromDb, double toDb) {
    const double lengthS = double(samples.size()) / rateHz;
    return shaped(std::move(samples), [=](double t) {
        return std::pow(10, std::lerp(fromDb, toDb, t / lengthS) / 20);
    });
}

Samples repeated(const Samples& element, double periodS, int count) {
    Samples samples;
    for (int i = 0; i < count; ++i) {
        samples = mixed(std::move(samples), joined({silence(i * periodS), element}));
    }
    return samples;
}

Samples joined(const std::vector<Samples>& pieces) {
    Samples samples;
    for (const Samples& piece : pieces) {
        samples.insert(samples.end(), piece.begin(), piece.end());
    }
    return samples;
}

Samples mixed(Samples first, const Samples& second) {
    first.resize(std::max(first.size(), second.size()));
    std::ranges::transform(second, first, first.begin(), std::plus<>());
    return first;
}

Samples reversed(Samples samples) {
    std::ranges::reverse(samples);
    return samples;
}

Samples resampled(const Samples& samples, double toHz) {
    audio::Resampler resampler(rateHz, toHz, 1);
    const std::span<const float> first = resampler.push(samples);
    const Samples body(first.begin(), first.end());
    const std::span<const float> last = resampler.finish();
    return joined({body, {last.begin(), last.end()}});
}

Samples interleaved(const std::vector<Samples>& channels) {
    Samples samples;
    for (size_t i = 0; i < channels.front().size(); ++i) {
        for (const Samples& channel : channels) {
            samples.push_back(channel[i]);
        }
    }
    return samples;
}

} // namespace sonomorph::testing
