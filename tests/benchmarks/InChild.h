#pragma once

#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <functional>
#include <stdexcept>

namespace sonomorph::testing {

/// Runs a job in a copy of this process, so that it starts without the memory of earlier jobs and
/// leaves none to later ones. Returns its figure.
inline double inChild(const std::function<double()>& job) {
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) {
        throw std::runtime_error("cannot make a pipe");
    }
    double figure = 0;
    const pid_t child = fork();
    if (child == 0) {
        try {
            figure = job();
            _exit(write(ends[1], &figure, sizeof figure) > 0 ? 0 : 1);
        } catch (const std::exception& error) {
            std::fprintf(stderr, "%s\n", error.what());
            _exit(1);
        }
    }
    close(ends[1]);
    const bool isDone = read(ends[0], &figure, sizeof figure) == sizeof figure;
    close(ends[0]);
    waitpid(child, nullptr, 0);
    if (!isDone) {
        throw std::runtime_error("a measurement failed");
    }
    return figure;
}

} // namespace sonomorph::testing
