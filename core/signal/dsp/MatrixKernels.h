#pragma once

#include <cstdint>
#include <span>

// Many sums of products at once, on the widest vector instructions that the processor has.
namespace sonomorph::dsp {

/// Matrix-vector product: fills `out` with the dot product of `values` and each row.
void dotRows(std::span<const float> rows, std::span<const float> values, std::span<float> out);

/// Fills `out` with the weighted sum of rows of `out.size()` values, which start `stride` apart.
/// With a stride of 1, this is a cross-correlation with the weights.
void sumRows(std::span<const float> weights, std::span<const float> rows, std::size_t stride,
             std::span<float> out);

/// Fills `sums` with the sum of each consecutive block.
void sumBlocks(std::span<const float> values, std::size_t blockSize, std::span<float> sums);

/// A run of weights that applies to the values from `firstValue` on.
struct BandPlace {
    static constexpr std::size_t granule = 16;

    std::uint32_t firstValue;
    std::uint32_t firstWeight;
    std::uint32_t size;
};

/// One weighted sum for each band. A band's size must be a positive multiple of the granule.
void sumBands(std::span<const BandPlace> bands, std::span<const float> weights,
              std::span<const float> values, std::span<float> sums);

/// Like `sumBands`, for groups of `BandPlace::granule` narrow bands that share their values. A
/// group's `size` counts its values, and each value has one weight for each band.
void sumBandGroups(std::span<const BandPlace> groups, std::span<const float> weights,
                   std::span<const float> values, std::span<float> sums);

/// The soft rank of each value in its row of ascending quantiles, from -1 to 1; 0 for NaN. It rises
/// linearly from each quantile to the next, over at least twice `narrowest` of the row's range.
void softRanks(std::span<const float> values, std::span<const float> quantiles, float narrowest,
               std::span<float> out);

/// A moving mean over `reach` values on either side; the window shrinks at the ends. `out` must not
/// overlap the values.
void movingMean(std::span<const float> values, std::size_t reach, std::span<float> out);

} // namespace sonomorph::dsp
