#pragma once

#include "core/analysis/duplicates/Fingerprint.h"

namespace sonomorph::duplicates {

/// A weighted sum of the relative errors between the parts of two fingerprints: 0 if they are
/// equal, and below 1 for copies. Only the bands that both have kept are compared, and each against
/// the level that masks it.
float differenceOf(const Fingerprint& first, const Fingerprint& second);

inline bool isSameRecording(float difference) {
    return difference < 1;
}

inline bool isSameRecording(const Fingerprint& first, const Fingerprint& second) {
    return isSameRecording(differenceOf(first, second));
}

} // namespace sonomorph::duplicates
