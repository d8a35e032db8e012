#include "core/training/Courses.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace sonomorph::training {
namespace {

/// From 0 to 1, bent one way or the other, and at times resting at an end for up to `rest`.
Course ramp(learning::Random& random, double rest) {
    const double from = random.chance(0.2) ? random.uniform(0, rest) : 0;
    const double to = random.chance(0.2) ? 1 - random.uniform(0, rest) : 1;
    const double bend = random.chance(0.35) ? 1 : random.logUniform(1, 2.4);
    const double kind = random.uniform();
    return [=](double share) -> double {
        const double x = std::clamp((share - from) / (to - from), 0.0, 1.0);
        if (kind < 0.15) {
            return 0.5 - 0.5 * std::cos(std::numbers::pi * x);
        }
        return kind < 0.575 ? std::pow(x, bend) : 1 - std::pow(1 - x, bend);
    };
}

/// From `-rangeDb` to 0, evenly in decibels or in amplitude.
Course fadeUp(learning::Random& random, double rangeDb) {
    const Course course = ramp(random, 0.2);
    if (random.chance(0.25)) {
        const double bottom = std::pow(10, -rangeDb / 20);
        return [=](double share) { return 20 * std::log10(std::lerp(bottom, 1.0, share)); };
    }
    return [=](double share) { return rangeDb * (course(share) - 1); };
}

/// Rises until `turn`, then runs `fall` backwards.
Course hill(Course rise, Course fall, double turn) {
    return [rise = std::move(rise), fall = std::move(fall), turn](double share) -> double {
        return share < turn ? rise(share / turn) : fall((1 - share) / (1 - turn));
    };
}

/// Passes through `points` at uneven times, in straight lines or in curves.
Course through(learning::Random& random, std::vector<double> points) {
    const double unevenness = random.chance(0.3) ? 1.05 : 3;
    std::vector<double> times{0};
    while (times.size() < points.size()) {
        times.push_back(times.back() + random.logUniform(1, unevenness));
    }
    const bool isRounded = random.chance(0.5);
    return [points = std::move(points), times, isRounded](double share) -> double {
        const double time = share * times.back();
        const auto next = static_cast<std::size_t>(
            std::upper_bound(times.begin() + 1, times.end() - 1, time) - times.begin());
        const double x = (time - times[next - 1]) / (times[next] - times[next - 1]);
        return std::lerp(points[next - 1], points[next],
                         isRounded ? 0.5 - 0.5 * std::cos(std::numbers::pi * x) : x);
    };
}

/// Two peaks or more, with deep valleys between them.
Course ridges(learning::Random& random) {
    const std::size_t peaks = 2 + random.below(random.chance(0.6) ? 2 : 5);
    std::vector<double> points;
    for (std::size_t peak = 0; peak < peaks; ++peak) {
        if (peak > 0 || random.chance(0.6)) {
            points.push_back(random.uniform(-34, -16));
        }
        points.push_back(random.uniform(peaks > 3 ? -11 : -7, 0));
    }
    if (random.chance(0.7)) {
        points.push_back(random.uniform(-40, -16));
    }
    return through(random, std::move(points));
}

/// A sudden step from one level to another, which is neither a gradual rise nor a swell.
Course terrace(learning::Random& random) {
    const double step = random.uniform(0.3, 0.75);
    const double lowDb = random.uniform(-28, -12);
    const double lossDb = random.chance(0.5) ? 0 : random.uniform(10, 40);
    return
        [=](double share) { return share < step ? lowDb : -lossDb * (share - step) / (1 - step); };
}

/// Three or more alternating rises and falls, each clearly audible.
PitchCourse zigzag(learning::Random& random, double least) {
    const auto legs = static_cast<std::size_t>(random.logUniform(3, 16));
    const double widest = random.logUniform(1.2 * least, 20);
    const double narrowest = std::max(least, widest * random.uniform(0.35, 1));
    double direction = random.chance(0.5) ? 1 : -1;
    std::vector<double> points{0};
    while (points.size() <= legs) {
        points.push_back(points.back() + direction * random.uniform(narrowest, widest));
        direction = -direction;
    }
    const auto [lowest, highest] = std::ranges::minmax(points);
    for (double& point : points) {
        point -= lowest;
    }
    return {through(random, std::move(points)), highest - lowest};
}

} // namespace

Course levelCourse(learning::Random& random, std::string_view dynamicClass, double widestDb) {
    if (dynamicClass == "complex") {
        return random.chance(0.2) ? terrace(random) : ridges(random);
    }
    const Course rise = fadeUp(random, random.logUniform(12, widestDb));
    if (dynamicClass == "ascending-descending") {
        const Course fall = fadeUp(random, random.logUniform(12, widestDb));
        return hill(rise, fall, random.uniform(0.28, 0.72));
    }
    if (dynamicClass == "stable") {
        const double tiltDb = random.uniform(-4.5, 4.5);
        const double bowDb = random.uniform(-2, 4);
        const double in = random.chance(0.4) ? random.uniform(0.005, 0.13) : 1e-6;
        const double out = random.chance(0.5) ? random.uniform(0.005, 0.22) : 1e-6;
        return [=](double share) -> double {
            const double edge = std::max({1 - share / in, 1 - (1 - share) / out, 0.0});
            return tiltDb * (share - 0.5) - 4 * bowDb * (share - 0.5) * (share - 0.5) -
                   40 * edge * std::sqrt(edge);
        };
    }
    const double turn = random.chance(0.5) ? 1 - 1e-6 : random.uniform(0.88, 1);
    Course swell = hill(rise, fadeUp(random, 35), turn);
    if (dynamicClass == "ascending") {
        return swell;
    }
    return [=](double share) { return swell(1 - share); };
}

PitchCourse pitchCourse(learning::Random& random, std::string_view melodicClass, double least) {
    if (melodicClass == "stable") {
        const double drift = random.chance(0.5) ? 0 : random.uniform(-1.2, 1.2);
        const double depth = random.chance(0.6) ? 0 : random.uniform(0, 0.6);
        const Course waver = wander(random, random.uniform(1, 6));
        return {[=](double share) { return drift * share + depth * waver(share); }, 2};
    }
    if (melodicClass == "complex") {
        return zigzag(random, least);
    }
    const double range = random.logUniform(least, random.chance(0.7) ? 16 : 42);
    const bool hasTurn = melodicClass == "up-down" || melodicClass == "down-up";
    const Course first = ramp(random, hasTurn ? 0.25 : 0.35);
    Course height = first;
    if (hasTurn) {
        // One side may be shorter than the other, though still a clear move.
        const double lesser =
            random.chance(0.5) ? 1 : random.uniform(std::max(least / range, 0.5), 1);
        const Course second = ramp(random, 0.25);
        const Course shorter = [=](double share) { return 1 - lesser * (1 - second(share)); };
        const double turn = random.uniform(0.28, 0.72);
        height = random.chance(0.5) ? hill(first, shorter, turn) : hill(shorter, first, turn);
    } else if (random.chance(0.15)) {
        // A slight hook at one end does not change the direction.
        const double hook = random.uniform(0, 0.15);
        const Course back = [=](double share) { return 1 - hook * (1 - share); };
        const Course hooked = hill(first, back, random.uniform(0.82, 0.95));
        height = random.chance(0.5) ? hooked : [=](double share) { return 1 - hooked(1 - share); };
    }
    const bool isFlipped = melodicClass == "down" || melodicClass == "down-up";
    return {[=](double share) { return range * (isFlipped ? 1 - height(share) : height(share)); },
            range};
}

} // namespace sonomorph::training
