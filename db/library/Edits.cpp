#include "core/metadata/FieldCollector.h"
#include "core/text/Ascii.h"
#include "core/text/Encoding.h"
#include "db/library/Annotations.h"
#include "db/store/EventTimes.h"
#include "db/store/Revision.h"
#include "db/store/SoundTable.h"
#include "db/store/TextTable.h"

#include <algorithm>
#include <set>

namespace sonomorph::db {
namespace {

/// Thrown to abandon the whole edit.
class InvalidEdit : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A tag or a collection. Their tables are alike, and `kind` names which.
struct Label {
    std::int64_t id = 0;
    std::string name;
};

/// The rows of one table that are about one part of a sound.
struct Place {
    std::string table;
    SoundId sound{};
    double atS = wholeSoundS;         ///< for a new row
    std::optional<PartNumber> number; ///< all that name this part; without it, those at `atS`
    std::string keyColumn;            ///< tells a part's rows apart, unless it is empty
    std::optional<std::string> key;
};

struct Said {
    double atS = wholeSoundS;
    std::string value;
};

std::string checkedName(const std::string& kind, std::string_view typed) {
    if (const std::optional<Failure> failure = whyNoName(kind, typed)) {
        throw InvalidEdit(failure->reason);
    }
    return std::string(text::trimmed(text::repairUtf8(typed)));
}

/// Makes changes, and notes for each that had an effect the change that takes it back.
class Editor {
public:
    explicit Editor(Revision& revision) : revision_(revision), database_(revision.database()) {}

    void operator()(const SetTag& change) {
        const std::optional<Label> tag = labelFor("tag", change.sound, change.tag, change.present);
        if (!tag) {
            return;
        }
        for (const double atS : link("tag", *tag, change)) {
            undo_.emplace_back(SetTag{change.sound, tag->name, !change.present, {.atS = atS}});
            reworded_.insert(change.sound);
        }
        database_.run("DELETE FROM tag WHERE id = ?1"
                      " AND NOT EXISTS (SELECT 1 FROM sound_tag WHERE tag_id = ?1)",
                      tag->id);
    }

    void operator()(const SetRefusal& change) {
        const std::optional<Label> tag = find("tag", change.tag);
        const std::string name = tag ? tag->name : checkedName("tag", change.tag);
        const std::size_t changed =
            change.present
                ? database_.run("INSERT OR IGNORE INTO refusal SELECT id, ?, ? FROM sound"
                                " WHERE id = ?",
                                labelKeyOf(name), name, change.sound)
                : database_.run("DELETE FROM refusal WHERE key = ? AND sound_id = ?",
                                labelKeyOf(name), change.sound);
        if (changed > 0) {
            undo_.emplace_back(SetRefusal{change.sound, name, !change.present});
        }
    }

    void operator()(const SetMembership& change) {
        if (change.present && exists(change.sound)) {
            (*this)(SetCollection{change.collection, true});
        }
        if (const std::optional<Label> collection =
                labelFor("collection", change.sound, change.collection, change.present)) {
            for (const double atS : link("collection", *collection, change)) {
                undo_.emplace_back(
                    SetMembership{change.sound, change.collection, !change.present, {.atS = atS}});
            }
        }
    }

    void operator()(const SetRating& change) {
        if (change.rating < 0 || change.rating > maxRating) {
            throw InvalidEdit("a rating is 1 to " + std::to_string(maxRating) + ", or 0 for none");
        }
        if (!exists(change.sound)) {
            return;
        }
        const Place place = placeOf("rating", change.sound, change.part);
        const std::vector<Said> earlier = takeAway(place, "stars");
        const bool isNews =
            earlier.size() != 1 || earlier.front().value != std::to_string(change.rating);
        for (const Said& said : isNews ? earlier : std::vector<Said>()) {
            undo_.emplace_back(SetRating{change.sound, std::stoi(said.value), {.atS = said.atS}});
        }
        if (change.rating > 0) {
            const double atS = earlier.empty() ? place.atS : earlier.front().atS;
            database_.run("INSERT INTO rating VALUES (?, ?, ?)", change.sound, atS, change.rating);
            if (earlier.empty()) {
                undo_.emplace_back(SetRating{change.sound, 0, {.atS = atS}});
            }
        }
    }

