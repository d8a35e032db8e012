#include "ui/audio/Mixer.h"

#include "core/base/Cancelled.h"
#include "core/signal/chain/Chain.h"
#include "db/scan/workers/RemoteFiles.h"

namespace sonomorph::ui {
namespace {

/// Splits a cue's samples into `Voice::Step` blocks and pushes them into the ring buffer.
class Feed {
public:
    Feed(Voice& voice, Voice::CueNumber number, std::stop_token interrupted)
        : voice_(voice), interrupted_(std::move(interrupted)), filling_{.cue = number} {}

    void run(const Cue& cue) {
        const std::unique_ptr<audio::AudioSource> source =
            cue.synthesise ? cue.synthesise()
                           : orFail(db::openInWorker(cue.clip.files, interrupted_));
        chain::Clip clip = cue.clip;
        clip.span = cue.span();
        clip.fold = chain::Fold::Stereo;
        chain::Chain chain(*source, orFail(chain::Routing::plan(source->layout(), clip, false)),
                           clip, cue.outputRateHz);
        chain.start({.fromS = cue.fromS, .loops = cue.loops});
        filling_.fadesIn = cue.fromS != (clip.reversed ? clip.span->endS : clip.span->startS);
        for (std::span<const double> block = chain.next(); !block.empty(); block = chain.next()) {
            for (const double sample : block) {
                filling_.samples[filling_.size++] = static_cast<float>(sample);
                filling_.peak = std::max(filling_.peak, std::abs(static_cast<float>(sample)));
                if (filling_.size == filling_.samples.size()) {
                    advance();
                }
            }
        }
        advance();
        advance();
    }

    std::size_t frames() const { return frames_; }

private:
    /// One step of look-ahead: pushes the held step with the next one's peak, then holds that one.
    void advance() {
        // Prefills the ring buffer, since a device's first read is large and would underrun.
        constexpr std::size_t stepsBeforeStart = 64;
        if (held_.size > 0) {
            while (!voice_.hasRoom(steps_)) {
                voice_.publish();
                throwIfCancelled(interrupted_);
                std::this_thread::sleep_for(std::chrono::milliseconds(4));
            }
            held_.nextPeak = filling_.peak;
            voice_.push(held_);
            frames_ += held_.size / 2;
            if (++steps_ >= stepsBeforeStart) {
                voice_.publish();
            }
        }
        throwIfCancelled(interrupted_);
        held_ = std::exchange(filling_, {.cue = filling_.cue});
    }

    Voice& voice_;
    std::stop_token interrupted_;
    Voice::Step filling_;
    Voice::Step held_;
    std::size_t steps_ = 0;
    std::size_t frames_ = 0;
};

} // namespace

double Cue::timeAfter(std::size_t frames) const {
    const TimeSpan all = span();
    double doneS = (clip.reversed ? all.endS - fromS : fromS - all.startS) +
                   static_cast<double>(frames) * clip.speed() / outputRateHz;
    doneS = loops && all.lengthS() > 0 ? std::fmod(doneS, all.lengthS())
                                       : std::min(doneS, all.lengthS());
    return clip.reversed ? all.endS - doneS : all.startS + doneS;
}

Mixer::Mixer() : feeder_([this](const std::stop_token& closing) { serve(closing); }) {}

/// Cancels the cue before the feeder thread is joined, as it may be blocked on a file.
Mixer::~Mixer() {
    stop();
}

Mixer::State Mixer::state() const {
    const std::scoped_lock lock(mutex_);
    const std::size_t played = voice_.framesPlayed(number_);
    if (!cue_ || played == framesFed_) {
        return {std::nullopt, failure_};
    }
    return {cue_->timeAfter(played), {}};
}

void Mixer::replaceCue(std::optional<Cue> cue) {
    const std::scoped_lock lock(mutex_);
    cue_ = std::move(cue);
    voice_.setCue(++number_);
    framesFed_.reset();
    failure_.clear();
    std::exchange(turn_, {}).request_stop();
    wake_.notify_one();
}

void Mixer::serve(const std::stop_token& closing) {
    std::unique_lock lock(mutex_);
    while (wake_.wait(lock, closing, [this] { return cue_ && !framesFed_; }) &&
           !closing.stop_requested()) {
        const Cue cue = *cue_;
        const std::stop_token interrupted = turn_.get_token();
        Feed feed(voice_, number_, interrupted);
        lock.unlock();
        std::string failure;
        try {
            feed.run(cue);
        } catch (const std::exception& error) {
            failure = error.what();
        }
        voice_.publish();
        lock.lock();
        if (!interrupted.stop_requested()) {
            framesFed_ = feed.frames();
            failure_ = failure;
        }
    }
}

} // namespace sonomorph::ui
