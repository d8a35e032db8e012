#include "ui/map/MapLayout.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::ui {
namespace {

constexpr std::size_t maxLandmarks = 600;
constexpr int iterations = 300;
constexpr int exaggeratedIterations = 80;

/// By row, one value for each pair of landmarks.
using Matrix = std::vector<std::vector<float>>;

float squaredDistance(const similarity::Signature& first, const similarity::Signature& second) {
    int sum = 0;
    for (std::size_t at = 0; at < similarity::signatureSize; ++at) {
        const std::int16_t difference = static_cast<std::int16_t>(first[at] - second[at]);
        sum += difference * difference;
    }
    return static_cast<float>(sum);
}

float squaredDistance(MapPoint first, MapPoint second) {
    return (first.x - second.x) * (first.x - second.x) +
           (first.y - second.y) * (first.y - second.y);
}

/// Gaussian weights that sum to 1, with the width that gives the perplexity.
std::vector<float> neighbourWeights(std::vector<float> distances, std::size_t self,
                                    float perplexity) {
    distances[self] = INFINITY;
    const float nearest = std::ranges::min(distances);
    std::vector<float> weights(distances.size());
    float low = -20;
    float high = 5;
    for (int round = 0; round < 14; ++round) {
        const float middle = (low + high) / 2;
        const float precision = std::exp(middle);
        float sum = 0;
        float energy = 0;
        for (std::size_t at = 0; at < distances.size(); ++at) {
            const float exponent = precision * (distances[at] - nearest);
            weights[at] = exponent < 30 ? std::exp(-exponent) : 0;
            sum += weights[at];
            energy += exponent < 30 ? weights[at] * exponent : 0;
        }
        for (float& weight : weights) {
            weight /= sum;
        }
        (std::log(sum) + energy / sum > std::log(perplexity) ? low : high) = middle;
    }
    return weights;
}

/// Initialises by FastMap, to keep the global layout: each axis joins two distant landmarks.
std::vector<MapPoint> startingPoints(const Matrix& distances) {
    std::vector<MapPoint> points(distances.size());
    for (float MapPoint::* axis : {&MapPoint::x, &MapPoint::y}) {
        const auto left = [&, before = points](std::size_t from, std::size_t to) {
            return distances[from][to] - squaredDistance(before[from], before[to]);
        };
        const auto farthest = [&](std::size_t from) {
            std::size_t best = 0;
            for (std::size_t to = 0; to < points.size(); ++to) {
                best = left(from, to) > left(from, best) ? to : best;
            }
            return best;
        };
        const std::size_t first = farthest(0);
        const std::size_t second = farthest(first);
        const float length = std::sqrt(std::max(left(first, second), 1.0F));
        for (std::size_t at = 0; at < points.size(); ++at) {
            points[at].*axis = (left(first, at) - left(second, at)) / (2 * length);
        }
    }
    // Adds a different offset to each point, so that copies of one sound do not coincide.
    float turn = 0;
    for (MapPoint& point : points) {
        turn += 2.4F;
        point = {(point.x + std::cos(turn)) * 1e-4F, (point.y + std::sin(turn)) * 1e-4F};
    }
    return points;
}

void descend(std::vector<MapPoint>& points, std::vector<MapPoint>& velocities,
             const Matrix& affinities, bool isEarly) {
    const std::size_t count = points.size();
    std::vector<MapPoint> pulls(count);
    std::vector<MapPoint> pushes(count);
    float total = 0;
    for (std::size_t first = 0; first < count; ++first) {
        for (std::size_t second = 0; second < first; ++second) {
            const float dx = points[first].x - points[second].x;
            const float dy = points[first].y - points[second].y;
            const float kernel = 1 / (1 + dx * dx + dy * dy);
            const float pull = affinities[first][second] * kernel;
            const float push = kernel * kernel;
            pulls[first] = {pulls[first].x + pull * dx, pulls[first].y + pull * dy};
            pulls[second] = {pulls[second].x - pull * dx, pulls[second].y - pull * dy};
            pushes[first] = {pushes[first].x + push * dx, pushes[first].y + push * dy};
            pushes[second] = {pushes[second].x - push * dx, pushes[second].y - push * dy};
            total += 2 * kernel;
        }
    }
    const float exaggeration = isEarly ? 4 : 1;
    const float momentum = isEarly ? 0.5F : 0.8F;
    const float rate = static_cast<float>(count) / exaggeration;
    for (std::size_t at = 0; at < count; ++at) {
        for (float MapPoint::* axis : {&MapPoint::x, &MapPoint::y}) {
            velocities[at].*axis =
                momentum * velocities[at].*axis -
                rate * (exaggeration * pulls[at].*axis - pushes[at].*axis / total);
            points[at].*axis += velocities[at].*axis;
        }
    }
}

std::vector<MapPoint> embed(const std::vector<similarity::Signature>& landmarks,
                            const std::stop_token& stop) {
    const std::size_t count = landmarks.size();
    Matrix distances(count);
    Matrix affinities(count);
    for (std::size_t row = 0; row < count; ++row) {
        for (const similarity::Signature& other : landmarks) {
            distances[row].push_back(squaredDistance(landmarks[row], other));
        }
        affinities[row] = neighbourWeights(distances[row], row,
                                           std::clamp(static_cast<float>(count) / 5, 2.0F, 30.0F));
    }
    // Symmetrises the affinities. Only the lower triangle is used from here on.
    for (std::size_t row = 0; row < count; ++row) {
        for (std::size_t column = 0; column < row; ++column) {
            affinities[row][column] =
                (affinities[row][column] + affinities[column][row]) / static_cast<float>(2 * count);
        }
    }
    std::vector<MapPoint> points = startingPoints(distances);
    std::vector<MapPoint> velocities(count);
    for (int round = 0; round < iterations && !stop.stop_requested(); ++round) {
        descend(points, velocities, affinities, round < exaggeratedIterations);
    }
    return points;
}

void fitToSquare(std::vector<MapPoint>& points) {
    for (float MapPoint::* axis : {&MapPoint::x, &MapPoint::y}) {
        const auto [low, high] = std::ranges::minmax(points, {}, axis);
        for (MapPoint& point : points) {
            point.*axis = high.*axis > low.*axis
                              ? (point.*axis - low.*axis) / (high.*axis - low.*axis)
                              : 0.5F;
        }
    }
}

/// Spreads a landmark's sounds over a disc, by projecting their difference from it onto two fixed
/// directions. Otherwise a tight cluster of thousands would collapse to one dot.
MapPoint offsetFrom(const similarity::Signature& landmark, const similarity::Signature& sound) {
    MapPoint offset;
    for (std::size_t at = 0; at < similarity::signatureSize; ++at) {
        const float difference = static_cast<float>(sound[at] - landmark[at]);
        offset.x += (at & 1U) != 0 ? difference : -difference;
        offset.y += (at & 2U) != 0 ? difference : -difference;
    }
    const float scale = 0.012F / std::sqrt(squaredDistance(landmark, sound) + 1);
    return {offset.x * scale, offset.y * scale};
}

/// A weighted mean of the nearest landmarks' positions. Those far from the nearest one on the map
/// get little weight, or the sound would land in the gap between two clusters.
MapPoint placeAmong(const similarity::Signature& sound,
                    const std::vector<similarity::Signature>& landmarks,
                    const std::vector<MapPoint>& places) {
    std::array<std::pair<float, std::size_t>, 6> nearest;
    nearest.fill({INFINITY, 0});
    for (std::size_t at = 0; at < landmarks.size(); ++at) {
        const float distance = squaredDistance(sound, landmarks[at]);
        if (distance < nearest.back().first) {
            nearest.back() = {distance, at};
            std::ranges::sort(nearest);
        }
    }
    MapPoint sum;
    float total = 0;
    for (const auto& [distance, at] : nearest) {
        const float ratio = (nearest[0].first + 1) / (distance + 1);
        const float weight =
            ratio * ratio *
            std::exp(-squaredDistance(places[at], places[nearest[0].second]) / 0.01F);
        sum = {sum.x + weight * places[at].x, sum.y + weight * places[at].y};
        total += weight;
    }
    const MapPoint offset = offsetFrom(landmarks[nearest[0].second], sound);
    return {sum.x / total + offset.x, sum.y / total + offset.y};
}

} // namespace

std::vector<MapPoint> layOutMap(std::span<const similarity::Signature> signatures,
                                const std::stop_token& stop) {
    if (signatures.size() < 2) {
        return std::vector<MapPoint>(signatures.size(), {0.5F, 0.5F});
    }
    std::vector<similarity::Signature> landmarks(std::min(signatures.size(), maxLandmarks));
    for (std::size_t at = 0; at < landmarks.size(); ++at) {
        landmarks[at] = signatures[at * signatures.size() / landmarks.size()];
    }
    std::vector<MapPoint> places = embed(landmarks, stop);
    fitToSquare(places);
    if (landmarks.size() < signatures.size()) {
        std::vector<MapPoint> all;
        for (std::size_t at = 0; at < signatures.size() && !stop.stop_requested(); ++at) {
            all.push_back(placeAmong(signatures[at], landmarks, places));
        }
        places = std::move(all);
    }
    if (stop.stop_requested()) {
        return {};
    }
    fitToSquare(places);
    return places;
}

} // namespace sonomorph::ui