    void operator()(const SetFavourite& change) {
        if (exists(change.sound)) {
            for (const double atS :
                 setPresent(placeOf("favourite", change.sound, change.part), change.favourite)) {
                undo_.emplace_back(SetFavourite{change.sound, !change.favourite, {.atS = atS}});
            }
        }
    }

    void operator()(const SetCorrection& change) {
        const morphology::ProfileInfo& info = morphology::infoOf(change.profile);
        if (change.classIndex >= info.classes.size()) {
            throw InvalidEdit("the " + std::string(info.name) + " profile has no such class");
        }
        if (!exists(change.sound)) {
            return;
        }
        Place place = placeOf("correction", change.sound, {change.part, change.atS});
        if (const PartNumber event = partAt(database_, change.sound, place.atS);
            event != wholePart) {
            place.number = event; // an event has one correction, at whichever time
        } else {
            place.number.reset(); // and the whole leaves those alone whose event is not there now
        }
        place.keyColumn = "profile";
        place.key = info.name;
        const std::vector<Said> earlier = takeAway(place, "class");
        if (change.classIndex) {
            database_.run("INSERT INTO correction VALUES (?, ?, ?, ?)", change.sound, place.atS,
                          info.name, info.classes[*change.classIndex].name);
        }
        SetCorrection before{change.sound, change.part, change.profile, std::nullopt, place.atS};
        if (!earlier.empty()) {
            before.classIndex = morphology::findClass(change.profile, earlier.back().value);
            before.atS = earlier.back().atS;
        }
        if (before.classIndex != change.classIndex) {
            undo_.emplace_back(before);
            revision_.touch(change.sound);
        }
    }

    void operator()(const SetFineness& change) {
        if (change.fineness < morphology::Splitting::coarsest ||
            change.fineness > morphology::Splitting::finest) {
            throw InvalidEdit("the splitting cannot be made any finer or coarser than that");
        }
        const int before = readSplitting(database_, change.sound).fineness;
        if (before != change.fineness && exists(change.sound)) {
            database_.run("DELETE FROM splitting WHERE sound_id = ?", change.sound);
            database_.run("INSERT INTO splitting SELECT ?1, ?2 WHERE ?2 <> 0", change.sound,
                          change.fineness);
            markOutdated(database_, change.sound);
            undo_.emplace_back(SetFineness{change.sound, before});
        }
    }

    void operator()(const SetFixedEvent& change) {
        const std::vector<TimeSpan> fixed = readSplitting(database_, change.sound).fixedEvents;
        if (!exists(change.sound) ||
            (std::ranges::find(fixed, change.span) != fixed.end()) == change.present) {
            return;
        }
        for (const TimeSpan other : fixed) {
            if (other.startS < change.span.endS && change.span.startS < other.endS) {
                database_.run("DELETE FROM fixed_event WHERE sound_id = ? AND start_s = ?",
                              change.sound, other.startS);
                undo_.emplace_back(SetFixedEvent{change.sound, other, true});
            }
        }
        if (change.present) {
            database_.run("INSERT INTO fixed_event VALUES (?, ?, ?)", change.sound,
                          change.span.startS, change.span.endS);
            undo_.emplace_back(SetFixedEvent{change.sound, change.span, false});
        }
        markOutdated(database_, change.sound);
    }

