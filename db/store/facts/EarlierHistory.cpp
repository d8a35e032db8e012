#include "db/store/facts/EarlierHistory.h"

#include "core/base/Hasher.h"
#include "core/base/text/Numbers.h"
#include "db/store/facts/EventTimes.h"
#include "db/store/facts/HistoryTables.h"

namespace sonomorph::db {

History earlierHistory(Salvage& library) {
    Database& database = library.database();
    std::int64_t clock = 0;
    succeeds([&] { clock = database.integer("SELECT revision FROM state").value_or(0); });
    Hasher content(static_cast<std::uint64_t>(clock));
    History history;
    for (const auto& [sound, facts] : library.facts()) {
        Recording recording;
        if (sound != SoundId{}) {
            const std::optional<SalvagedFile> file = library.file(sound);
            if (!file) {
                library.noteHomeless(facts);
                continue;
            }
            const KnownFile& known = file->known;
            const std::string path = library.pathOf(*file);
            Hasher identity(static_cast<std::uint64_t>(sound));
            identity.add(std::as_bytes(std::span(path)));
            recording = history.recordings.emplace_back(Recording{
                RecordingId{std::ssize(history.recordings) + 1},
                static_cast<std::int64_t>(identity.hash()), known.audioHash, path, sound, sound});
        }
        for (const Fact& fact : facts) {
            TimeSpan span{fact.atS, fact.atS};
            if (fact.kind == FactKind::FixedEvent) {
                span.endS = *text::parseNumber(fact.value);
            } else {
                succeeds([&, id = sound] { span = spanNamedBy(database, id, fact.atS); });
            }
            history.changes.push_back(
                {recording.id, fact.kind, fact.name, fact.atS, StepId{1}, clock, span, fact.value});
            const std::string text = std::to_string(recording.uid) + ' ' + fact.name + ' ' +
                                     fact.value + ' ' + text::formatNumber(fact.atS);
            content.add(std::as_bytes(std::span(text)));
        }
    }
    if (!history.changes.empty()) {
        history.steps.push_back({StepId{1}, static_cast<std::int64_t>(content.hash()), 0,
                                 StepKind::Earlier, "", "before the library had a history"});
    }
    history.isWhole = library.losses().ofUserData.empty();
    return history;
}

void enterEarlierHistory(Database& database) {
    Salvage library(database);
    History history = earlierHistory(library);
    if (!history.isWhole) {
        database.throwDamaged();
    }
    for (Step& step : history.steps) {
        step.id = {}; // to be stored as new, which makes it the first
        writeStep(database, step);
    }
    for (Recording& recording : history.recordings) {
        insertRecording(database, recording);
    }
    for (const FactChange& change : history.changes) {
        addChange(database, change);
    }
}

} // namespace sonomorph::db
