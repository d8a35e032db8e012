#include "core/analysis/duplicates/FingerprintKey.h"

#include "core/analysis/duplicates/FingerprintBands.h"
#include "core/analysis/learning/Matrix.h"
#include "core/analysis/learning/Random.h"
#include "core/signal/dsp/MatrixKernels.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::duplicates {
namespace {

/// Up to 3.3 kHz.
constexpr std::size_t keyedBands = 152;
/// The outline counts by how it changes from slice to slice.
constexpr std::size_t outlineSteps = (Fingerprint::sliceCount - 1) * Fingerprint::registerCount;
constexpr std::size_t keyedValues = 3 * keyedBands + outlineSteps;
constexpr std::size_t keyBits = 256;

const learning::Matrix& keyPlanes() {
    static const learning::Matrix planes = [] {
        learning::Matrix made(keyBits, keyedValues);
        learning::Random random(1);
        for (float& value : made.values()) {
            value = random.below(2) == 0 ? -1.0F : 1.0F;
        }
        return made;
    }();
    return planes;
}

/// Appends the values minus their mean, since an offset that all sounds share would bias the bits.
void appendCentred(std::span<const float> values, float scale, std::vector<float>& out) {
    const auto& bands = fingerprintBands();
    float total = 0;
    float widthBark = 0;
    for (std::size_t band = 0; band < values.size(); ++band) {
        total += bands[band].widthBark * values[band];
        widthBark += bands[band].widthBark;
    }
    for (std::size_t band = 0; band < values.size(); ++band) {
        out.push_back((values[band] - total / widthBark) * scale *
                      std::sqrt(bands[band].widthBark / widthBark));
    }
}

std::vector<float> keyedValuesOf(const Fingerprint& fingerprint) {
    BandValues powers{};
    for (std::size_t band = 0; band < keyedBands; ++band) {
        powers[band] = std::pow(amplitudeOf(fingerprint.spectrum[band]), 2.0F);
    }
    const BandValues mask = maskOf(powers, keyedBands);
    std::array<float, keyedBands> colour{};
    std::array<float, keyedBands> detail{};
    std::array<float, keyedBands> speckle{};
    for (std::size_t band = 0; band < keyedBands; ++band) {
        const float specklePower = std::pow(amplitudeOf(fingerprint.speckle[band]), 2.0F);
        colour[band] = std::log(mask[band]);
        detail[band] = std::sqrt(powers[band] / mask[band]);
        speckle[band] = std::sqrt(specklePower / (mask[band] + specklePower / 4));
    }
    std::vector<float> values;
    appendCentred(colour, 0.06F, values);
    appendCentred(detail, 1, values);
    appendCentred(speckle, 1, values);
    for (std::size_t cell = 0; cell < outlineSteps; ++cell) {
        const LevelCode next = fingerprint.outline[cell + Fingerprint::registerCount];
        values.push_back(0.6F * (amplitudeOf(next) - amplitudeOf(fingerprint.outline[cell])));
    }
    return values;
}

} // namespace

FingerprintKey keyOf(const Fingerprint& fingerprint) {
    const std::vector<float> values = keyedValuesOf(fingerprint);
    std::array<float, keyBits> sides{};
    dsp::dotRows(keyPlanes().values(), values, sides);
    FingerprintKey key{};
    for (std::size_t bit = 0; bit < keyBits; ++bit) {
        key[bit / 64] |= (sides[bit] > 0 ? 1ULL : 0ULL) << bit % 64;
    }
    return key;
}

} // namespace sonomorph::duplicates
