#include "db/scan/KnownFile.h"

#include "db/store/sounds/SoundTable.h"

namespace sonomorph::db {

KnownFile knownFileFrom(const Rows& row) {
    return {row.integer<SoundId>(0),
            row.integer<FolderId>(1),
            std::string(row.text(2)),
            presenceNamed(row.text(3)),
            row.integer(4),
            row.optionalInteger(5),
            row.integer(6),
            row.integer<bool>(7),
            row.optionalInteger<std::uint64_t>(8),
            !row.isNull(9),
            row.integer<int>(10),
            !row.isNull(11),
            row.integer<std::uint64_t>(9),
            std::string(row.text(11)),
            row.optionalInteger(12),
            row.integer<bool>(13)};
}

std::optional<KnownFile> readKnownFile(Database& database, std::optional<SoundId> sound) {
    Rows row = database.query(std::string(selectKnownFiles) + "id = ?", sound);
    return row.next() ? std::optional(knownFileFrom(row)) : std::nullopt;
}

} // namespace sonomorph::db
