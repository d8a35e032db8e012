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

std::vector<rendering::Clip> clipsOf(Library& library, std::span<const Hit> hits, bool eachTake,
                                     bool joinsSplitFiles) {
    std::vector<rendering::Clip> clips;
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
            clips.push_back({whole.files, events[part - 1].span, part, whole.fields});
        } else if (eachTake) {
            std::ranges::move(takesOf(whole, events), std::back_inserter(clips));
        } else {
            clips.push_back(whole);
        }
    }
    return clips;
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
            const SoundId own = change.sound;
            if (concernsWholeSound(change) && std::ranges::binary_search(candidates, own)) {
                for (const SoundId other : splitSetOf(database, own).sounds) {
                    auto same = change;
                    same.sound = other;
                    spread.insert(spread.end(), other == own ? 0 : 1, same);
                }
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
