#pragma once

#include "tests/support/Files.h"

namespace sonomorph::testing {

/// Six shots of rising level, a second apart, in 5.1 at 44.1 kHz. The right is half as high as the
/// left.
inline std::filesystem::path writeSixShots(const std::filesystem::path& path) {
    std::vector<Samples> pieces{silence(0.3)};
    for (unsigned take = 1; take <= 6; ++take) {
        pieces.push_back(faded(whiteNoise(0.6, 0.02 * take, take), 0, -50));
        pieces.push_back(silence(0.4));
    }
    const Samples left = joined(pieces);
    const Samples right = faded(left, -6, -6);
    const Samples rest = faded(left, -20, -20);
    return writeSound(path, interleaved({left, right, rest, rest, rest, rest}), rateHz, 6);
}

} // namespace sonomorph::testing
