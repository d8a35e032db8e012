#pragma once

#include "core/analysis/Curves.h"
#include "core/analysis/live/Microphone.h"
#include "core/signal/chain/Clip.h"
#include "db/search/query/Query.h"
#include "ui/work/JobThread.h"

#include "core/analysis/morphology/Shape.h"

namespace sonomorph::ui {

/// The query's imitation, with the results of its analysis.
struct RecordedImitation {
    chain::Clip clip;
    analysis::Curves curves;
    morphology::Shape shape;
};

/// Records imitations into files, and analyses the one in the query.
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

    /// Analyses the query's latest imitation, and emits `imitationChanged` if it is a new one.
    void follow(const db::Query& query);
    bool isDescribing() const { return isDescribing_; }
    const std::optional<RecordedImitation>& imitation() const { return imitation_; }

    /// An empty name stands for the system's default.
    void chooseDevice(const QString& name) { device_ = name; }
    const QString& device() const { return device_; }
    /// Asks the sound server, then emits `devicesListed`; the list is empty without a server.
    void listDevices();

    bool isIdle() const { return !isRecording_ && describer_.isIdle(); }

signals:
    void recordingChanged(bool isRecording);
    /// Emitted many times a second while recording, with the whole curves so far.
    void traced(const sonomorph::analysis::Curves& curves);
    void recorded(const sonomorph::db::Example& imitation);
    void imitationChanged();
    void devicesListed(const std::vector<sonomorph::live::InputDevice>& devices);
    void failed(const QString& reason);

private:
    Result<std::filesystem::path> listen(const std::string& device, const std::stop_token& stop);
    void setRecording(bool isRecording);

    QString device_;
    bool isRecording_ = false;
    bool isDescribing_ = false;
    std::atomic<bool> isFinishWanted_ = false;
    std::optional<db::Example> example_;
    std::optional<RecordedImitation> imitation_;
    JobThread listener_;
    JobThread describer_;
};

} // namespace sonomorph::ui
