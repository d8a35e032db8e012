#pragma once

#include "core/base/system/FileHandle.h"

#include <filesystem>
#include <stdexcept>

namespace sonomorph::system {

/// A mutex between threads and processes, which the system frees if its holder dies. One file
/// serves several locks, told apart by `slot`. The file is made when it is first needed.
class FileLock {
public:
    FileLock(std::filesystem::path file, int slot) : file_(std::move(file)), slot_(slot) {}

    void lock() { acquire(true); }
    bool tryLock() { return acquire(false); }
    void unlock() noexcept;

private:
    bool acquire(bool waits);
    std::runtime_error failure(const std::string& cause) const {
        return std::runtime_error("cannot lock " + file_.string() + " (" + cause +
                                  "); keep the library in a folder that you can write to");
    }

    std::filesystem::path file_;
    int slot_;
    FileHandle handle_;
};

} // namespace sonomorph::system
