#pragma once

#include "core/models/listening/Embedding.h"

namespace sonomorph::listening {

struct LabelWeight {
    std::size_t label = 0;
    float weight = 0;
};

/// The embeddings of one space, packed for exhaustive search. Similarity is the cosine after
/// centring on the library's mean, since what all sounds share does not distinguish them.
class EmbeddingTable {
public:
    using Row = std::uint32_t;

    explicit EmbeddingTable(std::size_t labelCount = 0) : labelCount_(labelCount) {}

    std::size_t size() const { return codes_.size(); }
    void reserve(std::size_t rows);
    /// False if the embedding has too few levels.
    bool append(const Embedding& embedding);
    const Code& code(Row row) const { return codes_[row]; }

    /// Estimates the library's mean from a sample of rows. Call after appending, before measuring.
    void centreOn(std::span<const Row> sample);

    /// A code's direction minus the library's mean, scaled to length 1.
    Direction centred(const Code& code) const;

    /// For each row, the dot product of its centred direction with this one.
    std::vector<float> likenesses(const Direction& direction) const;

    /// For each row, a weighted sum of the labels' evidence, as z-scores within the library.
    std::vector<float> fits(std::span<const LabelWeight> labels) const;

    /// The square root of a label's probability.
    float evidence(Row row, std::size_t label) const { return evidenceAt(levelOf(row, label)); }

    /// Passes each vector that `append` fills to `visit`.
    template <class Visit>
    void visitColumns(Visit visit) {
        visit(codes_);
        visit(inverseLengths_);
        visit(levels_);
    }

private:
    /// Each label's levels for this many rows are contiguous, two per byte, so that a search reads
    /// only the labels that it needs.
    static constexpr std::size_t tileRows = 128;

    std::size_t placeOf(std::size_t row, std::size_t label) const {
        return ((row / tileRows * labelCount_ + label) * tileRows + row % tileRows) / 2;
    }
    std::uint8_t levelOf(Row row, std::size_t label) const {
        return levels_[placeOf(row, label)] >> row % 2 * 4 & 15;
    }
    template <class Finish>
    std::vector<float> products(const Direction& direction, Finish finish) const;

    std::size_t labelCount_;
    std::vector<Code> codes_;
    std::vector<float> inverseLengths_;
    std::vector<std::uint8_t> levels_;

    std::vector<Row> sample_;
    Direction centre_{};
    std::vector<float> inverseRadii_; ///< one over each row's distance from the centre
};

} // namespace sonomorph::listening
