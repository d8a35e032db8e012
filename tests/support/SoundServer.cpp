#include "tests/support/SoundServer.h"

#include <QFile>
#include <QStandardPaths>
#include <QTest>

namespace sonomorph::testing {

bool SoundServer::isInstalled() {
    return !QStandardPaths::findExecutable("pulseaudio").isEmpty() &&
           !QStandardPaths::findExecutable("pactl").isEmpty();
}

void SoundServer::hideOthers(const std::filesystem::path& absentFile) {
    const QByteArray absent = absentFile.string().c_str();
    qputenv("PULSE_SERVER", "unix:" + absent);
    // cubeb goes on to these when PulseAudio does not answer.
    qputenv("JACK_DEFAULT_SERVER", "sonomorph-test");
    qputenv("AUDIODEVICE", "none");
    qputenv("ALSA_CONFIG_PATH", absent);
}

SoundServer::SoundServer(const std::filesystem::path& folder) {
    hideOthers(folder / "no-server");
    const QString socket = (folder / "socket").string().c_str();
    qputenv("PULSE_SERVER", "unix:" + socket.toUtf8());
    for (const char* name : {"HOME", "XDG_CONFIG_HOME", "XDG_RUNTIME_DIR", "PULSE_RUNTIME_PATH"}) {
        qputenv(name, folder.string().c_str());
    }
    QStringList arguments{"-n",
                          "--daemonize=no",
                          "--exit-idle-time=60",
                          "--use-pid-file=no",
                          "--disable-shm=yes",
                          "--realtime=no",
                          "--high-priority=no"};
    for (const QString name : {"first", "second"}) {
        arguments << "-L"
                  << "module-null-sink format=float32le rate=48000 norewinds=1 sink_name=" + name +
                         " sink_properties=device.description=" + name;
    }
    server_.start("pulseaudio",
                  arguments << "-L"
                            << "module-native-protocol-unix auth-anonymous=1 socket=" + socket);
    if (!QTest::qWaitFor([&socket] { return QFile::exists(socket); }, 60000)) {
        throw std::runtime_error("The sound server does not start");
    }
}

SoundServer::~SoundServer() {
    setFrozen(false);
    for (QProcess* process : {&player_, &server_}) {
        process->terminate();
        process->waitForFinished();
    }
}

void SoundServer::plugIn(const QString& microphone, const QString& output) {
    modules_[microphone] = control({"load-module", "module-remap-source",
                                    "master=" + output + ".monitor", "source_name=" + microphone,
                                    "source_properties=device.description=" + microphone});
}

void SoundServer::unplug(const QString& microphone) {
    control({"unload-module", modules_.take(microphone)});
}

void SoundServer::play(const Samples& mono, const QString& output) {
    player_.kill();
    player_.waitForFinished();
    player_.start("pacat",
                  {"--device=" + output, "--format=float32le", "--rate=44100", "--channels=1"});
    player_.write(reinterpret_cast<const char*>(mono.data()), std::ssize(mono) * 4);
    player_.closeWriteChannel();
}

void SoundServer::setFrozen(bool isFrozen) {
    if (server_.state() == QProcess::Running) {
        QProcess::execute(
            "sh",
            {"-c",
             QString("kill -%1 %2").arg(isFrozen ? "STOP" : "CONT").arg(server_.processId())});
    }
}

QString SoundServer::control(const QStringList& words) {
    QProcess control;
    control.start("pactl", words);
    if (!control.waitForFinished() || control.exitCode() != 0) {
        throw std::runtime_error("pactl failed: " + control.readAllStandardError().toStdString());
    }
    return control.readAllStandardOutput().trimmed();
}

} // namespace sonomorph::testing
