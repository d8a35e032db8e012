#include "db/store/sounds/Duplicates.h"

#include "db/store/sounds/GroupDuplicates.h"
#include "db/store/sounds/Paths.h"
#include "db/store/sounds/SoundTable.h"
#include "db/store/sql/Transaction.h"

#include <algorithm>
#include <map>

namespace sonomorph::db {
namespace {

constexpr std::string_view fromCopies =
    " FROM duplicate CROSS JOIN sound ON sound.id = duplicate.sound_id"
    " JOIN analysis ON analysis.sound_id = sound.id JOIN folder ON folder.id = folder_id"
    " WHERE failure IS NULL AND presence <> 'missing'";

constexpr std::string_view besideSound =
    " AND group_number = (SELECT nullif(group_number, 0) FROM duplicate WHERE sound_id = ?1)"
    " AND sound.id <> ?1";

std::string selectCopies(std::string_view condition, std::string_view grouping = "") {
    return "SELECT group_number, sound.id, folder.path, sound.path, presence, sample_rate,"
           " channels, bit_depth, is_float, format, duration_s, size" +
           std::string(fromCopies) + std::string(condition) + " ORDER BY " + std::string(grouping) +
           "presence <> 'present', bit_depth = 0, sample_rate DESC,"
           " channels DESC, bit_depth DESC, iif(bit_depth = 0, size, 0) DESC, folder.path,"
           " sound.path";
}

Copy copyFrom(const Rows& row) {
    return {row.integer<SoundId>(1),
            system::pathOf(joinPath(row.text(2), row.text(3))),
            presenceNamed(row.text(4)),
            {row.integer<int>(5), row.integer<int>(6), row.integer<int>(7), row.integer<bool>(8),
             std::string(row.text(9))},
            row.real(10),
            row.integer<std::uint64_t>(11)};
}

} // namespace

void forEachGroup(Database& database, const std::function<void(std::vector<Copy>)>& visit) {
    std::vector<Copy> group;
    const auto flush = [&] {
        if (group.size() > 1) {
            visit(std::move(group));
        }
        group = {};
    };
    std::int64_t number = 0;
    for (Rows rows = database.query(selectCopies(" AND group_number > 0", "group_number, "));
         rows.next();) {
        if (std::exchange(number, rows.integer(0)) != rows.integer(0)) {
            flush();
        }
        group.push_back(copyFrom(rows));
    }
    flush();
}

std::vector<std::vector<Copy>> listDuplicates(Library& library) {
    Database& database = library.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    const GroupNumbers pending = findPendingGroups(database);
    std::map<std::int64_t, std::vector<Copy>> byNumber;
    for (Rows rows = database.query(selectCopies(pending.empty() ? " AND group_number > 0" : ""));
         rows.next();) {
        const SoundId sound = rows.integer<SoundId>(1);
        const auto found =
            std::ranges::lower_bound(pending, sound, {}, &GroupNumbers::value_type::first);
        const bool isPending = found != pending.end() && found->first == sound;
        if (const std::int64_t number = isPending ? found->second : rows.integer(0); number > 0) {
            byNumber[number].push_back(copyFrom(rows));
        }
    }
    std::vector<std::vector<Copy>> groups;
    for (auto& [number, group] : byNumber) {
        if (group.size() > 1) {
            groups.push_back(std::move(group));
        }
    }
    std::ranges::sort(groups, {},
                      [](const std::vector<Copy>& group) { return textOf(group.front().path); });
    return groups;
}

std::vector<Copy> duplicatesOf(Library& library, SoundId sound) {
    std::vector<Copy> copies;
    for (Rows rows = library.database().query(selectCopies(besideSound), sound); rows.next();) {
        copies.push_back(copyFrom(rows));
    }
    return copies;
}

std::size_t DuplicateCounter::countOf(SoundId sound) {
    Rows own = database_.query("SELECT group_number, failure IS NULL AND presence <> 'missing'"
                               " FROM duplicate JOIN sound ON id = sound_id"
                               " WHERE sound_id = ? AND group_number > 0",
                               sound);
    if (!own.next()) {
        return 0;
    }
    const auto [size, isNew] = groupSizes_.try_emplace(own.integer(0));
    if (isNew) {
        size->second = *database_.integer<std::size_t>(
            "SELECT count(*)" + std::string(fromCopies) + " AND group_number = ?", size->first);
    }
    return size->second - std::min(size->second, own.integer<std::size_t>(1));
}

} // namespace sonomorph::db