    void operator()(const SetCollection& change) {
        const std::optional<Label> known = find("collection", change.collection);
        if (change.present && !known) {
            undo_.emplace_back(SetCollection{make("collection", change.collection).name, false});
        } else if (!change.present && known) {
            for (Rows rows = database_.query(
                     "SELECT sound_id, at_s FROM sound_collection WHERE collection_id = ?",
                     known->id);
                 rows.next();) {
                undo_.emplace_back(SetMembership{
                    rows.integer<SoundId>(0), known->name, true, {.atS = rows.real(1)}});
            }
            undo_.emplace_back(SetCollection{known->name, true});
            database_.run("DELETE FROM collection WHERE id = ?", known->id);
        }
    }

    void operator()(const RenameCollection& change) {
        const std::string name = checkedName("collection", change.to);
        const std::optional<Label> known = find("collection", change.from);
        if (!known) {
            throw InvalidEdit("there is no collection '" + change.from + "'");
        }
        if (const std::optional<Label> other = find("collection", name);
            other && other->id != known->id) {
            throw InvalidEdit("there is a collection '" + other->name + "'; choose another name");
        }
        database_.run("UPDATE collection SET key = ?, name = ? WHERE id = ?", labelKeyOf(name),
                      name, known->id);
        if (name != known->name) {
            undo_.emplace_back(RenameCollection{name, known->name});
        }
    }

    void operator()(const SetMetadata& change) {
        if (const std::optional<Failure> failure =
                whyNoMetadata(change.field, change.value.value_or(""))) {
            throw InvalidEdit(failure->reason);
        }
        if (!exists(change.sound)) {
            return;
        }
        const std::string field = metadata::fieldNameOf(change.field);
        const std::vector<std::string> taken = database_.column<std::string>(
            "DELETE FROM metadata_edit WHERE sound_id = ? AND name = ? RETURNING value",
            change.sound, field);
        const std::optional<std::string> before =
            taken.empty() ? std::nullopt : std::optional(taken.front());
        std::optional<std::string> value;
        if (change.value) {
            value = text::trimmed(text::repairUtf8(*change.value));
            database_.run("INSERT INTO metadata_edit VALUES (?, ?, ?)", change.sound, field, value);
        }
        if (value != before) {
            undo_.emplace_back(SetMetadata{change.sound, field, before});
            reworded_.insert(change.sound);
            revision_.touch(change.sound);
        }
    }

    void operator()(const RevertMetadata& change) {
        for (const std::string& field : database_.column<std::string>(
                 "SELECT name FROM metadata_edit WHERE sound_id = ?", change.sound)) {
            (*this)(SetMetadata{change.sound, field});
        }
    }

    void operator()(const RenameTag& change) {
        const std::optional<Label> known = find("tag", change.from);
        if (!known) {
            throw InvalidEdit("there is no tag '" + change.from + "'");
        }
        std::vector<SetTag> uses;
        for (Rows rows = database_.query("SELECT sound_id, at_s FROM sound_tag WHERE tag_id = ?",
                                         known->id);
             rows.next();) {
            uses.push_back({rows.integer<SoundId>(0), known->name, false, {.atS = rows.real(1)}});
        }
        const std::vector<SoundId> refusing = database_.column<SoundId>(
            "SELECT sound_id FROM refusal WHERE key = ?", labelKeyOf(known->name));
        // All are taken away first, so that a new spelling of the same name holds.
        const auto setAll = [&](const std::string& tag, bool present) {
            for (const SetTag& use : uses) {
                (*this)(SetTag{use.sound, tag, present, use.part});
            }
            for (const SoundId sound : refusing) {
                (*this)(SetRefusal{sound, tag, present});
            }
        };
        setAll(known->name, false);
        if (change.to) {
            setAll(*change.to, true);
        }
    }

    Edit finish() {
        for (const SoundId sound : reworded_) {
            indexSound(database_, sound);
        }
        return {undo_.rbegin(), undo_.rend()};
    }

private:
    bool exists(SoundId sound) {
        return database_.integer("SELECT 1 FROM sound WHERE id = ?", sound).has_value();
    }

