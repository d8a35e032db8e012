#pragma once

#include "core/analysis/similarity/SignatureFeatures.h"

namespace sonomorph::similarity {

/// From a whole sound's descriptors, in the order of `summaryKeys()`. Any may be NaN.
SignatureFeatures summaryFeaturesOf(std::span<const float> descriptors);

/// A coarser substitute for the signature, in `summarySpace`. Descriptors are stored by name and
/// survive every refit, so this can be computed for a sound whose file is no longer available.
Signature summaryOf(std::span<const float> descriptors);

} // namespace sonomorph::similarity
