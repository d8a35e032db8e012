#pragma once

#include "db/store/facts/Holders.h"

namespace sonomorph::db {

/// Picks among files with identical audio by the similarity of their paths.
class Copies {
public:
    explicit Copies(std::vector<Holder> holders = {});

    /// The file whose path shares the longest suffix with `path`, in O(log n). Null if empty.
    const Holder* nearest(std::string_view path) const;

private:
    std::vector<Holder> holders_; ///< sorted by reversed path
};

} // namespace sonomorph::db
