#include "db/engine/history/Steps.h"
#include "db/store/facts/FactTables.h"
#include "db/store/file/Revision.h"
#include "db/store/sounds/TextTable.h"
#include "tests/benchmarks/Measuring.h"

#include <cmath>

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

double secondsOf(const std::function<void()>& work) {
    const double start = secondsNow();
    work();
    return secondsNow() - start;
}

/// The least that tagging can cost: a row for each sound, and its words.
void tagWithoutHistory(Database& database, std::span<const SoundId> sounds) {
    Revision revision(database);
    database.run("INSERT INTO tag (key, name) VALUES ('mine', 'mine')");
    for (const SoundId sound : sounds) {
        database.run(tableOf(FactKind::Tag).insert, sound, "mine", "mine", wholeSoundS);
    }
    for (const SoundId sound : sounds) {
        indexSound(database, sound);
    }
    revision.commit();
}

void measureTagging(const fs::path& original) {
    if (!fs::exists(original)) {
        throw std::runtime_error("Run SearchBenchmark on the same folder first");
    }
    const auto onCopy = [&](const std::function<void(Library&, std::span<const SoundId>)>& work) {
        const ScratchFolder folder;
        fs::copy_file(original, folder / "library.db");
        system::flushToDisk(folder / "library.db");
        Library library(folder / "library.db", Library::Use::Write);
        work(library, library.database().column<SoundId>("SELECT id FROM sound"));
    };
    std::array<double, 3> best{INFINITY, INFINITY, INFINITY};
    const auto keepBest = [&](size_t place, const std::function<void()>& work) {
        best[place] = std::min(best[place], secondsOf(work));
    };
    for (int turn = 0; turn < 3; ++turn) {
        onCopy([&](Library& library, std::span<const SoundId> sounds) {
            keepBest(0, [&] { tagWithoutHistory(library.database(), sounds); });
        });
        onCopy([&](Library& library, std::span<const SoundId> sounds) {
            Edit edit;
            for (const SoundId sound : sounds) {
                edit.emplace_back(SetTag{sound, "mine"});
            }
            keepBest(1, [&] { *applyEdit(library, edit); });
            keepBest(2, [&] { *undoStep(library); });
        });
    }
    std::printf("Tagging 100,000 sounds: the tables alone %6.2f s\n", best[0]);
    std::printf("With the history                         %6.2f s, %.2f times that\n", best[1],
                best[1] / best[0]);
    std::printf("Undoing it                               %6.2f s\n", best[2]);
}

} // namespace

int main(int count, char** arguments) {
    return runBenchmark(
        [=] { measureTagging(fs::path(count == 2 ? arguments[1] : ".") / "100000.db"); });
}
