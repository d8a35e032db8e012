#pragma once

#include "db/store/sounds/Folders.h"
#include "db/store/sql/Database.h"

namespace sonomorph::db {

class SoundIndex;

/// The order of an index's sounds by their paths. The paths themselves stay in the library.
class PathOrder {
public:
    /// Places the sounds that are new to it. Call it in the transaction of the index's `refresh`.
    void extend(Database& database, const SoundIndex& index);

    /// By the id of a folder, what to add to the ranks of its sounds so that the folders come in
    /// this order. The sums wrap around.
    std::vector<std::uint32_t> shiftsFor(std::span<const Folder> folders) const;

    /// By slot, in the order of their folders' ids and then of their paths.
    const std::vector<std::uint32_t>& ranks() const { return ranks_; }
    /// By slot, the id of its folder.
    const std::vector<std::uint32_t>& folders() const { return folders_; }

    template <class Visit>
    void visitColumns(Visit visit) {
        visit(ranks_);
        visit(folders_);
        visit(folderSizes_);
    }

private:
    void readAll(Database& database, const SoundIndex& index);
    void insertNew(Database& database, const SoundIndex& index);
    void count(std::size_t slot, std::uint32_t folder);

    std::vector<std::uint32_t> ranks_;
    std::vector<std::uint32_t> folders_;
    std::vector<std::uint32_t> folderSizes_; ///< by id, the ranks that it takes up
};

} // namespace sonomorph::db
