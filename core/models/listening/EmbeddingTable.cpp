#include "core/models/listening/EmbeddingTable.h"

#include "core/base/Parallel.h"
#include "core/models/listening/CodeProbe.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::listening {
namespace {

/// Shrinks the mean towards zero, so that a tiny library is not centred on its own few sounds.
constexpr float priorSounds = 10;
/// A floor on a label's deviation, so that a nearly constant label's noise is not a match.
constexpr float leastDeviation = 0.015F;

} // namespace

void EmbeddingTable::reserve(std::size_t rows) {
    codes_.reserve(rows);
    levels_.reserve(placeOf(rows + tileRows, 0));
}

bool EmbeddingTable::append(const Embedding& embedding) {
    if (embedding.levels.size() < labelCount_) {
        return false;
    }
    const std::size_t row = size();
    codes_.push_back(embedding.code);
    inverseLengths_.push_back(1 / lengthOf(embedding.code));
    if (row % tileRows == 0) {
        levels_.resize(placeOf(row + tileRows, 0));
    }
    std::uint8_t* const first = levels_.data() + placeOf(row, 0);
    for (std::size_t label = 0; label < labelCount_; ++label) {
        first[label * tileRows / 2] |=
            static_cast<std::uint8_t>(embedding.levels[label] << row % 2 * 4);
    }
    return true;
}

template <class Finish>
std::vector<float> EmbeddingTable::products(const Direction& direction, Finish finish) const {
    const CodeProbe probe(direction);
    std::vector<float> values(size());
    forEachShare(size(), [&](std::size_t first, std::size_t count) {
        probe.measure(std::span(codes_).subspan(first, count), std::span(values).subspan(first));
        for (std::size_t row = first; row < first + count; ++row) {
            values[row] = finish(row, values[row] * inverseLengths_[row]);
        }
    });
    return values;
}

void EmbeddingTable::centreOn(std::span<const Row> sample) {
    sample_.assign(sample.begin(), sample.end());
    centre_ = {};
    for (const Row row : sample) {
        dsp::addScaled(directionOf(codes_[row]),
                       1 / (static_cast<float>(sample.size()) + priorSounds), centre_);
    }
    const float squares = 1 + dsp::dot(centre_, centre_);
    inverseRadii_ = products(centre_, [squares](std::size_t /*row*/, float product) {
        return 1 / std::sqrt(std::max(squares - 2 * product, 1e-6F));
    });
}

Direction EmbeddingTable::centred(const Code& code) const {
    Direction direction = directionOf(code);
    dsp::addScaled(centre_, -1, direction);
    dsp::scaleAndFloor(direction, 1 / std::sqrt(dsp::dot(direction, direction)), 0, -1, direction);
    return direction;
}

std::vector<float> EmbeddingTable::likenesses(const Direction& direction) const {
    const float ofCentre = dsp::dot(centre_, direction);
    return products(direction, [&](std::size_t row, float product) {
        return (product - ofCentre) * inverseRadii_[row];
    });
}

std::vector<float> EmbeddingTable::fits(std::span<const LabelWeight> labels) const {
    // A lookup table from a byte, which packs two rows' levels, to the term for each row.
    using Terms = std::array<std::array<float, 2>, 256>;
    std::array<float, 16> evidences{};
    for (std::size_t level = 0; level < evidences.size(); ++level) {
        evidences[level] = evidenceAt(static_cast<std::uint8_t>(level));
    }
    std::vector<Terms> terms;
    const float count = static_cast<float>(sample_.size()) + priorSounds;
    for (const auto& [label, weight] : labels) {
        float mean = 0;
        float square = 0;
        for (const Row row : sample_) {
            const float value = evidences[levelOf(row, label)];
            mean += value / count;
            square += value * value / count;
        }
        const float factor =
            weight / std::sqrt(square - mean * mean + leastDeviation * leastDeviation);
        Terms& own = terms.emplace_back();
        for (std::size_t byte = 0; byte < own.size(); ++byte) {
            own[byte] = {factor * (evidences[byte % 16] - mean),
                         factor * (evidences[byte / 16] - mean)};
        }
    }
    std::vector<float> sums((size() + tileRows - 1) / tileRows * tileRows);
    forEachShare(sums.size(), [&](std::size_t first, std::size_t rows) {
        for (std::size_t tile = first; tile < first + rows; tile += tileRows) {
            for (std::size_t index = 0; index < labels.size(); ++index) {
                const std::uint8_t* const bytes = &levels_[placeOf(tile, labels[index].label)];
                for (std::size_t pair = 0; pair < tileRows / 2; ++pair) {
                    const auto [even, odd] = terms[index][bytes[pair]];
                    sums[tile + 2 * pair] += even;
                    sums[tile + 2 * pair + 1] += odd;
                }
            }
        }
    });
    sums.resize(size());
    return sums;
}

} // namespace sonomorph::listening
