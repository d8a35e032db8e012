#include "core/analysis/live/Microphone.h"

#include "core/analysis/live/SoundSystem.h"
#include "core/base/system/AudioThread.h"
#include "core/signal/dsp/AnalysisRate.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <future>
#include <mutex>
#include <optional>
#include <thread>

namespace sonomorph::live {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::seconds serverPatience{4};
constexpr std::chrono::seconds closingPatience{1};
constexpr std::chrono::milliseconds longestRead{100};
/// If a stream is moved again this soon, another program is doing it, and we give up.
constexpr std::chrono::seconds shortestStay{1};
constexpr std::size_t mostUnreadSamples = std::size_t{20} * dsp::analysisRateHz;

Failure serverHangs() {
    return {"there is no microphone, as no sound server answers in time; restart it"};
}

/// cubeb's calls have no time limit, so they run on a thread that can be left behind.
template <class Job>
auto startAbandonable(Job job) {
    std::packaged_task<std::invoke_result_t<Job>()> task([job = std::move(job)] {
        const system::AudioThread thread;
        return job();
    });
    auto outcome = task.get_future();
    std::thread(std::move(task)).detach();
    return outcome;
}

/// Chooses the device explicitly, because the server's default may be a monitor: as a fallback, or
/// because another program has asked for that.
Result<std::string> sourceName(const std::vector<InputDevice>& devices, const std::string& wanted) {
    if (wanted.empty()) {
        std::optional<std::string> name;
        for (const InputDevice& device : devices) {
            if (!device.isMonitor && (device.isDefault || (!name && !device.isUnplugged))) {
                name = device.name;
            }
        }
        if (!name) {
            return Failure{"there is no microphone; plug one in, or choose another input"};
        }
        return *name;
    }
    for (const InputDevice& device : devices) {
        if (device.name == wanted || device.description == wanted) {
            return device.name;
        }
    }
    return Failure{"there is no microphone '" + wanted + "'; plug it in, or choose another"};
}

/// One recording, shared by the thread that runs it, cubeb's thread and the reader.
class Capture {
public:
    /// Returns when it has failed or been closed.
    void run(const std::string& wanted, std::size_t blockSamples) {
        Result<std::unique_ptr<SoundSystem>> sound = SoundSystem::connect();
        const Result<std::string> name =
            sound ? sourceName((*sound)->inputs(), wanted) : sound.failure();
        std::optional<Failure> failure =
            name ? follow(std::move(*sound), *name, blockSamples) : name.failure();
        change([&] { failure_ = std::move(failure); });
    }

    std::optional<Failure> awaitStart() {
        std::unique_lock lock(mutex_);
        if (!changed_.wait_for(lock, serverPatience, [this] { return hasStarted_ || failure_; })) {
            return serverHangs();
        }
        return failure_;
    }

    /// Replaces `samples` by the unread samples. Reports a failure only once none are left.
    std::optional<Failure> take(std::vector<float>& samples) {
        samples.clear();
        std::unique_lock lock(mutex_);
        changed_.wait_for(lock, longestRead, [this] { return !unread_.empty() || failure_; });
        samples.swap(unread_);
        return samples.empty() ? failure_ : std::nullopt;
    }

    void close() {
        change([this] { isClosed_ = true; });
    }

private:
    using Interruption = SoundSystem::Interruption;

    template <class Change>
    void change(const Change& apply) {
        {
            const std::scoped_lock lock(mutex_);
            apply();
        }
        changed_.notify_all();
    }

