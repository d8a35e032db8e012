#pragma once

#include "core/analysis/similarity/Signature.h"

#include <span>
#include <stop_token>
#include <vector>

namespace sonomorph::ui {

struct MapPoint {
    float x = 0;
    float y = 0;
};

/// Places sounds in the unit square with similar ones close together. It runs t-SNE (van der Maaten
/// and Hinton 2008) on a few hundred landmarks, and interpolates every other sound between its
/// nearest landmarks. Deterministic; empty if stopped.
std::vector<MapPoint> layOutMap(std::span<const similarity::Signature> signatures,
                                const std::stop_token& stop = {});

} // namespace sonomorph::ui
