#include "ui/player/Transport.h"

#include <cmath>

#include "core/analysis/examples/ClassExample.h"
#include "core/signal/audio/MemorySource.h"
#include "core/signal/dsp/AnalysisRate.h"

namespace sonomorph::ui {
namespace {

constexpr double shortestRegionS = 0.002;
constexpr float matchedLufs = -20;
constexpr float mostBoostDb = 24;

} // namespace

Transport::Transport() {
    connect(&playback_, &Playback::moved, this, &Transport::follow);
}

void Transport::load(const Focus& focus) {
    playback_.stop();
    if (!focus.sound || !focus_.sound || focus.sound->sound != focus_.sound->sound) {
        setSoloing({});
    }
    focus_ = focus;
    setRegion(focus.sound && focus.isAlone ? std::optional(db::withPreRoll(focus.shownPart().span))
                                           : std::nullopt);
    moveTo(startS());
}

void Transport::play() {
    if (!focus_.sound) {
        return;
    }
    if (std::exchange(isAuditioning_, false)) {
        emit auditionMoved(std::nullopt);
    }
    playback_.play({clip(), focus_.sound->analysis.durationS,
                    std::clamp(positionS_, span().startS, span().endS), mode_.loops});
}

void Transport::playFromStart() {
    moveTo(startS());
    play();
}

void Transport::pause() {
    const double reachedS = playback_.positionS().value_or(positionS_);
    playback_.stop();
    moveTo(reachedS);
}

void Transport::stop() {
    playback_.stop();
    moveTo(startS());
}

void Transport::audition(Cue cue) {
    playback_.stop();
    isAuditioning_ = true;
    cue.fromS = cue.span().startS;
    playback_.play(std::move(cue));
}

void Transport::playExample(morphology::Profile profile, morphology::ClassIndex classIndex) {
    audition({.fileDurationS = examples::longestExampleS, .synthesise = [profile, classIndex] {
                  return std::make_unique<audio::MemorySource>(
                      examples::exampleOf(profile, classIndex), dsp::analysisRateHz,
                      examples::exampleChannels);
              }});
}

void Transport::seek(double timeS) {
    if (!focus_.sound) {
        return;
    }
    if (region_ && (timeS < region_->startS || timeS > region_->endS)) {
        region_.reset();
        emit regionChanged(region_);
    }
    moveTo(std::clamp(timeS, 0.0, focus_.sound->analysis.durationS));
    if (isPlaying_) {
        play();
    }
}

void Transport::setRegion(std::optional<TimeSpan> region) {
    region_ = region && region->lengthS() >= shortestRegionS ? region : std::nullopt;
    emit regionChanged(region_);
    if (isPlaying_) {
        if (region_ && (positionS_ < region_->startS || positionS_ >= region_->endS)) {
            moveTo(startS());
        }
        play();
    }
}

void Transport::playEvent(std::size_t index) {
    const analysis::Analysis& analysis = focus_.sound->analysis;
    const TimeSpan span = analysis.events[index].span;
    region_ = db::withPreRoll(span);
    emit regionChanged(region_);
    playFromStart();
    emit partChosen(analysis.events.size() > 1 ? static_cast<db::PartNumber>(index + 1)
                                               : db::wholePart);
}

void Transport::playEventAt(double timeS) {
    const std::vector<analysis::Part>& events = focus_.sound->analysis.events;
    const auto nearest = std::ranges::min_element(events, {}, [timeS](const analysis::Part& event) {
        return std::max({event.span.startS - timeS, timeS - event.span.endS, 0.0});
    });
    if (nearest != events.end()) {
        playEvent(static_cast<std::size_t>(nearest - events.begin()));
    }
}

void Transport::stepEvent(bool forwards) {
    if (!focus_.sound || focus_.sound->analysis.events.empty()) {
        return;
    }
    const std::size_t count = focus_.sound->analysis.events.size();
    if (focus_.part == db::wholePart) {
        playEvent(forwards ? 0 : count - 1);
    } else {
        playEvent((focus_.part - 1 + (forwards ? 1 : count - 1)) % count);
    }
}

void Transport::setMode(const PlayMode& mode) {
    const bool isAtStart = !isPlaying_ && positionS_ == startS();
    mode_ = mode;
    if (isAtStart) {
        moveTo(startS());
    } else {
        resume();
    }
}

void Transport::toggleSolo(std::size_t channel) {
    Soloing next = soloing_;
    if (next.soloed.erase(channel) == 0) {
        next.soloed.insert(channel);
    }
    setSoloing(next);
}

void Transport::toggleMute(std::size_t channel) {
    Soloing next = soloing_;
    if (next.muted.erase(channel) == 0) {
        next.muted.insert(channel);
        next.soloed.erase(channel);
    }
    if (next.muted.size() < focus_.channelCount()) {
        setSoloing(next);
    }
}

void Transport::setSoloing(const Soloing& soloing) {
    soloing_ = soloing;
    emit soloingChanged(soloing_);
    resume();
}

/// If playing, restarts from the current position so that changed settings take effect.
void Transport::resume() {
    if (isPlaying_) {
        moveTo(playback_.positionS().value_or(startS()));
        play();
    }
}

chain::Clip Transport::clip() const {
    chain::Clip clip{.files = focus_.sound->files(),
                     .span = region_,
                     .channels = soloing_.heard(focus_.channelCount()),
                     .reversed = mode_.reversed,
                     .semitones = mode_.semitones,
                     .gainDb = matchingGainDb()};
    db::fadeCuts(clip, focus_.sound->analysis.durationS);
    return clip;
}

TimeSpan Transport::span() const {
    return region_.value_or(TimeSpan{0, focus_.sound->analysis.durationS});
}

db::Example Transport::example() const {
    return {.path = focus_.sound->path,
            .part = region_ ? db::wholePart : focus_.part,
            .region = region_};
}

double Transport::startS() const {
    if (!focus_.sound) {
        return 0;
    }
    const TimeSpan all = span();
    const TimeSpan part = focus_.shownPart().span;
    if (region_ || part.lengthS() <= 0) {
        return mode_.reversed ? all.endS : all.startS;
    }
    const TimeSpan heard = db::withPreRoll(part);
    return mode_.reversed ? heard.endS : heard.startS;
}

/// A sound too short for LUFS uses its peak instead. Split files are assumed to be equally loud.
double Transport::matchingGainDb() const {
    const std::optional<float> peakDb = focus_.descriptor("peak_dbfs");
    if (!mode_.matchesLoudness || !peakDb) {
        return 0;
    }
    const auto files =
        static_cast<float>(std::max<std::size_t>(focus_.sound->splitFiles.size(), 1));
    const float lufs =
        focus_.descriptor("loudness_lufs").value_or(*peakDb - 14) + 10 * std::log10(files);
    // Rounded down to 0.1 dB, as the render dialog shows it. The peak never exceeds full scale.
    return std::floor(10.0 * std::min({matchedLufs - lufs, mostBoostDb, -*peakDb})) / 10;
}

void Transport::moveTo(double timeS) {
    positionS_ = timeS;
    emit moved(timeS);
}

void Transport::follow(std::optional<double> positionS) {
    if (isAuditioning_) {
        isAuditioning_ = positionS.has_value();
        emit auditionMoved(positionS);
        return;
    }
    moveTo(positionS.value_or(startS()));
    if (isPlaying_ != positionS.has_value()) {
        isPlaying_ = positionS.has_value();
        emit playingChanged(isPlaying_);
    }
}

} // namespace sonomorph::ui
