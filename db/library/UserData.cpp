#include "db/library/UserData.h"

#include "core/text/Ascii.h"
#include "core/text/Join.h"
#include "core/text/Numbers.h"
#include "db/store/EventTimes.h"
#include "db/store/SoundTable.h"

#include <algorithm>
#include <array>

namespace sonomorph::db {
namespace {

template <class Set>
Result<Change> namingChange(SoundId sound, const Fact& fact) {
    if (const std::optional<Failure> wrong = whyNoName(fact.kind, fact.value)) {
        return *wrong;
    }
    Set change{sound, fact.value};
    if constexpr (requires { change.part; }) {
        change.part.atS = fact.atS;
    }
    return Change(change);
}

Result<Change> ratingChange(SoundId sound, const Fact& fact) {
    const std::optional<std::uint64_t> stars = text::parseWhole(fact.value);
    if (!stars || *stars > maxRating) {
        return Failure{"a rating is 0 to 5, not '" + fact.value + "'"};
    }
    return Change(SetRating{sound, static_cast<int>(*stars), {.atS = fact.atS}});
}

Result<Change> favouriteChange(SoundId sound, const Fact& fact) {
    const std::string word = text::lowerAscii(fact.value);
    const bool yes = word == "yes" || word == "true" || word == "1";
    if (!yes && word != "no" && word != "false" && word != "0") {
        return Failure{"a favourite is yes or no, not '" + fact.value + "'"};
    }
    return Change(SetFavourite{sound, yes, {.atS = fact.atS}});
}

Result<Change> correctionChange(SoundId sound, const Fact& fact) {
    const morphology::Profile profile = morphology::findProfile(fact.kind).value();
    const std::optional<morphology::ClassIndex> index =
        morphology::findClass(profile, text::lowerAscii(fact.value));
    if (!index) {
        return Failure{"'" + fact.value + "' is no class of the " + fact.kind + " profile"};
    }
    return Change(SetCorrection{sound, wholePart, profile, index, fact.atS});
}

Result<Change> finenessChange(SoundId sound, const Fact& fact) {
    const auto* const name = std::ranges::find(finenessNames, text::lowerAscii(fact.value));
    if (name == finenessNames.end()) {
        return Failure{"a splitting is " + text::joinWith(finenessNames, ", ") + ", not '" +
                       fact.value + "'"};
    }
    return Change(SetFineness{sound, morphology::Splitting::coarsest +
                                         static_cast<int>(name - finenessNames.begin())});
}

Result<Change> fixedEventChange(SoundId sound, const Fact& fact) {
    const std::optional<double> endS = text::parseNumber(fact.value);
    if (!fact.atS || !endS || *endS <= *fact.atS) {
        return Failure{"an event has its start under at_s, and a later end as its value"};
    }
    return Change(SetFixedEvent{sound, {*fact.atS, *endS}});
}

constexpr std::string_view metadataKind = "metadata:FIELD";
constexpr std::string_view metadataPrefix = metadataKind.substr(0, metadataKind.find(':') + 1);

Result<Change> metadataChange(SoundId sound, const Fact& fact) {
    const std::string field = fact.kind.substr(metadataPrefix.size());
    if (const std::optional<Failure> wrong = whyNoMetadata(field, fact.value)) {
        return *wrong;
    }
    return Change(SetMetadata{sound, field, fact.value});
}

constexpr std::array<FactKind, 9> allFactKinds{{
    {"tags", "tag", "sound_tag",
     "SELECT sound_id, 'tag', name, nullif(at_s, -1) FROM sound_tag CROSS JOIN tag ON id = tag_id",
     namingChange<SetTag>},
    {"refused tags", "refused-tag", "refusal",
     "SELECT sound_id, 'refused-tag', name, NULL FROM refusal", namingChange<SetRefusal>},
    {"collections", "collection", "sound_collection",
     "SELECT sound_id, 'collection', name, nullif(at_s, -1) FROM sound_collection"
     " CROSS JOIN collection ON id = collection_id",
     namingChange<SetMembership>},
    {"ratings", "rating", "rating",
     "SELECT sound_id, 'rating', stars, nullif(at_s, -1) FROM rating", ratingChange, true},
    {"favourites", "favourite", "favourite",
     "SELECT sound_id, 'favourite', 'yes', nullif(at_s, -1) FROM favourite", favouriteChange},
    {"edits of metadata", metadataKind, "metadata_edit",
     "SELECT sound_id, 'metadata:' || name, value, NULL FROM metadata_edit", metadataChange, true},
    {"splittings", "splitting", "splitting",
     "SELECT sound_id, 'splitting', iif(fineness < 0, 'coarse', 'fine') || iif(abs(fineness) = 2, "
     "'st', 'r'), NULL FROM splitting",
     finenessChange, true, true},
    {"events fixed by hand", "event", "fixed_event",
     "SELECT sound_id, 'event', printf('%.4f', end_s), start_s FROM fixed_event", fixedEventChange,
     true, true},
    {"corrections", "", "correction",
     "SELECT sound_id, profile, class, nullif(at_s, -1) FROM correction", correctionChange, true,
     true},
}};

constexpr std::array<NamedKind, 4> allNamedKinds{{
    {"tags", "tag", ""},
    {"collections", "collection", "key, name"},
    {"saved searches", "saved_search", "name, query"},
    {"UCS categories", "category", "id, category, subcategory, synonyms"},
}};

bool isAboutOnePart(Database& database, SoundId sound, const Fact& first, const Fact& second) {
    if (first.atS == second.atS || !first.atS || !second.atS) {
        return first.atS == second.atS;
    }
    if (first.kind == "event") {
        return *first.atS < text::parseNumber(second.value) &&
               *second.atS < text::parseNumber(first.value);
    }
    const PartNumber event = partAt(database, sound, *first.atS);
    return event != wholePart && event == partAt(database, sound, *second.atS);
}

} // namespace

std::span<const FactKind> factKinds() {
    return allFactKinds;
}

const FactKind* kindOf(const Fact& fact) {
    const auto* const found = std::ranges::find_if(allFactKinds, [&](const FactKind& kind) {
        if (kind.name == metadataKind) {
            return fact.kind.starts_with(metadataPrefix);
        }
        return kind.name.empty() ? morphology::findProfile(fact.kind).has_value()
                                 : kind.name == fact.kind;
    });
    return found == allFactKinds.end() ? nullptr : found;
}

std::span<const NamedKind> namedKinds() {
    return allNamedKinds;
}

Fact factFrom(const Rows& row) {
    return {std::string(row.text(1)), std::string(row.text(2)),
            row.isNull(3) ? std::nullopt : std::optional(row.real(3))};
}

std::vector<Fact> factsOf(Database& database, SoundId sound) {
    std::vector<Fact> facts;
    for (const FactKind& kind : allFactKinds) {
        for (Rows rows = database.query(std::string(kind.select) + " WHERE sound_id = ?", sound);
             rows.next();) {
            facts.push_back(factFrom(rows));
        }
    }
    return facts;
}

std::size_t addFacts(Revision& revision, SoundId sound, std::span<const Fact> facts,
                     bool isSameAudio) {
    Database& database = revision.database();
    const std::vector<Fact> own = factsOf(database, sound);
    std::size_t senseless = 0;
    Edit edit;
    for (Fact fact : facts) {
        const FactKind* kind = kindOf(fact);
        if (!isSameAudio && kind != nullptr && !kind->isOfAudio) {
            fact.atS.reset();
        }
        const Result<Change> change = kind != nullptr ? kind->changeFor(sound, fact) : Failure{};
        const auto overrules = [&](const Fact& other) {
            return kind->isSingle && other.kind == fact.kind &&
                   isAboutOnePart(database, sound, other, fact);
        };
        if (!change) {
            ++senseless;
        } else if ((isSameAudio || !kind->isOfAudio) && std::ranges::none_of(own, overrules)) {
            edit.push_back(*change);
        }
    }
    if (const Result<Edit> undo = applyEdit(revision, edit); !undo) {
        throw std::logic_error("a checked fact was not taken: " + undo.failure().reason);
    }
    return senseless;
}

void copyFacts(Revision& revision, SoundId from, SoundId to) {
    Database& database = revision.database();
    const std::optional<std::uint64_t> audioHash =
        database.integer<std::uint64_t>("SELECT audio_hash FROM sound WHERE id = ?", from);
    addFacts(revision, to, factsOf(database, from),
             holdsAudio(database, to, audioHash.value_or(unknownAudioHash)));
}

} // namespace sonomorph::db
