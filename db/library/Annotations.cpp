#include "db/library/Annotations.h"

#include "core/text/Ascii.h"
#include "core/text/Encoding.h"
#include "db/sql/Database.h"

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

Annotations annotationsOf(Library& library, SoundId sound) {
    Database& database = library.database();
    return {
        database.column<std::string>(
            "SELECT name FROM sound_tag JOIN tag ON id = tag_id WHERE sound_id = ? ORDER BY key",
            sound),
        database.column<std::string>("SELECT name FROM sound_collection JOIN collection"
                                     " ON id = collection_id WHERE sound_id = ? ORDER BY key",
                                     sound),
        database.integer<int>("SELECT stars FROM rating WHERE sound_id = ?", sound).value_or(0),
        database.integer("SELECT 1 FROM favourite WHERE sound_id = ?", sound).has_value(),
        database.column<std::string>("SELECT name FROM refusal WHERE sound_id = ? ORDER BY key",
                                     sound),
    };
}

std::vector<NameCount> listTags(Library& library) {
    return countNames(library, "SELECT name, count(*) FROM tag JOIN sound_tag ON tag_id = id"
                               " GROUP BY key ORDER BY key");
}

std::vector<NameCount> listCollections(Library& library) {
    return countNames(library, "SELECT name, count(sound_id) FROM collection LEFT JOIN"
                               " sound_collection ON collection_id = id GROUP BY key ORDER BY key");
}

} // namespace sonomorph::db
