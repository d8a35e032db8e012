#include "db/search/rank/SoundFilter.h"

#include "db/store/facts/FactQueries.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace sonomorph::db {
namespace {

bool passes(float value, Comparison comparison, float limit) {
    switch (comparison) {
    case Comparison::Less:
        return value < limit;
    case Comparison::AtMost:
        return value <= limit;
    case Comparison::Equal:
        return value == limit;
    case Comparison::NotEqual:
        return value != limit && !std::isnan(value);
    case Comparison::AtLeast:
        return value >= limit;
    case Comparison::Greater:
        return value > limit;
    }
    return false;
}

std::vector<SoundId> soundsBelow(Library& library, const std::filesystem::path& folder) {
    std::vector<SoundId> sounds;
    for (const Subtree& subtree : subtreesBelow(listFolders(library), folder)) {
        std::ranges::copy(soundsIn(library.database(), subtree), std::back_inserter(sounds));
    }
    return sounds;
}

void keepPassing(std::span<const float> values, const DescriptorTest& test,
                 std::span<std::uint8_t> allowed) {
    // As a float, so that a value copied from the output equals itself.
    constexpr double largest = std::numeric_limits<float>::max();
    const float limit = static_cast<float>(std::clamp(test.value, -largest, largest));
    for (std::size_t slot = 0; slot < values.size(); ++slot) {
        allowed[slot] = passes(values[slot], test.comparison, limit) ? allowed[slot] : 0;
    }
}

void keepValues(const FieldColumn& column, std::span<const std::string> values,
                std::span<std::uint8_t> allowed) {
    std::vector<std::uint8_t> isWanted(column.valueCount());
    for (const std::string& text : values) {
        if (const std::optional<FieldColumn::Value> value = column.find(text)) {
            isWanted[*value] = 1;
        }
    }
    for (std::size_t slot = 0; slot < allowed.size(); ++slot) {
        allowed[slot] &= isWanted[column.values()[slot]];
    }
}

/// Returns the sounds of these parts. Where only events of a sound are among them, it bars its
/// other parts.
std::vector<SoundId> soundsOfParts(const SoundParts& parts, const SoundIndex& index,
                                   std::vector<std::uint8_t>& barred) {
    std::vector<SoundId> sounds;
    std::map<SoundId, std::set<PartNumber>> events;
    for (const auto& [sound, part] : parts) {
        part == wholePart ? sounds.push_back(sound) : void(events[sound].insert(part));
    }
    for (const SoundId whole : sounds) {
        events.erase(whole);
    }
    for (const auto& [sound, wanted] : events) {
        sounds.push_back(sound);
        barred.resize(index.parts().classes.size());
        for (PartNumber number = 0;
             const std::optional<std::size_t> part = index.partOf(sound, number); ++number) {
            barred[*part] = wanted.contains(number) ? barred[*part] : 1;
        }
    }
    return sounds;
}

} // namespace

Allowed filterSounds(Library& library, SoundIndex& index, const Query& query,
                     std::span<const float> textRelevance) {
    Database& database = library.database();
    std::vector<std::uint8_t> allowed = index.sounds().isLive;
    const auto keepOnly = [&](const std::vector<SoundId>& sounds) {
        std::vector<std::uint8_t> kept(allowed.size());
        for (const SoundId sound : sounds) {
            if (const std::optional<Slot> slot = index.slotOf(sound)) {
                kept[*slot] = allowed[*slot];
            }
        }
        allowed = std::move(kept);
    };

    for (std::size_t slot = 0; slot < textRelevance.size(); ++slot) {
        allowed[slot] = textRelevance[slot] > 0 ? allowed[slot] : 0;
    }
    std::vector<std::uint8_t> barred;
    const auto keepParts = [&](const SoundParts& parts) {
        keepOnly(soundsOfParts(parts, index, barred));
    };
    for (const std::string& typed : query.tags) {
        for (const std::string& tag : tagsMeantBy(library, typed)) {
            keepParts(partsWithTag(database, tag));
        }
    }
    for (const FieldTest& test : query.fields) {
        keepValues(index.field(database, test.field), test.values, allowed);
    }
    if (!query.collection.empty()) {
        keepParts(partsInCollection(database, query.collection));
    }
    if (query.minRating > 0) {
        keepParts(partsRatedAtLeast(database, query.minRating));
    }
    if (query.favouritesOnly) {
        keepParts(favouriteParts(database));
    }
    if (!query.folder.empty()) {
        keepOnly(soundsBelow(library, query.folder));
    }
    for (const std::filesystem::path& folder : query.notFolders) {
        for (const SoundId sound : soundsBelow(library, folder)) {
            if (const std::optional<Slot> slot = index.slotOf(sound)) {
                allowed[*slot] = 0;
            }
        }
    }
    for (const DescriptorTest& test : query.where) {
        keepPassing(index.descriptor(database, test.key), test, allowed);
    }
    return {std::move(allowed), std::move(barred)};
}

} // namespace sonomorph::db
