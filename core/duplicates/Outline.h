#pragma once

#include "core/descriptors/Tracks.h"
#include "core/duplicates/Fingerprint.h"

namespace sonomorph::duplicates {

/// Fills in a fingerprint's outline, envelope and spread. False if the tracks are silent.
bool traceOutline(const descriptors::Tracks& tracks, Fingerprint& fingerprint);

} // namespace sonomorph::duplicates
