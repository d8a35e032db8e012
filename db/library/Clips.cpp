#include "db/library/Clips.h"

#include "db/sql/Transaction.h"
#include "db/store/EventTimes.h"
#include "db/store/SplitFileTable.h"
#include "db/store/TextTable.h"

#include <set>

namespace sonomorph::db {
namespace {

template <class AnyChange>
bool concernsWholeSound(const AnyChange& change) {
    if constexpr (requires { change.part.atS; }) {
        return change.part.number == wholePart && !change.part.atS;
    }
    return std::is_same_v<AnyChange, SetMetadata> || std::is_same_v<AnyChange, RevertMetadata>;
}

} // namespace

std::vector<rendering::Clip> takesOf(const rendering::Clip& whole,
                                     std::span<const analysis::Part> events) {
    std::vector<rendering::Clip> takes;
    for (const analysis::Part& event : events) {
        if (event.role != analysis::Role::Slate) {
            takes.push_back(
                {whole.files, event.span, static_cast<unsigned>(takes.size() + 1), whole.fields});
        }
    }
    return takes.empty() ? std::vector{whole} : takes;
}

rendering::Clip wholeClipOf(const SoundDetails& sound) {
    return {.files = sound.files(), .fields = sound.analysis.metadata.fields};
}

ClipChoice clipsOf(Library& library, std::span<const Hit> hits, bool joinsSplitFiles) {
    ClipChoice choice;
    std::set<std::pair<std::filesystem::path, PartNumber>> seen;
    std::optional<SoundDetails> sound;
    for (const Hit& hit : hits) {
        if (!sound || sound->sound != hit.sound) {
            sound = fetchDetails(library, hit.sound);
        }
        if (sound && !joinsSplitFiles) {
            sound->splitFiles.clear();
        }
        const PartNumber part = hit.editedPart().number;
        if (!sound ||
            !seen.emplace(sound->splitFiles.empty() ? sound->path : sound->splitFiles.front(), part)
                 .second) {
            continue;
        }
        const rendering::Clip whole = wholeClipOf(*sound);
        const std::vector<analysis::Part>& events = sound->analysis.events;
        if (part != wholePart && part <= events.size()) {
            choice.asChosen.push_back({whole.files, events[part - 1].span, part, whole.fields});
            choice.eachTake.push_back(choice.asChosen.back());
        } else {
            choice.asChosen.push_back(whole);
            std::ranges::move(takesOf(whole, events), std::back_inserter(choice.eachTake));
        }
    }
    return choice;
}

std::optional<std::vector<Hit>> hitsIn(Library& library, const std::string& collection) {
    Database& database = library.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    const std::optional<std::int64_t> id =
        database.integer("SELECT id FROM collection WHERE key = ?", labelKeyOf(collection));
    if (!id) {
        return std::nullopt;
    }
    std::vector<Hit> hits;
    for (Rows rows = database.query("SELECT sound_id, " + partNamedIn("sound_collection") +
                                        " FROM sound_collection JOIN sound ON sound.id = sound_id"
                                        " WHERE collection_id = ? ORDER BY sort_key, sound_id, 2",
                                    *id);
         rows.next();) {
        hits.emplace_back(rows.integer<SoundId>(0), rows.integer<PartNumber>(1), 0, true);
    }
    return hits;
}

Edit spreadOverSplitFiles(Library& library, const Edit& edit) {
    Database& database = library.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    const std::vector<SoundId> candidates =
        database.column<SoundId>("SELECT sound_id FROM split_file ORDER BY 1");
    Edit spread;
    const auto addOthers = [&](const auto& change) {
        if constexpr (requires { change.sound; }) {
            if (!concernsWholeSound(change) ||
                !std::ranges::binary_search(candidates, change.sound)) {
                return;
            }
            std::vector<SoundId> others = splitSetOf(database, change.sound).sounds;
            std::erase(others, change.sound);
            for (const SoundId other : others) {
                auto same = change;
                same.sound = other;
                spread.emplace_back(std::move(same));
            }
        }
    };
    for (const Change& change : edit) {
        spread.push_back(change);
        std::visit(addOthers, change);
    }
    return spread;
}

} // namespace sonomorph::db
