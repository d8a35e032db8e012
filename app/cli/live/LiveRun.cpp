#include "app/cli/live/LiveRun.h"

#include "app/cli/frame/Output.h"
#include "app/cli/live/RecordText.h"
#include "core/base/system/Console.h"
#include "core/base/system/StandardStreams.h"

namespace sonomorph::cli {
namespace {

constexpr std::size_t queuedRecords = 250;

std::chrono::nanoseconds asDuration(double seconds) {
    return std::chrono::round<std::chrono::nanoseconds>(std::chrono::duration<double>(seconds));
}

/// Drops the warning if it would block: standard error may go to the same stalled reader.
void warnWithoutWaiting(const std::string& line) {
    if (system::errorsHaveRoom()) {
        printWarning(line);
    }
}

} // namespace

LiveRun::LiveRun(const live::LiveSettings& settings, live::LiveRecord record, LiveOutputs outputs,
                 Source source)
    : record_(std::move(record)), outputs_(std::move(outputs)), source_(source),
      outlet_(queuedRecords, isInterrupted_),
      analyser_(settings, [this](const live::LiveFrame& frame) { report(frame); }) {}

std::optional<Failure> LiveRun::run(live::LiveInput& input) {
    system::surviveClosedPipes();
    const system::InterruptGuard guard(isInterrupted_);
    if (outputs_.printing == LivePrinting::Table) {
        writeHeadingLine(record_, line_);
        outlet_.offer(line_, {});
    }
    while (!input.hasEnded() && !failure_ && !outlet_.isClosed() && !isInterrupted_) {
        const Result<std::span<const float>> samples = input.read();
        if (!samples) {
            failure_ = samples.failure();
        } else if (!samples->empty()) {
            if (!start_) {
                start_ = LineOutlet::Clock::now();
                startOfStamps_ = std::chrono::system_clock::now();
            }
            analyser_.push(*samples);
        } else if (outputs_.printing != LivePrinting::Nothing) {
            outlet_.pump();
        }
    }
    if (input.hasEnded()) {
        analyser_.finish();
    }
    if (outputs_.printing != LivePrinting::Nothing) {
        outlet_.finish();
    }
    warnOfLosses();
    guard.passOn();
    return failure_;
}

void LiveRun::report(const live::LiveFrame& frame) {
    if (failure_ || outlet_.isClosed()) {
        return;
    }
    ++frames_;
    record_.fill(frame);
    if (outputs_.osc) {
        send();
    }
    if (outputs_.printing == LivePrinting::Nothing || failure_) {
        return;
    }
    (outputs_.printing == LivePrinting::Json ? writeJsonLine : writeTableLine)(record_, line_);
    const bool wasWhole = outlet_.dropped() == 0;
    outlet_.offer(line_, *start_ + asDuration(source_ == Source::Pipe ? frame.timeS : 0));
    if (wasWhole && outlet_.dropped() > 0 && !outlet_.isClosed()) {
        warnWithoutWaiting(
            "the reader of the output is too slow; the oldest records are being dropped");
    }
}

void LiveRun::send() {
    const std::chrono::nanoseconds elapsed = asDuration(record_.timeS());
    if (source_ == Source::Device) {
        // Corrects for a fast device clock, since OSC receivers delay messages with future stamps.
        startOfStamps_ = std::min(startOfStamps_, std::chrono::system_clock::now() - elapsed);
    }
    const std::optional<Failure> failure = outputs_.osc->send(record_, startOfStamps_ + elapsed);
    if (failure && frames_ == 1) {
        failure_ = Failure{"cannot send OSC (" + failure->reason + "); check the host of --osc"};
    } else if (failure) {
        ++unsent_;
    }
}

void LiveRun::warnOfLosses() const {
    const std::string ofAll = " of " + std::to_string(frames_);
    if (outlet_.isClosed()) {
        warnWithoutWaiting("the reader has closed the output; stopped after " +
                           std::to_string(frames_) + " frames");
    } else if (outlet_.dropped() > 0) {
        warnWithoutWaiting("dropped " + std::to_string(outlet_.dropped()) + ofAll +
                           " records, as the reader was too slow");
    }
    if (unsent_ > 0) {
        warnWithoutWaiting("could not send " + std::to_string(unsent_) + ofAll + " OSC bundles");
    }
    if (analyser_.repairedSamples() > 0) {
        warnWithoutWaiting(
            std::to_string(analyser_.repairedSamples()) +
            " samples were not finite and count as 0; the input must be raw 32-bit floats");
    }
}

} // namespace sonomorph::cli
