#pragma once

#include "ui/audio/Mixer.h"

#include <QThread>
#include <QTimer>

namespace sonomorph::ui {

struct AudioOutput {
    QByteArray id;
    QString name;
    int rateHz = 0;
    bool isDefault = false;
};

/// Sends the mixer's stream to an audio device, from a thread of its own.
class Playback : public QObject {
    Q_OBJECT

public:
    explicit Playback(QObject* parent = nullptr);
    ~Playback() override;

    /// Does nothing without an output.
    void play(Cue cue);
    void stop();
    void setVolume(float gain) { mixer_.setVolume(gain); }
    std::optional<double> positionS() const { return mixer_.state().positionS; }

    const QList<AudioOutput>& outputs() const { return outputs_; }
    /// An empty or absent id stands for the system's default.
    void chooseOutput(const QByteArray& id);
    const QByteArray& chosenOutput() const { return chosen_; }

signals:
    /// Sent once soon after construction, then when devices come and go.
    void outputsChanged();
    /// Emitted many times a second while playing, and once with no position when playback ends.
    void moved(std::optional<double> positionS);
    void failed(const QString& reason);

private:
    class Stream;

    const AudioOutput* output() const;
    void takeOutputs(const QList<AudioOutput>& outputs);
    void resume();
    void report();

    Mixer mixer_;
    Cue cue_;
    QList<AudioOutput> outputs_;
    QByteArray chosen_;
    QByteArray playingOn_;
    QTimer reporter_;
    QTimer idle_;
    QThread thread_;
    Stream* stream_; ///< lives in the thread
};

} // namespace sonomorph::ui
