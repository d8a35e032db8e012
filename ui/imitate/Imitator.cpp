#include "ui/imitate/Imitator.h"

#include "core/decoding/OpenAudio.h"
#include "core/decoding/WavWriter.h"
#include "core/live/Imitation.h"
#include "core/live/TakeRecorder.h"
#include "core/system/Files.h"
#include "ui/style/Wording.h"

#include <QDateTime>

namespace sonomorph {
namespace {

enum ImitatorPurpose { Listening, ListingDevices, Describing };

constexpr std::size_t samplesBetweenTraces = 2 * hopSamples;

Result<std::filesystem::path> keepTake(std::span<const float> samples) {
    const std::filesystem::path folder = userDataFolder() / "sonomorph" / "takes";
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error) {
        return Failure{"cannot make the folder " + folder.string() + ": " + error.message()};
    }
    const std::string name =
        QDateTime::currentDateTime().toString("yyyy-MM-dd HH.mm.ss").toStdString();
    Result<WavWriter> writer =
        WavWriter::create(folder / (name + ".wav"), {analysisRateHz, 1, 16}, "Imitation");
    if (!writer) {
        return writer.failure();
    }
    writer->write(samples);
    return writer->finish();
}

/// None if it cannot be read; the search says why.
std::optional<Take> describeTake(const Example& example) {
    const Result<std::unique_ptr<AudioSource>> source = openAudio(example.path);
    const Result<Imitation> imitation =
        source ? hearImitation(**source, example.region) : source.failure();
    if (!imitation) {
        return std::nullopt;
    }
    constexpr double leadS = 0.03;
    const auto [startS, endS] = imitation->part.span;
    return Take{{example.path, endS, {std::max(startS - leadS, 0.0), endS}},
                imitation->curves,
                imitation->part.shape};
}

} // namespace

Imitator::Imitator() {
    connect(&listener_, &Worker::failed, this, [this](const QString& reason) {
        setRecording(false);
        emit failed(reason);
    });
    connect(&describer_, &Worker::failed, this, &Imitator::failed);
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

void Imitator::follow(const Query& query) {
    std::optional<Example> latest;
    for (const Example& example : query.like) {
        latest = example.isImitation ? example : latest;
    }
    if (std::exchange(example_, latest) == latest) {
        return;
    }
    isDescribing_ = true;
    describer_.postLatest(Describing, [this, latest](const std::stop_token& /*stop*/) {
        return [this, latest, take = latest ? describeTake(*latest) : std::nullopt] {
            if (latest == example_) {
                isDescribing_ = false;
                take_ = take;
                emit takeChanged();
            }
        };
    });
}

void Imitator::listDevices() {
    describer_.postLatest(ListingDevices, [this](const std::stop_token& /*stop*/) {
        return [this, devices = listInputDevices()] {
            emit devicesListed(devices ? *devices : std::vector<InputDevice>());
        };
    });
}

/// On the listener's thread.
Result<std::filesystem::path> Imitator::listen(const std::string& device,
                                               const std::stop_token& stop) {
    const Result<std::unique_ptr<LiveInput>> microphone = openMicrophone(device, hopSamples);
    if (!microphone) {
        return microphone.failure();
    }
    TakeRecorder recorder;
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
    const std::vector<float> samples = recorder.take();
    if (samples.empty() || stop.stop_requested()) {
        return Failure{
            tr("Nothing was heard. Come closer, or choose another input under Search > Microphone.")
                .toStdString()};
    }
    return keepTake(samples);
}

void Imitator::setRecording(bool isRecording) {
    if (std::exchange(isRecording_, isRecording) != isRecording) {
        emit recordingChanged(isRecording);
    }
}

} // namespace sonomorph
