#include "core/analysis/examples/ClassExample.h"

#include "core/analysis/examples/Synthesis.h"
#include "core/analysis/learning/Random.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

// The lists in this file are in the order of each profile's classes.

namespace sonomorph::examples {
namespace {

using morphology::Profile;

Course wobble(double cycles, double depth) {
    return [=](double share) { return depth * std::sin(2 * std::numbers::pi * cycles * share); };
}

Patch levelPatch(std::size_t classIndex, double lengthS) {
    const std::array levels{through({-36, -16, 0}),
                            through({0, -14, -34}),
                            through({-36, -10, 0, -10, -36}),
                            flat(0),
                            through({0, -60}),
                            through({-20, 0, -26, -24, -8, -28, -2, -3, -5, -30, -12, -26})};
    const bool isHit = classIndex == morphology::classNamed(Profile::Dynamic, "impulsive");
    return {.lengthS = isHit ? 0.25 : lengthS,
            .levelDb = levels.at(classIndex),
            .pitchHz = 110,
            .noiseShare = 0.4,
            .attackS = 0.002};
}

Patch pitchPatch(std::size_t classIndex, double lengthS) {
    const std::array courses{through({0, 19}),
                             through({19, 0}),
                             flat(7),
                             through({0, 10, 14, 10, 0}),
                             through({14, 4, 0, 4, 14}),
                             through({4, 16, 2, 0, 11, 7, 19, 1, 9})};
    return {.lengthS = lengthS, .semitones = courses.at(classIndex)};
}

std::vector<float> repeated(const Patch& element, double periodS, int count) {
    const std::vector<float> once = play(element);
    std::vector<float> samples;
    for (int cycle = 0; cycle < count; ++cycle) {
        mixIn(samples, once, cycle * periodS);
    }
    return samples;
}

Patch pluck(double lengthS, double attackS) {
    return {.lengthS = lengthS, .levelDb = through({0, -6, -36}), .attackS = attackS};
}

std::vector<float> iterationExample(std::size_t classIndex) {
    constexpr std::array periodsS{1.2, 0.065, 0.33};
    constexpr std::array counts{1, 24, 6};
    const double periodS = periodsS.at(classIndex);
    return repeated(pluck(0.85 * periodS, 0.002), periodS, counts.at(classIndex));
}

Course crackle() {
    learning::Random random(1);
    std::vector<double> levelsDb(220);
    std::ranges::generate(levelsDb, [&random] { return random.uniform(-30, 0); });
    return through(levelsDb);
}

std::vector<float> monoExample(Profile profile, std::size_t classIndex) {
    const auto oneOf = [classIndex](const std::vector<Patch>& patches) {
        return play(patches.at(classIndex));
    };
    switch (profile) {
    case Profile::Dynamic:
        return play(levelPatch(classIndex, 2));
    case Profile::Melodic:
        return play(pitchPatch(classIndex, 1.5));
    case Profile::ElementDynamic:
        return repeated(levelPatch(classIndex, 0.7), 0.85, 5);
    case Profile::ElementMelodic:
        return repeated(pitchPatch(classIndex, 0.55), 0.7, 5);
    case Profile::Iteration:
        return iterationExample(classIndex);
    case Profile::Attack:
        return oneOf({pluck(1, 0.001), pluck(1, 0.09), pluck(1.8, 0.7)});
    case Profile::Spectrum:
        return oneOf({{.pitchHz = 110, .cutoffHz = 250, .noiseShare = 0.5},
                      {.pitchHz = 440, .cutoffHz = 1500, .noiseShare = 0.5},
                      {.pitchHz = 1760, .cutoffHz = 9000, .noiseShare = 0.5}});
    case Profile::Tonality:
        return oneOf({{}, {.noiseShare = 0.5}, {.noiseShare = 1}});
    case Profile::Duration:
        return oneOf({pluck(0.25, 0.005), pluck(1.5, 0.005), pluck(4.8, 0.005)});
    case Profile::Pitch:
        return oneOf({{.pitchHz = 82, .cutoffHz = 500},
                      {.pitchHz = 440},
                      {.pitchHz = 1760, .cutoffHz = 2500}});
    case Profile::Texture:
        return oneOf({{}, {.semitones = wobble(9, 0.7)}, {.levelDb = wobble(9, 4)}});
    case Profile::Surface:
        return oneOf({{.noiseShare = 0.7}, {.levelDb = crackle(), .noiseShare = 0.7}});
    case Profile::Gesture:
        return oneOf({{.lengthS = 2.5,
                       .levelDb = through({-30, -12, 0}),
                       .pitchHz = 110,
                       .semitones = through({0, 9, 26}),
                       .cutoffHz = 5000,
                       .noiseShare = 0.4},
                      {.lengthS = 2,
                       .levelDb = through({0, -3, -9, -24}),
                       .pitchHz = 55,
                       .semitones = through({36, 14, 0}),
                       .cutoffHz = 3000,
                       .noiseShare = 0.1},
                      {.lengthS = 0.9,
                       .levelDb = through({-45, -24, -6, 0, -9, -22, -34, -48}),
                       .noiseShare = 1},
                      {.lengthS = 1.4,
                       .levelDb = through({0, -22, -36, -48, -60}),
                       .pitchHz = 55,
                       .cutoffHz = 1500,
                       .noiseShare = 0.8,
                       .attackS = 0.001},
                      {.lengthS = 3.5,
                       .levelDb = wobble(2, 1),
                       .pitchHz = 55,
                       .cutoffHz = 500,
                       .noiseShare = 0.3,
                       .attackS = 0.2}});
    case Profile::Kind:
        return std::array<std::function<std::vector<float>()>, 3>{
            [] {
                return play({.lengthS = 0.9,
                             .levelDb = through({0, -36}),
                             .semitones = through({30, 6, -6}),
                             .noiseShare = 0.2});
            },
            babble, tune}
            .at(classIndex)();
    case Profile::Position:
    case Profile::Movement:
        break;
    }
    return play({.noiseShare = 0.6});
}

/// From -1 on the left to 1 on the right.
Course panOf(Profile profile, std::size_t classIndex) {
    if (profile == Profile::Position) {
        return flat(std::array{-0.85, 0.0, 0.85}.at(classIndex));
    }
    if (profile == Profile::Movement) {
        return std::array{flat(0), through({0.9, -0.9}), through({-0.9, 0.9})}.at(classIndex);
    }
    return flat(0);
}

} // namespace

std::vector<float> exampleOf(Profile profile, morphology::ClassIndex classIndex) {
    constexpr double highestRms = 0.1;
    constexpr double highestPeak = 0.5;
    const std::vector<float> mono = monoExample(profile, classIndex);
    const auto count = static_cast<double>(mono.size());
    const auto [low, high] = std::ranges::minmax(mono);
    const double rms =
        std::sqrt(std::inner_product(mono.begin(), mono.end(), mono.begin(), 0.0) / count);
    const double gain = std::min(highestRms / rms, highestPeak / std::max(-low, high));
    const Course pan = panOf(profile, classIndex);
    std::vector<float> stereo;
    for (std::size_t at = 0; at < mono.size(); ++at) {
        const double angle = (pan(static_cast<double>(at) / count) + 1) * std::numbers::pi / 4;
        stereo.push_back(mono[at] * static_cast<float>(gain * std::cos(angle)));
        stereo.push_back(mono[at] * static_cast<float>(gain * std::sin(angle)));
    }
    return stereo;
}

} // namespace sonomorph::examples
