#include "db/engine/exchange/Merge.h"

#include "db/engine/exchange/HistoryMerge.h"
#include "db/engine/history/Editor.h"
#include "db/store/sounds/GroupDuplicates.h"

namespace sonomorph::db {

Merged mergeLibrary(Library& library, Library& other, const std::vector<PathMapping>& mappings,
                    std::optional<StepId> continued) {
    Database& database = library.database();
    system::FileLock lock = database.makeLock(Database::scanLockSlot);
    lock.lock();
    Salvage salvage(other.database());
    const History history = salvage.history();
    FileMerge files(database, salvage, history, mappings, FileMerge::Mode::Merge);
    files.run();

    const std::string name = other.file().filename().string();
    Step step = newStep(library, StepKind::Merge, "merge " + name);
    if (continued) {
        step = readStep(database, *continued).value();
        step.what += step.what.ends_with(" and more") ? "" : " and more";
    }
    Merged merged = mergeHistory(database, history, files, &step);
    merged.applied.step = merged.applied.step ? merged.applied.step : continued;
    merged.counts = files.counts();
    merged.losses = salvage.losses();
    groupDuplicates(database);
    return merged;
}

} // namespace sonomorph::db
