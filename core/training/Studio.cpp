#include "core/training/Studio.h"

#include "core/signal/dsp/RealFft.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <bit>
#include <numbers>
#include <utility>

namespace sonomorph::training {

Samples varispeed(const Samples& source, std::size_t count, const Course& semitones) {
    Samples samples(count);
    const double last = static_cast<double>(source.size()) - 1.001;
    double position = 0;
    double speed = 1;
    for (std::size_t place = 0; place < count && last > 64; ++place) {
        if (place % controlSamples == 0) {
            speed = std::exp2(semitones(shareAt(place, count)) / 12);
        }
        const double folded = position > last ? 2 * last - position : position;
        const auto lower = static_cast<std::size_t>(folded);
        samples[place] =
            source[lower] + (source[lower + 1] - source[lower]) *
                                static_cast<float>(folded - static_cast<double>(lower));
        position += speed;
        position -= position > 2 * last ? 2 * last : 0;
    }
    return samples;
}

Course wander(learning::Random& random, double turns) {
    // The points are unevenly spaced, or the curve would be periodic.
    std::vector<float> points;
    for (float value = 0; static_cast<double>(points.size()) < 8 * turns + 8;) {
        const auto next = static_cast<float>(random.uniform(-1, 1));
        const auto steps = static_cast<int>(random.logUniform(2, 22));
        for (int step = 0; step < steps; ++step) {
            points.push_back(
                std::lerp(value, next, static_cast<float>(step) / static_cast<float>(steps)));
        }
        value = next;
    }
    return
        [points, turns](double share) { return dsp::interpolate(points, 4 + 8 * turns * share); };
}

Samples whiteNoise(learning::Random& random, std::size_t count) {
    Samples white(count);
    for (float& sample : white) {
        sample = static_cast<float>(static_cast<std::int32_t>(random.next() >> 32U)) * 0x1p-31F;
    }
    return white;
}

Samples colouredNoise(learning::Random& random, std::size_t count) {
    const Samples white = whiteNoise(random, count);
    Samples samples = white;
    const double cornerHz = random.logUniform(80, 12000);
    filter(samples, dsp::Biquad::lowPass(cornerHz, random.uniform(0.15, 0.7)));
    setRms(samples, 1);
    dsp::addScaled(white, random.decibels(-45, -5), samples);
    setRms(samples, 1);
    return samples;
}

void equalise(learning::Random& random, Samples& samples, double rangeDb) {
    for (std::size_t bell = random.below(4); bell > 0; --bell) {
        const double hz = random.logUniform(100, 9000);
        const double q = random.logUniform(0.5, 2.5);
        filter(samples, dsp::Biquad::bell(hz, q, random.uniform(-rangeDb, rangeDb)));
    }
    if (random.chance(0.2)) {
        filter(samples, dsp::Biquad::highPass(random.logUniform(40, 15 * rangeDb + 40), 0.7));
    }
    if (random.chance(0.2)) {
        filter(samples, dsp::Biquad::lowPass(random.logUniform(4000, 16000), 0.7));
    }
}

void filterAlong(Samples& samples, const std::function<dsp::Biquad(double)>& designAt) {
    constexpr std::size_t run = 128;
    dsp::BiquadState state;
    for (std::size_t first = 0; first < samples.size(); first += run) {
        state.filter(
            designAt(static_cast<double>(first) / static_cast<double>(samples.size())),
            std::span<float>(samples).subspan(first, std::min(run, samples.size() - first)));
    }
}

void dampHighs(learning::Random& random, Samples& samples) {
    Samples lows = samples;
    filter(lows, dsp::Biquad::lowPass(random.logUniform(200, 3000), 0.4));
    const double lossDb = random.uniform(8, 45);
    applyGainDb(samples, [=](double share) { return -lossDb * share; });
    applyGainDb(lows, [=](double share) {
        return 20 * std::log10(1.001 - std::pow(10, -lossDb * share / 20));
    });
    dsp::addScaled(lows, 1, samples);
}

void evenOut(Samples& samples) {
    const auto rmsAt = [&, wet = samples](double share) -> double {
        const std::size_t reach = std::max<std::size_t>(wet.size() / 6, 1);
        const auto centre = static_cast<std::size_t>(share * static_cast<double>(wet.size() - 1));
        const std::size_t first = centre - std::min(centre, reach);
        const std::span<const float> near(&wet[first],
                                          std::min(centre + reach, wet.size()) - first);
        return std::sqrt(dsp::dot(near, near) / static_cast<double>(near.size())) + 1e-9;
    };
    std::array<double, 9> gainsDb{};
    for (std::size_t point = 0; point < gainsDb.size(); ++point) {
        gainsDb[point] = -20 * std::log10(rmsAt(static_cast<double>(point) / 8));
    }
    applyGainDb(samples, [&](double share) -> double {
        const auto point = std::min<std::size_t>(static_cast<std::size_t>(8 * share), 7);
        return std::lerp(gainsDb[point], gainsDb[point + 1],
                         8 * share - static_cast<double>(point));
    });
}

void addPulse(learning::Random& random, Samples& samples, const Course& rateHz,
              double shallowestDb) {
    const double bottom = random.decibels(-40, -shallowestDb);
    const double sharpness = random.logUniform(0.5, 3);
    const double duty = random.uniform(0.3, 0.75);
    const double kind = random.uniform();
    const double seconds = lengthS(samples);
    double cycles = 0;
    double lastShare = 0;
    applyGainDb(samples, [&](double share) -> double {
        cycles += rateHz(share) * seconds * (share - std::exchange(lastShare, share));
        const double phase = std::fmod(cycles, 1);
        const double smooth =
            kind < 0.35 ? 1 - phase : 0.5 - 0.5 * std::cos(2 * std::numbers::pi * phase);
        const double gate = phase < duty ? 1 : 0;
        return 20 *
               std::log10(std::lerp(bottom, 1.0, kind < 0.8 ? std::pow(smooth, sharpness) : gate));
    });
}

void addEchoes(Samples& samples, double delayS, float feedback) {
    const Samples dry = samples;
    float gain = feedback;
    for (int echo = 1; gain > 0.01F; ++echo) {
        mixIn(samples, dry, echo * delayS, gain);
        gain *= feedback;
    }
}

void addReverb(learning::Random& random, Samples& samples, double decayS, float wet) {
    const std::size_t tail = samplesIn(0.8 * decayS);
    Samples response = whiteNoise(random, tail);
    dampHighs(random, response);
    applyGainDb(response, [](double share) { return -44 * share; });
    std::fill_n(response.begin(), samplesIn(random.uniform(0.003, 0.03)), 0.0F);

    // Convolution by FFT. The buffers of a shared transform hold stale data.
    samples.resize(samples.size() + tail);
    dsp::RealFft& fft = dsp::sharedFft(std::bit_ceil(samples.size()));
    const auto transform = [&fft](const Samples& signal) {
        std::fill(std::ranges::copy(signal, fft.samples().begin()).out, fft.samples().end(), 0.0F);
        fft.forward();
    };
    transform(response);
    const std::vector<std::complex<float>> spectrum(fft.bins().begin(), fft.bins().end());
    transform(samples);
    std::ranges::transform(fft.bins(), spectrum, fft.bins().begin(), std::multiplies());
    fft.inverse();
    Samples room(fft.samples().begin(), fft.samples().begin() + std::ssize(samples));
    dsp::scaleAndFloor(room, 1 / (dsp::peakOf(room) + 1e-30F), 0, -INFINITY, room);
    dsp::addScaled(room,
                   wet * std::sqrt(dsp::dot(samples, samples) / (dsp::dot(room, room) + 1e-20F)),
                   samples);
}

} // namespace sonomorph::training
