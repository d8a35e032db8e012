#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace sonomorph::listening {

inline constexpr std::size_t directionSize = 1024;
using Direction = std::array<float, directionSize>;

/// A direction at two bits per coordinate. Coordinate n lies in word n % 128, at bit 2 * (n / 128).
inline constexpr std::size_t codeWords = directionSize / 8;
using Code = std::array<std::uint16_t, codeWords>;

/// A listening model's quantised output for a span of sound. All models are stored in this form.
struct Embedding {
    Code code{};
    /// The quantised probability of each of the model's labels, from 0 to 15.
    std::vector<std::uint8_t> levels;

    bool operator==(const Embedding&) const = default;
};

/// An embedding of up to 1,024 values after a fixed random rotation, at length 1. The rotation
/// preserves angles, and spreads the values so evenly that two bits each lose little.
Direction rotated(std::span<const float> values);

/// From an embedding and the labels' probabilities.
Embedding quantised(std::span<const float> values, std::span<const float> probabilities);

/// Unpacks a code into a direction of length 1.
Direction directionOf(const Code& code);

/// The length of a code whose two bits stand for -1.5, -0.5, 0.5 and 1.5.
float lengthOf(const Code& code);

/// The square root of the probability that a level stands for.
float evidenceAt(std::uint8_t level);

/// The code, and then two levels per byte. Silence has no embedding, and no bytes.
std::string toBytes(const std::optional<Embedding>& embedding);
std::optional<Embedding> embeddingFrom(std::span<const std::byte> bytes);

} // namespace sonomorph::listening
