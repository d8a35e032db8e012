#include "db/store/sounds/DescriptorTable.h"

#include "core/analysis/descriptors/Catalogue.h"

#include <cassert>
#include <cstring>
#include <xxhash.h>

namespace sonomorph::db {
namespace {

constexpr float undefined = std::numeric_limits<float>::quiet_NaN();
constexpr std::string_view selectValues =
    "SELECT layout, floats FROM descriptor_values WHERE sound_id = ?";

std::int64_t currentLayout() {
    static const std::int64_t layout = [] {
        std::string names;
        for (const descriptors::SummaryKey& key : descriptors::summaryKeys()) {
            names += key.name + '\n';
        }
        // A 23-bit hash takes three bytes per row, and is unlikely to collide among a few releases.
        return static_cast<std::int64_t>(XXH3_64bits(names.data(), names.size()) >> 41U);
    }();
    return layout;
}

float valueAt(Blob floats, std::size_t slot) {
    float value = undefined;
    if (slot < floats.size() / sizeof value) {
        std::memcpy(&value, &floats[slot * sizeof value], sizeof value);
    }
    return value;
}

} // namespace

void writeDescriptors(Database& database, SoundId sound, std::span<const float> values) {
    const std::span<const descriptors::SummaryKey> keys = descriptors::summaryKeys();
    assert(values.size() == keys.size());
    if (!database.integer("SELECT 1 FROM descriptor_key WHERE layout = ?", currentLayout())) {
        for (std::size_t slot = 0; slot < keys.size(); ++slot) {
            database.run("INSERT INTO descriptor_key VALUES (?, ?, ?)", currentLayout(),
                         keys[slot].name, slot);
        }
    }
    database.run("INSERT OR REPLACE INTO descriptor_values VALUES (?, ?, ?)", sound,
                 currentLayout(), std::as_bytes(values));
}

std::vector<float> readDescriptors(Database& database, SoundId sound) {
    std::vector<float> values(descriptors::summaryKeys().size(), undefined);
    Rows stored = database.query(selectValues, sound);
    if (!stored.next()) {
        return values;
    }
    const Blob floats = stored.blob(1);
    if (stored.integer(0) == currentLayout()) {
        for (std::size_t slot = 0; slot < values.size(); ++slot) {
            values[slot] = valueAt(floats, slot);
        }
        return values;
    }
    Rows keys =
        database.query("SELECT name, slot FROM descriptor_key WHERE layout = ?", stored.integer(0));
    while (keys.next()) {
        if (const std::optional<std::size_t> place = descriptors::findSummaryKey(keys.text(0))) {
            values[*place] = valueAt(floats, keys.integer<std::size_t>(1));
        }
    }
    return values;
}

std::vector<float> readDescriptor(Database& database, std::string_view key,
                                  std::span<const SoundId> sounds) {
    std::map<std::int64_t, std::size_t> slotInLayout;
    Rows keys = database.query("SELECT layout, slot FROM descriptor_key WHERE name = ?", key);
    while (keys.next()) {
        slotInLayout[keys.integer(0)] = keys.integer<std::size_t>(1);
    }
    std::vector<float> values;
    for (const SoundId sound : sounds) {
        Rows stored = database.query(selectValues, sound);
        const auto slot = stored.next() ? slotInLayout.find(stored.integer(0)) : slotInLayout.end();
        values.push_back(slot == slotInLayout.end() ? undefined
                                                    : valueAt(stored.blob(1), slot->second));
    }
    return values;
}

} // namespace sonomorph::db
