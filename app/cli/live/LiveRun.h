#pragma once

#include "app/cli/live/LineOutlet.h"
#include "core/analysis/live/LiveInput.h"
#include "core/analysis/live/OscSender.h"

namespace sonomorph::cli {

enum class LivePrinting : std::uint8_t { Table, Json, Nothing };

struct LiveOutputs {
    LivePrinting printing = LivePrinting::Table;
    std::optional<live::OscSender> osc;
};

/// Carries an input through the analyser to standard output and OSC.
class LiveRun {
public:
    /// A device runs in real time, so a slow reader never blocks it. A pipe accepts back-pressure
    /// for as long as it is ahead of real time.
    enum class Source : std::uint8_t { Device, Pipe };

    LiveRun(const live::LiveSettings& settings, live::LiveRecord record, LiveOutputs outputs,
            Source source);

    /// Runs until the input ends or fails, the output is closed or Ctrl+C is pressed, and warns of
    /// dropped data. Returns why the input or the sending failed, if it did.
    std::optional<Failure> run(live::LiveInput& input);

private:
    void report(const live::LiveFrame& frame);
    void send();
    void warnOfLosses() const;

    live::LiveRecord record_;
    LiveOutputs outputs_;
    Source source_;
    std::atomic<bool> isInterrupted_ = false;
    LineOutlet outlet_;
    live::LiveAnalyser analyser_;
    std::string line_;

    // When the first sample came.
    std::optional<LineOutlet::Clock::time_point> start_;
    std::chrono::system_clock::time_point startOfStamps_;

    std::size_t frames_ = 0;
    std::size_t unsent_ = 0;
    std::optional<Failure> failure_;
};

} // namespace sonomorph::cli
