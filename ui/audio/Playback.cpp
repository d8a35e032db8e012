#include "ui/audio/Playback.h"

#include <QAudioSink>
#include <QMediaDevices>

#include <cstring>

namespace sonomorph::ui {

using namespace std::chrono_literals;

/// Makes all calls to the sound server. They may block, so it lives on the audio thread.
class Playback::Stream final : public QIODevice {
public:
    explicit Stream(Playback& owner) : owner_(owner) { open(ReadOnly | Unbuffered); }
    ~Stream() override { release(); }

    void watchOutputs() {
        connect(new QMediaDevices(this), &QMediaDevices::audioOutputsChanged, this,
                &Stream::listOutputs);
        listOutputs();
    }

    void startOn(const AudioOutput& output) {
        if (sink_ && id_ == output.id && sink_->state() != QAudio::StoppedState) {
            return;
        }
        release();
        for (const QAudioDevice& device : QMediaDevices::audioOutputs()) {
            if (device.id() == output.id) {
                QAudioFormat format;
                format.setSampleRate(output.rateHz);
                format.setChannelConfig(QAudioFormat::ChannelConfigStereo);
                format.setSampleFormat(QAudioFormat::Float);
                sink_ = Sink(new QAudioSink(device, format));
                sink_->setBufferSize(format.bytesForDuration(bufferUs));
                sink_->start(this);
                id_ = output.id;
            }
        }
        if (!sink_ || sink_->state() == QAudio::StoppedState) {
            QMetaObject::invokeMethod(&owner_, [&owner = owner_, name = output.name] {
                owner.stop();
                emit owner.failed(Playback::tr("The output “%1” does not open.").arg(name));
            });
        }
    }

    void release() { sink_ = nullptr; }

    bool isSequential() const override { return true; }
    /// Qt 6.8's sink rewinds its source as it stops, and warns if that cannot seek.
    bool reset() override { return true; }
    qint64 bytesAvailable() const override { return std::numeric_limits<int>::max(); }

protected:
    qint64 readData(char* data, qint64 size) override {
        const std::size_t count = static_cast<std::size_t>(size) / (2 * sizeof(float)) * 2;
        // Qt does not promise that its buffer is aligned for floats.
        std::array<float, 1024> block;
        for (std::size_t done = 0; done < count; done += block.size()) {
            const std::span<float> stereo =
                std::span(block).first(std::min(block.size(), count - done));
            owner_.mixer_.pull(stereo);
            std::memcpy(data + done * sizeof(float), stereo.data(), stereo.size_bytes());
        }
        return static_cast<qint64>(count) * qint64{sizeof(float)};
    }
    qint64 writeData(const char* /*data*/, qint64 /*size*/) override { return -1; }

private:
    /// Stops a sink before deleting it. Qt 6.4's sink handles its queued events in its destructor,
    /// and if still running may write to the stream that it has just closed.
    struct StopFirst {
        void operator()(QAudioSink* sink) const {
            sink->stop();
            delete sink;
        }
    };
    using Sink = std::unique_ptr<QAudioSink, StopFirst>;

    static constexpr qint64 bufferUs = 100'000;

    void listOutputs() {
        QList<AudioOutput> outputs;
        for (const QAudioDevice& device : QMediaDevices::audioOutputs()) {
            const int rateHz = device.preferredFormat().sampleRate();
            outputs.append({device.id(), device.description(), rateHz > 0 ? rateHz : 48000,
                            device.isDefault()});
        }
        QMetaObject::invokeMethod(&owner_,
                                  [&owner = owner_, outputs] { owner.takeOutputs(outputs); });
    }

    Playback& owner_;
    Sink sink_;
    QByteArray id_;
};

Playback::Playback(QObject* parent) : QObject(parent), stream_(new Stream(*this)) {
    stream_->moveToThread(&thread_);
    connect(&thread_, &QThread::started, stream_, &Stream::watchOutputs);
    connect(&thread_, &QThread::finished, stream_, &QObject::deleteLater);

    reporter_.setInterval(25ms);
    connect(&reporter_, &QTimer::timeout, this, &Playback::report);
    // The stream stays open between sounds, so that the next one starts at once.
    idle_.setInterval(30s);
    idle_.setSingleShot(true);
    connect(&idle_, &QTimer::timeout, stream_, &Stream::release);
    thread_.start(QThread::TimeCriticalPriority);
}

Playback::~Playback() {
    thread_.quit();
    thread_.wait();
}

void Playback::play(Cue cue) {
    const AudioOutput* device = output();
    if (device == nullptr) {
        return;
    }
    cue_ = std::move(cue);
    cue_.outputRateHz = device->rateHz;
    playingOn_ = device->id;
    mixer_.play(cue_);
    QMetaObject::invokeMethod(stream_, [stream = stream_, on = *device] { stream->startOn(on); });
    idle_.stop();
    reporter_.start();
    emit moved(cue_.fromS);
}

void Playback::stop() {
    if (reporter_.isActive()) {
        mixer_.stop();
        report();
    }
}

void Playback::chooseOutput(const QByteArray& id) {
    chosen_ = id;
    resume();
}

const AudioOutput* Playback::output() const {
    const AudioOutput* fallback = outputs_.isEmpty() ? nullptr : &outputs_.front();
    for (const AudioOutput& candidate : outputs_) {
        if (candidate.id == chosen_) {
            return &candidate;
        }
        fallback = candidate.isDefault ? &candidate : fallback;
    }
    return fallback;
}

void Playback::takeOutputs(const QList<AudioOutput>& outputs) {
    outputs_ = outputs;
    resume();
    emit outputsChanged();
}

/// If the output device has changed, continues on the new one from the current position.
void Playback::resume() {
    const std::optional<double> position = positionS();
    if (output() == nullptr) {
        stop();
    } else if (position && output()->id != playingOn_) {
        cue_.fromS = *position;
        play(cue_);
    }
}

void Playback::report() {
    const Mixer::State state = mixer_.state();
    if (!state.positionS) {
        reporter_.stop();
        idle_.start();
    }
    emit moved(state.positionS);
    if (!state.failure.empty()) {
        emit failed(tr("Cannot play this sound: %1").arg(QString::fromStdString(state.failure)));
    }
}

} // namespace sonomorph::ui
