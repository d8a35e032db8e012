#pragma once

#include "core/system/FileHandle.h"

#include <filesystem>

namespace sonomorph::system {

/// A mutex between threads and processes, which the system frees if its holder dies. One file
/// serves several locks, told apart by `slot`. The file is made when it is first needed.
class FileLock {
public:
    FileLock(std::filesystem::path file, int slot) : file_(std::move(file)), slot_(slot) {}

    void lock();
    bool tryLock();
    void unlock() noexcept;

private:
    bool acquire(int command);

    std::filesystem::path file_;
    int slot_;
    FileHandle handle_;
};

} // namespace sonomorph::system
