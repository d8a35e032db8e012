#pragma once

#include "tests/support/Signals.h"

#include <QMap>
#include <QProcess>

#include <filesystem>

namespace sonomorph::testing {

/// A PulseAudio server of a test's own, which this process and its children then use. Its outputs,
/// "first" and "second", lead nowhere but can be recorded.
class SoundServer {
public:
    static bool isInstalled();

    /// Points this process and its children away from the machine's own sound systems.
    static void hideOthers(const std::filesystem::path& absentFile);

    explicit SoundServer(const std::filesystem::path& folder);
    ~SoundServer();
    SoundServer(const SoundServer&) = delete;
    SoundServer& operator=(const SoundServer&) = delete;

    /// Adds an input of that name and description, which hears one of the outputs.
    void plugIn(const QString& microphone, const QString& output);
    void unplug(const QString& microphone);

    /// Starts to play into an output, in place of the last call's sound.
    void play(const Samples& mono, const QString& output);

    /// A frozen server keeps its connections and answers none.
    void setFrozen(bool isFrozen);

    /// Runs pactl, and returns what it prints.
    static QString control(const QStringList& words);

private:
    QProcess server_;
    QProcess player_;
    QMap<QString, QString> modules_;
};

} // namespace sonomorph::testing

/// Skips the test without PulseAudio, except in CI, where that is a failure.
#define REQUIRE_SOUND_SERVER()                                                                     \
    do {                                                                                           \
        if (!sonomorph::testing::SoundServer::isInstalled()) {                                     \
            QVERIFY2(!qEnvironmentVariableIsSet("CI"), "CI needs pulseaudio and its tools");       \
            QSKIP("pulseaudio and its tools are not installed");                                   \
        }                                                                                          \
    } while (false)
