#include "db/scan/AnalysisPool.h"

#include "core/base/Cancelled.h"
#include "core/base/system/Process.h"
#include "db/scan/WorkerMessages.h"

#include <algorithm>
#include <deque>
#include <map>
#include <memory>
#include <set>
#include <thread>

namespace sonomorph::db {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds tick{50};
/// How far the workers may run ahead of a slow file while results are kept in order.
constexpr std::size_t maxHeldResults = 2048;

/// Waking for each result of a short file costs a twentieth of analysing it. So a worker gets this
/// many of them, and while each has half that, the results gather for a moment.
constexpr std::size_t mostQuickJobs = 32;
constexpr std::chrono::milliseconds gatheringTime{5};

/// One thread reads a file and gathers the results, and cannot keep more than these busy.
constexpr unsigned mostThreadsForAFile = 4;

bool isOwnWorker = false;

fs::path nearestWorkerProgram() {
    if (std::error_code ignored;
        isOwnWorker && fs::is_regular_file(system::runningProgram(), ignored)) {
        return system::runningProgram();
    }
    return system::commandLineProgram();
}

struct Worker {
    std::unique_ptr<system::ChildProcess> process;
    std::deque<std::size_t> jobs; ///< it is at work on the first
    Clock::duration silence{};
    bool greeted = false;
};

class Pool {
public:
    Pool(std::size_t count, const std::function<AnalysisJob(std::size_t)>& jobAt,
         const std::function<void(std::size_t, JobResult)>& onResult, const PoolOptions& options)
        : count_(count), jobAt_(jobAt), onResult_(onResult), options_(options),
          program_(options.program.empty() ? nearestWorkerProgram() : options.program),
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
            listen();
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

    /// A second job in hand keeps a worker busy while its result is stored. Near the end it would
    /// only wait there while other workers are free.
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
                    worker.process = std::make_unique<system::ChildProcess>(program_, "worker");
                }
                // One that has died unnoticed must not take a job, which would be blamed for it.
                if (worker.process->channel().send(messageFor(*job))) {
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

    /// The last files may use the cores that the others leave.
    std::string messageFor(std::size_t index) const {
        AnalysisJob job = jobAt_(index);
        job.threads = count_ - index <= cores_ ? std::min(cores_, mostThreadsForAFile) : 1;
        return encodeJob(job);
    }

    void listen() {
        if (std::ranges::all_of(workers_, [](const Worker& worker) {
                return 2 * worker.jobs.size() > mostQuickJobs;
            })) {
            std::this_thread::sleep_for(gatheringTime);
        }
        std::vector<Worker*> running;
        std::vector<const system::Channel*> channels;
        for (Worker& worker : workers_) {
            if (worker.process) {
                running.push_back(&worker);
                channels.push_back(&worker.process->channel());
            }
        }
        const Clock::time_point before = Clock::now();
        const std::vector<bool> ready = system::Channel::waitForAny(channels, tick);
        // Time that this process spent suspended does not count against a worker.
        const Clock::duration waited = std::min<Clock::duration>(Clock::now() - before, 2 * tick);
        for (std::size_t index = 0; index < running.size(); ++index) {
            Worker& worker = *running[index];
            if (ready[index]) {
                worker.silence = {};
                if (!readMessages(worker)) {
                    dismiss(worker, false);
                }
            } else if (!worker.jobs.empty()) {
                worker.silence += waited;
                if (worker.silence > options_.patience) {
                    dismiss(worker, true);
                }
            }
        }
    }

    bool readMessages(Worker& worker) {
        system::Channel& channel = worker.process->channel();
        if (!channel.receive()) {
            return false;
        }
        while (const std::optional<std::string> message = channel.nextMessage()) {
            if (!worker.greeted) {
                if (*message != workerGreeting()) {
                    throw std::runtime_error(program_.string() +
                                             " is of another version; start this program again");
                }
                worker.greeted = true;
                failedStarts_ = 0;
            } else if (!message->empty()) {
                std::optional<JobResult> result = decodeResult(*message);
                if (!result || worker.jobs.empty()) {
                    return false;
                }
                finishFirstJob(worker, std::move(*result));
            }
        }
        return true;
    }

    void dismiss(Worker& worker, bool hung) {
        const std::string ending = worker.process->end();
        if (!worker.greeted) {
            if (++failedStarts_ > 2 * workers_.size()) {
                throw std::runtime_error(program_.string() + " does not start (" + ending +
                                         "); install Sonomorph again");
            }
        } else if (!worker.jobs.empty()) {
            // A worker may be killed from outside, so a file is blamed only for a second death.
            if (hung || !crashedOnce_.insert(worker.jobs.front()).second) {
                const Failure failure{hung ? "the decoder stopped responding"
                                           : "the decoder crashed (" + ending + ")"};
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
    fs::path program_;
    unsigned cores_;
    std::vector<Worker> workers_;

    std::size_t next_ = 0;
    std::size_t delivered_ = 0;
    std::size_t failedStarts_ = 0;
    std::set<std::size_t> returned_; ///< jobs that a lost worker had in hand
    std::set<std::size_t> crashedOnce_;
    std::map<std::size_t, JobResult> held_;
};

} // namespace

void useOwnProgramAsWorker() {
    isOwnWorker = true;
}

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
