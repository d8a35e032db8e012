
#include "app/cli/commands/Commands.h"
#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "app/cli/frame/Records.h"
#include "core/base/system/Files.h"
#include "db/store/sounds/Status.h"

namespace sonomorph::cli {
namespace {

std::vector<db::PathMapping> mappingsOf(const Arguments& arguments) {
    std::vector<db::PathMapping> mappings;
    for (const std::string& text : arguments.values("map")) {
        const std::size_t sign = text.find('=');
        if (sign == std::string::npos || sign == 0 || sign + 1 == text.size()) {
            throw UsageError("--map takes THERE=HERE, such as /mnt/sfx=/media/sfx, not '" + text +
                             "'");
        }
        mappings.push_back({text.substr(0, sign), text.substr(sign + 1)});
    }
    return mappings;
}

db::Engine openOther(const std::string& file) {
    if (system::stampOf(file).value_or(system::FileStamp{}).sizeBytes == 0) {
        throw UsageError("there is no library " + file +
                         "; check the path, or scan that shard again");
    }
    return {file, db::Engine::Use::Salvage};
}

ExitCode performMerge(const Arguments& arguments) {
    const std::vector<db::PathMapping> mappings = mappingsOf(arguments);
    // Validates all libraries before writing. Opens one at a time, since there may be thousands.
    for (const std::string& file : arguments.operands()) {
        openOther(file);
    }
    db::Engine library = editLibrary(arguments, db::Engine::Use::Create);
    const std::size_t asideBefore = library.read(db::statusOf).setAside;
    db::MergeCounts total;
    std::optional<db::StepId> step;
    std::size_t steps = 0;
    std::size_t changed = 0;
    std::vector<db::Conflict> conflicts;
    ExitCode code = ExitCode::Done;
    for (const std::string& file : arguments.operands()) {
        // Skips the target itself, which *.db matches after an earlier run.
        if (std::filesystem::equivalent(file, library.file())) {
            continue;
        }
        db::Engine other = openOther(file);
        const db::Merged merged = library.merge(other, mappings, step);
        code = std::max(code, warnOfDamage(other, merged.losses));
        for (const std::string& folder : merged.removedFolders) {
            printWarning((file + " has removed the folder ")
                             .append(folder)
                             .append(", so it is removed here too; scan it to have it back"));
        }
        step = merged.applied.step;
        steps += merged.steps;
        changed += merged.applied.changed;
        conflicts.insert(conflicts.end(), merged.conflicts.begin(), merged.conflicts.end());
        const db::MergeCounts& counts = merged.counts;
        total = {total.added + counts.added, total.updated + counts.updated,
                 total.unchanged + counts.unchanged, total.failed + counts.failed};
    }
    printConflicts(conflicts, conflicts.size());
    warnOfAside(std::max(library.read(db::statusOf).setAside, asideBefore) - asideBefore);
    printCounts(arguments, {{"added", total.added},
                            {"updated", total.updated},
                            {"unchanged", total.unchanged},
                            {"failed", total.failed},
                            {"steps", steps},
                            {"changed", changed},
                            {"conflicts", conflicts.size()}});
    return code;
}

} // namespace

Command mergeCommand() {
    return {"merge",
            "LIBRARY...",
            "Take other libraries' analyses and histories into this one",
            "merge shard-*.db --map /mnt/sfx=/media/sfx",
            {{"map", "THERE=HERE", "What they have at one path is at another here", true}},
            performMerge};
}

} // namespace sonomorph::cli
