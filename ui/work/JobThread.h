#pragma once

#include <QObject>

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <stop_token>
#include <thread>

namespace sonomorph::ui {

/// A thread that takes slow work off the window's. Jobs run one at a time, in order.
class JobThread : public QObject {
    Q_OBJECT

public:
    /// What a job leaves to be done on the window's thread; may be empty.
    using Reply = std::function<void()>;
    /// The token asks a job to give up, as nobody waits for it any more. It may do so by
    /// throwing `Cancelled`.
    using Job = std::function<Reply(const std::stop_token&)>;

    JobThread();
    /// Finishes the jobs of `post`, and gives up the others. No reply arrives afterwards.
    ~JobThread() override;

    /// Queues a job that must not be lost, such as an edit.
    void post(Job job);

    /// Queues a job that only serves the window, and is given up when this ends.
    void postDispensable(Job job);

    /// Queues a job of which only the latest matters. One of the same `purpose` that waits is
    /// dropped, and one that runs is asked to give up.
    void postLatest(int purpose, Job job);

    /// Runs a reply on the window's thread. For jobs that report as they go.
    void deliver(Reply reply);

    /// Is requested when this ends.
    std::stop_token closing() const { return closing_.get_token(); }

    /// Whether all jobs are done and all their replies have arrived.
    bool isIdle() const;

signals:
    /// A job threw.
    void failed(const QString& reason);
    void replyWaits();

private:
    static constexpr int noPurpose = -1;

    struct Entry {
        Job job;
        std::optional<int> purpose;
        std::stop_source stop;
    };

    void serve();
    void runReply();
    Reply attempt(const Entry& entry);

    mutable std::mutex mutex_;
    std::condition_variable wake_;
    std::deque<Entry> waiting_;
    std::deque<Reply> replies_;
    std::optional<int> runningPurpose_;
    std::stop_source runningStop_;
    int unanswered_ = 0;
    std::stop_source closing_;
    std::thread thread_;
};

} // namespace sonomorph::ui
