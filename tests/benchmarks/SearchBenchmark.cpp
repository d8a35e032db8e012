// Searches in libraries of 100,000 and of a million sounds, beside FAISS. It makes the libraries in
// the folder that it is given, unless they are there.

#include "core/analysis/similarity/Layout.h"
#include "core/signal/dsp/VectorMath.h"
#include "db/engine/history/Edits.h"
#include "db/search/Searcher.h"
#include "db/search/query/QueryFields.h"
#include "tests/benchmarks/InChild.h"
#include "tests/benchmarks/VariedSounds.h"

#include <faiss/IndexFlat.h>
#include <sched.h>

#include <set>

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::similarity;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

constexpr std::array<size_t, 2> sizes{100'000, 1'000'000};
constexpr size_t top = 50;

/// A row of the table, which has a column for each size.
void note(const std::string& title, double value) {
    static std::map<std::string, double> firstColumn;
    if (const auto [first, isNew] = firstColumn.try_emplace(title, value); !isNew) {
        std::printf("%-52s %9.1f %9.1f\n", title.c_str(), first->second, value);
    }
}

Coordinates exampleFor(const VariedSounds& sounds, size_t run) {
    return sounds.coordinatesOf(2'000'000 + 37 * run).front();
}

Query queryLike(const Coordinates& example) {
    Query query;
    query.like.push_back({.signature = VariedSounds::rounded(example)});
    return query;
}

void timeQueries(Searcher& searcher, const VariedSounds& sounds) {
    const auto time = [&](const std::string& title, const std::function<Query(size_t)>& queryOf) {
        for (const bool isLimited : {true, false}) {
            note(title + (isLimited ? ", top 50 (ms)" : ", all in order (ms)"),
                 medianMs(21, [&](size_t run) {
                     Query query = queryOf(run);
                     query.limit = isLimited ? std::optional(top) : std::nullopt;
                     if (searcher.search(query)->hits.empty()) {
                         throw std::runtime_error(title + " found nothing");
                     }
                 }));
        }
    };
    const auto inTurn = [](const char* field, const std::vector<const char*>& values) {
        return [=](size_t run) {
            QueryBuilder builder;
            builder.set(field, values[run % values.size()]);
            return builder.query();
        };
    };
    time("An icon, with all counts", inTurn("dynamic", {"stable", "impulsive", "descending"}));
    time("Three icons, with near matches", [&](size_t run) {
        QueryBuilder builder(inTurn("gesture", {"riser", "hit", "whoosh"})(run));
        builder.set("melodic", run % 2 == 0 ? "up" : "stable");
        builder.set("spectrum", "dark");
        builder.set("near", "");
        return builder.query();
    });
    time("An example", [&](size_t run) { return queryLike(exampleFor(sounds, run)); });
    time("An example from the library", [&](size_t run) {
        return Query{.like = {{VariedSounds::folder / fs::path(sounds.pathOf(997 * run))}}};
    });
    time("A sketch", inTurn("sketch-level", {"0,1", "0,1,0.2", "1,0.3,0"}));
    // A searcher remembers each term as it was typed, so underscores make it new.
    const auto anew = [](const std::vector<std::string>& texts) {
        return [texts, calls = std::make_shared<size_t>()](size_t run) {
            const std::string padding(++*calls, '_');
            Query query;
            for (const char letter : texts[run % texts.size()] + ' ') {
                query.text += (letter == ' ' ? padding : "") + letter;
            }
            return query;
        };
    };
    time("Text", anew({"dog", "sea waves", "vio", "clock , rain -tick", "laser"}));
    time("Text that matches all", anew({"take", "t", "volume"}));
    time("Three words that match all", anew({"take volume wav"}));
}

/// All sounds, as the window asks for them.
Query inWindow(Query query = {}) {
    query.allowsPartial = true;
    query.joinsSplitFiles = true;
    return query;
}

double middleOf(size_t runs, const std::function<double()>& measure) {
    std::vector<double> figures(runs);
    std::ranges::generate(figures, [&] { return inChild(measure); });
    std::ranges::sort(figures);
    return figures[runs / 2];
}

/// What the window's search thread does before the first rows show.
double startMs(const fs::path& file) {
    return middleOf(5, [&] {
        const double start = secondsNow();
        Library library(file, Library::Use::Read);
        Searcher searcher(library);
        const std::vector<Hit> hits = searcher.search(inWindow())->hits;
        fetchRows(library, std::span(hits).first(64));
        return 1000 * (secondsNow() - start);
    });
}

/// The whole search that a click on a column's title starts. As in the window, the earlier results
/// last until the new ones are there.
double sortingMs(const fs::path& file, const std::string& order, size_t runs) {
    QueryBuilder builder;
    builder.set("sort", order);
    Library library(file, Library::Use::Read);
    Searcher searcher(library);
    std::vector<Hit> shown = searcher.search(inWindow())->hits;
    return medianMs(runs, [&](size_t run) {
        Query query = inWindow(builder.query());
        query.reversed = run % 2 == 1;
        shown = std::move(searcher.search(query)->hits);
    });
}

double firstSortingMs(const fs::path& file, const std::string& order) {
    return middleOf(3, [&] { return sortingMs(file, order, 1); });
}

void timeStartAndSorting(const fs::path& file) {
    note("From opening the library to the first rows (ms)", startMs(file));
    // A field that few sounds have, or none, is not in the index file.
    for (const std::string order :
         {"match", "name", "path", "duration", "rating", "sample-rate", "channels", "added",
          "class:dynamic", "field:description", "field:designer", "field:rare"}) {
        note("Sorting by " + order + ", first use (ms)", firstSortingMs(file, order));
        note("Sorting by " + order + ", again (ms)",
             inChild([&] { return sortingMs(file, order, 15); }));
    }
}

/// The worst case: one sound in 200 has a new description, which is when writers renew the file.
void timeAnOldIndexFile(const fs::path& file) {
    inChild([&] {
        Library library(file, Library::Use::Write);
        Edit edit;
        const std::string mark = std::to_string(secondsNow());
        for (Rows rows = library.database().query(
                 "SELECT id, 'Close, dry ' || path FROM sound WHERE id % 200 = 0");
             rows.next();) {
            edit.emplace_back(SetMetadata{rows.integer<SoundId>(0), "description",
                                          std::string(rows.text(1)) + mark});
        }
        return double(applyEdit(library, edit)->changed);
    });
    note("With the oldest index file: the first rows (ms)", startMs(file));
    note("Then the first sorting by path (ms)", firstSortingMs(file, "path"));
    note("Then the first sorting by description (ms)", firstSortingMs(file, "field:description"));
    note("Renewing the file (ms)",
         1000 * costOf({programPath("sonomorph-cli"), "purge", "--library", file}).wallS);
}

/// How long it takes merely to add up so many bytes of memory.
double readingMs(size_t bytes) {
    const std::vector<float> values(bytes / sizeof(float), 1);
    constexpr size_t shares = 128;
    std::array<float, shares> sums{};
    return medianMs(21, [&](size_t) {
        forEachInParallel(shares, [&](size_t share) {
            const size_t size = values.size() / shares;
            sums[share] = dsp::sum(std::span(values).subspan(share * size, size));
        });
    });
}

/// Keeps this thread, and those that it starts, on one core while it lives.
class OneCore {
public:
    OneCore() {
        sched_getaffinity(0, sizeof before_, &before_);
        cpu_set_t one{};
        CPU_SET(sched_getcpu(), &one);
        sched_setaffinity(0, sizeof one, &one);
    }
    ~OneCore() { sched_setaffinity(0, sizeof before_, &before_); }
    OneCore(const OneCore&) = delete;
    OneCore& operator=(const OneCore&) = delete;

private:
    cpu_set_t before_{};
};

/// Scaled so that their plain distance is the weighted one.
Coordinates weighted(Coordinates coordinates) {
    const AspectValues factors = distanceFactors(defaultWeights);
    for (size_t aspect = 0; aspect < aspectCount; ++aspect) {
        for (size_t at = aspectRuns[aspect].first; at < aspectRuns[aspect].end(); ++at) {
            coordinates[at] *= std::sqrt(factors[aspect]);
        }
    }
    return coordinates;
}

void compareWithFaiss(Searcher& searcher, const VariedSounds& sounds, size_t count) {
    faiss::IndexFlatL2 index(signatureSize);
    std::vector<SoundId> owners;
    for (size_t number = 0; number < count; ++number) {
        for (const Coordinates& part : sounds.coordinatesOf(number)) {
            index.add(1, weighted(part).data());
            owners.push_back(SoundId(number + 1));
        }
    }
    const auto theirs = [&](size_t run, size_t wanted) {
        std::vector<float> distances(wanted);
        std::vector<int64_t> places(wanted);
        index.search(1, weighted(exampleFor(sounds, run)).data(), int64_t(wanted), distances.data(),
                     places.data());
        return places;
    };
    const auto ours = [&](size_t run) {
        Query query = queryLike(exampleFor(sounds, run));
        query.limit = top;
        return searcher.search(query)->hits;
    };
    constexpr size_t runs = 45;
    const auto compareWithMemory = [&](const std::string& cores) {
        const size_t bytes = owners.size() * signatureSize;
        const double searchMs = medianMs(runs, ours);
        const double floorMs = readingMs(bytes);
        note(cores + ": an example, top 50 (ms)", searchMs);
        note(cores + ": memory bandwidth (GB/s)", double(bytes) / floorMs / 1e6);
        note(cores + ": share of it that the search reaches (%)", 100 * floorMs / searchMs);
    };
    note("Sounds and events (thousands)", double(owners.size()) / 1000);
    compareWithMemory("All cores");
    const OneCore oneCore;
    compareWithMemory("One core");
    note("One core: FAISS IndexFlatL2, top 50 (ms)",
         medianMs(runs, [&](size_t run) { theirs(run, top); }));
    size_t agreeing = 0;
    for (size_t run = 0; run < runs; ++run) {
        std::set<SoundId> best;
        for (const int64_t place : theirs(run, 20 * top)) {
            if (best.size() < top) {
                best.insert(owners[place]);
            }
        }
        agreeing += std::ranges::count_if(ours(run),
                                          [&](const Hit& hit) { return best.contains(hit.sound); });
    }
    note("Agreement with its unrounded top 50 (%)", 100.0 * double(agreeing) / (runs * top));
}

void timeTheProgram(const fs::path& file, size_t count) {
    const std::vector<std::string> words{
        programPath("sonomorph-cli"), "search", "--sketch-level", "0,1", "--library", file};
    fs::remove(file.string() + "-index");
    note("sonomorph-cli search, without the index file (ms)", 1000 * costOf(words).wallS);
    costOf({programPath("sonomorph-cli"), "purge", "--library", file}); // any writer makes it
    note("sonomorph-cli search (ms)", medianMs(5, [&](size_t) { costOf(words); }));
    note("Its memory (MB)", costOf(words).peakMb);
    const std::vector<std::string> forIcon{
        programPath("sonomorph-cli"), "search", "--dynamic", "stable", "--library", file};
    note("The same for an icon (ms)", medianMs(5, [&](size_t) { costOf(forIcon); }));
    note("Its memory then (MB)", costOf(forIcon).peakMb);
    note("Disk for a sound, with the index (kB)",
         double(fs::file_size(file) + fs::file_size(file.string() + "-index")) / 1000 /
             double(count));
}

void measureSearches(const fs::path& folder) {
    const VariedSounds sounds;
    const auto fileOf = [&](size_t count) { return folder / (std::to_string(count) + ".db"); };
    for (const size_t count : {size_t{1000}, sizes[0], sizes[1]}) {
        if (!fs::exists(fileOf(count))) {
            inChild([&] {
                sounds.store(fileOf(count), count);
                return 0;
            });
        }
    }
    std::printf("sonomorph-cli search takes %.0f ms among 1,000 sounds\n\n",
                medianMs(21, [&](size_t) {
                    costOf({programPath("sonomorph-cli"), "search", "--dynamic", "stable",
                            "--library", fileOf(1000)});
                }));
    std::printf("%-52s %9zu %9zu\n", "Sounds", sizes[0], sizes[1]);
    // First, while this process is small, as a child's peak starts from its parent's size.
    for (const size_t count : sizes) {
        timeTheProgram(fileOf(count), count);
        timeStartAndSorting(fileOf(count));
        timeAnOldIndexFile(fileOf(count));
    }
    for (const size_t count : sizes) {
        Library library = std::move(*Library::open(fileOf(count)));
        Searcher searcher(library);
        timeQueries(searcher, sounds);
        compareWithFaiss(searcher, sounds, count);
    }
}

} // namespace

int main(int count, char** arguments) {
    return runBenchmark([=] {
        if (count != 2) {
            throw std::runtime_error("Name a folder for the libraries, with 8 GB free");
        }
        measureSearches(arguments[1]);
    });
}
