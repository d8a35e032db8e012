#pragma once

#include "core/analysis/Curves.h"
#include "core/live/Microphone.h"
#include "db/search/Query.h"
#include "ui/audio/Passage.h"
#include "ui/work/Worker.h"

#include "core/morphology/Shape.h"

namespace sonomorph {

/// The imitation in the query, as it was understood.
struct Take {
    Passage passage;
    Curves curves;
    Shape shape;
};

/// Records imitations into files, and describes the one that the query holds.
class Imitator : public QObject {
    Q_OBJECT

public:
    Imitator();

    /// Records until silence follows a sound. `recorded` or `failed` follows, unless it is
    /// cancelled.
    void record();
    /// Ends the recording now, and keeps it.
    void finish() { isFinishWanted_ = true; }
    void cancel();
    bool isRecording() const { return isRecording_; }

    /// Describes the query's latest imitation; `takeChanged` follows if it is another.
    void follow(const Query& query);
    bool isDescribing() const { return isDescribing_; }
    const std::optional<Take>& take() const { return take_; }

    /// An empty name stands for the system's default.
    void chooseDevice(const QString& name) { device_ = name; }
    const QString& device() const { return device_; }
    /// Asks the sound server; `devicesListed` follows, with none if there is no server.
    void listDevices();

    bool isIdle() const { return !isRecording_ && describer_.isIdle(); }

signals:
    void recordingChanged(bool isRecording);
    /// Sent many times a second while recording, with all so far.
    void traced(const sonomorph::Curves& curves);
    void recorded(const sonomorph::Example& take);
    void takeChanged();
    void devicesListed(const std::vector<sonomorph::InputDevice>& devices);
    void failed(const QString& reason);

private:
    Result<std::filesystem::path> listen(const std::string& device, const std::stop_token& stop);
    void setRecording(bool isRecording);

    QString device_;
    bool isRecording_ = false;
    bool isDescribing_ = false;
    std::atomic<bool> isFinishWanted_ = false;
    std::optional<Example> example_;
    std::optional<Take> take_;
    Worker listener_;
    Worker describer_;
};

} // namespace sonomorph
