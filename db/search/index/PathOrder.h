#pragma once

#include "db/store/sounds/Folders.h"
#include "db/store/sql/Database.h"

namespace sonomorph::db {

class SoundIndex;

/// The order of an index's sounds by their paths. The paths themselves stay in the library.
class PathOrder {
public:
    /// Ranks the sounds added since the last call. Call it in the transaction of `refresh`.
    void extend(Database& database, const SoundIndex& index);

    /// By folder id, the offset to add to its sounds' ranks so that the folders come in the given
    /// order. The addition wraps around, as unsigned.
    std::vector<std::uint32_t> shiftsFor(std::span<const Folder> folders) const;

    /// The rank of each slot, ordered by folder id and then by path.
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
    std::vector<std::uint32_t> folderSizes_; ///< by folder id, its number of ranks
};

} // namespace sonomorph::db
