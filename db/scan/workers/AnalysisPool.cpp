#include "db/scan/workers/AnalysisPool.h"

#include "core/base/Cancelled.h"
#include "db/scan/workers/WorkerMessages.h"
#include "db/scan/workers/WorkerProcess.h"

#include <algorithm>
#include <deque>
#include <map>
#include <memory>
#include <set>
#include <thread>

namespace sonomorph::db {
namespace {

namespace fs = std::filesystem;

/// How far the workers may run ahead of a slow file while results are kept in order.
constexpr std::size_t maxHeldResults = 2048;

/// Waking for each short file's result costs 5% of analysing it. So a worker queues up to this
/// many, and while every queue is over half full the pool sleeps briefly to batch the results.
constexpr std::size_t mostQuickJobs = 32;
constexpr std::chrono::milliseconds gatheringTime{5};

/// One thread reads a file and gathers the results, and cannot keep more than these busy.
constexpr unsigned mostThreadsForAFile = 4;

struct Worker {
    std::unique_ptr<WorkerProcess> process;
    std::deque<std::size_t> jobs; ///< the first is running
};

class Pool {
public:
    Pool(std::size_t count, const std::function<AnalysisJob(std::size_t)>& jobAt,
         const std::function<void(std::size_t, JobResult)>& onResult, const PoolOptions& options)
        : count_(count), jobAt_(jobAt), onResult_(onResult), options_(options),
          cores_(options.jobs > 0 ? options.jobs : system::usableCores()),
          workers_(std::min<std::size_t>(cores_, count)) {}

    void run() {
        while (delivered_ < count_) {
            const Pace pace = options_.pace ? options_.pace() : Pace::Run;
            if (pace == Pace::Stop) {
                return;
            }
            if (pace == Pace::Run) {
                handOut();
            }
            collect();
        }
    }

private:
    std::optional<std::size_t> takeJob() {
        if (!returned_.empty()) {
            return returned_.extract(returned_.begin()).value();
        }
        if (next_ < count_ && held_.size() < maxHeldResults) {
            return next_++;
        }
        return std::nullopt;
    }

    /// Queues a second job to keep a worker busy while its result is stored. Not near the end,
    /// where that job would wait while other workers are idle.
    void handOut() {
        const std::size_t depth = count_ - next_ > 4 * workers_.size() ? 2 : 1;
        for (std::size_t round = 1; round <= mostQuickJobs; ++round) {
            for (Worker& worker : workers_) {
                const bool hasRoom =
                    worker.jobs.size() < round && (round <= depth || takesQuickJob(worker));
                const std::optional<std::size_t> job = hasRoom ? takeJob() : std::nullopt;
                if (!job) {
                    continue;
                }
                if (!worker.process) {
                    worker.process = WorkerProcess::take(options_.program);
                }
                // If the worker has died unnoticed, requeue the job so that it is not blamed.
                if (worker.process->ask(messageFor(*job))) {
                    worker.jobs.push_back(*job);
                } else {
                    returned_.insert(*job);
                }
            }
        }
    }

    bool takesQuickJob(const Worker& worker) const {
        return options_.isQuick && returned_.empty() &&
               count_ - next_ > mostQuickJobs * workers_.size() && options_.isQuick(next_) &&
               std::ranges::all_of(worker.jobs, std::cref(options_.isQuick));
    }

    /// The last files get several threads, since cores fall idle near the end.
    std::string messageFor(std::size_t index) const {
        AnalysisJob job = jobAt_(index);
        job.threads = count_ - index <= cores_ ? std::min(cores_, mostThreadsForAFile) : 1;
        return pack(Task::Analyse, job);
    }

    void collect() {
        if (std::ranges::all_of(workers_, [](const Worker& worker) {
                return 2 * worker.jobs.size() > mostQuickJobs;
            })) {
            std::this_thread::sleep_for(gatheringTime);
        }
        std::vector<WorkerProcess*> running;
        for (const Worker& worker : workers_) {
            if (worker.process) {
                running.push_back(worker.process.get());
            }
        }
        WorkerProcess::awaitNews(running);
        for (Worker& worker : workers_) {
            if (!worker.process) {
                continue;
            }
            while (const std::optional<std::string> reply = worker.process->nextReply()) {
                std::string_view bytes = *reply;
                auto result = unpack<Result<JobResult>>(bytes);
                finishFirstJob(worker, result ? std::move(*result) : JobResult{result.failure()});
                failedStarts_ = 0;
            }
            if (worker.process->hasDied() || worker.process->isSilentFor(options_.patience)) {
                dismiss(worker);
            }
        }
    }

    void dismiss(Worker& worker) {
        const bool hung = !worker.process->hasDied();
        const Failure failure = worker.process->end();
        if (!worker.process->hasGreeted()) {
            if (++failedStarts_ > 2 * workers_.size()) {
                throw std::runtime_error(failure.reason);
            }
        } else if (!worker.jobs.empty()) {
            // A worker may be killed from outside, so a file is blamed only for its second crash.
            if (hung || !crashedOnce_.insert(worker.jobs.front()).second) {
                finishFirstJob(worker, {.analysis = failure, .lasting = !hung, .hasStalled = hung});
            }
        }
        returned_.insert(worker.jobs.begin(), worker.jobs.end());
        worker = {};
    }

    void finishFirstJob(Worker& worker, JobResult result) {
        held_.emplace(worker.jobs.front(), std::move(result));
        worker.jobs.pop_front();
        while (!held_.empty() && (!options_.inOrder || held_.begin()->first == delivered_)) {
            auto entry = held_.extract(held_.begin());
            ++delivered_;
            onResult_(entry.key(), std::move(entry.mapped()));
        }
    }

    std::size_t count_;
    const std::function<AnalysisJob(std::size_t)>& jobAt_;
    const std::function<void(std::size_t, JobResult)>& onResult_;
    const PoolOptions& options_;
    unsigned cores_;
    std::vector<Worker> workers_;

    std::size_t next_ = 0;
    std::size_t delivered_ = 0;
    std::size_t failedStarts_ = 0;
    std::set<std::size_t> returned_; ///< jobs of a lost worker, to be retried
    std::set<std::size_t> crashedOnce_;
    std::map<std::size_t, JobResult> held_;
};

} // namespace

void analyseInWorkers(std::size_t count, const std::function<AnalysisJob(std::size_t)>& jobAt,
                      const std::function<void(std::size_t, JobResult)>& onResult,
                      const PoolOptions& options) {
    Pool(count, jobAt, onResult, options).run();
}

JobResult analyseInWorker(const AnalysisJob& job, const std::stop_token& stop) {
    JobResult done;
    analyseInWorkers(
        1, [&](std::size_t /*job*/) { return job; },
        [&](std::size_t /*job*/, JobResult result) { done = std::move(result); },
        {.pace = [&stop] { return stop.stop_requested() ? Pace::Stop : Pace::Run; }});
    throwIfCancelled(stop);
    return done;
}

AnalysisJob scanJobFor(fs::path path, const KnownFile& known, bool mayDiffer,
                       morphology::Splitting splitting) {
    AnalysisJob job{.path = std::move(path), .hashBytes = true, .splitting = std::move(splitting)};
    if (known.hasCurrentAnalysis()) {
        job.stored = {known.headersHash, mayDiffer ? std::optional(known.audioHash) : std::nullopt};
    }
    return job;
}

} // namespace sonomorph::db
