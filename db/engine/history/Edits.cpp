#include "db/engine/history/Edits.h"

#include "core/analysis/morphology/Splitting.h"
#include "core/base/text/Ascii.h"
#include "core/base/text/Encoding.h"
#include "core/base/text/Numbers.h"
#include "core/media/metadata/FieldCollector.h"
#include "db/engine/SavedSearches.h"
#include "db/engine/history/Editor.h"
#include "db/engine/history/StepWording.h"
#include "db/scan/Resplit.h"
#include "db/store/facts/FactTables.h"
#include "db/store/facts/Holders.h"
#include "db/store/sounds/TextTable.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

/// Thrown to abandon the whole edit.
class InvalidEdit : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

std::string checkedName(const std::string& kind, std::string_view typed) {
    if (const std::optional<Failure> failure = whyNoName(kind, typed)) {
        throw InvalidEdit(failure->reason);
    }
    return std::string(text::trimmed(text::repairUtf8(typed)));
}

std::optional<std::string> valueIf(bool isPresent, std::string value) {
    return isPresent ? std::optional(std::move(value)) : std::nullopt;
}

/// The sound to which a change adds a whole-sound fact, if any. Removals and event numbers refer to
/// the stored analysis, so they need no fresh one.
template <class AnyChange>
std::optional<SoundId> soundHeardFor(const AnyChange& change) {
    bool adds = std::is_same_v<AnyChange, PlaceAside>;
    if constexpr (requires { change.present; }) {
        adds = change.present && !std::is_same_v<AnyChange, SetFixedEvent>;
    } else if constexpr (requires { change.favourite; }) {
        adds = change.favourite;
    } else if constexpr (requires { change.rating; }) {
        adds = change.rating > 0;
    } else if constexpr (requires { change.classIndex; }) {
        adds = change.classIndex.has_value();
    } else if constexpr (requires { change.value; }) {
        adds = change.value.has_value();
    }
    if constexpr (requires { change.part; }) {
        adds = adds && change.part == wholePart;
    }
    if constexpr (requires { change.sound; }) {
        return adds ? std::optional(change.sound) : std::nullopt;
    }
    return std::nullopt;
}

/// Reanalyses changed files, except in a bulk edit: nobody has played those, and it would be slow.
void catchUpFor(Library& library, const Edit& edit) {
    constexpr std::size_t mostLookedAt = 10'000;
    std::set<SoundId> sounds;
    for (const Change& change : edit) {
        if (const std::optional<SoundId> sound =
                std::visit([](const auto& any) { return soundHeardFor(any); }, change);
            sound && sounds.insert(*sound).second && sounds.size() > mostLookedAt) {
            return;
        }
    }
    catchUpWithFiles(library, std::vector(sounds.begin(), sounds.end()));
}

/// Checks changes and hands them to an editor. Each returns how many facts it has changed.
class ChangeMaker {
public:
    ChangeMaker(Database& database, Editor& editor) : database_(database), editor_(editor) {}

    std::size_t operator()(const SetTag& change) {
        return label(change, FactKind::Tag, FactKind::TagName, checkedName("tag", change.tag));
    }

    std::size_t operator()(const SetMembership& change) {
        return label(change, FactKind::Membership, FactKind::Collection,
                     checkedName("collection", change.collection));
    }

    std::size_t operator()(const SetRefusal& change) {
        const std::string name = checkedName("tag", change.tag);
        const std::string key = labelKeyOf(name);
        return set(
            change.sound, FactKind::Refusal, key, wholePart,
            valueIf(change.present, shownLabel(database_, FactKind::Tag, key).value_or(name)));
    }

    std::size_t operator()(const SetRating& change) {
        if (change.rating < 0 || change.rating > maxRating) {
            throw InvalidEdit("a rating is 1 to " + std::to_string(maxRating) + ", or 0 for none");
        }
        return set(change.sound, FactKind::Rating, "", change.part,
                   valueIf(change.rating > 0, std::to_string(change.rating)));
    }

    std::size_t operator()(const SetFavourite& change) {
        return set(change.sound, FactKind::Favourite, "", change.part,
                   valueIf(change.favourite, "yes"));
    }

    std::size_t operator()(const SetCorrection& change) {
        const morphology::ProfileInfo& info = morphology::infoOf(change.profile);
        if (change.classIndex >= info.classes.size()) {
            throw InvalidEdit("the " + std::string(info.name) + " profile has no such class");
        }
        return set(change.sound, FactKind::Correction, std::string(info.name), change.part,
                   valueIf(change.classIndex.has_value(),
                           std::string(info.classes[change.classIndex.value_or(0)].name)));
    }