    /// Records, and reopens the device if the server moves the stream, as when its default changes.
    std::optional<Failure> follow(std::unique_ptr<SoundSystem> sound, const std::string& name,
                                  std::size_t blockSamples) {
        for (std::optional<Clock::time_point> lastMove;; lastMove = Clock::now()) {
            if (!sound->record(name, blockSamples, listener())) {
                return Failure{"the microphone does not open; choose another"};
            }
            const std::optional<Interruption> interruption = awaitInterruption();
            sound.reset();
            if (!interruption) {
                return std::nullopt;
            }
            Result<std::unique_ptr<SoundSystem>> again = SoundSystem::connect();
            if (!again) {
                return Failure{
                    "the microphone is gone, as the sound server has stopped; restart it"};
            }
            sound = std::move(*again);
            const auto device = std::ranges::find(sound->inputs(), name, &InputDevice::name);
            if (device == sound->inputs().end() || device->isUnplugged) {
                return Failure{"the microphone was unplugged; plug it in again, or choose another"};
            }
            if (interruption == Interruption::Broken) {
                return Failure{"the sound server has cut off the microphone; try again"};
            }
            if (lastMove && Clock::now() - *lastMove < shortestStay) {
                return Failure{"another program keeps moving the recording off the microphone; "
                               "close it, or choose the input that it offers"};
            }
            change([this] { interruption_.reset(); });
        }
    }

    SoundSystem::Listener listener() {
        return {
            [this](std::span<const float> samples) {
                change([&] {
                    if (!interruption_ && unread_.size() < mostUnreadSamples) {
                        unread_.insert(unread_.end(), samples.begin(), samples.end());
                    }
                });
            },
            [this](Interruption interruption) { change([&] { interruption_ = interruption; }); }};
    }

    /// None if it was closed.
    std::optional<Interruption> awaitInterruption() {
        change([this] { hasStarted_ = true; });
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [this] { return interruption_ || isClosed_; });
        return isClosed_ ? std::nullopt : interruption_;
    }

    std::mutex mutex_;
    std::condition_variable changed_;
    std::vector<float> unread_;
    std::optional<Interruption> interruption_;
    std::optional<Failure> failure_;
    bool hasStarted_ = false;
    bool isClosed_ = false;
};

class Microphone final : public LiveInput {
public:
    Microphone(const std::string& device, std::size_t blockSamples)
        : running_(startAbandonable([capture = capture_, device, blockSamples] {
              capture->run(device, blockSamples);
          })) {}
    ~Microphone() override {
        capture_->close();
        running_.wait_for(closingPatience);
    }
    Microphone(const Microphone&) = delete;
    Microphone& operator=(const Microphone&) = delete;

    std::optional<Failure> awaitStart() {
        std::optional<Failure> failure = capture_->awaitStart();
        lastHeard_ = Clock::now();
        return failure;
    }

    Result<std::span<const float>> read() override {
        if (std::optional<Failure> failure = capture_->take(samples_)) {
            return std::move(*failure);
        }
        if (!samples_.empty()) {
            lastHeard_ = Clock::now();
        } else if (Clock::now() - lastHeard_ > serverPatience) {
            return Failure{"the microphone has stopped sending audio; check it, or choose another"};
        }
        return std::span<const float>(samples_);
    }

private:
    std::shared_ptr<Capture> capture_ = std::make_shared<Capture>();
    std::future<void> running_;
    std::vector<float> samples_;
    Clock::time_point lastHeard_;
};

} // namespace

Result<std::vector<InputDevice>> listInputDevices() {
    auto listing = startAbandonable([]() -> Result<std::vector<InputDevice>> {
        const Result<std::unique_ptr<SoundSystem>> sound = SoundSystem::connect();
        if (!sound) {
            return sound.failure();
        }
        return (*sound)->inputs();
    });
    if (listing.wait_for(serverPatience) != std::future_status::ready) {
        return serverHangs();
    }
    return listing.get();
}

Result<std::unique_ptr<LiveInput>> openMicrophone(const std::string& device,
                                                  std::size_t blockSamples) {
    auto microphone = std::make_unique<Microphone>(device, blockSamples);
    if (const std::optional<Failure> failure = microphone->awaitStart()) {
        return *failure;
    }
    return std::unique_ptr<LiveInput>(std::move(microphone));
}

} // namespace sonomorph::live
