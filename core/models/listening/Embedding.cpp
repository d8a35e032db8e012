#include "core/models/listening/Embedding.h"

#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>
#include <cstring>
#include <random>

namespace sonomorph::listening {
namespace {

constexpr float highestLevel = 15;
/// Companding: levels lie closer together at small probabilities, which rare labels have.
constexpr float levelExponent = 3;

/// Each pass has the same fixed pattern, which the compiler turns into vector code.
void hadamardTransform(Direction& values) {
    for (std::size_t size = 1; size < directionSize; size *= 2) {
        const Direction pairs = values;
        for (std::size_t at = 0; at < directionSize / 2; ++at) {
            values[at] = pairs[2 * at] + pairs[2 * at + 1];
            values[at + directionSize / 2] = pairs[2 * at] - pairs[2 * at + 1];
        }
    }
}

std::array<Direction, 2> randomSigns() {
    std::minstd_rand random; // NOLINT(bugprone-random-generator-seed): part of the stored format
    std::array<Direction, 2> rounds{};
    for (Direction& signs : rounds) {
        std::ranges::generate(signs, [&] { return (random() >> 15U & 1U) != 0 ? -1.0F : 1.0F; });
    }
    return rounds;
}

} // namespace

// Random signs and a Hadamard transform, twice (Ailon and Chazelle 2006).
Direction rotated(std::span<const float> values) {
    assert(values.size() <= directionSize);
    Direction direction{};
    std::ranges::copy(values, direction.begin());
    static const std::array<Direction, 2> rounds = randomSigns();
    for (const Direction& signs : rounds) {
        dsp::multiply(direction, signs, direction);
        hadamardTransform(direction);
    }
    const float length = std::sqrt(dsp::dot(direction, direction));
    dsp::scaleAndFloor(direction, length > 0 ? 1 / length : 0, 0, -1, direction);
    return direction;
}

// For a uniform four-level quantiser of a Gaussian, the best step is one deviation (Max 1960).
Embedding quantised(std::span<const float> values, std::span<const float> probabilities) {
    const Direction direction = rotated(values);
    const float perDeviation = std::sqrt(static_cast<float>(directionSize));
    Embedding embedding;
    for (std::size_t at = 0; at < directionSize; ++at) {
        const auto step =
            static_cast<unsigned>(std::clamp(direction[at] * perDeviation + 2, 0.0F, 3.0F));
        embedding.code[at % codeWords] |= static_cast<std::uint16_t>(step << 2 * (at / codeWords));
    }
    for (const float probability : probabilities) {
        embedding.levels.push_back(static_cast<std::uint8_t>(
            std::lround(highestLevel * std::pow(probability, 1 / levelExponent))));
    }
    embedding.levels.resize((embedding.levels.size() + 1) / 2 * 2);
    return embedding;
}

Direction directionOf(const Code& code) {
    const float scale = 1 / lengthOf(code);
    Direction direction{};
    for (std::size_t place = 0; place < directionSize / codeWords; ++place) {
        for (std::size_t word = 0; word < codeWords; ++word) {
            direction[place * codeWords + word] =
                (static_cast<float>(code[word] >> 2 * place & 3) - 1.5F) * scale;
        }
    }
    return direction;
}

float lengthOf(const Code& code) {
    int inner = 0; // coordinates whose two bits differ
    for (const std::uint64_t word : std::bit_cast<std::array<std::uint64_t, codeWords / 4>>(code)) {
        inner += std::popcount((word ^ word >> 1U) & 0x5555'5555'5555'5555U);
    }
    return std::sqrt(1.5F * 1.5F * directionSize - 2 * static_cast<float>(inner));
}

float evidenceAt(std::uint8_t level) {
    return std::pow(static_cast<float>(level) / highestLevel, levelExponent / 2);
}

std::string toBytes(const std::optional<Embedding>& embedding) {
    if (!embedding) {
        return {};
    }
    std::string bytes(reinterpret_cast<const char*>(embedding->code.data()), sizeof(Code));
    for (std::size_t label = 0; label + 1 < embedding->levels.size(); label += 2) {
        bytes.push_back(
            static_cast<char>(embedding->levels[label] | embedding->levels[label + 1] << 4));
    }
    return bytes;
}

std::optional<Embedding> embeddingFrom(std::span<const std::byte> bytes) {
    if (bytes.size() < sizeof(Code)) {
        return std::nullopt;
    }
    Embedding embedding;
    std::memcpy(embedding.code.data(), bytes.data(), sizeof(Code));
    bytes = bytes.subspan(sizeof(Code));
    embedding.levels.resize(2 * bytes.size());
    for (std::size_t pair = 0; pair < bytes.size(); ++pair) {
        embedding.levels[2 * pair] = std::to_integer<std::uint8_t>(bytes[pair]) & 15U;
        embedding.levels[2 * pair + 1] = std::to_integer<std::uint8_t>(bytes[pair] >> 4U);
    }
    return embedding;
}

} // namespace sonomorph::listening
