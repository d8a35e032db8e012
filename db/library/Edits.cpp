#include "core/text/Ascii.h"
#include "core/text/Encoding.h"
#include "db/library/Annotations.h"
#include "db/store/PartTable.h"
#include "db/store/Revision.h"
#include "db/store/TextTable.h"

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
        if (const std::optional<Label> tag =
                link("tag", change.sound, change.tag, change.present)) {
            undo_.emplace_back(SetTag{change.sound, tag->name, !change.present});
            retagged_.insert(change.sound);
            database_.run("DELETE FROM tag WHERE id = ?1"
                          " AND NOT EXISTS (SELECT 1 FROM sound_tag WHERE tag_id = ?1)",
                          tag->id);
        }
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
        if (link("collection", change.sound, change.collection, change.present)) {
            undo_.emplace_back(SetMembership{change.sound, change.collection, !change.present});
        }
    }

    void operator()(const SetRating& change) {
        if (change.rating < 0 || change.rating > maxRating) {
            throw InvalidEdit("a rating is 1 to " + std::to_string(maxRating) + ", or 0 for none");
        }
        const int before =
            database_
                .integer<int>("DELETE FROM rating WHERE sound_id = ? RETURNING stars", change.sound)
                .value_or(0);
        if (change.rating > 0) {
            database_.run("INSERT INTO rating SELECT id, ? FROM sound WHERE id = ?", change.rating,
                          change.sound);
        }
        if (before != change.rating && exists(change.sound)) {
            undo_.emplace_back(SetRating{change.sound, before});
        }
    }

    void operator()(const SetFavourite& change) {
        const std::string_view sql =
            change.favourite ? "INSERT OR IGNORE INTO favourite SELECT id FROM sound WHERE id = ?"
                             : "DELETE FROM favourite WHERE sound_id = ?";
        if (database_.run(sql, change.sound) > 0) {
            undo_.emplace_back(SetFavourite{change.sound, !change.favourite});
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
        const TimeSpan span = correctedSpan(change);
        const std::vector<std::string> earlier = database_.column<std::string>(
            "DELETE FROM correction WHERE sound_id = ? AND profile = ?"
            " AND at_s BETWEEN ? AND ? RETURNING class",
            change.sound, info.name, span.startS, span.endS);
        if (change.classIndex) {
            database_.run("INSERT INTO correction VALUES (?, ?, ?, ?)", change.sound,
                          change.atS.value_or((span.startS + span.endS) / 2), info.name,
                          info.classes[*change.classIndex].name);
        }
        SetCorrection before{change.sound, change.part, change.profile, std::nullopt, change.atS};
        if (!earlier.empty()) {
            before.classIndex = morphology::findClass(change.profile, earlier.back());
        }
        if (before.classIndex != change.classIndex) {
            undo_.emplace_back(before);
            revision_.touch(change.sound);
        }
    }

    void operator()(const SetCollection& change) {
        const std::optional<Label> known = find("collection", change.collection);
        if (change.present && !known) {
            undo_.emplace_back(SetCollection{make("collection", change.collection).name, false});
        } else if (!change.present && known) {
            for (const SoundId sound : database_.column<SoundId>(
                     "SELECT sound_id FROM sound_collection WHERE collection_id = ?", known->id)) {
                undo_.emplace_back(SetMembership{sound, known->name, true});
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

    Edit finish() {
        for (const SoundId sound : retagged_) {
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

    /// Gives a sound a label or takes it away, and returns the label if that changed anything.
    std::optional<Label> link(const std::string& kind, SoundId sound, const std::string& name,
                              bool present) {
        std::optional<Label> label = find(kind, name);
        if (!exists(sound) || (!label && !present)) {
            return std::nullopt;
        }
        if (!label) {
            label = make(kind, name);
        }
        const std::string sql =
            present ? "INSERT OR IGNORE INTO sound_" + kind + " VALUES (?, ?)"
                    : "DELETE FROM sound_" + kind + " WHERE sound_id = ? AND " + kind + "_id = ?";
        return database_.run(sql, sound, label->id) > 0 ? label : std::nullopt;
    }

    TimeSpan correctedSpan(const SetCorrection& change) {
        if (change.atS) {
            return eventAt(database_, change.sound, *change.atS)
                .value_or(TimeSpan{*change.atS, *change.atS});
        }
        if (change.part != wholePart) {
            if (const std::optional<analysis::Part> event =
                    readCorrectedPart(database_, change.sound, change.part)) {
                return event->span;
            }
        }
        if (change.part > 1) { // a lone event is the whole
            throw InvalidEdit("the sound has no event " + std::to_string(change.part));
        }
        return {wholeSoundS, wholeSoundS};
    }

    Revision& revision_;
    Database& database_;
    Edit undo_;
    std::set<SoundId> retagged_;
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
