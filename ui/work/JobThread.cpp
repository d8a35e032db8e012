#include "ui/work/JobThread.h"

#include "core/base/Cancelled.h"

namespace sonomorph::ui {

JobThread::JobThread() : thread_([this] { serve(); }) {
    connect(this, &JobThread::replyWaits, this, &JobThread::runReply, Qt::QueuedConnection);
}

JobThread::~JobThread() {
    {
        const std::scoped_lock lock(mutex_);
        closing_.request_stop();
        std::erase_if(waiting_, [](const Entry& entry) { return entry.purpose.has_value(); });
        if (runningPurpose_) {
            runningStop_.request_stop();
        }
    }
    wake_.notify_one();
    thread_.join();
}

void JobThread::post(Job job) {
    const std::scoped_lock lock(mutex_);
    waiting_.push_back({std::move(job), std::nullopt, {}});
    wake_.notify_one();
}

void JobThread::postDispensable(Job job) {
    const std::scoped_lock lock(mutex_);
    waiting_.push_back({std::move(job), noPurpose, {}});
    wake_.notify_one();
}

void JobThread::postLatest(int purpose, Job job) {
    const std::scoped_lock lock(mutex_);
    std::erase_if(waiting_, [purpose](const Entry& entry) { return entry.purpose == purpose; });
    if (runningPurpose_ == purpose) {
        runningStop_.request_stop();
    }
    waiting_.push_back({std::move(job), purpose, {}});
    wake_.notify_one();
}

// Qt only carries the word that a reply waits. The reply itself changes threads under this mutex,
// which ThreadSanitizer can see, unlike Qt's own.
void JobThread::deliver(Reply reply) {
    const std::scoped_lock lock(mutex_);
    replies_.push_back(std::move(reply));
    emit replyWaits();
}

void JobThread::runReply() {
    std::unique_lock lock(mutex_);
    const Reply reply = std::move(replies_.front());
    replies_.pop_front();
    lock.unlock();
    reply();
}

bool JobThread::isIdle() const {
    const std::scoped_lock lock(mutex_);
    return waiting_.empty() && unanswered_ == 0;
}

void JobThread::serve() {
    std::unique_lock lock(mutex_);
    while (true) {
        wake_.wait(lock, [this] { return closing_.stop_requested() || !waiting_.empty(); });
        if (waiting_.empty()) {
            return;
        }
        const Entry entry = std::move(waiting_.front());
        waiting_.pop_front();
        runningPurpose_ = entry.purpose;
        runningStop_ = entry.stop;
        ++unanswered_;
        lock.unlock();

        deliver([this, reply = attempt(entry)] {
            if (reply) {
                reply();
            }
            const std::scoped_lock counting(mutex_);
            --unanswered_;
        });

        lock.lock();
        runningPurpose_.reset();
    }
}

JobThread::Reply JobThread::attempt(const Entry& entry) {
    try {
        return entry.job(entry.stop.get_token());
    } catch (const Cancelled&) {
        return nullptr;
    } catch (const std::exception& error) {
        return [this, reason = QString::fromUtf8(error.what())] { emit failed(reason); };
    }
}

} // namespace sonomorph::ui
