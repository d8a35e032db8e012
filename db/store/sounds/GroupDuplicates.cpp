#include "db/store/sounds/GroupDuplicates.h"

#include "core/analysis/duplicates/Grouping.h"
#include "core/analysis/duplicates/Sameness.h"
#include "db/store/file/Revision.h"
#include "db/store/sounds/FingerprintTable.h"

#include <algorithm>
#include <unordered_map>

namespace sonomorph::db {
namespace {

constexpr std::int64_t alone = 0;

/// The `duplicate` table as columns, with the already grouped sounds first.
struct KeyedSounds {
    std::vector<SoundId> ids;
    std::vector<duplicates::FingerprintKey> keys;
    std::vector<std::int64_t> numbers;
    std::vector<std::uint32_t> knownGroups;
};

KeyedSounds readKeyedSounds(Database& database) {
    const Transaction snapshot(database, Transaction::Mode::Read);
    KeyedSounds sounds;
    std::unordered_map<std::int64_t, std::uint32_t> firstOfGroup;
    for (const std::string test : {"NOT NULL", "IS NULL"}) {
        Rows rows = database.query("SELECT sound_id, key, group_number FROM duplicate NOT INDEXED"
                                   " WHERE group_number " +
                                   test);
        while (rows.next()) {
            const auto place = static_cast<std::uint32_t>(sounds.ids.size());
            sounds.ids.push_back(rows.integer<SoundId>(0));
            sounds.keys.push_back(fromBlob<duplicates::FingerprintKey>(rows.blob(1))
                                      .value_or(duplicates::FingerprintKey{}));
            if (!rows.isNull(2)) {
                const std::int64_t number = sounds.numbers.emplace_back(rows.integer(2));
                sounds.knownGroups.push_back(
                    number == alone ? place
                                    : firstOfGroup.try_emplace(number, place).first->second);
            }
        }
    }
    return sounds;
}

GroupNumbers changedNumbers(Database& database, const KeyedSounds& sounds,
                            const std::vector<std::uint32_t>& groups) {
    std::int64_t lastNumber =
        database.integer("SELECT max(group_number) FROM duplicate").value_or(alone);
    std::vector<std::int64_t> numbers = sounds.numbers;
    numbers.resize(groups.size(), alone);
    for (std::size_t place = 0; place < groups.size(); ++place) {
        std::int64_t& number = numbers[groups[place]];
        if (groups[place] != place && number == alone) {
            number = ++lastNumber;
        }
        numbers[place] = number;
    }
    GroupNumbers changed;
    for (std::size_t place = 0; place < groups.size(); ++place) {
        if (place >= sounds.numbers.size() || numbers[place] != sounds.numbers[place]) {
            changed.emplace_back(sounds.ids[place], numbers[place]);
        }
    }
    std::ranges::sort(changed);
    return changed;
}

} // namespace

GroupNumbers findPendingGroups(Database& database, const std::function<bool()>& goOn) {
    if (!database.integer("SELECT 1 FROM duplicate WHERE group_number IS NULL")) {
        return {};
    }
    const KeyedSounds sounds = readKeyedSounds(database);
    const auto isSame = [&](std::uint32_t first, std::uint32_t second) {
        // Either may have been purged meanwhile.
        const std::optional<duplicates::Fingerprint> one =
            readFingerprint(database, sounds.ids[first]);
        const std::optional<duplicates::Fingerprint> other =
            readFingerprint(database, sounds.ids[second]);
        return one && other && duplicates::isSameRecording(*one, *other);
    };
    const auto groups = duplicates::groupCopies({sounds.keys, sounds.knownGroups, isSame, goOn});
    return groups ? changedNumbers(database, sounds, *groups) : GroupNumbers();
}

void groupDuplicates(Database& database, const std::function<bool()>& goOn) {
    const GroupNumbers changed = findPendingGroups(database, goOn);
    if (changed.empty()) {
        return;
    }
    Revision revision(database);
    for (const auto& [sound, number] : changed) {
        database.run("UPDATE duplicate SET group_number = ? WHERE sound_id = ?", number, sound);
    }
    revision.commit();
}

} // namespace sonomorph::db
