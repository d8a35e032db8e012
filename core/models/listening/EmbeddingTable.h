#pragma once

#include "core/models/listening/Embedding.h"

namespace sonomorph::listening {

struct LabelWeight {
    std::size_t label = 0;
    float weight = 0;
};

/// The embeddings of one space, packed for searches that read all of them. Likeness is measured
/// from the middle of the library, since what all its sounds share says nothing about any of them.
class EmbeddingTable {
public:
    using Row = std::uint32_t;

    explicit EmbeddingTable(std::size_t labelCount = 0) : labelCount_(labelCount) {}

    std::size_t size() const { return codes_.size(); }
    void reserve(std::size_t rows);
    /// False for one with too few levels.
    bool append(const Embedding& embedding);
    const Code& code(Row row) const { return codes_[row]; }

    /// Takes what is usual from some rows. Call it after appending and before measuring.
    void centreOn(std::span<const Row> sample);

    /// The direction from the middle to a code, of length 1.
    Direction centred(const Code& code) const;

    /// For each row, the dot product of its centred direction with this one.
    std::vector<float> likenesses(const Direction& direction) const;

    /// For each row, a weighted sum of how unusually well the labels fit it.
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
    /// A label's levels for this many rows lie together, two a byte, so a search reads few of them.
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
    std::vector<float> inverseRadii_; ///< of each row from the centre
};

} // namespace sonomorph::listening
