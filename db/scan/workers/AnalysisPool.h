#pragma once

#include "core/analysis/Analyse.h"
#include "core/analysis/morphology/Splitting.h"
#include "core/base/Result.h"
#include "core/models/listening/EmbedParts.h"
#include "db/store/sounds/KnownFile.h"

#include <chrono>
#include <filesystem>
#include <functional>
#include <optional>

namespace sonomorph::db {

/// A file, and the `AnalysisOptions` that can be sent to another process.
struct AnalysisJob {
    std::filesystem::path path;
    std::optional<TimeSpan> region;
    bool normalise = false;
    float temperedDivision = 1.0F;
    bool hashBytes = false;
    morphology::Splitting splitting;
    /// If an analysis with this key still holds, only the metadata is returned.
    std::optional<analysis::AnalysisKey> stored;
    /// With any `partsToEmbed`, the listening model runs on those, and nothing is analysed.
    std::vector<listening::PartSpan> parts;
    std::vector<std::size_t> partsToEmbed; ///< places in `parts`
    unsigned threads = 1;                  ///< set by the pool
};

struct JobResult {
    Result<analysis::Analysis> analysis = Failure{};
    std::optional<std::uint64_t> fileHash; ///< if asked for, of the bytes that were analysed
    bool lasting = false;                  ///< a failure that lies in the file's content
    morphology::Splitting splitting;       ///< that of the job
    /// As they are stored, one for each of `partsToEmbed`. Else `analysis` says why not.
    std::vector<std::string> embeddings;
    bool keepsAnalysis = false; ///< the stored one holds, and `analysis` has only the metadata
    bool hasStalled = false;    ///< a failure that the pool gives to a worker that fell silent
};

/// The job that brings the library up to date with a file. `mayDiffer` is false if it is known to
/// be the file that was last read.
AnalysisJob scanJobFor(std::filesystem::path path, const KnownFile& known, bool mayDiffer,
                       morphology::Splitting splitting);

enum class Pace : std::uint8_t { Run, Pause, Stop };

struct PoolOptions {
    unsigned jobs = 0;   ///< 0 for one on each core
    bool inOrder = true; ///< or else each result as soon as it is there
    /// A worker that reports no progress for this long is ended.
    std::chrono::milliseconds patience{30'000};
    /// Asked at least ten times a second. A pause lets the files in hand finish; a stop does not.
    std::function<Pace()> pace;
    /// Run with the argument "worker". By default the sonomorph-cli nearest to this program.
    std::filesystem::path program;
    /// Whether a job is sure to take only moments. Such jobs are handed out by the dozen.
    std::function<bool(std::size_t)> isQuick;
};

/// Analyses `count` files in worker processes, so that a decoder that crashes or hangs fails only
/// its file. The callbacks run on the calling thread. Throws if no worker can be started.
void analyseInWorkers(std::size_t count, const std::function<AnalysisJob(std::size_t)>& jobAt,
                      const std::function<void(std::size_t, JobResult)>& onResult,
                      const PoolOptions& options = {});

/// The same for one file. Throws `Cancelled` on `stop`.
JobResult analyseInWorker(const AnalysisJob& job, const std::stop_token& stop);

} // namespace sonomorph::db