    std::size_t operator()(const SetFineness& change) {
        if (change.fineness < morphology::Splitting::coarsest ||
            change.fineness > morphology::Splitting::finest) {
            throw InvalidEdit("the splitting cannot be made any finer or coarser than that");
        }
        return set(change.sound, FactKind::Splitting, "", wholePart,
                   valueIf(change.fineness != 0, std::to_string(change.fineness)));
    }

    std::size_t operator()(const SetFixedEvent& change) {
        const Fact fact{FactKind::FixedEvent, "", text::formatFixed(change.span.endS, 4),
                        change.span.startS};
        return countOf(exists(change.sound) && editor_.set(editor_.slotOf(change.sound, fact),
                                                           valueIf(change.present, fact.value)));
    }

    std::size_t operator()(const SetMetadata& change) {
        if (const std::optional<Failure> failure =
                whyNoMetadata(change.field, change.value.value_or(""))) {
            throw InvalidEdit(failure->reason);
        }
        return set(
            change.sound, FactKind::Metadata, metadata::fieldNameOf(change.field), wholePart,
            valueIf(change.value.has_value(),
                    std::string(text::trimmed(text::repairUtf8(change.value.value_or(""))))));
    }

    std::size_t operator()(const RevertMetadata& change) {
        return withdraw(Subject{change.sound}.entries(database_, {FactKind::Metadata}));
    }

    std::size_t operator()(const SetCollection& change) {
        const std::string name = checkedName("collection", change.collection);
        const std::string key = labelKeyOf(name);
        const bool isKnown = known(FactKind::Collection, key).has_value();
        if (change.present) {
            editor_.spell(FactKind::Collection, name);
        } else if (isKnown) {
            relabel(FactKind::Membership, key, std::nullopt);
            editor_.set(editor_.slotOf(FactKind::Collection, key), std::nullopt);
            editor_.flush();
        }
        return countOf(change.present != isKnown);
    }

    std::size_t operator()(const RenameCollection& change) {
        const std::string name = checkedName("collection", change.to);
        const std::string key = labelKeyOf(checkedName("collection", change.from));
        const std::optional<std::string> before = known(FactKind::Collection, key);
        if (!before) {
            throw InvalidEdit("there is no collection '" + change.from + "'");
        }
        if (const std::optional<std::string> other = known(FactKind::Collection, labelKeyOf(name));
            other && labelKeyOf(name) != key) {
            throw InvalidEdit("there is a collection '" + *other + "'; choose another name");
        }
        editor_.set(editor_.slotOf(FactKind::Collection, key), std::nullopt);
        respell(FactKind::Collection, name);
        relabel(FactKind::Membership, key, name);
        reviseSavedSearches([&](Query& query) { renameIn(query.collection, key, name); });
        editor_.flush();
        return countOf(name != before);
    }

    std::size_t operator()(const RenameTag& change) {
        const std::string key = labelKeyOf(checkedName("tag", change.from));
        const std::optional<std::string> before = known(FactKind::TagName, key);
        std::optional<std::string> name;
        if (change.to) {
            name = checkedName("tag", *change.to);
            name = labelKeyOf(*name) == key ? respell(FactKind::TagName, *name)
                                            : editor_.spell(FactKind::TagName, *name);
        }
        const std::size_t uses = relabel(FactKind::Tag, key, name);
        if (uses == 0 && !before) {
            throw InvalidEdit("there is no tag '" + change.from + "'");
        }
        relabel(FactKind::Refusal, key, name);
        if (name) {
            reviseSavedSearches([&](Query& query) {
                for (std::string& tag : query.tags) {
                    renameIn(tag, key, *name);
                }
            });
        }
        editor_.flush();
        return uses;
    }

    std::size_t operator()(const SetSavedSearch& change) {
        if (change.query) {
            checkedName("saved search", change.name);
        }
        return countOf(
            editor_.set(editor_.slotOf(FactKind::SavedSearch, change.name), change.query));
    }

    std::size_t operator()(const PlaceAside& change) {
        const std::vector<Entry> aside = asideOf(change.recording);
        std::size_t count = 0;
        for (const Entry& entry : aside) {
            if (entry.holds() && entry.atS < 0 && exists(change.sound)) {
                editor_.write(entry.change, std::nullopt, aside);
                set(change.sound, entry.change.kind, entry.change.name, wholePart,
                    entry.change.value);
                ++count;
            }
        }
        return count;
    }

