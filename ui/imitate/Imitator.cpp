#include "ui/imitate/Imitator.h"

#include "core/analysis/live/Imitation.h"
#include "core/analysis/live/ImitationRecorder.h"
#include "core/base/system/Files.h"
#include "core/media/rendering/Naming.h"
#include "core/media/rendering/WavWriter.h"
#include "db/engine/Clips.h"
#include "db/scan/workers/RemoteFiles.h"
#include "ui/style/Wording.h"

#include <QDateTime>

namespace sonomorph::ui {
namespace {

enum ImitatorPurpose { Listening, ListingDevices, Describing };

constexpr std::size_t samplesBetweenTraces = 2 * descriptors::hopSamples;

Result<std::filesystem::path> keepImitation(std::span<const float> samples) {
    const std::filesystem::path folder = system::userDataFolder() / "sonomorph" / "imitations";
    const std::string name =
        QDateTime::currentDateTime().toString("yyyy-MM-dd HH.mm.ss").toStdString();
    if (system::isGone(folder)) {
        system::makePrivateFolder(folder);
    }
    Result<rendering::WavWriter> writer =
        rendering::WavWriter::create(folder, {{dsp::analysisRateHz, 1, 16}});
    if (!writer) {
        return writer.failure();
    }
    writer->write(std::vector<double>(samples.begin(), samples.end()));
    rendering::FreeNames names(folder);
    Result<std::filesystem::path> file = writer->finish([&] { return names.take(name); });
    if (std::error_code ignored; file) {
        using std::filesystem::perms;
        std::filesystem::permissions(*file, perms::owner_read | perms::owner_write, ignored);
    }
    return file;
}

/// None if the file cannot be read; the search reports the reason.
std::optional<RecordedImitation> describeImitation(const db::Example& example,
                                                   const std::stop_token& stop) {
    const Result<std::unique_ptr<audio::AudioSource>> source = db::openInWorker(example.path, stop);
    const Result<live::Imitation> imitation =
        source ? live::analyseImitation(**source, example.region) : source.failure();
    if (!imitation) {
        return std::nullopt;
    }
    chain::Clip clip{example.path, db::withPreRoll(imitation->part.span)};
    db::fadeCuts(clip, HUGE_VAL);
    return RecordedImitation{clip, imitation->curves, imitation->part.shape};
}

} // namespace

Imitator::Imitator() {
    connect(&listener_, &JobThread::failed, this, [this](const QString& reason) {
        setRecording(false);
        emit failed(reason);
    });
    connect(&describer_, &JobThread::failed, this, &Imitator::failed);
}

void Imitator::record() {
    isFinishWanted_ = false;
    setRecording(true);
    listener_.postLatest(Listening,
                         [this, device = device_.toStdString()](const std::stop_token& stop) {
                             return [this, stop, file = listen(device, stop)] {
                                 if (stop.stop_requested() || !isRecording_) {
                                     return;
                                 }
                                 if (file) {
                                     emit recorded({.path = *file, .isImitation = true});
                                 } else {
                                     emit failed(toQString(file.failure().reason));
                                 }
                                 setRecording(false);
                             };
                         });
}

void Imitator::cancel() {
    if (isRecording_) {
        listener_.postLatest(Listening, [](const std::stop_token& /*stop*/) { return nullptr; });
        setRecording(false);
    }
}

void Imitator::follow(const db::Query& query) {
    std::optional<db::Example> latest;
    for (const db::Example& example : query.like) {
        latest = example.isImitation ? example : latest;
    }
    if (std::exchange(example_, latest) == latest) {
        return;
    }
    isDescribing_ = true;
    describer_.postLatest(Describing, [this, latest](const std::stop_token& stop) {
        return
            [this, latest, imitation = latest ? describeImitation(*latest, stop) : std::nullopt] {
                if (latest == example_) {
                    isDescribing_ = false;
                    imitation_ = imitation;
                    emit imitationChanged();
                }
            };
    });
}

void Imitator::listDevices() {
    describer_.postLatest(ListingDevices, [this](const std::stop_token& /*stop*/) {
        return [this, devices = live::listInputDevices()] {
            emit devicesListed(devices ? *devices : std::vector<live::InputDevice>());
        };
    });
}

/// Runs on the recording thread.
Result<std::filesystem::path> Imitator::listen(const std::string& device,
                                               const std::stop_token& stop) {
    const Result<std::unique_ptr<live::LiveInput>> microphone =
        live::openMicrophone(device, descriptors::hopSamples);
    if (!microphone) {
        return microphone.failure();
    }
    live::ImitationRecorder recorder;
    std::size_t untraced = 0;
    while (!recorder.isOver() && !isFinishWanted_ && !stop.stop_requested()) {
        const Result<std::span<const float>> samples = (*microphone)->read();
        if (!samples) {
            return samples.failure();
        }
        recorder.push(*samples);
        untraced += samples->size();
        if (untraced >= samplesBetweenTraces) {
            untraced = 0;
            listener_.deliver([this, stop, curves = recorder.curves()] {
                if (!stop.stop_requested()) {
                    emit traced(curves);
                }
            });
        }
    }
    const std::vector<float> samples = recorder.imitation();
    if (samples.empty() || stop.stop_requested()) {
        return Failure{
            tr("Nothing was heard. Come closer, or choose another input in the preferences.")
                .toStdString()};
    }
    return keepImitation(samples);
}

void Imitator::setRecording(bool isRecording) {
    if (std::exchange(isRecording_, isRecording) != isRecording) {
        emit recordingChanged(isRecording);
    }
}

} // namespace sonomorph::ui
