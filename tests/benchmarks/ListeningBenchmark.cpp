// What the listening model costs: its pass beside its runtime alone, and searches among a million
// sounds. It installs the model into the folder that it is given, and uses SearchBenchmark's
// library there.

#include "core/media/decoding/OpenAudio.h"
#include "core/models/listening/InstalledModel.h"
#include "core/models/listening/YamnetNetwork.h"
#include "core/models/listening/YamnetWindows.h"
#include "core/signal/audio/MonoReader.h"
#include "core/signal/audio/SpanReader.h"
#include "db/search/Searcher.h"
#include "db/store/sounds/EmbeddingRows.h"
#include "db/store/sounds/VectorTable.h"
#include "tests/benchmarks/InChild.h"
#include "tests/benchmarks/VariedSounds.h"

#include <numeric>

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

/// Chooses the windows that the real model would, and times its network on them.
class TimedNetwork : public listening::ListeningModel {
public:
    std::optional<listening::Embedding>
    embed(std::span<const std::vector<float>> passages) override {
        const listening::YamnetWindows windows = listening::chooseWindows(passages);
        const std::clock_t start = std::clock();
        listening::YamnetNetwork::Patches patches;
        for (const auto& [samples, starts] : windows.passages) {
            network_.addPatches(samples, windows.gain, starts, patches);
        }
        const std::clock_t middle = std::clock();
        network_.infer(patches);
        runtimeS += double(std::clock() - middle) / CLOCKS_PER_SEC;
        frontEndS += double(middle - start) / CLOCKS_PER_SEC;
        return std::nullopt;
    }
    listening::Understanding understand(std::string_view /*words*/) override { return {}; }
    const std::vector<listening::Label>& labels() override { return labels_; }
    void prepare() override {}

    double runtimeS = 0;
    double frontEndS = 0;

private:
    listening::YamnetNetwork network_{
        listening::runtimeFor(listening::modelFolder()),
        inference::LiteModel(readFile(listening::modelFolder() / "yamnet.tflite"))};
    std::vector<listening::Label> labels_;
};

void printPass(const fs::path& file, double plainS, const Cost& pass) {
    TimedNetwork network;
    Database database(file);
    double decodingS = 0;
    for (Rows rows = database.query("SELECT sound_id, path FROM sound_file WHERE sound_id IN"
                                    " (SELECT min(id) FROM sound GROUP BY audio_hash)");
         rows.next();) {
        const std::vector<listening::PartSpan> parts =
            readPartsToEmbed(database, rows.integer<SoundId>(0));
        std::vector<std::size_t> places(parts.size());
        std::iota(places.begin(), places.end(), 0);
        const std::clock_t start = std::clock();
        audio::countFrames(**decoding::openAudio(rows.text(1)));
        decodingS += double(std::clock() - start) / CLOCKS_PER_SEC;
        embedParts(network, listening::currentModel(), **decoding::openAudio(rows.text(1)), parts,
                   places);
    }
    std::printf("%-22s %6.2f %6.2f %8.2f %9.2f %9.2f %9.2f %9.2f %4.0f\n", file.stem().c_str(),
                plainS, pass.processorS, network.runtimeS, network.frontEndS, decodingS,
                pass.processorS / network.runtimeS,
                pass.processorS / (network.runtimeS + network.frontEndS + decodingS), pass.peakMb);
}

void measurePass(const fs::path& file, const fs::path& sounds) {
    fs::remove(file);
    std::vector<std::string> words{programPath("sonomorph-cli"),
                                   "scan",
                                   sounds,
                                   "--library",
                                   file,
                                   "--jobs",
                                   "1",
                                   "--no-listen"};
    const double plainS = costOf(words).processorS;
    words.pop_back();
    const Cost pass = costOf(words);
    inChild([&] {
        printPass(file, plainS, pass);
        return 0;
    });
}

void measurePasses(const fs::path& folder) {
    const ScratchFolder copies;
    inChild([&] {
        const std::vector<fs::path> paths = referenceSounds("esc10");
        for (size_t clip = 0; clip < paths.size(); ++clip) {
            const Samples samples = audio::MonoReader(**decoding::openAudio(paths[clip])).rest();
            const std::string name = std::to_string(clip) + ".wav";
            writeSound(copies / "mono" / name, samples);
            if (clip % 2 == 0) {
                const Samples high = resampled(samples, 96000);
                writeSound(copies / "stereo" / name, interleaved({high, high}), 96000, 2);
            }
        }
        return 0;
    });
    std::printf("%-22s %6s %6s %8s %9s %9s %9s %9s %4s\n", "Processor seconds", "scan", "pass",
                "runtime", "front end", "decoding", "/ runtime", "/ all 3", "MB");
    measurePass(folder / "esc10 as WAV.db", copies / "mono");
    measurePass(folder / "half at 96 kHz stereo.db", copies / "stereo");
    for (const std::string set : {"esc10", "found", "takes"}) {
        measurePass(folder / (set + ".db"), sharedPath("sounds/" + set));
    }
}

/// Gives each part one of ESC-10's embeddings, with some of its coordinates drawn anew.
void addEmbeddings(const fs::path& file, const fs::path& embedded) {
    const std::vector<std::string> real = Database(embedded).column<std::string>(
        "SELECT bytes FROM vector WHERE length(bytes) > 256");
    Library library = std::move(*Library::open(file));
    Database& database = library.database();
    database.execute(
        "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF");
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
    database.execute("PRAGMA journal_mode = WAL");
}

void measureListening(const fs::path& folder) {
    const std::string cli = programPath("sonomorph-cli");
    if (!fs::exists(sharedPath("models/yamnet.tflite"))) {
        throw std::runtime_error("The reference material has no models/yamnet.tflite");
    }
    setenv("XDG_DATA_HOME", fs::absolute(folder).c_str(), 1);
    costOf({cli, "model", "install", "--from", sharedPath("models")});
    measurePasses(folder);
    const fs::path file = folder / "1000000.db";
    if (!fs::exists(file)) {
        VariedSounds().store(file, 1'000'000);
    }
    addEmbeddings(file, folder / "esc10.db");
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
