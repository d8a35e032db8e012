#include "db/search/index/FieldColumn.h"

#include "core/base/Parallel.h"
#include "core/base/text/Ascii.h"
#include "db/store/facts/CategoryTable.h"
#include "db/store/sounds/TextTable.h"

#include <algorithm>
#include <bit>
#include <unordered_map>
#include <xxhash.h>

namespace sonomorph::db {
namespace {

/// Calls `take` with the place and the value of each of the sounds that has the field.
template <class Take>
void readField(Database& database, const std::string& field, std::span<const SoundId> sounds,
               std::size_t mostReadSingly, Take take) {
    if (sounds.size() <= mostReadSingly) {
        for (std::size_t place = 0; place < sounds.size(); ++place) {
            forEachFieldValue(
                database, field, sounds[place],
                [&](SoundId /*sound*/, std::string_view value) { take(place, value); });
        }
        return;
    }
    // A changed sound appears twice in `sounds`, and only its last slot is live.
    std::vector<std::uint32_t> places(static_cast<std::size_t>(std::ranges::max(sounds)) + 1);
    for (std::uint32_t place = 0; place < sounds.size(); ++place) {
        places[static_cast<std::size_t>(sounds[place])] = place + 1;
    }
    forEachFieldValue(database, field, std::nullopt, [&](SoundId sound, std::string_view value) {
        if (const auto id = static_cast<std::size_t>(sound); id < places.size() && places[id] > 0) {
            take(places[id] - 1, value);
        }
    });
}

} // namespace

void FieldColumn::extend(Database& database, std::span<const SoundId> sounds) {
    const std::size_t mostReadSingly = std::max<std::size_t>(5000, sounds.size() / 20);
    sounds = sounds.subspan(values_.size());
    std::vector<Value> added(sounds.size());
    if (!sounds.empty() && (field_ == "category" || field_ == "subcategory")) {
        std::unordered_map<std::string, std::string> names;
        for (const metadata::UcsCategory& entry : readCategories(database)) {
            names[text::lowerAscii(entry.id)] =
                field_ == "category" ? entry.category : entry.subCategory;
        }
        readField(database, std::string(categoryIdField), sounds, mostReadSingly,
                  [&](std::size_t place, std::string_view id) {
                      added[place] = numberOf(names[text::lowerAscii(id)]);
                  });
    }
    readField(database, field_, sounds, mostReadSingly,
              [&](std::size_t place, std::string_view text) { added[place] = numberOf(text); });
    values_.insert(values_.end(), added.begin(), added.end());
}

std::optional<FieldColumn::Value> FieldColumn::find(std::string_view text) const {
    const auto found = std::ranges::find(keyHashes_, keyHashOf(text));
    return found == keyHashes_.end()
               ? std::nullopt
               : std::optional(static_cast<Value>(found - keyHashes_.begin()));
}

const std::vector<std::uint32_t>& FieldColumn::ranks() {
    if (ranks_.size() != valueCount()) {
        const std::vector<Value> order = inOrder();
        ranks_.assign(valueCount(), static_cast<std::uint32_t>(order.size()));
        for (std::uint32_t rank = 0; rank < order.size(); ++rank) {
            ranks_[order[rank]] = rank;
        }
    }
    return ranks_;
}

/// Sort keys are slow to compute, so a few new values are inserted by binary search.
std::vector<FieldColumn::Value> FieldColumn::inOrder() const {
    constexpr std::size_t keysPerBisection = 20;
    const bool keepsRanks = (valueCount() - ranks_.size()) * keysPerBisection < valueCount();
    const std::size_t firstNew = keepsRanks ? ranks_.size() : 1;
    const auto keyOf = [this](Value value) {
        return std::pair(naturalKeyOf(textOf(value)), value);
    };
    std::vector<std::pair<std::string, Value>> added(valueCount() - firstNew);
    forEachShare(added.size(), [&](std::size_t first, std::size_t count) {
        for (std::size_t at = first; at < first + count; ++at) {
            added[at] = keyOf(static_cast<Value>(firstNew + at));
        }
    });
    std::ranges::sort(added);
    std::vector<Value> ranked(firstNew - 1);
    for (Value value = 1; value < firstNew; ++value) {
        ranked[ranks_[value]] = value;
    }
    std::vector<Value> order;
    order.reserve(valueCount());
    auto rest = ranked.begin();
    for (const std::pair<std::string, Value>& key : added) {
        // Values added together often sort together, so try the previous position first.
        const auto place = rest == ranked.end() || key < keyOf(*rest)
                               ? rest
                               : std::ranges::upper_bound(rest, ranked.end(), key, {}, keyOf);
        order.insert(order.end(), std::exchange(rest, place), place);
        order.push_back(key.second);
    }
    order.insert(order.end(), rest, ranked.end());
    return order;
}

/// The hash of the text's case-folded key; 0 for an empty one.
std::uint64_t FieldColumn::keyHashOf(std::string_view text) const {
    std::string key(text);
    if (field_ != folderField) {
        const bool isAscii =
            std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
        key = isAscii ? text::lowerAscii(text::trimmed(text)) : labelKeyOf(text);
    }
    return key.empty() ? 0 : XXH3_64bits(key.data(), key.size());
}

void FieldColumn::growTable() {
    table_.assign(std::bit_ceil(2 * valueCount() + 1), 0);
    for (Value value = 1; value < valueCount(); ++value) {
        std::size_t place = keyHashes_[value];
        while (table_[place &= table_.size() - 1] != 0) {
            ++place;
        }
        table_[place] = value;
    }
}

FieldColumn::Value& FieldColumn::entryFor(std::uint64_t keyHash) {
    if (2 * valueCount() >= table_.size()) {
        growTable();
    }
    for (std::size_t place = keyHash;; ++place) {
        Value& entry = table_[place & (table_.size() - 1)];
        if (entry == 0 || keyHashes_[entry] == keyHash) {
            return entry;
        }
    }
}

FieldColumn::Value FieldColumn::numberOf(std::string_view text) {
    const std::uint64_t keyHash = keyHashOf(text);
    if (keyHash == 0) {
        return 0;
    }
    Value& entry = entryFor(keyHash);
    if (entry == 0) {
        entry = static_cast<Value>(valueCount());
        keyHashes_.push_back(keyHash);
        texts_.insert(texts_.end(), text.begin(), text.end());
        textStarts_.push_back(texts_.size());
    }
    return entry;
}

} // namespace sonomorph::db
