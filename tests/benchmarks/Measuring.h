#pragma once

#include "tests/support/Files.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <functional>

namespace sonomorph::testing {

inline double secondsNow() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

/// The median time of a job, which is told the number of its run.
inline double medianMs(size_t runs, const std::function<void(size_t)>& job) {
    std::vector<double> times;
    for (size_t run = 0; run < runs; ++run) {
        const double start = secondsNow();
        job(run);
        times.push_back(1000 * (secondsNow() - start));
    }
    std::ranges::sort(times);
    return times[runs / 2];
}

/// What a program took, with all its workers.
struct Cost {
    double wallS = 0;
    double processorS = 0;
    double peakMb = 0; ///< of the largest process; never less than the caller's own at the time
};

/// Runs a program without its output. Throws unless it succeeds.
inline Cost costOf(std::vector<std::string> words) {
    std::vector<char*> pointers(words.size() + 1);
    std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
    const double start = secondsNow();
    const pid_t child = fork();
    if (child == 0) {
        dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
        dup2(STDOUT_FILENO, STDERR_FILENO);
        execvp(pointers[0], pointers.data());
        _exit(127);
    }
    int status = -1;
    rusage usage{};
    if (wait4(child, &status, 0, &usage) < 0 || status != 0) {
        throw std::runtime_error(words[0] + " " + words[1] + " failed");
    }
    const auto seconds = [](timeval time) {
        return double(time.tv_sec) + 1e-6 * double(time.tv_usec);
    };
    return {secondsNow() - start, seconds(usage.ru_utime) + seconds(usage.ru_stime),
            double(usage.ru_maxrss) / 1024};
}

/// The most memory that this process has held.
inline double ownPeakMb() {
    std::ifstream status("/proc/self/status");
    std::string word;
    while (status >> word && word != "VmHWM:") {
    }
    double kilobytes = 0;
    status >> kilobytes;
    return kilobytes / 1024;
}

/// Runs a benchmark, and turns what it throws into a message.
inline int runBenchmark(const std::function<void()>& benchmark) try {
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    benchmark();
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}

/// The files below a folder of the reference sounds, in order. Throws if there are none.
inline std::vector<std::filesystem::path> referenceSounds(const std::string& folder) {
    std::vector<std::filesystem::path> files;
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(sharedPath("sounds/" + folder))) {
        if (entry.path().extension() == ".ogg" || entry.path().extension() == ".flac") {
            files.push_back(entry.path());
        }
    }
    std::ranges::sort(files);
    return files;
}

} // namespace sonomorph::testing
