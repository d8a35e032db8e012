// What the listening model costs: its pass beside a plain scan, and searches among a million
// sounds. It installs the model into the folder that it is given, and uses SearchBenchmark's
// library there.

#include "core/listening/InstalledModel.h"
#include "db/search/Searcher.h"
#include "db/store/VectorTable.h"
#include "tests/benchmarks/VariedSounds.h"

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

void measurePass(const fs::path& folder, const std::string& set) {
    const fs::path file = folder / (set + ".db");
    fs::remove(file);
    std::vector<std::string> words{programPath("sonomorph-cli"),
                                   "scan",
                                   sharedPath("sounds/" + set),
                                   "--library",
                                   file,
                                   "--jobs",
                                   "1",
                                   "--no-listen"};
    const double plainS = costOf(words).processorS;
    words.pop_back();
    const Cost pass = costOf(words);
    std::printf("%-12s plain scan %5.2f s, the model's pass %5.2f s: %.2f times, in %.0f MB\n",
                set.c_str(), plainS, pass.processorS, pass.processorS / plainS, pass.peakMb);
}

/// Gives each part one of ESC-10's meanings, with some of its coordinates drawn anew.
void addMeanings(const fs::path& file, const fs::path& heard) {
    const std::vector<std::string> real =
        Database(heard).column<std::string>("SELECT bytes FROM vector WHERE length(bytes) > 256");
    Library library = std::move(*Library::open(file));
    Database& database = library.database();
    database.execute("PRAGMA synchronous = OFF");
    learning::Random random(1);
    Revision revision(database);
    for (Rows parts = database.query("SELECT sound_id, number FROM part"); parts.next();) {
        std::string bytes = real[random.below(real.size())];
        for (int change = 0; change < 40; ++change) {
            bytes[random.below(sizeof(listening::Code))] = char(random.below(256));
        }
        writeVector(database, parts.integer<SoundId>(0), parts.integer<PartNumber>(1),
                    listening::currentModel().space, std::as_bytes(std::span(bytes)));
    }
    revision.touchAll();
    revision.commit();
}

void measureListening(const fs::path& folder) {
    const std::string cli = programPath("sonomorph-cli");
    if (!fs::exists(sharedPath("models/yamnet.tflite"))) {
        throw std::runtime_error("The reference material has no models/yamnet.tflite");
    }
    setenv("XDG_DATA_HOME", fs::absolute(folder).c_str(), 1);
    costOf({cli, "model", "install", "--from", sharedPath("models")});
    for (const char* set : {"esc10", "found", "takes"}) {
        measurePass(folder, set);
    }
    const fs::path file = folder / "1000000.db";
    if (!fs::exists(file)) {
        VariedSounds().store(file, 1'000'000);
    }
    addMeanings(file, folder / "esc10.db");
    costOf({cli, "purge", "--library", file}); // any writer makes the index files
    const Cost whole = costOf({cli, "search", "--about", "dog", "--library", file});
    std::printf("\nA million sounds\nsonomorph-cli search --about: %.2f s, %.0f MB\n", whole.wallS,
                whole.peakMb);

    Library library = std::move(*Library::open(file));
    const std::vector<fs::path> paths = library.database().column<fs::path>(
        "SELECT path FROM sound_file WHERE sound_id % 997 = 1 LIMIT 21");
    const std::array words{"dog", "heavy rain", "a metal door, slow, rising"};
    Searcher searcher(library);
    const auto time = [&](const char* title, const std::function<Query(size_t)>& queryOf) {
        std::printf("%-36s %5.1f ms\n", title, medianMs(21, [&](size_t run) {
                        Query query = queryOf(run);
                        query.limit = 50;
                        if (searcher.search(query)->hits.empty()) {
                            throw std::runtime_error("A search found nothing");
                        }
                    }));
    };
    time("An example, top 50", [&](size_t run) { return Query{.like = {{paths[run]}}}; });
    time("About some words, top 50", [&](size_t run) { return Query{.about = words[run % 3]}; });
    time("Text, then by ear, top 50",
         [&](size_t run) { return Query{.text = words[run % 2], .findsByEar = true}; });
    std::printf("Peak memory of those: %.0f MB\n", ownPeakMb());
    fs::rename(listening::modelFolder(), folder / "put-aside");
    time("An example without the model", [&](size_t run) { return Query{.like = {{paths[run]}}}; });
    fs::rename(folder / "put-aside", listening::modelFolder());
}

} // namespace

int main(int count, char** arguments) {
    return runBenchmark([=] {
        if (count != 2) {
            throw std::runtime_error("Name a folder for the libraries, with 10 GB free");
        }
        measureListening(arguments[1]);
    });
}
