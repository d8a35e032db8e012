#pragma once

#include "db/store/facts/Holders.h"

namespace sonomorph::db {

/// Chooses among files of one audio by their paths.
class Copies {
public:
    explicit Copies(std::vector<Holder> holders = {});

    /// The one whose path ends most like this one, in logarithmic time. Null if there is none.
    const Holder* nearest(std::string_view path) const;

private:
    std::vector<Holder> holders_; ///< by their paths, read backwards
};

} // namespace sonomorph::db