    std::size_t operator()(const ForgetAside& change) {
        return withdraw(asideOf(change.recording));
    }

private:
    static std::size_t countOf(bool isNews) { return isNews ? 1 : 0; }

    bool exists(SoundId sound) { return isInLibrary(database_, sound); }

    std::optional<std::string> known(FactKind kind, const std::string& key) {
        editor_.flush();
        return shownLabel(database_, kind, key);
    }

    std::size_t set(SoundId sound, FactKind kind, const std::string& name, PartNumber part,
                    const std::optional<std::string>& value) {
        if (!exists(sound)) {
            return 0;
        }
        const std::optional<FactSlot> slot = editor_.slotOf(sound, kind, name, part);
        if (!slot) {
            throw InvalidEdit("the sound has no event " + std::to_string(part));
        }
        return countOf(editor_.set(*slot, value));
    }

    std::size_t label(const auto& change, FactKind kind, FactKind nameKind,
                      const std::string& name) {
        const bool adds = change.present && exists(change.sound);
        return set(change.sound, kind, labelKeyOf(name), change.part,
                   adds ? std::optional(editor_.spell(nameKind, name)) : std::nullopt);
    }

    std::string respell(FactKind kind, const std::string& name) {
        const FactSlot slot = editor_.slotOf(kind, labelKeyOf(name));
        editor_.write(slot.fresh.change, name, slot.entries);
        return name;
    }

    /// Removes a label from all recordings, even set-aside ones, and adds `name` instead if given.
    std::size_t relabel(FactKind kind, const std::string& key,
                        const std::optional<std::string>& name) {
        std::size_t uses = 0;
        forEachSubject(database_, recordingsWith(database_, kind, key),
                       [&](const Subject& subject) {
                           const std::vector<Entry> entries = subject.entries(database_, {kind});
                           for (const Entry& entry : entries) {
                               if (entry.change.name != key || !entry.isLive()) {
                                   continue;
                               }
                               editor_.write(entry.change, std::nullopt, entries);
                               uses += countOf(entry.holds());
                               if (name && entry.holds()) {
                                   FactChange renamed = entry.change;
                                   renamed.name = labelKeyOf(*name);
                                   editor_.write(std::move(renamed), name, entries);
                               }
                           }
                       });
        return uses;
    }

    static void renameIn(std::string& label, const std::string& key, const std::string& name) {
        label = labelKeyOf(label) == key ? name : label;
    }

    void reviseSavedSearches(const std::function<void(Query&)>& revise) {
        for (const Fact& saved : shownFacts(database_, SoundId{}, FactKind::SavedSearch)) {
            if (const Result<Query> query = queryFromText(saved.value)) {
                Query revised = *query;
                revise(revised);
                if (revised != *query) {
                    editor_.set(editor_.slotOf(FactKind::SavedSearch, saved.name), toText(revised));
                }
            }
        }
    }

    std::vector<Entry> asideOf(RecordingId recording) {
        std::vector<Entry> entries = subjectOf(database_, recording).entries(database_);
        std::erase_if(entries, [](const Entry& entry) { return entry.isPlaced; });
        return entries;
    }

    std::size_t withdraw(std::span<const Entry> entries) {
        std::size_t count = 0;
        for (const Entry& entry : entries) {
            if (entry.isLive()) {
                editor_.write(entry.change, std::nullopt, entries);
                count += countOf(entry.holds());
            }
        }
        return count;
    }

    Database& database_;
    Editor& editor_;
};

} // namespace

Result<Applied> applyEdit(Library& library, const Edit& edit) {
    catchUpFor(library, edit);
    Database& database = library.database();
    Revision revision(database);
    const bool renames =
        edit.size() == 1 &&
        (std::holds_alternative<RenameCollection>(edit.front()) ||
         (std::holds_alternative<RenameTag>(edit.front()) && std::get<RenameTag>(edit.front()).to));
    Step step = newStep(library, renames ? StepKind::Rename : StepKind::Ordinary);
    Editor editor(revision, step, step.timeUs);
    ChangeMaker maker(database, editor);
    StepWording wording;
    std::size_t changed = 0;
    try {
        for (const Change& change : edit) {
            if (const std::size_t count = std::visit(maker, change); count > 0) {
                changed += count;
                wording.add(change);
            }
        }
    } catch (const InvalidEdit& invalid) {
        return Failure{invalid.what()};
    }
    if (changed == 0) {
        return Applied();
    }
    step.what = wording.text(database);
    writeStep(database, step);
    Applied applied = editor.flush().applied(step.id);
    applied.changed = changed;
    revision.commit();
    return applied;
}

} // namespace sonomorph::db
