// How the processor time and the peak memory of whole commands grow with ten times the work. It
// takes a folder to work in and, if wanted, the smaller number of sounds and another program.

#include "db/engine/exchange/AnnotationExport.h"
#include "db/store/file/Schema.h"
#include "tests/benchmarks/InChild.h"
#include "tests/benchmarks/VariedSounds.h"

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

/// Ten times this is still below the size at which writers start an index file, which is a step.
constexpr size_t usualCount = 1500;
constexpr size_t soundsPerTag = 20;
constexpr size_t soundsPerScannedFile = 2;

/// Short files in folders of a hundred. Every tenth is a copy of the first.
void writeFiles(const fs::path& folder, size_t count) {
    for (size_t file = 0; file < count; ++file) {
        writeSound(folder / std::to_string(file / 100) / ("take " + std::to_string(file) + ".wav"),
                   whiteNoise(0.05, 0.1, file % 10 == 0 ? 1 : unsigned(file + 1)));
    }
}

/// Neighbours in ESC-10 are mostly of one class, so they share a tag. Its 400 fingerprints repeat,
/// so the groups of copies grow with the library, and are still to be found.
void tagAndUngroup(const fs::path& file) {
    Database database(file);
    database.run("INSERT INTO tag SELECT id / ?1, 'tag ' || (id / ?1), 'tag ' || (id / ?1)"
                 " FROM sound WHERE id % ?1 = 0",
                 soundsPerTag);
    database.run("INSERT INTO sound_tag SELECT id, (id - 1) / ? + 1, -1 FROM sound", soundsPerTag);
    database.run("UPDATE duplicate SET group_number = NULL");
}

void copyInFirstFormat(const fs::path& from, const fs::path& to) {
    Database database(to);
    database.execute(std::string(libraryMigrations().front()));
    database.run("ATTACH ? AS new", from.native());
    for (const std::string& table : database.column<std::string>(
             "SELECT name FROM main.sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'"
             " AND name NOT LIKE 'sound_text_%' AND name <> 'state'")) {
        std::string columns = table == "sound_text" ? "rowid" : "";
        for (const std::string& column :
             database.column<std::string>("SELECT name FROM pragma_table_info(?, 'main')", table)) {
            columns.append(columns.empty() ? "" : ", ").append(column);
        }
        std::string source = "new." + table;
        if (table == "part") {
            source = "(SELECT *, bytes AS signature FROM new.part NATURAL JOIN new.vector)";
        } else if (table == "sound_text") {
            source = "(SELECT sound_id AS rowid, * FROM new.sound_text)";
        }
        database.execute(("INSERT INTO main." + table)
                             .append(" (" + columns + ") SELECT ")
                             .append(columns)
                             .append(" FROM " + source));
    }
    database.execute("PRAGMA main.application_id = " +
                     std::to_string(*database.integer("PRAGMA new.application_id")) +
                     "; PRAGMA main.user_version = 1; PRAGMA main.journal_mode = WAL");
}

/// All sounds get the same audio, and a table gives each a tag under a path that is gone. Every
/// other file has changed its name too.
void makeIdentical(const fs::path& file, const fs::path& table) {
    Library library(file, Library::Use::Write);
    Database& database = library.database();
    database.execute("DELETE FROM rating; DELETE FROM sound_tag WHERE tag_id > 0;"
                     "UPDATE sound SET audio_hash = 12345;"
                     "INSERT INTO sound_tag SELECT id, 1 + id % 2, -1 FROM sound");
    std::ofstream out(table);
    exportAnnotations(library, out);
    database.execute("DELETE FROM sound_tag; DELETE FROM tag; UPDATE folder SET path = '/moved';"
                     "UPDATE sound SET path = path || '.wav' WHERE id % 2 = 0");
}

void prepare(const VariedSounds& sounds, const fs::path& folder, size_t count) {
    writeFiles(folder / "files", count / soundsPerScannedFile);
    sounds.store(folder / "tagged.db", count);
    tagAndUngroup(folder / "tagged.db");
    copyInFirstFormat(folder / "tagged.db", folder / "old.db");
    fs::copy_file(folder / "tagged.db", folder / "identical.db");
    makeIdentical(folder / "identical.db", folder / "annotations.csv");
}

struct Job {
    const char* title;
    const char* library;
    std::vector<std::string> words;
    const char* operand = nullptr; ///< a file beside the library
};

void measureGrowth(const fs::path& parent, size_t count, const fs::path& program) {
    const std::array folders{parent / "growth" / "small", parent / "growth" / "large"};
    fs::remove_all(parent / "growth");
    // Apart, since the peak of a command starts from the size of this process.
    inChild([&] {
        const VariedSounds sounds({"esc10"});
        prepare(sounds, folders[0], count);
        prepare(sounds, folders[1], 10 * count);
        return 0;
    });
    const std::vector<Job> jobs{{"scan", "scanned.db", {"scan", "--no-listen"}, "files"},
                                {"rescan", "scanned.db", {"scan", "--no-listen"}},
                                {"duplicates, not yet grouped", "tagged.db", {"duplicates"}},
                                {"merge", "merged.db", {"merge"}, "tagged.db"},
                                {"duplicates", "merged.db", {"duplicates"}},
                                {"export", "merged.db", {"export"}},
                                {"annotations export", "merged.db", {"annotations", "export"}},
                                {"migration from format 1", "old.db", {"purge"}},
                                {"suggest, for all tags", "tagged.db", {"suggest"}},
                                {"import among identical files",
                                 "identical.db",
                                 {"annotations", "import"},
                                 "annotations.csv"}};

    std::printf("%zu and %zu sounds, with a tag for every %zu; a scan has half as many files\n\n"
                "%-30s %26s %26s\n",
                count, 10 * count, soundsPerTag, "", "processor seconds, ratio", "peak MB, ratio");
    for (const Job& job : jobs) {
        std::array<Cost, 2> costs;
        std::ranges::transform(folders, costs.begin(), [&](const fs::path& folder) {
            std::vector<std::string> words{program};
            std::ranges::copy(job.words, std::back_inserter(words));
            if (job.operand != nullptr) {
                words.push_back(folder / job.operand);
            }
            words.insert(words.end(), {"--library", folder / job.library});
            return costOf(words);
        });
        const auto [small, large] = costs;
        std::printf("%-30s %10.2f %8.2f %6.1f %10.0f %8.0f %6.1f\n", job.title, small.processorS,
                    large.processorS, large.processorS / small.processorS, small.peakMb,
                    large.peakMb, large.peakMb / small.peakMb);
    }
    fs::remove_all(parent / "growth");
}

} // namespace

int main(int count, char** arguments) {
    return runBenchmark([=] {
        if (count < 2) {
            throw std::runtime_error("Name a folder for the libraries, with 1 GB free");
        }
        measureGrowth(fs::absolute(arguments[1]), count > 2 ? std::stoul(arguments[2]) : usualCount,
                      count > 3 ? fs::path(arguments[3]) : programPath("sonomorph-cli"));
    });
}
