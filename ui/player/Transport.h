#pragma once

#include "db/search/query/Query.h"
#include "ui/audio/Playback.h"
#include "ui/audio/Soloing.h"
#include "ui/session/Records.h"

namespace sonomorph::ui {

/// How the user wants sounds played.
struct PlayMode {
    bool loops = false;
    bool reversed = false;
    double semitones = 0;
    bool matchesLoudness = false;
};

/// The player's state, without widgets: the loaded sound, its region and the play position.
class Transport : public QObject {
    Q_OBJECT

public:
    Transport();

    Playback& playback() { return playback_; }

    /// Cues the part that matched. An event that was selected on its own becomes the region.
    void load(const Focus& focus);
    void update(const Focus& focus) { focus_ = focus; }
    const Focus& focus() const { return focus_; }

    void play();
    void playFromStart();
    void pause();
    /// Stops, and goes back to where the region or the matching part begins.
    void stop();
    bool isPlaying() const { return isPlaying_; }

    /// Plays a one-off preview instead of the loaded sound.
    void audition(Cue cue);
    void playExample(morphology::Profile profile, morphology::ClassIndex classIndex);

    /// Seeking outside the region clears the region.
    void seek(double timeS);
    double positionS() const { return positionS_; }

    void setRegion(std::optional<TimeSpan> region);
    const std::optional<TimeSpan>& region() const { return region_; }

    /// Makes an event the region, and plays it.
    void playEvent(std::size_t index);
    void playEventAt(double timeS);
    void stepEvent(bool forwards);

    /// Takes effect at once, also while playing.
    void setMode(const PlayMode& mode);

    /// Solo and mute last while the same sound is loaded. At least one channel stays audible.
    void toggleSolo(std::size_t channel);
    void toggleMute(std::size_t channel);
    void setSoloing(const Soloing& soloing);
    const Soloing& soloing() const { return soloing_; }

    // These need a loaded sound.

    /// What is played, which is also what a drag or a copy hands over.
    chain::Clip clip() const;
    /// The region, or else the whole file.
    TimeSpan span() const;
    db::Example example() const;

signals:
    void moved(double positionS);
    /// Emitted with no position when the audition ends.
    void auditionMoved(std::optional<double> positionS);
    void playingChanged(bool isPlaying);
    void regionChanged(std::optional<sonomorph::TimeSpan> region);
    void soloingChanged(const sonomorph::ui::Soloing& soloing);
    void partChosen(sonomorph::db::PartNumber part);

private:
    double startS() const;
    double matchingGainDb() const;
    void resume();
    void moveTo(double timeS);
    void follow(std::optional<double> positionS);

    Playback playback_;
    Focus focus_;
    PlayMode mode_;
    Soloing soloing_;
    std::optional<TimeSpan> region_;
    double positionS_ = 0;
    bool isPlaying_ = false;
    bool isAuditioning_ = false;
};

} // namespace sonomorph::ui
