#include "core/duplicates/Alignment.h"

#include "core/duplicates/CoarseAlignment.h"

namespace sonomorph::duplicates {

Alignment align(const LevelTrack& before, const LevelTrack& after) {
    const std::optional<BandTrack> one = decodeTrack(before);
    const std::optional<BandTrack> other = decodeTrack(after);
    if (!one || !other) {
        return {};
    }
    if (before == after) {
        return {{{{0, one->durationS}}}, one->stepMs > 0 && !one->rows.empty()};
    }
    return alignCoarsely(*one, *other);
}

} // namespace sonomorph::duplicates
