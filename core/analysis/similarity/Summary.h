#pragma once

#include "core/analysis/similarity/SignatureFeatures.h"

namespace sonomorph::similarity {

/// From a whole sound's descriptors, in the order of `summaryKeys()`. Any may be NaN.
SignatureFeatures summaryFeaturesOf(std::span<const float> descriptors);

/// A coarser stand-in for the signature, in `summarySpace`. Descriptors are stored by name and
/// outlive every refit, so this can be had of a sound whose file will never be read again.
Signature summaryOf(std::span<const float> descriptors);

} // namespace sonomorph::similarity