    std::optional<Label> find(const std::string& kind, const std::string& name) {
        Rows row = database_.query("SELECT id, name FROM " + kind + " WHERE key = ?",
                                   labelKeyOf(checkedName(kind, name)));
        return row.next() ? std::optional(Label{row.integer(0), std::string(row.text(1))})
                          : std::nullopt;
    }

    Label make(const std::string& kind, const std::string& typed) {
        const std::string name = checkedName(kind, typed);
        database_.run("INSERT INTO " + kind + " (key, name) VALUES (?, ?)", labelKeyOf(name), name);
        return {database_.lastInsertedId(), name};
    }

    /// None if there is nothing to do with it.
    std::optional<Label> labelFor(const std::string& kind, SoundId sound, const std::string& name,
                                  bool present) {
        const std::optional<Label> label = find(kind, name);
        if (!exists(sound)) {
            return std::nullopt;
        }
        return label || !present ? label : make(kind, name);
    }

    /// Gives a part a label or takes it away, and returns the times of the rows that changed.
    std::vector<double> link(const std::string& kind, const Label& label, const auto& change) {
        Place place = placeOf("sound_" + kind, change.sound, change.part);
        place.keyColumn = kind + "_id";
        place.key = std::to_string(label.id);
        return setPresent(place, change.present);
    }

    Place placeOf(const std::string& table, SoundId sound, const PartName& part) {
        if (part.atS) {
            return {table, sound, *part.atS};
        }
        const std::optional<double> atS = timeNaming(database_, sound, part.number);
        if (!atS) {
            throw InvalidEdit("the sound has no event " + std::to_string(part.number));
        }
        return {table, sound, *atS, *atS < 0 ? wholePart : part.number};
    }

    std::vector<Said> takeAway(const Place& place, const std::string& column) {
        std::vector<Said> taken;
        for (Rows rows = rowsAt(place, "DELETE FROM ", " RETURNING at_s, " + column);
             rows.next();) {
            taken.push_back({rows.real(0), std::string(rows.text(1))});
        }
        return taken;
    }

    std::vector<double> setPresent(const Place& place, bool present) {
        std::vector<double> times;
        if (!present) {
            std::ranges::transform(takeAway(place, "at_s"), std::back_inserter(times), &Said::atS);
        } else if (!rowsAt(place, "SELECT 1 FROM ", "").next()) {
            database_.run(
                "INSERT INTO " + place.table +
                    (place.key ? " VALUES (?1, ?3, ?2)" : " SELECT ?1, ?2 WHERE ?3 IS NULL"),
                place.sound, place.atS, place.key);
            times.push_back(place.atS);
        }
        return times;
    }

    Rows rowsAt(const Place& place, const std::string& verb, const std::string& tail) {
        return database_.query(
            verb + place.table + " WHERE sound_id = ?1 AND iif(?3 IS NULL, at_s = ?2, " +
                partNamedIn(place.table) + " = ?3) AND " +
                (place.keyColumn.empty() ? "?4 IS NULL" : place.keyColumn + " = ?4") + tail,
            place.sound, place.atS, place.number, place.key);
    }

    Revision& revision_;
    Database& database_;
    Edit undo_;
    std::set<SoundId> reworded_;
};

} // namespace

Result<Edit> applyEdit(Revision& revision, const Edit& edit) {
    Editor editor(revision);
    try {
        for (const Change& change : edit) {
            std::visit(editor, change);
        }
    } catch (const InvalidEdit& invalid) {
        return Failure{invalid.what()};
    }
    return editor.finish();
}

Result<Edit> applyEdit(Library& library, const Edit& edit) {
    Revision revision(library.database());
    Result<Edit> undo = applyEdit(revision, edit);
    if (undo && !undo->empty()) {
        revision.commit();
    }
    return undo;
}

} // namespace sonomorph::db
