#pragma once

#include "core/media/spotting/Spot.h"

namespace sonomorph::spotting {

/// `spot` for REAPER, of absolute paths. An empty `program` is the usual one.
std::optional<Failure> spotToReaper(const std::filesystem::path& program,
                                    std::span<const std::filesystem::path> files,
                                    const std::stop_token& stop);

} // namespace sonomorph::spotting
