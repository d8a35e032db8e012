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
    /// If the stored analysis with this key is still valid, only the metadata is returned.
    std::optional<analysis::AnalysisKey> stored;
    /// If `partsToEmbed` is not empty, the job runs inference on those parts instead of analysing.
    std::vector<listening::PartSpan> parts;
    std::vector<std::size_t> partsToEmbed; ///< indices into `parts`
    unsigned threads = 1;                  ///< set by the pool
};

struct JobResult {
    Result<analysis::Analysis> analysis = Failure{};
    std::optional<std::uint64_t> fileHash; ///< if asked for, of the bytes that were analysed
    bool lasting = false;                  ///< the failure is permanent: the file is at fault
    morphology::Splitting splitting;       ///< that of the job
    /// Serialised, one for each of `partsToEmbed`. If empty, `analysis` holds the failure.
    std::vector<std::string> embeddings;
    bool keepsAnalysis = false; ///< the stored one holds, and `analysis` has only the metadata
    bool hasStalled = false;    ///< the pool ended the worker after a timeout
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
    /// Polled at least ten times a second. A pause lets assigned jobs finish; a stop does not.
    std::function<Pace()> pace;
    /// Run with the argument "worker". By default the sonomorph-cli nearest to this program.
    std::filesystem::path program;
    /// Whether a job is certain to be short. Such jobs are queued on a worker in batches.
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
