#pragma once

#include "db/library/Library.h"
#include "ui/work/Worker.h"

#include <optional>

namespace sonomorph {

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
    using Job = std::function<Worker::Reply(Library&)>;

    explicit LibraryThread(std::filesystem::path file) : file_(std::move(file)) {}

    void post(Job job) { worker_.post(connected(std::move(job))); }
    void postLatest(int purpose, Job job) {
        worker_.postLatest(purpose, connected(std::move(job)));
    }

    Worker& worker() { return worker_; }
    bool isIdle() const { return worker_.isIdle(); }

private:
    Worker::Job connected(Job job) {
        return [this, job = std::move(job)](const std::stop_token& /*stop*/) {
            if (!library_) {
                library_ = valueOf(Library::open(file_));
            }
            return job(*library_);
        };
    }

    std::filesystem::path file_;
    std::optional<Library> library_;
    Worker worker_;
};

} // namespace sonomorph
