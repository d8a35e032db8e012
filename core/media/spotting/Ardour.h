#pragma once

#include "core/media/spotting/Spot.h"

namespace sonomorph::spotting {

/// `spot` for Ardour, of absolute paths.
std::optional<Failure> spotToArdour(std::span<const std::filesystem::path> files,
                                    const std::stop_token& stop);

} // namespace sonomorph::spotting
