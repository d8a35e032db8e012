#include "db/search/FieldColumn.h"

#include "core/text/Ascii.h"
#include "db/store/CategoryTable.h"
#include "db/store/TextTable.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

/// Calls `take` with the place and the value of each of the sounds that has the field.
template <class Take>
void readField(Database& database, const std::string& field, std::span<const SoundId> sounds,
               Take take) {
    constexpr std::size_t mostReadSingly = 5000;
    std::string select = "SELECT sound_id, value FROM sound_metadata WHERE name = ?1";
    if (field == channelsField || field == rateField || field == folderField) {
        const std::string value = field == rateField ? "sample_rate" : "channels";
        select = "SELECT id AS sound_id, " +
                 (field == folderField ? "folder_id || '/' || rtrim(path, replace(path, '/', ''))"
                                       : value) +
                 " FROM sound WHERE ?1 NOT NULL";
    }
    if (sounds.size() <= mostReadSingly) {
        for (std::size_t place = 0; place < sounds.size(); ++place) {
            if (Rows row = database.query(select + " AND sound_id = ?2", field, sounds[place]);
                row.next()) {
                take(place, row.text(1));
            }
        }
        return;
    }
    // A sound that has changed stands there twice, and only its last place is live.
    std::vector<std::uint32_t> places(static_cast<std::size_t>(std::ranges::max(sounds)) + 1);
    for (std::uint32_t place = 0; place < sounds.size(); ++place) {
        places[static_cast<std::size_t>(sounds[place])] = place + 1;
    }
    for (Rows rows = database.query(select, field); rows.next();) {
        if (const auto id = rows.integer<std::size_t>(0); id < places.size() && places[id] > 0) {
            take(places[id] - 1, rows.text(1));
        }
    }
}

} // namespace

void FieldColumn::extend(Database& database, std::span<const SoundId> sounds) {
    sounds = sounds.subspan(values_.size());
    std::vector<Value> added(sounds.size());
    if (!sounds.empty() && (field_ == "category" || field_ == "subcategory")) {
        std::unordered_map<std::string, std::string> names;
        for (const metadata::UcsCategory& entry : readCategories(database)) {
            names[text::lowerAscii(entry.id)] =
                field_ == "category" ? entry.category : entry.subCategory;
        }
        readField(database, std::string(categoryIdField), sounds,
                  [&](std::size_t place, std::string_view id) {
                      added[place] = numberOf(names[text::lowerAscii(id)]);
                  });
    }
    readField(database, field_, sounds,
              [&](std::size_t place, std::string_view text) { added[place] = numberOf(text); });
    values_.insert(values_.end(), added.begin(), added.end());
}

std::optional<FieldColumn::Value> FieldColumn::find(std::string_view text) const {
    const auto found = numbers_.find(keyOf(text));
    return found == numbers_.end() ? std::nullopt : std::optional(found->second);
}

const std::vector<std::uint32_t>& FieldColumn::ranks() {
    if (ranks_.size() != texts_.size()) {
        std::vector<std::pair<std::string, Value>> order;
        for (Value value = 1; value < texts_.size(); ++value) {
            order.emplace_back(naturalKeyOf(texts_[value]), value);
        }
        std::ranges::sort(order);
        ranks_.assign(texts_.size(), static_cast<std::uint32_t>(order.size()));
        for (std::uint32_t rank = 0; rank < order.size(); ++rank) {
            ranks_[order[rank].second] = rank;
        }
    }
    return ranks_;
}

std::string FieldColumn::keyOf(std::string_view text) const {
    if (field_ == folderField) {
        return std::string(text);
    }
    const bool isAscii = std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
    return isAscii ? text::lowerAscii(text::trimmed(text)) : labelKeyOf(text);
}

FieldColumn::Value FieldColumn::numberOf(std::string_view text) {
    const auto [entry, isNew] = numbers_.try_emplace(keyOf(text), texts_.size());
    if (isNew) {
        texts_.emplace_back(text);
    }
    return entry->second;
}

} // namespace sonomorph::db
