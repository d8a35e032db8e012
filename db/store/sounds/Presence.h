#pragma once

#include <cstdint>

namespace sonomorph::db {

enum class Presence : std::uint8_t {
    Present,
    Offline, ///< its drive or folder is out of reach; it stays searchable
    Missing, ///< gone from a folder that is in reach; kept, but not found by searches
};

} // namespace sonomorph::db
