#pragma once

#include "db/library/Library.h"
#include "ui/work/JobThread.h"

#include <optional>

namespace sonomorph::ui {

/// The value of a result. Its failure is thrown, for a worker to report.
template <class Value>
Value valueOf(Result<Value> result) {
    if (!result) {
        throw std::runtime_error(result.failure().reason);
    }
    return std::move(*result);
}

/// A worker with a connection of its own to the library, opened by the first job.
class LibraryThread {
public:
    using Job = std::function<JobThread::Reply(db::Library&)>;

    explicit LibraryThread(std::filesystem::path file) : file_(std::move(file)) {}

    void post(Job job) { jobs_.post(connected(std::move(job))); }
    void postLatest(int purpose, Job job) { jobs_.postLatest(purpose, connected(std::move(job))); }

    JobThread& jobs() { return jobs_; }
    bool isIdle() const { return jobs_.isIdle(); }

private:
    JobThread::Job connected(Job job) {
        return [this, job = std::move(job)](const std::stop_token& /*stop*/) {
            if (!library_) {
                library_ = valueOf(db::Library::open(file_));
            }
            return job(*library_);
        };
    }

    std::filesystem::path file_;
    std::optional<db::Library> library_;
    JobThread jobs_;
};

} // namespace sonomorph::ui
