// The time that a live frame takes, the delay through `sonomorph-cli live`, and its memory.

#include "core/analysis/live/LiveRecord.h"
#include "core/signal/dsp/Statistics.h"
#include "tests/support/Files.h"

#include <QCoreApplication>
#include <QProcess>

#include <chrono>
#include <cstdio>
#include <fstream>
#include <thread>

using namespace sonomorph;
using namespace sonomorph::descriptors;
using namespace sonomorph::dsp;
using namespace sonomorph::live;
using namespace sonomorph::testing;

namespace {

using Clock = std::chrono::steady_clock;
using Milliseconds = std::chrono::duration<double, std::milli>;

constexpr double hopMs = 1000 / frameRateHz;

/// Low notes have the most harmonics, noise the most peaks, and a fade ends in denormal numbers.
Samples programme() {
    return joined({harmonics(55, std::vector(60, 0.01), 2), whiteNoise(2), glide(100, 3000, 2),
                   mixed(glide(300, 200, 2), whiteNoise(2)), faded(whiteNoise(1.5), 0, -900),
                   silence(0.5)});
}

double processorMs() {
    return 1000.0 * static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

void printFrameTimes(const char* title, const std::vector<std::string_view>& names,
                     int inputRateHz) {
    const Samples samples = programme();
    const auto hop = static_cast<std::size_t>(inputRateHz / frameRateHz);
    LiveRecord record(names, 8);
    LiveAnalyser analyser({inputRateHz, {.stages = record.stages()}},
                          [&](const LiveFrame& frame) { record.fill(frame); });
    std::vector<float> shares;
    double longestMs = 0;
    for (int pass = 0; pass < 30; ++pass) {
        for (std::size_t first = 0; first + hop <= samples.size(); first += hop) {
            const Clock::time_point start = Clock::now();
            const double startMs = processorMs();
            analyser.push(std::span(samples).subspan(first, hop));
            shares.push_back(static_cast<float>(100 * (processorMs() - startMs) / hopMs));
            longestMs = std::max(longestMs, Milliseconds(Clock::now() - start).count());
        }
    }
    std::printf("%-10s %6d Hz %7.2f%% %7.2f%% %7.2f%% %12.2f%%\n", title, inputRateHz,
                quantile(shares, 0.5F), quantile(shares, 0.999F), quantile(shares, 1),
                100 * longestMs / hopMs);
}

void startLive(QProcess& live, int inputRateHz) {
    live.setProcessChannelMode(QProcess::ForwardedErrorChannel);
    live.start(programPath("sonomorph-cli").c_str(),
               {"live", "--input", "-", "--json", "--rate", QString::number(inputRateHz)});
    if (!live.waitForStarted()) {
        throw std::runtime_error("sonomorph-cli does not start");
    }
}

void feed(QProcess& live, std::span<const float> samples) {
    live.write(reinterpret_cast<const char*>(samples.data()),
               static_cast<qint64>(samples.size_bytes()));
    while (live.bytesToWrite() > 0 && live.waitForBytesWritten()) {
    }
}

/// Feeds ten seconds at their own pace, each millisecond once it has passed. A record's delay runs
/// from its `time_s`, the centre of its window, to its arrival.
void printDelay(int inputRateHz) {
    const Samples samples = sine(440, 10, 0.5, inputRateHz);
    QProcess live;
    startLive(live, inputRateHz);
    std::this_thread::sleep_for(std::chrono::milliseconds(300));
    const Clock::time_point start = Clock::now();
    const auto nowMs = [start] { return Milliseconds(Clock::now() - start).count(); };
    std::vector<float> delaysMs;
    for (std::size_t fed = 0; fed < samples.size();) {
        const std::size_t due =
            std::min(static_cast<std::size_t>(nowMs() * inputRateHz / 1000), samples.size());
        feed(live, std::span(samples).subspan(fed, due - fed));
        fed = due;
        live.waitForReadyRead(1);
        for (; live.canReadLine(); live.readLine()) {
            delaysMs.push_back(
                static_cast<float>(nowMs() - hopMs * static_cast<double>(delaysMs.size())));
        }
    }
    live.closeWriteChannel();
    live.waitForFinished();
    std::printf("%6d Hz %7.1f %7.1f %7.1f\n", inputRateHz, quantile(delaysMs, 0.5F),
                quantile(delaysMs, 0.99F), quantile(delaysMs, 1));
}

long residentKilobytes(const QProcess& process) {
    std::ifstream status("/proc/" + std::to_string(process.processId()) + "/status");
    std::string word;
    while (status >> word && word != "VmRSS:") {
    }
    long size = 0;
    status >> size;
    return size;
}

void printMemory() {
    constexpr int inputRateHz = 48000;
    Samples tenSeconds = programme();
    tenSeconds.resize(10 * inputRateHz);
    QProcess live;
    startLive(live, inputRateHz);
    long records = 0;
    for (int seconds = 10; seconds <= 3600; seconds += 10) {
        feed(live, tenSeconds);
        records += live.readAll().count('\n');
        if (seconds == 60 || seconds % 1200 == 0) {
            std::printf("%4d min %8ld kB\n", seconds / 60, residentKilobytes(live));
        }
    }
    live.closeWriteChannel();
    live.waitForFinished();
    std::printf("%ld records of 180000\n", records + live.readAll().count('\n'));
}

} // namespace

int main(int count, char** arguments) try {
    const QCoreApplication application(count, arguments);
    std::printf("Processor time for a hop of audio, as a share of the hop, over five minutes\n"
                "%20s %8s %8s %8s %13s\n",
                "", "median", "99.9%", "slowest", "by the clock");
    printFrameTimes("loudness", {"loudness"}, 44100);
    for (const int inputRateHz : {44100, 48000}) {
        printFrameTimes("default", LiveRecord::defaultNames(), inputRateHz);
        printFrameTimes("all", LiveRecord::knownNames(), inputRateHz);
    }
    std::printf("\nDelay in ms through a pipe; a window and a hop are 80\n%9s %7s %7s %7s\n", "",
                "median", "99%", "longest");
    for (const int inputRateHz : {44100, 48000, 96000, 16000}) {
        printDelay(inputRateHz);
    }
    std::puts("\nResident memory, by audio piped in at 48 kHz");
    printMemory();
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
