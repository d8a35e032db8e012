#include "db/store/facts/Annotations.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/Encoding.h"
#include "core/media/metadata/FieldCollector.h"
#include "db/store/facts/EventTimes.h"
#include "db/store/facts/FactTables.h"
#include "db/store/sounds/TextTable.h"
#include "db/store/sql/Database.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

constexpr std::size_t maxNameBytes = 500;

std::vector<NameCount> countNames(Library& library, std::string_view sql) {
    std::vector<NameCount> names;
    for (Rows rows = library.database().query(sql); rows.next();) {
        names.push_back({std::string(rows.text(0)), rows.integer<std::size_t>(1)});
    }
    return names;
}

} // namespace

std::optional<Failure> whyNoName(const std::string& kind, std::string_view text) {
    const std::string name(text::trimmed(text::repairUtf8(text)));
    const auto isControl = [](char byte) { return static_cast<unsigned char>(byte) < ' '; };
    if (name.empty() || name.size() > maxNameBytes || std::ranges::any_of(name, isControl)) {
        return Failure{"a " + kind + " needs a name: one line, of up to " +
                       std::to_string(maxNameBytes) + " bytes"};
    }
    return std::nullopt;
}

std::optional<Failure> whyNoMetadata(std::string_view field, std::string_view value) {
    constexpr std::size_t mostFieldBytes = 64;
    constexpr std::size_t mostValueBytes = 10'000;
    const std::string name = field.size() > mostFieldBytes ? "" : metadata::fieldNameOf(field);
    if (name.empty() || name == "channels" || name == "rate") {
        return Failure{"'" + std::string(field.substr(0, mostFieldBytes)) +
                       "' cannot name a field; use a word such as description or keywords"};
    }
    if (value.size() > mostValueBytes || value.find('\0') != std::string_view::npos) {
        return Failure{"a field holds text of up to " + std::to_string(mostValueBytes) + " bytes"};
    }
    return std::nullopt;
}

std::vector<std::string> tagsMeantBy(Library& library, const std::string& text) {
    std::vector<std::string> tags;
    for (const std::string_view tag : text::split(text, ',')) {
        if (!text::trimmed(tag).empty()) {
            tags.emplace_back(tag);
        }
    }
    const bool isOne = tags.empty() || library.database().integer("SELECT 1 FROM tag WHERE key = ?",
                                                                  labelKeyOf(text));
    return isOne ? std::vector{text} : tags;
}

Annotations annotationsOf(Library& library, SoundId sound, PartNumber part) {
    Database& database = library.database();
    const auto ofPart = [](std::string_view table) {
        return " WHERE sound_id = ? AND " + partNamedIn(table) + " = ?";
    };
    static const std::string tags = "SELECT DISTINCT name FROM sound_tag JOIN tag ON id = tag_id" +
                                    ofPart("sound_tag") + " ORDER BY key";
    static const std::string collections =
        "SELECT DISTINCT name FROM sound_collection JOIN collection ON id = collection_id" +
        ofPart("sound_collection") + " ORDER BY key";
    static const std::string rating = "SELECT max(stars) FROM rating" + ofPart("rating");
    static const std::string favourite = "SELECT 1 FROM favourite" + ofPart("favourite");
    return {
        database.column<std::string>(tags, sound, part),
        database.column<std::string>(collections, sound, part),
        database.integer<int>(rating, sound, part).value_or(0),
        database.integer(favourite, sound, part).has_value(),
        database.column<std::string>(
            "SELECT name FROM refusal WHERE sound_id = ? AND ? = 0 ORDER BY key", sound, part),
    };
}

std::map<PartNumber, Annotations> eventAnnotationsOf(Library& library, SoundId sound) {
    std::map<PartNumber, Annotations> all;
    for (const FactKind kind :
         {FactKind::Tag, FactKind::Membership, FactKind::Rating, FactKind::Favourite}) {
        for (const Fact& fact : shownFacts(library.database(), sound, kind)) {
            const PartNumber part =
                fact.atS < 0 ? wholePart : partAt(library.database(), sound, fact.atS);
            if (part != wholePart && !all.contains(part)) {
                all[part] = annotationsOf(library, sound, part);
            }
        }
    }
    return all;
}

std::vector<NameCount> listTags(Library& library) {
    return countNames(library,
                      "SELECT name, count(DISTINCT sound_id) FROM tag JOIN sound_tag ON tag_id = id"
                      " GROUP BY key ORDER BY key");
}

std::vector<NameCount> listCollections(Library& library) {
    return countNames(library, "SELECT name, count(DISTINCT sound_id) FROM collection LEFT JOIN"
                               " sound_collection ON collection_id = id GROUP BY key ORDER BY key");
}

} // namespace sonomorph::db
