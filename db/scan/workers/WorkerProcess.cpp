#include "db/scan/workers/WorkerProcess.h"

#include "core/base/PerThread.h"
#include "db/scan/workers/WorkerMessages.h"

namespace sonomorph::db {
namespace {

bool isOwnWorker = false;

std::filesystem::path nearestWorkerProgram() {
    if (std::error_code ignored;
        isOwnWorker && std::filesystem::is_regular_file(system::runningProgram(), ignored)) {
        return system::runningProgram();
    }
    return system::commandLineProgram();
}

std::unique_ptr<WorkerProcess>& idleWorker() {
    thread_local auto& worker = newForThisThread<std::unique_ptr<WorkerProcess>>();
    return worker;
}

} // namespace

void useOwnProgramAsWorker() {
    isOwnWorker = true;
}

std::unique_ptr<WorkerProcess> WorkerProcess::take(const std::filesystem::path& program) {
    std::unique_ptr<WorkerProcess> worker = program.empty() ? std::move(idleWorker()) : nullptr;
    // An idle worker sends nothing, so a readable channel means that it has died.
    if (worker &&
        !system::Channel::waitForAny(std::array{&std::as_const(worker->process_.channel())}, {})
             .front()) {
        return worker;
    }
    return std::make_unique<WorkerProcess>(program.empty() ? nearestWorkerProgram() : program);
}

void WorkerProcess::giveBack(std::unique_ptr<WorkerProcess> worker) {
    idleWorker() = std::move(worker);
}

void WorkerProcess::awaitNews(std::span<WorkerProcess* const> workers) {
    using Clock = std::chrono::steady_clock;
    constexpr std::chrono::milliseconds tick{20};
    std::vector<const system::Channel*> channels;
    for (WorkerProcess* worker : workers) {
        channels.push_back(&worker->process_.channel());
    }
    const Clock::time_point before = Clock::now();
    const std::vector<bool> hasNews = system::Channel::waitForAny(channels, tick);
    const Clock::duration waited = std::min<Clock::duration>(Clock::now() - before, 2 * tick);
    for (std::size_t at = 0; at < workers.size(); ++at) {
        WorkerProcess& worker = *workers[at];
        worker.silence_ =
            hasNews[at] || worker.owedReplies_ == 0 ? Clock::duration() : worker.silence_ + waited;
        worker.hasDied_ = hasNews[at] && !worker.process_.channel().receive();
    }
}

bool WorkerProcess::ask(std::string_view request) {
    ++owedReplies_;
    return tell(request);
}

std::optional<std::string> WorkerProcess::nextReply() {
    while (std::optional<std::string> message = process_.channel().nextMessage()) {
        if (!std::exchange(hasGreeted_, true)) {
            if (*message != workerGreeting()) {
                throw std::runtime_error(program_.string() +
                                         " is of another version; start this program again");
            }
        } else if (!message->empty() && owedReplies_ > 0) {
            --owedReplies_;
            return message;
        }
    }
    return std::nullopt;
}

Failure WorkerProcess::end() {
    const std::string ending = process_.end();
    if (!hasGreeted_) {
        return {program_.string() + " does not start (" + ending + "); install Sonomorph again"};
    }
    return {hasDied_ ? "the decoder crashed (" + ending + ")" : "the decoder stopped responding"};
}

} // namespace sonomorph::db
