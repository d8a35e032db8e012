#include "db/scan/KnownFile.h"

#include "db/store/SoundTable.h"

namespace sonomorph::db {

KnownFile knownFileFrom(const Rows& row) {
    return {row.integer<SoundId>(0),
            row.integer<FolderId>(1),
            std::string(row.text(2)),
            presenceNamed(row.text(3)),
            row.integer(4),
            row.isNull(5) ? std::nullopt : std::optional(row.integer(5)),
            row.integer(6),
            row.integer<bool>(7),
            row.isNull(8) ? std::nullopt : std::optional(row.integer<std::uint64_t>(8)),
            !row.isNull(9),
            row.integer<int>(10),
            !row.isNull(11)};
}

} // namespace sonomorph::db
