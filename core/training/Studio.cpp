#include "core/training/Studio.h"

#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::training {
namespace {

/// A feedback comb filter, computed one delay length at a time.
void recirculate(Samples& samples, std::size_t delay, float feedback) {
    const std::span<float> all = samples;
    for (std::size_t at = delay; at < all.size(); at += delay) {
        dsp::addScaled(all.subspan(at - delay, std::min(delay, all.size() - at)), feedback,
                       all.subspan(at));
    }
}

} // namespace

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

Samples colouredNoise(learning::Random& random, std::size_t count) {
    Samples white(count);
    for (float& sample : white) {
        sample =
            static_cast<float>(static_cast<std::int32_t>(random.next() >> 32U)) / 2147483648.0F;
    }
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

void addReverb(learning::Random& random, Samples& samples, double decayS, float wet) {
    const float dryEnergy = dsp::dot(samples, samples);
    samples.resize(samples.size() + samplesIn(0.7 * decayS));
    Samples room(samples.size());
    Samples echoes;
    for (int comb = 0; comb < 8; ++comb) {
        const double delayS = 0.011 * std::pow(1.21, comb + random.uniform(0, 0.6));
        echoes = samples;
        recirculate(echoes, samplesIn(delayS), static_cast<float>(std::pow(1e-3, delayS / decayS)));
        dsp::addScaled(samples, -1, echoes);
        dsp::addScaled(echoes, comb % 2 == 0 ? 1.0F : -1.0F, room);
    }
    for (const double delayS : {0.0017, 0.0049, 0.0127}) {
        // An all-pass filter, which thickens the echoes into a wash.
        const std::size_t delay = samplesIn(delayS * random.uniform(0.8, 1.2));
        recirculate(room, delay, 0.7F);
        echoes = room;
        dsp::scaleAndFloor(room, -0.7F, 0, -INFINITY, room);
        dsp::addScaled(std::span<const float>(echoes).first(room.size() - delay), 1,
                       std::span<float>(room).subspan(delay));
    }
    filter(room, dsp::Biquad::lowPass(random.logUniform(2500, 12000), 0.6));
    dsp::addScaled(room, wet * std::sqrt(dryEnergy / (dsp::dot(room, room) + 1e-20F)), samples);
}

} // namespace sonomorph::training
