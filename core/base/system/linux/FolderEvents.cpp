#include "core/base/system/FolderEvents.h"

#include "core/base/system/FileHandle.h"

#include <array>
#include <cerrno>
#include <cstring>
#include <poll.h>
#include <sys/inotify.h>
#include <unistd.h>

namespace sonomorph::system {

struct FolderEvents::Watches {
    FileHandle queue{::inotify_init1(IN_CLOEXEC | IN_NONBLOCK)};
};

FolderEvents::FolderEvents() : watches_(std::make_unique<Watches>()) {}

FolderEvents::~FolderEvents() = default;

std::optional<int> FolderEvents::watch(const std::filesystem::path& folder) {
    const int watch = ::inotify_add_watch(watches_->queue.get(), folder.c_str(),
                                          IN_ONLYDIR | IN_CREATE | IN_DELETE | IN_MOVE | IN_MODIFY |
                                              IN_CLOSE_WRITE | IN_ATTRIB | IN_DELETE_SELF);
    hasRunOut_ =
        hasRunOut_ || !watches_->queue || (watch < 0 && (errno == ENOSPC || errno == ENOMEM));
    return watch < 0 ? std::nullopt : std::optional(watch);
}

std::vector<FolderEvents::Event> FolderEvents::wait(std::chrono::milliseconds timeout) {
    pollfd watched{watches_->queue.get(), POLLIN, 0};
    if (::poll(&watched, 1, static_cast<int>(timeout.count())) <= 0) {
        return {};
    }
    std::array<char, 65536> bytes;
    const ssize_t count = ::read(watches_->queue.get(), bytes.data(), bytes.size());
    std::vector<Event> events;
    for (const char* next = bytes.data(); next - bytes.data() < count;) {
        inotify_event header{};
        std::memcpy(&header, next, sizeof header);
        next += sizeof header;
        events.push_back({header.wd, std::string(next, ::strnlen(next, header.len)),
                          (header.mask & IN_ISDIR) != 0});
        next += header.len;
    }
    return events;
}

} // namespace sonomorph::system
