#pragma once

#include "core/analysis/descriptors/Tracks.h"
#include "core/analysis/duplicates/Fingerprint.h"

namespace sonomorph::duplicates {

/// Fills in a fingerprint's outline, envelope and spread. False if the tracks are silent.
bool traceOutline(const descriptors::Tracks& tracks, Fingerprint& fingerprint);

} // namespace sonomorph::duplicates
