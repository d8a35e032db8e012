#pragma once

#include <cstdint>
#include <span>

// Many sums of products at once, on the widest vector instructions that the processor has.
namespace sonomorph::dsp {

/// Fills `out` with the dot products of `values` and one row of the same length after another.
void dotRows(std::span<const float> rows, std::span<const float> values, std::span<float> out);

/// Fills `out` with the weighted sum of rows as long as itself, which start `stride` apart. With a
/// stride of 1, that slides the weights along the values.
void sumRows(std::span<const float> weights, std::span<const float> rows, std::size_t stride,
             std::span<float> out);

/// Fills `sums` with those of one block after another.
void sumBlocks(std::span<const float> values, std::size_t blockSize, std::span<float> sums);

/// A run of weights that applies to the values from `firstValue` on.
struct BandPlace {
    static constexpr std::size_t granule = 16;

    std::uint32_t firstValue;
    std::uint32_t firstWeight;
    std::uint32_t size;
};

/// One weighted sum for each band. Its size is a multiple of the granule, above 0.
void sumBands(std::span<const BandPlace> bands, std::span<const float> weights,
              std::span<const float> values, std::span<float> sums);

/// The same for groups of `BandPlace::granule` bands that are so narrow that they share their
/// values. A group's size is that of its values, and each of them has a weight for each band.
void sumBandGroups(std::span<const BandPlace> groups, std::span<const float> weights,
                   std::span<const float> values, std::span<float> sums);

/// Where each value stands among its row of rising quantiles, from -1 to 1; 0 for NaN. It rises
/// evenly from each quantile to the next, over at least twice `narrowest` of the row's range.
void softRanks(std::span<const float> values, std::span<const float> quantiles, float narrowest,
               std::span<float> out);

/// Each value replaced by the mean of those within `reach` places; the ends take what is there.
/// `out` must not overlap the values.
void movingMean(std::span<const float> values, std::size_t reach, std::span<float> out);

} // namespace sonomorph::dsp
