#pragma once

#include "core/analysis/duplicates/BandTrack.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::duplicates {

/// Shifts are counted in phases, of which a step has this many.
inline constexpr int phases = 4;
/// Moments begin and end this many steps outside the sound, where it counts as silent.
inline constexpr int marginSteps = 2;

/// A vector with signed indices, since shifts are added to them.
template <class Value>
struct Indexed : std::vector<Value> {
    using std::vector<Value>::vector;
    Value& operator[](int index) { return this->begin()[index]; }
    const Value& operator[](int index) const { return this->begin()[index]; }
    int count() const { return static_cast<int>(this->size()); }
};

/// 0 up to `from`, and 1 from `to` on.
inline float rampOf(float value, float from, float to) {
    return std::min(std::max((value - from) / (to - from), 0.0F), 1.0F);
}

/// A level in dB for each band, and then a centroid from 0 to 255 for each.
using TrackValues = std::array<float, 2 * trackBandCount>;

/// A track at one time, ready to be compared.
struct Moment {
    TrackValues values{};
    /// Each value minus its neighbours in time, in units of a codec's typical error. This fine
    /// ripple identifies a recording, and survives gain, EQ and compression.
    TrackValues detail{};
    /// One over the squared tolerance of each value. The tolerance is larger where the value
    /// changes quickly, since a shift is never exact.
    TrackValues strictness{};
    std::array<float, trackBandCount> audibility{}; ///< from 0 for a masked or silent band, to 1
    float levelDb = 0;
    float broadLevelDb = 0; ///< over five steps, which shows a gain more exactly
    float prominence = 0;   ///< from 0 in the noise floor, to 1
};

/// The moments of a track that is not silent, `perStep` per step. `stepMs` must be at least the
/// track's own step; Gaussian smoothing then gives all tracks the same time resolution.
Indexed<Moment> momentsOf(const BandTrack& track, int stepMs, int perStep);

} // namespace sonomorph::duplicates
